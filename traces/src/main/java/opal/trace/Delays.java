package opal.trace;

import opal.net.internal.Require;

/**
 * What a log says of the delays of some packets on one route. Times are in nanoseconds.
 *
 * @param count how many packets arrived and were timed, at least 1
 * @param mean their mean delay
 * @param deviation their standard deviation, with count − 1 as the divisor; for one packet, 0 or
 *     that of its rounding
 * @param least their least delay, or NaN if the log does not give it
 */
public record Delays(long count, double mean, double deviation, double least) {
  /**
   * Checks the figures.
   *
   * @throws IllegalArgumentException if there is no packet, or a figure is impossible
   */
  public Delays {
    Require.atLeast("count", count, 1);
    if (!Double.isFinite(mean) || Double.isInfinite(least)) {
      throw Require.refused("a delay", Double.isFinite(mean) ? least : mean, "finite");
    }
    if (!(deviation >= 0 && Double.isFinite(deviation))) {
      throw Require.refused("deviation", deviation, "finite and at least 0");
    }
  }

  /**
   * {@return the delay of a single packet}
   *
   * @param delay in nanoseconds
   */
  public static Delays of(double delay) {
    return new Delays(1, delay, 0, delay);
  }
}
