package opal.agent.family;

/**
 * The distribution of one trial on a route, given its mean. Only the variance and the deviance are
 * needed, so a quasi-likelihood will do. Implementations keep no state.
 */
public interface OutcomeFamily {
  /**
   * {@return the variance of one trial, before any {@linkplain #estimatesScale scale}}
   *
   * @param mean its mean
   */
  double variance(double mean);

  /**
   * {@return twice the log-likelihood ratio of some independent trials' own mean against another}
   *
   * @param trials how many there are
   * @param total their total
   * @param mean the other mean, whose variance is above 0
   */
  double deviance(double trials, double total, double mean);

  /**
   * {@return about the excess kurtosis of one trial} Tests allow for it where trials are few.
   *
   * @param mean its mean, whose variance is above 0
   */
  default double kurtosis(double mean) {
    return 0;
  }

  /**
   * {@return whether a trial is 1 for an event, such as a loss, and otherwise 0} A route then has
   * the event if any of its links has. In any other family, a route's mean is the sum of its links'
   * values.
   */
  default boolean countsEvents() {
    return false;
  }

  /**
   * {@return whether each route's variance is {@link #variance} times an unknown scale of its own}
   * That is then estimated from the route's outcomes.
   */
  default boolean estimatesScale() {
    return false;
  }
}
