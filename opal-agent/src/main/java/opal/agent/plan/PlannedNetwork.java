package opal.agent.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import opal.agent.design.Criterion;
import opal.agent.model.Designer;
import opal.agent.model.Learnable;
import opal.agent.model.ObservationModel;
import opal.agent.model.RouteMeasure;
import opal.net.route.ProbeSet;
import opal.net.span.SparseVector;
import opal.net.topology.Topology;

/** The network that is planned for, and what one packet of each probe brings to each link. */
final class PlannedNetwork {
  final Designer designer;
  final ProbeSet probes;
  final double[] values;

  /** Each link's {@link ObservationModel#burstFactor}. */
  final double[] bursts;

  /** What one measurement by each probe costs, given that some packets yield none. */
  final double[] costs;

  /** Whether the model counts events, such as losses, that a short run may not see. */
  final boolean counts;

  /** Where it does, the largest value that a link can have. */
  final double worst;

  /** The links that are to reach the precision. */
  final int[] judged;

  final Learnable learnable;

  /**
   * For each probe, the links that it measures, and how many times one packet is seen to cross
   * each.
   */
  private final List<Map<Integer, Double>> crossings = new ArrayList<>();

  PlannedNetwork(Designer designer, ObservationModel model, Topology topology) {
    this.designer = designer.given(topology.links());
    probes = designer.inference().probes();
    values = topology.links().stream().mapToDouble(model::truth).toArray();
    bursts = topology.links().stream().mapToDouble(model::burstFactor).toArray();
    counts = model.measure().filter(measure -> measure.outcomes().countsEvents()).isPresent();
    worst = model.measure().map(RouteMeasure::worst).orElse(1.0);
    learnable = designer.inference().learnable(values);
    judged =
        IntStream.range(0, values.length)
            .filter(link -> learnable.identifies(link) && designer.goal().matters(link))
            .toArray();
    costs = designer.goal().costs();
    for (int m = 0; m < costs.length; m++) {
      double survival =
          Arrays.stream(probes.crossed(m))
              .mapToDouble(link -> model.survival(topology.links().get(link)))
              .reduce(1, (a, b) -> a * b);
      costs[m] /= Math.max(1e-12, survival);
      crossings.add(crossings(model.measure(), m));
    }
  }

  private Map<Integer, Double> crossings(Optional<RouteMeasure> measure, int probe) {
    Map<Integer, Double> seen = new HashMap<>();
    for (int receiver = 0; receiver < probes.get(probe).receivers(); receiver++) {
      int[] links =
          measure.isPresent()
              ? measure.get().links(probes, probe, receiver)
              : probes.crossed(probe);
      double delivery =
          counts
              ? (1 - measure.orElseThrow().mean(links, values))
                  * measure.orElseThrow().sensitivity()
              : 1;
      SparseVector route = SparseVector.counting(links);
      for (int k = 0; k < route.size(); k++) {
        seen.merge(route.index(k), route.value(k) * delivery, Math::max);
      }
    }
    return seen;
  }

  /** The links that a probe measures. */
  Set<Integer> links(int probe) {
    return crossings.get(probe).keySet();
  }

  /** The packets seen to cross each link, when each probe has this much of the budget. */
  double[] exposure(double[] amounts) {
    double[] exposure = new double[values.length];
    for (int m = 0; m < amounts.length; m++) {
      double packets = amounts[m] / costs[m];
      crossings.get(m).forEach((link, times) -> exposure[link] += packets * times);
    }
    return exposure;
  }

  /**
   * Each link's variance for one unit of budget at some values, if outcomes are independent; NaN
   * unless it is identified.
   */
  double[] variances(double[] at, double[] shares) {
    return learnable.byLink(designer.problem(at, Criterion.A, link -> 1, costs).variances(shares));
  }
}
