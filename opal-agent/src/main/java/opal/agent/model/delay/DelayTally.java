package opal.agent.model.delay;

/**
 * The sums that are kept of a route's delays, by Welford's method: about their mean, and about
 * their least-squares line in time. Two clocks that run at different rates make delays follow such
 * a line, which is no variance of a link.
 */
final class DelayTally {
  static final int COUNT = 0;
  static final int DELAYS = 1;
  static final int SQUARES = 2;

  /**
   * The squared recursive residuals about the line, which sum to its residual sum of squares, and
   * their number.
   */
  static final int LINE_SQUARES = 3;

  static final int LINE_FREEDOM = 4;
  private static final int TIMES = 5;
  private static final int TIME_SQUARES = 6;
  private static final int PRODUCTS = 7;

  /**
   * Half the squared differences of successive delays, one for each residual. A spike or a shift in
   * the mean is in only one or two of them, whereas it bends the line for long.
   */
  static final int DIFFERENCES = 8;

  /** The latest delay times the count, which fades as a sum does. */
  private static final int LAST = 9;

  static final int SIZE = 10;

  /** The line is taken out when its F statistic is above this, which chance all but never gives. */
  private static final double DRIFT = 30;

  private DelayTally() {}

  static void add(double[] tally, double time, double delay) {
    double count = tally[COUNT];
    if (count > 0) {
      double deviation = delay - tally[DELAYS] / count;
      double lateness = time - tally[TIMES] / count;
      double weight = count / (count + 1);
      if (tally[TIME_SQUARES] > 0 || lateness == 0) {
        double difference = delay - tally[LAST] / count;
        tally[DIFFERENCES] += difference * difference / 2;
      }
      if (tally[TIME_SQUARES] > 0) {
        double residual = deviation - tally[PRODUCTS] / tally[TIME_SQUARES] * lateness;
        tally[LINE_SQUARES] +=
            residual * residual / (1 / weight + lateness * lateness / tally[TIME_SQUARES]);
        tally[LINE_FREEDOM]++;
      } else if (lateness == 0) {
        tally[LINE_SQUARES] += deviation * deviation * weight;
        tally[LINE_FREEDOM]++;
      }
      tally[SQUARES] += deviation * deviation * count / (count + 1);
      tally[TIME_SQUARES] += lateness * lateness * weight;
      tally[PRODUCTS] += lateness * deviation * weight;
    }
    tally[LAST] = delay * (count + 1);
    tally[DELAYS] += delay;
    tally[TIMES] += time;
    tally[COUNT]++;
  }

  /** Whether a route's delays clearly drift, given all the sums of its probe. */
  static boolean drifts(double[] sums) {
    double freedom = sums[2 + LINE_FREEDOM];
    double left = sums[2 + LINE_SQUARES];
    double explained = sums[2 + SQUARES] - left;
    return freedom >= 1 && explained > DRIFT * (1 + DRIFT / freedom) * left / freedom;
  }
}
