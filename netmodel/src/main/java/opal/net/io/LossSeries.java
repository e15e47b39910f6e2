package opal.net.io;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import opal.net.internal.Require;

/**
 * A link's loss through time, as a step function. It is immutable. The first step is at time 0,
 * each later one changes the value, and the last holds for ever.
 */
public final class LossSeries {
  private final long[] times;
  private final double[] losses;

  private LossSeries(long[] times, double[] losses) {
    this.times = times;
    this.losses = losses;
  }

  /** The series of one or more values by time, of which the first also holds before its time. */
  static LossSeries of(SortedMap<Long, Double> values) {
    long[] times = new long[values.size()];
    double[] losses = new double[values.size()];
    int steps = 0;
    for (Map.Entry<Long, Double> value : values.entrySet()) {
      if (steps == 0 || losses[steps - 1] != value.getValue()) {
        times[steps] = steps == 0 ? 0 : value.getKey();
        losses[steps++] = value.getValue();
      }
    }
    return new LossSeries(Arrays.copyOf(times, steps), Arrays.copyOf(losses, steps));
  }

  /** The mean of one or more series at each time. */
  static LossSeries mean(List<LossSeries> parts) {
    SortedMap<Long, Double> values = new TreeMap<>();
    for (LossSeries part : parts) {
      for (long time : part.times) {
        values.put(time, parts.stream().mapToDouble(each -> each.at(time)).sum() / parts.size());
      }
    }
    return of(values);
  }

  /** {@return the number of steps, at least 1} */
  public int steps() {
    return times.length;
  }

  /**
   * {@return when a step begins, in nanoseconds}
   *
   * @param step the step's index
   */
  public long time(int step) {
    return times[step];
  }

  /**
   * {@return the loss at a time}
   *
   * @param time in nanoseconds, from 0 up
   */
  public double at(long time) {
    Require.atLeast("time", time, 0);
    int found = Arrays.binarySearch(times, time);
    return losses[found >= 0 ? found : -found - 2];
  }

  /**
   * {@return the mean loss from time 0 until a time}
   *
   * @param end in nanoseconds, from 0 up
   */
  public double meanUntil(long end) {
    Require.atLeast("end", end, 0);
    // Summed as departures from the first value, so that a constant is its own mean exactly.
    double mean = losses[0];
    for (int step = 1; step < times.length && times[step] < end; step++) {
      mean += (losses[step] - losses[step - 1]) * (double) (end - times[step]) / (double) end;
    }
    return Math.max(0, Math.min(1, mean));
  }

  boolean sameAs(LossSeries other) {
    return Arrays.equals(times, other.times) && Arrays.equals(losses, other.losses);
  }
}
