package opal.agent.model;

import java.util.Objects;
import opal.net.internal.Require;

/**
 * What the evidence says of one link.
 *
 * @param value the estimate, or NaN unless the link is identified
 * @param low the lower end of a 95% interval or, if not identified, of the range that is possible
 * @param high the upper end
 * @param status how much is known
 * @param floor for a latency, the part that no packet avoids; the rest is queueing and jitter. It
 *     is NaN for other quantities, and where it is not known
 */
public record LinkEstimate(double value, double low, double high, Status status, double floor) {
  /**
   * Creates an estimate.
   *
   * @param value the estimate, or NaN unless the link is identified
   * @param low the lower end, or NaN if none was computed
   * @param high the upper end, or NaN if none was computed
   * @param status how much is known
   * @param floor the least that a latency can be, or NaN
   * @throws IllegalArgumentException if low exceeds high, or an identified link's value is NaN
   */
  public LinkEstimate {
    requireOrdered(low, high);
    if (Objects.requireNonNull(status, "status") == Status.IDENTIFIED && Double.isNaN(value)) {
      throw Require.refused("value", value, "a number for an identified link");
    }
  }

  /**
   * Creates an estimate without a floor.
   *
   * @param value the estimate, or NaN unless the link is identified
   * @param low the lower end, or NaN if none was computed
   * @param high the upper end, or NaN if none was computed
   * @param status how much is known
   * @throws IllegalArgumentException if low exceeds high, or an identified link's value is NaN
   */
  public LinkEstimate(double value, double low, double high, Status status) {
    this(value, low, high, status, Double.NaN);
  }

  /** A floor is no higher than the mean, and is unknown where that is. */
  LinkEstimate withFloor(double least) {
    return new LinkEstimate(value, low, high, status, Math.min(value, least));
  }

  /** Rounding may leave the ends of a range of no width slightly out of order. */
  private static void requireOrdered(double low, double high) {
    if (low - high > 1e-6 * Math.max(1, Math.abs(high))) {
      throw Require.refused("low", low, "at most high, " + high);
    }
  }

  /** How much the evidence fixes. */
  public enum Status {
    /** The link's own value. */
    IDENTIFIED,
    /** Only a range. */
    AMBIGUOUS,
    /** Nothing: no probe has measured the link. */
    UNOBSERVED
  }

  /**
   * {@return the estimate of an identified link} The interval is widened if it does not hold the
   * value.
   *
   * @param value the point estimate
   * @param low the lower end of its 95% interval
   * @param high the upper end
   * @throws IllegalArgumentException if low exceeds high, or the value is NaN
   */
  public static LinkEstimate identified(double value, double low, double high) {
    requireOrdered(low, high);
    return new LinkEstimate(value, Math.min(low, value), Math.max(high, value), Status.IDENTIFIED);
  }

  /**
   * {@return the estimate of a link of which only a range is known}
   *
   * @param low the least possible value
   * @param high the greatest
   * @param observed whether any probe has measured the link
   * @throws IllegalArgumentException if low exceeds high
   */
  public static LinkEstimate range(double low, double high, boolean observed) {
    return new LinkEstimate(Double.NaN, low, high, observed ? Status.AMBIGUOUS : Status.UNOBSERVED);
  }

  /** {@return whether the evidence fixes the link's own value} */
  public boolean isIdentified() {
    return status == Status.IDENTIFIED;
  }

  /** {@return half the interval's width} */
  public double precision() {
    return (high - low) / 2;
  }
}
