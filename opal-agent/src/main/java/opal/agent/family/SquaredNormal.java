package opal.agent.family;

/** The square of a normal deviation, whose mean is a variance. */
public record SquaredNormal() implements OutcomeFamily {
  @Override
  public double variance(double mean) {
    return 2 * mean * mean;
  }

  @Override
  public double deviance(double trials, double total, double mean) {
    double ratio = Math.max(1e-12, total / (trials * mean));
    return trials * (ratio - 1 - StrictMath.log(ratio));
  }

  @Override
  public double kurtosis(double mean) {
    return 12;
  }
}
