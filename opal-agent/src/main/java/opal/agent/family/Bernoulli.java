package opal.agent.family;

/** An event, such as the loss of a packet, that each trial has or has not. */
public record Bernoulli() implements OutcomeFamily {
  @Override
  public double variance(double mean) {
    return mean * (1 - mean);
  }

  @Override
  public double deviance(double trials, double total, double mean) {
    double expected = trials * mean;
    return 2 * (excess(total, expected) + excess(trials - total, trials - expected));
  }

  private static double excess(double observed, double expected) {
    return observed > 0 ? observed * StrictMath.log(observed / expected) : 0;
  }

  /** The exact value is 6 less, which would be negative for common events. */
  @Override
  public double kurtosis(double mean) {
    return 1 / variance(mean);
  }

  @Override
  public boolean countsEvents() {
    return true;
  }
}
