package opal.agent.fault;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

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

  FaultTally(int links, double threshold) {
    this.threshold = threshold;
    above = new double[links];
    clearlyAbove = new double[links];
    clearlyBelow = new double[links];
    lossAbove = new double[links];
    lossBelow = new double[links];
  }

  void add(int link, double value, double weight) {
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
        faulty.set(link);
      }
    }
    samples.add(faulty);
  }
}
