package opal.trace.log.scan;

import java.util.Optional;
import java.util.regex.Pattern;
import opal.sim.Time;
import opal.trace.Delays;

/**
 * The statistics that a tool prints of some delays, in nanoseconds. Any that it leaves out is NaN.
 *
 * @param least the least delay
 * @param mean their mean
 * @param most the greatest
 * @param deviation their standard deviation, with the count as the divisor, or a bound on it
 * @param step the unit to which the mean was rounded
 */
public record DelaySummary(double least, double mean, double most, double deviation, double step) {
  /** Stands for statistics that were not printed. */
  public static final DelaySummary NONE = parse("", "", "", "", 0);

  /**
   * Reads figures in milliseconds. One that is not a number is taken as left out.
   *
   * @param leastDecimals the decimals that the mean has even if they are not written
   */
  public static DelaySummary parse(
      String least, String mean, String most, String deviation, int leastDecimals) {
    int point = Math.max(mean.indexOf('.'), mean.indexOf(','));
    int decimals = Math.max(leastDecimals, point < 0 ? 0 : mean.length() - point - 1);
    return new DelaySummary(
        Figure.of(least),
        Figure.of(mean),
        Figure.of(most),
        Figure.of(deviation),
        Time.MILLISECOND * StrictMath.pow(10, -decimals));
  }

  /**
   * The delays of so many packets. Rounding the mean is an error that more packets do not lessen,
   * so the deviation is raised until the mean's variance includes it.
   */
  public Optional<Delays> of(long count) {
    if (count < 1 || Double.isNaN(mean)) {
      return Optional.empty();
    }
    double n = (double) count;
    double variance = count == 1 ? 0 : variance() * n / (n - 1);
    return Optional.of(new Delays(count, mean, Math.sqrt(variance + n * step * step / 12), least));
  }

  /** Failing a deviation, the Bhatia-Davis bound; failing that, an exponential wait's variance. */
  private double variance() {
    if (!Double.isNaN(deviation)) {
      return deviation * deviation;
    }
    double below = Math.max(0, mean - (Double.isNaN(least) ? 0 : least)) + step / 2;
    return below * (Double.isNaN(most) ? below : Math.max(0, most - mean) + step / 2);
  }

  /** The statistics of the packets added since an earlier summary of the same run. */
  public DelaySummary since(DelaySummary earlier, long earlierCount, long count) {
    if (earlierCount == 0 || count <= earlierCount) {
      return this;
    }
    double ratio = (double) earlierCount / (double) (count - earlierCount);
    return new DelaySummary(
        least,
        Math.max(least, Math.min(most, mean + ratio * (mean - earlier.mean))),
        most,
        Double.NaN,
        StrictMath.hypot((1 + ratio) * step, ratio * earlier.step));
  }

  /** A record's constants cannot use its own later static fields. */
  private static final class Figure {
    private static final Pattern NUMBER = Pattern.compile("\\d{1,9}(?:[.,]\\d{0,20})?");

    static double of(String text) {
      return NUMBER.matcher(text).matches() ? (double) LogRecorder.milliseconds(text) : Double.NaN;
    }
  }
}
