package opal.scenario.replay;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import opal.agent.model.Evidence;
import opal.agent.model.ObservationModel;
import opal.agent.model.flip.BitFlipModel;
import opal.agent.model.loss.LossModel;
import opal.net.input.InputException;
import opal.net.input.Limits;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.net.route.ShortestPaths;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.trace.Delivery;
import opal.trace.Recording;

/**
 * Gathers the evidence of recorded probes as files stream by, and the network that their routes
 * imply.
 */
final class Ledger implements Recording {
  /** The evidence as it stood after some number of probes. */
  record Snapshot(long probes, long time, Evidence evidence) {}

  private static final int SNAPSHOTS = 10;

  private final ReplayOptions options;
  private final Map<List<Object>, Integer> indices = new HashMap<>();
  private final Deque<Snapshot> snapshots = new ArrayDeque<>();
  private ObservationModel model;
  private Evidence evidence;
  private Optional<Topology> network = Optional.empty();
  private boolean described;
  private boolean directed;
  private long hops;
  private long sent;
  private long received;
  private long latest = Delivery.UNKNOWN;
  private long nextSnapshot = 16;

  Ledger(ReplayOptions options) {
    this.options = options;
    model = options.model().orElseGet(LossModel::new);
    evidence = new Evidence(model, List.of());
  }

  @Override
  public void describe(boolean isDirected, boolean qubits) {
    if (!described) {
      described = true;
      model = options.model().orElseGet(() -> qubits ? new BitFlipModel() : new LossModel());
      evidence = new Evidence(model, List.of());
      directed = isDirected || options.directed();
      network = options.network().map(listing -> listing.topology(directed));
    }
    if (qubits != model.quantum()) {
      throw new InputException(
          "the file holds "
              + (qubits ? "qubits" : "packets")
              + ", which the "
              + model.name()
              + " model does not read; replay it on its own");
    }
    if (isDirected && !directed) {
      throw new InputException(
          "this file's links are directed, but an earlier one's are not; add --directed");
    }
  }

  @Override
  public int declare(Probe probe) {
    return indices.computeIfAbsent(
        List.of(probe.name(), probe.routes()),
        key -> {
          hops += probe.hops();
          Limits.check(indices.size() + 1L, Limits.PROBES, "distinct probes");
          Limits.check(hops, Limits.HOPS, "hops in all distinct probes");
          network.ifPresent(topology -> probe.routes().forEach(route -> route.on(topology)));
          return evidence.declare(probe);
        });
  }

  @Override
  public Route route(String source, String target) {
    return new ShortestPaths(
            network.orElseThrow(
                () ->
                    new InputException(
                        "the file gives only each route's ends; add --network with the topology")))
        .route(source, target);
  }

  @Override
  public void accept(Delivery delivery) {
    evidence.accept(delivery);
    sent++;
    received += delivery.complete() ? 1 : 0;
    latest = Math.max(latest, delivery.sentAt());
    if (sent >= nextSnapshot) {
      nextSnapshot = 2 * sent;
      snapshots.add(new Snapshot(sent, latest, evidence.copy()));
      if (snapshots.size() > SNAPSHOTS) {
        snapshots.remove();
      }
    }
  }

  @Override
  public void count(int probe, long moreSent, long moreReceived) {
    evidence.add(probe, moreSent, moreReceived);
    sent += moreSent;
    received += moreReceived;
    Limits.check(Math.max(moreSent, sent), 1_000_000_000_000_000L, "packets");
  }

  ObservationModel model() {
    return model;
  }

  long sent() {
    return sent;
  }

  long received() {
    return received;
  }

  /** The evidence at each doubling of the probes, and at the end, each over all the probes. */
  List<Snapshot> course() {
    List<Snapshot> course =
        new ArrayList<>(snapshots.stream().filter(snapshot -> snapshot.probes < sent).toList());
    for (Snapshot snapshot : course) {
      evidence.probes().stream()
          .skip(snapshot.evidence.probes().size())
          .forEach(snapshot.evidence::declare);
    }
    course.add(new Snapshot(sent, latest, evidence));
    return course;
  }

  List<Probe> probes() {
    return evidence.probes();
  }

  /**
   * The given network, or else the links in the order and direction in which routes first cross
   * them.
   */
  Topology topology() {
    return network.orElseGet(
        () -> {
          Map<List<String>, Link> links = new LinkedHashMap<>();
          for (Probe probe : probes()) {
            for (int hop = 0; hop < probe.hops(); hop++) {
              if (directed || !links.containsKey(List.of(probe.to(hop), probe.from(hop)))) {
                links.putIfAbsent(
                    List.of(probe.from(hop), probe.to(hop)),
                    new Link(probe.from(hop), probe.to(hop)));
              }
            }
          }
          return new Topology(List.copyOf(links.values()), directed);
        });
  }
}
