package opal.agent.model;

import opal.net.route.Probe;

/**
 * How a {@link DecayModel}'s outcomes depend on its links. Inference works on x = −worst · ln w,
 * which adds up along a route and is close to the value itself on a good link.
 *
 * @param worst the value of a link that keeps nothing
 * @param chance the probability of reading 1 over such a link
 * @param power the exponent of a route's product of w
 */
record Decay(double worst, double chance, int power) implements RouteMeasure {
  /** The place in a probe's tally of the probes that were measured, and of those that read 1. */
  static final int MEASURED = 0;

  static final int ONES = 1;

  /** A link's w: the part of the signal that it keeps. */
  double kept(double value) {
    return Math.max(0, 1 - value / worst);
  }

  /** A link's value, given its x. */
  double value(double x) {
    return x == 0 ? 0 : -worst * StrictMath.expm1(-x / worst);
  }

  /** A route whose x sum to y keeps e^(−rate · y) of the signal. */
  double rate() {
    return power / worst;
  }

  /** The probability of reading 1 on a route whose x sum to y. */
  double one(double y) {
    return -chance * StrictMath.expm1(-rate() * y);
  }

  /** Its derivative. */
  double slope(double y) {
    return sensitivity() * StrictMath.exp(-rate() * y);
  }

  @Override
  public double sensitivity() {
    return chance * rate();
  }

  @Override
  public Family family() {
    return Family.BERNOULLI;
  }

  @Override
  public double trials(Probe probe, int receiver, double[] sums) {
    return sums[2 + MEASURED];
  }

  @Override
  public double total(Probe probe, int receiver, double[] sums) {
    return sums[2 + ONES];
  }

  @Override
  public double mean(int[] links, double[] values) {
    double product = 1;
    for (int link : links) {
      product *= kept(values[link]);
    }
    return chance * (1 - StrictMath.pow(product, power));
  }
}
