package opal.agent.internal.clock;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import opal.agent.internal.linear.SparseSystem;
import opal.agent.internal.linear.SparsityPattern;
import opal.net.route.ProbeSet;

/** The clocks' drifts, from the slopes of the routes' delays alone. */
public final class Drifts {
  /** Until the delays show better, a drift is taken to have this standard deviation. */
  static final double PRIOR = 1e-3;

  /** No clock gains or loses more than this, but a queue that fills does. */
  private static final double FASTEST = 0.01;

  /**
   * Drift must explain this many times the variation that it leaves beyond noise. For one step in
   * latency the ratio is at most 3.
   */
  private static final double DOMINANCE = 20;

  /** In fewer periods, a step cannot be told from a slope. */
  private static final int FEWEST_PERIODS = 16;

  /** A route's slope, and the sum of its times' squared distances from their mean. */
  record Slope(double value, double spread) {}

  private final ClockGraph graph;
  private final double[] drifts;

  /** Fits the slopes that the probes' sums have. */
  public static Drifts of(ClockGraph graph, List<OneWaySums> sums) {
    return new Drifts(graph, m -> new Slope(sums.get(m).slope(), sums.get(m).timeSpread()));
  }

  /** The prior is weighed as if delays varied by 1 ms. */
  Drifts(ClockGraph graph, IntFunction<Slope> slopes) {
    this.graph = graph;
    int[][] ends = new int[graph.probes().size()][];
    Arrays.setAll(ends, graph::ends);
    var normal = SparseSystem.of(new SparsityPattern(graph.size(), ends), c -> !graph.isRoot(c));
    double[] right = new double[graph.size()];
    for (int m = 0; m < ends.length; m++) {
      if (graph.isOneWay(m)) {
        Slope slope = slopes.apply(m);
        double[] row = coefficients(slope.value);
        normal.addRankOne(m, row, slope.spread);
        right[ends[m][0]] += row[0] * slope.spread * slope.value;
        right[ends[m][1]] += row[1] * slope.spread * slope.value;
      }
    }
    IntStream.range(0, right.length).forEach(c -> normal.addDiagonal(c, 1 / (PRIOR * PRIOR)));
    drifts = normal.solve(right).orElseThrow();
  }

  /**
   * How a route's slope depends on its sender's and its receiver's drifts. Each drift is per unit
   * of that clock's own time, and the receiver's runs 1 + slope times as fast.
   */
  static double[] coefficients(double slope) {
    return new double[] {-1, 1 + slope};
  }

  double of(int clock) {
    return drifts[clock];
  }

  /** The slope that the drifts give a route. */
  private double slope(int probe) {
    int[] ends = graph.ends(probe);
    return ends.length == 0 ? 0 : (drifts[ends[1]] - drifts[ends[0]]) / (1 - drifts[ends[1]]);
  }

  /** What takes that slope out of any of a probe's sums, and keeps the mean of them all. */
  public Consumer<double[]> levelling(int probe, OneWaySums all) {
    return new OneWaySums.Correction(1, -slope(probe), slope(probe) * all.time(), 0);
  }

  /**
   * The routes whose delays drift with their clocks, most first. There are none unless drift
   * explains nearly all the change in the one-way delays, as it does not for steps or queues.
   *
   * @param periods gives a probe's sums in consecutive periods
   */
  public static List<Integer> evident(
      ProbeSet probes, List<OneWaySums> sums, IntFunction<double[][]> periods) {
    if (sums.stream().mapToDouble(OneWaySums::slopeScore).sum()
        < DOMINANCE * Math.sqrt(FEWEST_PERIODS) + sums.size()) {
      return List.of();
    }
    var graph = new ClockGraph(probes, m -> sums.get(m).count() > 0);
    Drifts drifts = of(graph, sums);
    double[] explained = new double[sums.size()];
    double left = 0;
    double freedom = 0;
    for (int m = 0; m < explained.length; m++) {
      List<OneWaySums> own =
          Arrays.stream(graph.isOneWay(m) ? periods.apply(m) : new double[0][])
              .map(OneWaySums::new)
              .filter(period -> period.count() > 0)
              .toList();
      double slope = Math.abs(drifts.slope(m)) > FASTEST ? 0 : drifts.slope(m);
      double noise = own.size() < FEWEST_PERIODS ? 0 : noise(own, slope);
      if (noise > 0) {
        explained[m] = (variation(own, 0) - variation(own, slope)) / noise;
        left += variation(own, slope) / noise;
        freedom += own.size() - 1;
      }
    }
    double mostBeyondNoise = Math.max(0, left - freedom) + 3 * Math.sqrt(freedom);
    double most = Arrays.stream(explained).max().orElse(0);
    return Arrays.stream(explained).sum() <= DOMINANCE * mostBeyondNoise
        ? List.of()
        : IntStream.range(0, explained.length)
            .filter(m -> explained[m] > most / 10)
            .boxed()
            .sorted(Comparator.comparingDouble(m -> -explained[m]))
            .toList();
  }

  private static double level(OneWaySums period, double slope) {
    return period.delay() - slope * period.time();
  }

  /** The weighted squares of the periods' means about a line of some slope. */
  private static double variation(List<OneWaySums> periods, double slope) {
    double mean =
        periods.stream().mapToDouble(period -> period.count() * level(period, slope)).sum()
            / periods.stream().mapToDouble(OneWaySums::count).sum();
    return periods.stream()
        .mapToDouble(period -> period.count() * StrictMath.pow(level(period, slope) - mean, 2))
        .sum();
  }

  /** One packet's variance, from the differences of successive periods. It is at least 1 ns². */
  private static double noise(List<OneWaySums> periods, double slope) {
    double sum = 0;
    for (int k = 1; k < periods.size(); k++) {
      double move = level(periods.get(k), slope) - level(periods.get(k - 1), slope);
      sum += move * move / (1 / periods.get(k).count() + 1 / periods.get(k - 1).count());
    }
    return Math.max(1e-12, sum / (periods.size() - 1));
  }
}
