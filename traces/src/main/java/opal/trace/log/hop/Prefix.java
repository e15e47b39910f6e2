package opal.trace.log.hop;

import java.util.ArrayList;
import java.util.List;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.trace.PacketKind;
import opal.trace.log.scan.LogRecorder;

/** The round trip to one hop, with the probes that took it. */
final class Prefix {
  /**
   * What sets one apart from the others.
   *
   * @param out the nodes from the sender to the hop
   * @param other the same, but over the other one of two equal-cost paths. A round trip that goes
   *     out by one and back by the other loses what a probe that may take either does on average
   * @param kind the packets
   * @param routers how many routers share the probes to this place, and so its counts
   */
  record Key(List<String> out, List<String> other, PacketKind kind, int routers) {}

  final Key key;

  /** Whether its probes had equal-cost paths to choose from. */
  final boolean forked;

  /** The nodes from the hop to the sender. */
  List<String> back;

  /** Whether its way back was not seen, on a route whose replies are known to return otherwise. */
  boolean astray;

  private int probe = -1;
  private double weight;
  private Tally seen = Tally.NONE;
  private Tally passed = Tally.NONE;

  Prefix(Key key, boolean forked) {
    this.key = key;
    this.forked = forked;
    back = new Route(key.other).reversed().nodes();
  }

  String end() {
    return key.out.getLast();
  }

  boolean returnsAsItCame() {
    return back.equals(new Route(key.out).reversed().nodes());
  }

  Probe probe() {
    List<String> walk = new ArrayList<>(key.out);
    walk.addAll(back.subList(1, back.size()));
    return LogRecorder.andBack(end(), new Route(walk));
  }

  /** Declares its probe, which puts its links in the network. */
  int declare(LogRecorder log) {
    return log.declare(probe(), key.kind);
  }

  /** Has its counts recorded. Takes their sum. */
  void use(LogRecorder log, Tally total) {
    probe = declare(log);
    weight = total.weight() / key.routers;
    if (total.weight() < 1) {
      log.notice(
          "Loss% is rounded, and with so many probes it does not fix how many were lost; fewer"
              + " are counted, so that the intervals allow for that. mtr -o LDS prints exact"
              + " counts");
    }
  }

  boolean used() {
    return probe >= 0;
  }

  /** Records one report's probes to this hop as far as they are used, and returns those. */
  Tally record(LogRecorder log, long time, Tally tally) {
    if (!used()) {
      return Tally.NONE;
    }
    seen = seen.plus(tally);
    double share = weight * (double) seen.sent();
    long sent = (long) (key.routers > 1 ? share : Math.ceil(share)) - passed.sent();
    long lost = Math.min(sent, (long) (weight * (double) seen.lost() + 1e-6) - passed.lost());
    log.count(probe, time, sent, sent - lost);
    var recorded = new Tally(sent, lost, lost, lost);
    passed = passed.plus(recorded);
    return recorded;
  }
}
