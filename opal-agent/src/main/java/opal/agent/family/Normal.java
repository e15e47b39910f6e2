package opal.agent.family;

/**
 * An amount, such as a delay, that scatters by each route's own variance. The fit is weighted least
 * squares, so only the mean of many trials need be normal.
 */
public record Normal() implements OutcomeFamily {
  @Override
  public double variance(double mean) {
    return 1;
  }

  @Override
  public double deviance(double trials, double total, double mean) {
    double surplus = total - trials * mean;
    return surplus * surplus / trials;
  }

  @Override
  public boolean estimatesScale() {
    return true;
  }
}
