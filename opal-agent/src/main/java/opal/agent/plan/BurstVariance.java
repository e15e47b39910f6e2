package opal.agent.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.design.ProbeInformation;
import opal.agent.internal.linear.SparseSystem;
import opal.agent.internal.linear.SparsityPattern;
import opal.net.route.Probe;
import opal.net.span.SparseVector;

/**
 * The variance that bursts add to each link's estimate. A burst shifts all the routes that cross
 * its link in its direction, as a change in the link would. Where they are all the link's routes,
 * only the link's own estimate moves; otherwise its neighbours' do too.
 */
final class BurstVariance {
  /** More bursty directions than these are not solved for one by one, but in some random sums. */
  private static final int MOST_EXACT = 1000;

  private static final int DRAWS = 200;

  private BurstVariance() {}

  /** The added variance of each link, for one unit of budget under these shares. */
  static double[] of(PlannedNetwork network, double[] shares) {
    double[] added = new double[network.values.length];
    int[] bursty =
        IntStream.range(0, added.length)
            .filter(link ->
                network.bursts[link] > 1 && network.values[link] > 0 && network.values[link] < 1)
            .toArray();
    if (bursty.length == 0) {
      return added;
    }
    List<ProbeInformation> information =
        network
            .designer
            .inference()
            .information(
                Arrays.stream(network.values).map(value -> Math.max(1e-6, value)).toArray());
    var system =
        SparseSystem.of(
            new SparsityPattern(
                added.length,
                information.stream().map(ProbeInformation::links).toArray(int[][]::new)),
            network.learnable.space()::isPivot);
    // By link, and by the node that a direction leaves: its packets, and its column of the
    // information.
    Map<Integer, Map<String, Direction>> directions = new HashMap<>();
    for (int m = 0; m < shares.length; m++) {
      double packets = shares[m] / network.costs[m];
      if (packets > 0) {
        double[][] block = information.get(m).matrix();
        Stream.of(block).forEach(row -> Arrays.setAll(row, i -> packets * row[i]));
        system.addBlock(m, block);
        addDirections(network, m, packets, information.get(m).links(), block, directions);
      }
    }
    List<Direction> all = new ArrayList<>();
    for (int link : bursty) {
      double value = network.values[link];
      for (Direction direction : directions.getOrDefault(link, Map.of()).values()) {
        direction.variance = (network.bursts[link] - 1) * value * (1 - value) / direction.packets;
        all.add(direction);
      }
    }
    system.solver().ifPresent(solver -> addMoves(all, solver, added));
    return added;
  }

  /** Bursts are independent, so the squares of how far each direction moves an estimate add up. */
  private static void addMoves(
      List<Direction> all, UnaryOperator<double[]> solver, double[] added) {
    boolean exact = all.size() <= MOST_EXACT;
    var random = new SplittableRandom(0);
    for (int solution = 0; solution < (exact ? all.size() : DRAWS); solution++) {
      double[] right = new double[added.length];
      for (Direction direction : exact ? all.subList(solution, solution + 1) : all) {
        double factor = exact ? 1 : (random.nextBoolean() ? 1 : -1) * Math.sqrt(direction.variance);
        direction.column.forEach((other, entry) -> right[other] += factor * entry);
      }
      double[] moved = solver.apply(right);
      double weight = exact ? all.get(solution).variance : 1.0 / DRAWS;
      Arrays.setAll(added, other -> added[other] + weight * moved[other] * moved[other]);
    }
  }

  private static final class Direction {
    final Map<Integer, Double> column = new HashMap<>();
    double packets;

    /** What its bursts add to the variance of its own mean. */
    double variance;
  }

  private static void addDirections(
      PlannedNetwork network,
      int m,
      double packets,
      int[] links,
      double[][] block,
      Map<Integer, Map<String, Direction>> directions) {
    Probe probe = network.probes.get(m);
    int[] crossed = network.probes.crossed(m);
    SparseVector times = SparseVector.counting(crossed);
    double[] arriving = new double[crossed.length];
    for (int hop = 0; hop < crossed.length; hop++) {
      int link = crossed[hop];
      int parent = probe.parent(hop);
      arriving[hop] =
          parent < 0 ? packets : arriving[parent] * (1 - network.values[crossed[parent]]);
      for (int i = 0; i < links.length; i++) {
        if (links[i] == link && network.bursts[link] > 1 && arriving[hop] > 0) {
          Direction direction =
              directions
                  .computeIfAbsent(link, key -> new TreeMap<>())
                  .computeIfAbsent(probe.from(hop), key -> new Direction());
          direction.packets += arriving[hop];
          for (int j = 0; j < links.length; j++) {
            direction.column.merge(links[j], block[i][j] / times.get(link), Double::sum);
          }
        }
      }
    }
  }
}
