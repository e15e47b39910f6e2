package opal.agent.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import opal.agent.family.OutcomeFamily;
import opal.agent.internal.dependence.BatchMeans;

/**
 * One route's measurements in order of time, and their means between the steps found so far. A
 * place in time is a rank among all the recording's cells.
 */
final class RouteSeries {
  /** An amount counts as at most this many times the median one, so that one spike is no step. */
  private static final double CLIP = 30;

  /** The distinct links that the route depends on. */
  final int[] links;

  final int[] ranks;
  final double[] trials;
  final double[] totals;

  /** For each cell, the route's mean between the steps on either side of it. */
  final double[] means;

  private final OutcomeFamily family;
  private double dispersion = 1;
  private int size;

  RouteSeries(OutcomeFamily family, int[] links, int cells) {
    this.family = family;
    this.links = Arrays.stream(links).distinct().toArray();
    ranks = new int[cells];
    trials = new double[cells];
    totals = new double[cells];
    means = new double[cells];
  }

  void add(int rank, double moreTrials, double total) {
    ranks[size] = rank;
    trials[size] = moreTrials;
    totals[size++] = total;
  }

  /** To be called after the last cell. */
  void close() {
    if (!family.countsEvents()) {
      clipSpikes();
    }
    if (family.estimatesScale()) {
      dispersion = localDispersion();
    }
  }

  /** The variance of one trial. */
  double variance(double mean) {
    return dispersion * family.variance(mean);
  }

  /** The dispersion about the route's mean at each time, which steps hardly affect. */
  private double localDispersion() {
    int[] cells = IntStream.range(0, size).filter(i -> trials[i] > 0).toArray();
    double all = Arrays.stream(trials).sum();
    double mean = Arrays.stream(totals).sum() / all;
    double error = Math.sqrt(all * family.variance(mean));
    double found =
        new BatchMeans(
                Arrays.stream(cells).mapToDouble(i -> totals[i] / error).toArray(),
                Arrays.stream(cells).mapToDouble(i -> trials[i]).toArray())
            .localRatio();
    // Less than this comes from rounding.
    return found * family.variance(mean) > 1e-18 * mean * mean ? found : 0;
  }

  private void clipSpikes() {
    double[] sorted =
        IntStream.range(0, size)
            .filter(i -> trials[i] > 0 && totals[i] > 0)
            .mapToDouble(i -> totals[i] / trials[i])
            .sorted()
            .toArray();
    for (int i = 0; i < size && sorted.length > 0; i++) {
      totals[i] = Math.min(totals[i], CLIP * sorted[sorted.length / 2] * trials[i]);
    }
  }

  /** The index of the first cell at or after a rank. */
  int index(int rank) {
    int found = Arrays.binarySearch(ranks, rank);
    return found < 0 ? -found - 1 : found;
  }

  /**
   * The routes' cells in order, from an index in each up to a rank. A cell is given as its rank in
   * the high half of a number, and its route's index in the low half.
   */
  static long[] merged(List<RouteSeries> routes, int[] first, int end) {
    int count = 0;
    for (int r = 0; r < first.length; r++) {
      count += routes.get(r).index(end) - first[r];
    }
    long[] keys = new long[count];
    for (int r = 0, k = 0; r < first.length; r++) {
      RouteSeries route = routes.get(r);
      for (int i = first[r], last = route.index(end); i < last; i++) {
        keys[k++] = (long) route.ranks[i] << Integer.SIZE | r;
      }
    }
    Arrays.sort(keys);
    return keys;
  }

  /** The trials from one rank up to another, and their total. */
  double[] sums(int from, int to) {
    return new double[] {
      Arrays.stream(trials, index(from), index(to)).sum(),
      Arrays.stream(totals, index(from), index(to)).sum()
    };
  }

  /** Takes the means anew, between the steps of the route's links. */
  void fit(List<NavigableSet<Integer>> steps) {
    NavigableSet<Integer> ends = new TreeSet<>(List.of(Integer.MAX_VALUE));
    Arrays.stream(links).forEach(link -> ends.addAll(steps.get(link)));
    int from = 0;
    for (int end : ends) {
      int to = index(end);
      double all = Arrays.stream(trials, from, to).sum();
      Arrays.fill(means, from, to, all > 0 ? Arrays.stream(totals, from, to).sum() / all : 0);
      from = to;
    }
  }
}
