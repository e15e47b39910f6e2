package opal.agent.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import opal.net.input.Notices;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.trace.Assumption;
import opal.trace.Delays;
import opal.trace.Delivery;
import opal.trace.ModelName;
import opal.trace.PacketKind;
import opal.trace.RecordSource;
import opal.trace.Recording;
import opal.trace.TracedRoute;

/** Keeps what logs tell of their routes and their kinds of packets, and passes on the rest. */
final class LogFindings implements Recording {
  /** The indices of the probes that are left out start here. */
  private static final int LEFT_OUT = 1 << 30;

  private final Recording rest;
  private final Timing timing;
  private final TracedRoutes traced;
  private final List<KindDifference> keptApart;
  private final PacketKinds kinds = new PacketKinds();
  private final Map<List<Object>, PacketKind> firstKinds = new HashMap<>();
  private final Map<List<Route>, Integer> leftOut = new HashMap<>();

  /** By a probe's index. Those without a kind share one that is not compared. */
  private final List<KindHistory> totals = new ArrayList<>();

  /** Takes the differences that an earlier reading of the same records found. */
  LogFindings(Recording rest, Timing timing, List<KindDifference> keptApart) {
    this.rest = rest;
    this.timing = timing;
    this.keptApart = keptApart;
    traced = new TracedRoutes(timing);
  }

  TracedRoutes routes() {
    return traced;
  }

  /** The differences that this reading allows for. */
  List<KindDifference> keptApart() {
    return keptApart;
  }

  /** The differences that a second reading can allow for. Warns if there can be none. */
  List<KindDifference> differences(List<? extends RecordSource> sources, Notices notices) {
    List<KindDifference> found = kinds.differences(true);
    for (KindDifference each : kinds.differences(false)) {
      if (found.stream().noneMatch(other -> other.worse().equals(each.worse()))) {
        notices.add(
            each.worse()
                + " packets lose more than "
                + each.better()
                + " packets, but are pooled with them, as the time may be the cause and not the"
                + " packets; send both at once, with time stamps");
      }
    }
    if (found.isEmpty() || sources.stream().allMatch(RecordSource::repeatable)) {
      return found;
    }
    notices.add(
        found.getFirst().worse()
            + " packets lose more than "
            + found.getFirst().better()
            + " packets, but are pooled with them, as a pipe can be read only once; save it to a"
            + " file");
    return List.of();
  }

  @Override
  public int declare(Probe probe, PacketKind kind) {
    if (keptApart.stream().anyMatch(each -> PacketKinds.excludes(each, probe, kind))) {
      return LEFT_OUT + leftOut.computeIfAbsent(probe.routes(), _ -> leftOut.size());
    }
    PacketKind first = firstKinds.computeIfAbsent(List.of(probe.name(), probe.routes()), _ -> kind);
    String label = kind.equals(PacketKind.UNKNOWN) ? "other packets" : kind.toString();
    int index =
        rest.declare(
            first.equals(kind) ? probe : new Probe(probe.name() + ", " + label, probe.routes()));
    if (index >= totals.size()) {
      totals.addAll(Collections.nCopies(index + 1 - totals.size(), new KindHistory()));
    }
    totals.set(index, kinds.history(probe, kind));
    return index;
  }

  @Override
  public void accept(Delivery delivery) {
    if (delivery.probe() < LEFT_OUT) {
      tally(delivery.probe(), delivery.sentAt(), 1, delivery.complete() ? 1 : 0);
      rest.accept(delivery);
    }
  }

  @Override
  public void count(int probe, long time, long sent, long received) {
    if (probe < LEFT_OUT) {
      tally(probe, time, sent, received);
      rest.count(probe, time, sent, received);
    }
  }

  private void tally(int probe, long time, long sent, long received) {
    if (probe < totals.size()
        && (time == Delivery.UNKNOWN ? !timing.needsTimes() : timing.holds(time))) {
      totals.get(probe).add(time, (double) sent, (double) (sent - received));
    }
  }

  @Override
  public void traced(TracedRoute route) {
    traced.add(route);
  }

  @Override
  public void assume(String from, String to, Assumption assumption) {
    traced.assume(from, to, assumption);
  }

  @Override
  public void describe(boolean directed, boolean qubits) {
    rest.describe(directed, qubits);
  }

  @Override
  public void describe(boolean directed, ModelName model) {
    rest.describe(directed, model);
  }

  @Override
  public int declare(Probe probe) {
    return rest.declare(probe);
  }

  @Override
  public void delays(Probe probe, long time, Delays delays) {
    rest.delays(probe, time, delays);
  }

  @Override
  public boolean countFlow(String source, String target, long sent, long received) {
    return rest.countFlow(source, target, sent, received);
  }

  @Override
  public boolean countsRoundTrips() {
    return rest.countsRoundTrips();
  }

  @Override
  public String node(List<String> aliases) {
    return rest.node(aliases);
  }

  @Override
  public Optional<Route> route(String source, String target) {
    return rest.route(source, target);
  }
}
