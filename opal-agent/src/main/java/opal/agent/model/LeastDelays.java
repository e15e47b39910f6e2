package opal.agent.model;

import java.util.Arrays;

/**
 * Each probe's least delay. A minimum cannot fade as a sum does, so there are two: one of the
 * present period and one of the last. A period ends when its first packet has faded to 1/e.
 */
final class LeastDelays {
  private double[] present = {};
  private double[] last = {};
  private double weight = 1;

  /** Takes a delay, unless it is NaN. */
  void add(int probe, double delay) {
    if (probe >= present.length) {
      present = grown(present, 2 * probe + 1);
      last = grown(last, present.length);
    }
    if (delay < present[probe]) {
      present[probe] = delay;
    }
  }

  private static double[] grown(double[] least, int length) {
    double[] longer = Arrays.copyOf(least, length);
    Arrays.fill(longer, least.length, length, Double.POSITIVE_INFINITY);
    return longer;
  }

  /** NaN if the probe has had no delay. */
  double of(int probe) {
    double least = probe < present.length ? Math.min(present[probe], last[probe]) : Double.NaN;
    return Double.isFinite(least) ? least : Double.NaN;
  }

  /** A probe that was not sent in the period that ends keeps what it had. */
  void fade(double factor) {
    weight *= factor;
    if (weight < 1 / Math.E) {
      Arrays.setAll(last, probe -> Double.isFinite(present[probe]) ? present[probe] : last[probe]);
      Arrays.fill(present, Double.POSITIVE_INFINITY);
      weight = 1;
    }
  }

  LeastDelays copy() {
    var copy = new LeastDelays();
    copy.present = present.clone();
    copy.last = last.clone();
    copy.weight = weight;
    return copy;
  }
}
