package opal.sim;

import java.math.BigDecimal;

/** Units of simulated time, which is a {@code long} count of nanoseconds. */
public final class Time {
  public static final long MICROSECOND = 1_000;
  public static final long MILLISECOND = 1_000_000;
  public static final long SECOND = 1_000_000_000;

  private Time() {}

  /** Converts to seconds. */
  public static double seconds(double nanoseconds) {
    return nanoseconds / SECOND;
  }

  /** Writes a time exactly, in the largest unit that it fills: {@code 1.5ms}. */
  public static String format(long nanoseconds) {
    String[] units = {"ns", "us", "ms", "s"};
    int unit =
        nanoseconds >= SECOND || nanoseconds == 0
            ? 3
            : nanoseconds >= MILLISECOND ? 2 : nanoseconds >= MICROSECOND ? 1 : 0;
    return BigDecimal.valueOf(nanoseconds, 3 * unit).stripTrailingZeros().toPlainString()
        + units[unit];
  }
}
