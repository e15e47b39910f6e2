package opal.agent.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import opal.agent.model.latency.LatencyModel;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.trace.Delays;
import opal.trace.Delivery;
import opal.trace.ModelName;
import opal.trace.Recording;

/**
 * Passes records on to the analysis that was asked for, and their delays to one of latency. So one
 * reading answers both questions.
 */
final class WithLatency implements Recording {
  private static final int UNDECLARED = -1;

  private final EvidenceAccumulator asked;
  private final EvidenceAccumulator latency;

  /** By probe and receiver, the route's index among those that have had a delay. */
  private final List<int[]> routes = new ArrayList<>();

  private final Delivery single = new Delivery();

  /** Whether the records are of plain packets, and the analysis asked for is of something else. */
  private boolean wanted;

  private boolean anyCountsTable;

  WithLatency(EvidenceAccumulator asked, AnalysisOptions options) {
    this.asked = asked;
    latency = new EvidenceAccumulator(options.beside(new LatencyModel()));
    latency.defer();
  }

  /** The delays, if there were any. To be called after the last record. */
  Optional<EvidenceAccumulator> close() {
    if (!wanted || latency.sent() == 0) {
      return Optional.empty();
    }
    latency.span().alignWith(asked.span());
    latency.close(_ -> {});
    return Optional.of(latency);
  }

  @Override
  public void describe(boolean directed, boolean qubits) {
    asked.describe(directed, qubits);
    wanted = !qubits && !asked.model().measuresLatency();
    if (wanted) {
      latency.describe(directed, false);
    }
  }

  @Override
  public void describe(boolean directed, ModelName model) {
    asked.describe(directed, model);
  }

  @Override
  public int declare(Probe probe) {
    int index = asked.declare(probe);
    if (index == routes.size()) {
      routes.add(new int[probe.receivers()]);
      Arrays.fill(routes.getLast(), UNDECLARED);
    }
    return index;
  }

  /** Each receiver of a multicast counts as a route of its own. */
  @Override
  public void accept(Delivery delivery) {
    asked.accept(delivery);
    for (int receiver = 0; wanted && receiver < delivery.receivers(); receiver++) {
      double delay = delivery.delay(receiver);
      if (!Double.isNaN(delay)) {
        single.start(delivery.seq(), route(delivery.probe(), receiver), 1, delivery.sentAt());
        latency.accept(single.arriveAfter(0, (long) delay));
      }
    }
  }

  private int route(int index, int receiver) {
    int[] own = routes.get(index);
    if (own[receiver] == UNDECLARED) {
      Probe probe = asked.probes().get(index);
      own[receiver] =
          latency.declare(new Probe(probe.name(), List.of(probe.routes().get(receiver))));
    }
    return own[receiver];
  }

  @Override
  public void delays(Probe probe, long time, Delays delays) {
    (wanted ? latency : asked).delays(probe, time, delays);
  }

  @Override
  public void count(int probe, long time, long sent, long received) {
    asked.count(probe, time, sent, received);
  }

  @Override
  public boolean countFlow(String source, String target, long sent, long received) {
    return asked.countFlow(source, target, sent, received);
  }

  @Override
  public boolean countsRoundTrips() {
    anyCountsTable = true;
    return asked.options().roundTrips();
  }

  /** Whether a counts table was read, as only its reader asks about round trips. */
  boolean anyCountsTable() {
    return anyCountsTable;
  }

  @Override
  public String node(List<String> aliases) {
    return asked.node(aliases);
  }

  @Override
  public Optional<Route> route(String source, String target) {
    return asked.route(source, target);
  }
}
