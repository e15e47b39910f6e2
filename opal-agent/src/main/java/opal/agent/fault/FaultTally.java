package opal.agent.fault;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** The sums over one chain's sweeps from which the links' probabilities come. */
final class FaultTally {
  /**
   * A link within this factor of the threshold may be called either way. Otherwise one that lay on
   * it would never be settled.
   */
  static final double TOLERANCE = 1.5;

  private final double threshold;

  /**
   * By link, the weights of the values that are above the threshold, clearly above it, and clearly
   * below it.
   */
  final double[] above;

  final double[] clearlyAbove;
  final double[] clearlyBelow;

  /** By link, the weighted sums of the losses above and below the threshold. */
  final double[] lossAbove;

  final double[] lossBelow;

  /** For each sweep, the links that were faulty at its end. */
  final List<BitSet> samples = new ArrayList<>();

  /**
   * The link that each link's values are credited to. Interchangeable links take turns, a sweep
   * each. Swapping two faults may need others to be swapped at once, as between a fabric's planes,
   * and a chain that never does that would be sure without cause.
   */
  private final int[] credited;

  private final List<int[]> interchangeable;

  FaultTally(FaultProblem problem) {
    int links = problem.sites.links;
    threshold = problem.threshold;
    credited = IntStream.range(0, links).toArray();
    interchangeable = problem.confounding.interchangeable;
    above = new double[links];
    clearlyAbove = new double[links];
    clearlyBelow = new double[links];
    lossAbove = new double[links];
    lossBelow = new double[links];
  }

  void add(int sampled, double value, double weight) {
    int link = credited[sampled];
    double loss = RouteCount.loss(value);
    if (value > threshold) {
      above[link] += weight;
      lossAbove[link] += weight * loss;
      clearlyAbove[link] += value > threshold * TOLERANCE ? weight : 0;
    } else {
      lossBelow[link] += weight * loss;
      clearlyBelow[link] += value < threshold / TOLERANCE ? weight : 0;
    }
  }

  void endSweep(double[] totals) {
    var faulty = new BitSet();
    for (int link = 0; link < totals.length; link++) {
      if (totals[link] > threshold) {
        faulty.set(credited[link]);
      }
    }
    samples.add(faulty);
    for (int[] set : interchangeable) {
      for (int i = 0; i < set.length; i++) {
        credited[set[i]] = set[(i + samples.size()) % set.length];
      }
    }
  }

  /** Gives interchangeable links just the same sums. */
  void even() {
    for (double[] sums : List.of(above, clearlyAbove, clearlyBelow, lossAbove, lossBelow)) {
      for (int[] set : interchangeable) {
        double mean = RouteCount.sum(set, sums) / set.length;
        Arrays.stream(set).forEach(link -> sums[link] = mean);
      }
    }
  }
}
