package opal.agent.internal.fit;

import java.util.Arrays;
import opal.agent.family.OutcomeFamily;

/**
 * Link values add up as they are, and their sum is the mean of a trial.
 *
 * @param typical about the value of an ordinary link, which makes the fit the same in any unit
 */
record Sum(OutcomeFamily family, double typical) implements Scale {
  /** Planning takes no link at less than this part of the largest value. */
  private static final double LEAST_PLANNED = 1e-4;

  /**
   * Where a mean of 0 has no variance, no mean is taken as less than this part of the typical one.
   * Otherwise a route that measured only 0 would have unbounded likelihood.
   */
  private static final double LEAST_MEAN = 1e-7;

  @Override
  public Scale near(double found) {
    return new Sum(family, found);
  }

  @Override
  public double value(double x) {
    return x;
  }

  @Override
  public double[] planned(double[] values) {
    double floor = Math.max(1e-12, LEAST_PLANNED * Arrays.stream(values).max().orElse(0));
    return Arrays.stream(values).map(value -> Math.max(floor, value)).toArray();
  }

  @Override
  public double slope(double value) {
    return 1;
  }

  @Override
  public double worst() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public double mean(int[] links, double[] values) {
    double sum = 0;
    for (int link : links) {
      sum += values[link];
    }
    return sum;
  }

  private double floored(double trials, double total) {
    return family.variance(0) > 0 ? total : Math.max(total, LEAST_MEAN * typical * trials);
  }

  @Override
  public double cost(double y, double trials, double total) {
    return family.deviance(trials, floored(trials, total), y) / 2;
  }

  @Override
  public Local at(double y) {
    double variance = family.variance(y);
    return new Local() {
      @Override
      public double score(double trials, double total) {
        return (trials * y - floored(trials, total)) / variance;
      }

      @Override
      public double curvature(double trials, double total) {
        double slope = (family.variance(1.001 * y) - family.variance(0.999 * y)) / (0.002 * y);
        return (trials - score(trials, total) * slope) / variance;
      }

      @Override
      public double variance() {
        return variance;
      }
    };
  }

  @Override
  public double exposure(double trials, double total) {
    return trials;
  }

  @Override
  public double start(double total, double exposure) {
    return typical;
  }

  /** Its mode is the typical value. */
  @Override
  public Prior prior() {
    return new Prior(1, 1 / typical);
  }

  @Override
  public double step(double exposure, double events) {
    return 0;
  }

  @Override
  public double padded(double x, double exposure, double events) {
    return family.variance(0) > 0
        ? x
        : (x + LEAST_MEAN * typical) * (1 + Math.sqrt(events / (1 + exposure)));
  }
}
