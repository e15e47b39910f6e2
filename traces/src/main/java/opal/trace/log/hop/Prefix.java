package opal.trace.log.hop;

import java.util.List;
import opal.net.route.Route;
import opal.trace.Delivery;
import opal.trace.log.scan.LogRecorder;

/** The route to one hop, with the probes sent to it. */
final class Prefix {
  final List<String> nodes;
  final Hop.Name name;
  final HopLoss loss = new HopLoss();

  /** Whether a traceroute probed it. */
  boolean traced;

  private int probe = -1;
  private double weight;
  private Tally seen = Tally.NONE;
  private Tally uncounted = Tally.NONE;
  private long passedSent;
  private long passedLost;

  Prefix(List<String> nodes, Hop.Name name) {
    this.nodes = nodes;
    this.name = name;
  }

  String end() {
    return nodes.get(nodes.size() - 1);
  }

  /** Declares its probe. Otherwise its counts are set aside. */
  void use(LogRecorder log) {
    probe = log.roundTrip(new Route(nodes));
    weight = loss.own().weight();
    if (weight < 1) {
      log.notice(
          "Loss% is rounded, and with so many probes it does not fix how many were lost; fewer"
              + " are counted, so that the intervals allow for that. mtr -o LDS prints exact"
              + " counts");
    }
  }

  /** Records one report's probes to this hop, as far as they are used. */
  void record(LogRecorder log, long time, Tally tally) {
    seen = seen.plus(tally);
    if (probe >= 0) {
      long sent = (long) Math.ceil(weight * (double) seen.sent()) - passedSent;
      long lost = Math.min(sent, (long) (weight * (double) seen.lost() + 1e-6) - passedLost);
      log.count(probe, time, sent, sent - lost);
      passedSent += sent;
      passedLost += lost;
    }
  }

  /** Records one of the replies that are set aside, which shows the route but hardly its loss. */
  void recordRoute(LogRecorder log) {
    if (probe < 0 && seen.received() + uncounted.received() > 0) {
      probe = log.roundTrip(new Route(nodes));
      log.count(probe, Delivery.UNKNOWN, 1, 1);
      passedSent++;
    }
  }

  /** Takes probes whose losses are not known. */
  void setAside(Tally tally) {
    uncounted = uncounted.plus(tally);
  }

  /** Accounts for the probes that were not used. */
  void finish(LogRecorder log) {
    Tally all = seen.plus(uncounted);
    log.discard(all.sent() - passedSent, all.received() - (passedSent - passedLost));
  }
}
