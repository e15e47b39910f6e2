package opal.agent.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import opal.agent.internal.fit.LinkIntervals.Group;
import opal.agent.internal.fit.LinkIntervals.Interval;
import opal.agent.internal.linear.ConnectedComponents;
import opal.net.route.ProbeSet;
import opal.net.span.SparseVector;

/**
 * What can be said of links that were never seen to deliver. One that is the only such link on some
 * route is identified, at loss 1. Of the others nothing is known.
 */
final class SilentLinks {
  /**
   * For each link, the packets that the other links would have let through, on routes where it is
   * the only link never seen to deliver.
   */
  private final double[] tries;

  private final double[] crossings;
  private final List<int[]> suspects = new ArrayList<>();

  /** The same for the routes with several suspects. */
  private final Map<List<Integer>, Double> triesTogether = new LinkedHashMap<>();

  SilentLinks(AdditiveLikelihood data, WaldIntervals bounds, IntToDoubleFunction factor) {
    ProbeSet probes = data.routes.probes;

    tries = new double[probes.links()];
    crossings = new double[probes.links()];
    boolean any = IntStream.range(0, tries.length).anyMatch(data::silent);
    for (int probe = 0; any && probe < probes.size(); probe++) {
      double count = data.trials(probe);
      Map<Integer, Double> best = new HashMap<>();
      for (SparseVector path : count > 0 ? probes.paths(probe) : List.<SparseVector>of()) {
        SparseVector silent = path.filter(data::silent);
        suspects.add(silent.indices());
        SparseVector rest = path.filter(data::alive);
        double worst =
            IntStream.range(0, rest.size())
                .mapToDouble(k -> rest.value(k) * bounds.high(rest.index(k)))
                .sum();
        double passed =
            count
                * StrictMath.exp(-worst)
                / (silent.size() == 0 ? 1 : factor.applyAsDouble(silent.index(0)));
        if (silent.size() > 1) {
          triesTogether.merge(
              Arrays.stream(silent.indices()).boxed().toList(),
              passed / Arrays.stream(silent.values()).max().orElseThrow(),
              Math::max);
        }
        if (silent.size() == 1) {
          best.merge(silent.index(0), passed, Math::max);
          crossings[silent.index(0)] = Math.max(crossings[silent.index(0)], silent.value(0));
        }
      }
      best.forEach((link, packets) -> tries[link] += packets);
    }
  }

  /**
   * Wilson's interval for no success in that many tries, or the whole range if no route isolates
   * the link.
   */
  Interval interval(int link) {
    double delivery =
        WaldIntervals.Z * WaldIntervals.Z / (tries[link] + WaldIntervals.Z * WaldIntervals.Z);
    return crossings[link] > 0
        ? new Interval(1, 1 - StrictMath.pow(delivery, 1 / crossings[link]), 1)
        : new Interval(Double.NaN, 0, 1);
  }

  /** The groups of silent links that share routes whose loss no identified link explains. */
  List<List<Integer>> confounded() {
    List<int[]> unexplained =
        suspects.stream()
            .filter(route -> Arrays.stream(route).allMatch(link -> crossings[link] == 0))
            .toList();
    return ConnectedComponents.of(
        unexplained.stream().flatMapToInt(Arrays::stream), unexplained.stream());
  }

  /** Of the sets of suspects that together deliver nothing, the one of which that is surest. */
  Optional<Group> surestGroup() {
    return triesTogether.entrySet().stream()
        .filter(entry -> entry.getKey().stream().allMatch(link -> crossings[link] == 0))
        .map(entry -> together(entry.getKey(), entry.getValue()))
        .max(Comparator.comparingDouble(Group::least));
  }

  private static Group together(List<Integer> links, double packets) {
    double delivery =
        WaldIntervals.Z * WaldIntervals.Z / (packets + WaldIntervals.Z * WaldIntervals.Z);
    return new Group(
        links, new Interval(1, 1 - delivery, 1), 1 - StrictMath.pow(delivery, 1.0 / links.size()));
  }
}
