package opal.agent.internal.fit;

/**
 * The error in a route's mean delay that comes from a log's rounding. Jitter averages it away, but
 * only if the jitter is as large as the log's last digit.
 */
public final class Rounding {
  /** The last digits that tools print, in milliseconds. */
  private static final double[] UNITS = {1, 0.1, 0.01, 0.001};

  /** What Windows's "under 1 ms" is read as. */
  private static final double UNDER_ONE = 0.5;

  private Rounding() {}

  /**
   * The variance of that error; 0 unless the delays look like one or two neighbouring readings.
   *
   * @param sums the route's delays in milliseconds: their number, total and sum of squares
   * @param least the least of them, or NaN
   */
  public static double variance(double[] sums, double least) {
    double mean = sums[1] / sums[0];
    double scatter = Math.max(0, sums[2] / sums[0] - mean * mean);
    for (double unit : UNITS) {
      boolean reading =
          Math.abs(least / unit - Math.rint(least / unit)) < 1e-6 || least == UNDER_ONE;
      // Readings a unit apart cannot scatter less than this about their mean.
      double fewest = (mean - least) * (unit - (mean - least));
      if (reading
          && scatter < unit * unit / 5
          && mean - least < unit
          && scatter >= 0.9 * fewest - 1e-9) {
        return unit * unit / 12;
      }
    }
    return 0;
  }
}
