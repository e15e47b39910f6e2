package opal.trace.log;

import java.util.Map;
import java.util.Optional;
import opal.net.input.InputException;
import opal.sim.Time;
import opal.text.Units;
import opal.trace.Delays;
import opal.trace.log.scan.DelaySummary;

/**
 * The delays of one FlowMonitor flow. ns-3 gives their sum but no deviation, so the tightest bound
 * is taken that the histogram, the extremes or the sum of successive differences allows.
 */
final class FlowDelays {
  /** ns-3 prints six significant digits. */
  private static final double PRECISION = 1e-5;

  private final long count;
  private final double mean;
  private final double least;
  private final double bound;
  private double binned;
  private double squares;

  /** Takes the attributes of a flow that received so many packets. */
  FlowDelays(Map<String, String> flow, long count) {
    this.count = count;
    double sum = time(flow, "delaySum");
    mean = sum / (double) count;
    least = time(flow, "minDelay");
    // No two delays differ by more than all successive ones do together.
    double range = either(time(flow, "jitterSum"), sum);
    double below = either(mean - least, Math.min(mean, range));
    double above = either(time(flow, "maxDelay") - mean, Math.min(sum - mean, range));
    bound = Math.max(0, below * above);
  }

  private static double either(double value, double otherwise) {
    return Double.isNaN(value) ? otherwise : value;
  }

  /** A delay that cannot be read is left out, as the flow's loss does not depend on it. */
  private static double time(Map<String, String> flow, String name) {
    try {
      return flow.containsKey(name) ? (double) Units.time(flow.get(name)) : Double.NaN;
    } catch (InputException e) {
      return Double.NaN;
    }
  }

  private static double number(Map<String, String> bin, String name) {
    String text = bin.getOrDefault(name, "");
    return text.matches("\\d{1,15}(?:\\.\\d{1,20})?(?:e[+-]?\\d\\d)?")
        ? Double.parseDouble(text)
        : Double.NaN;
  }

  /** Adds a bin of the histogram, whose packets are taken to lie at its edge far from the mean. */
  void addBin(Map<String, String> bin) {
    double start = number(bin, "start") * Time.SECOND;
    double distance = Math.max(mean - start, start + number(bin, "width") * Time.SECOND - mean);
    binned += number(bin, "count");
    squares += number(bin, "count") * distance * distance;
  }

  Optional<Delays> delays() {
    double variance =
        binned >= (double) count ? Math.min(bound, either(squares / binned, bound)) : bound;
    return new DelaySummary(least, mean, Double.NaN, Math.sqrt(variance), PRECISION * mean)
        .of(count);
  }
}
