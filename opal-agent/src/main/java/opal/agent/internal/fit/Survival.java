package opal.agent.internal.fit;

import java.util.Arrays;

/**
 * Each link has an event, such as a loss, with the chance that is its value. So x = −ln(1 − value),
 * and a trial passes a route without one with the chance e^(−y). A link that none passes has x =
 * +∞.
 */
public record Survival() implements Scale {
  /** A lossless link has infinite information, so planning takes it at this value. */
  public static final double LEAST_VALUE = 1e-9;

  /** Takes the odds of an event. */
  private record Odds(double variance) implements Local {
    @Override
    public double score(double trials, double total) {
      return trials - total - total * (1 / variance);
    }

    @Override
    public double curvature(double trials, double total) {
      return total * (1 / variance) * (1 + 1 / variance);
    }
  }

  @Override
  public double value(double x) {
    return x == 0 ? 0 : -StrictMath.expm1(-x);
  }

  @Override
  public double[] planned(double[] values) {
    return Arrays.stream(values)
        .map(value -> -StrictMath.log1p(-Math.max(LEAST_VALUE, value)))
        .toArray();
  }

  @Override
  public double slope(double value) {
    return value < 1 ? 1 / (1 - value) : 0;
  }

  @Override
  public double worst() {
    return 1;
  }

  @Override
  public double mean(int[] links, double[] values) {
    double passing = 1;
    for (int link : links) {
      passing *= 1 - values[link];
    }
    return 1 - passing;
  }

  @Override
  public double cost(double y, double trials, double total) {
    return Double.isInfinite(y)
        ? 0
        : (trials - total) * y - (total > 0 ? total * StrictMath.log(-StrictMath.expm1(-y)) : 0);
  }

  @Override
  public Local at(double y) {
    return new Odds(StrictMath.expm1(y));
  }

  /** Only a trial without an event is known to have passed each link. */
  @Override
  public double exposure(double trials, double total) {
    return trials - total;
  }

  @Override
  public double start(double total, double exposure) {
    return Math.min(1, StrictMath.log1p((total + 0.5) / (exposure + 1)));
  }

  /** Half an event and one pass. */
  @Override
  public Prior prior() {
    return new Prior(0.5, 1);
  }

  @Override
  public double step(double exposure, double events) {
    return StrictMath.log1p(events / exposure);
  }
}
