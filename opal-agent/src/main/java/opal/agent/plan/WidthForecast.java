package opal.agent.plan;

import java.util.Arrays;
import opal.agent.internal.dependence.BatchMeans;
import opal.agent.internal.fit.WaldIntervals;
import opal.agent.internal.time.Batching;
import org.apache.commons.math3.special.Erf;

/**
 * Forecasts the intervals that an allocation gives at any budget. A run stops on its widest
 * estimated interval, so the forecast includes how the estimated widths scatter about the expected
 * ones.
 */
final class WidthForecast {
  private static final double Z = WaldIntervals.Z;

  /**
   * A run checks its precision many times. So half of all runs have stopped by the budget at which
   * a single check passes with this probability.
   */
  private static final double CHANCE_AT_STOP = 0.35;

  /** A run has from half the most batches to all of them. */
  private static final double BATCHES = 0.75 * Batching.BATCHES;

  private final PlannedNetwork network;
  private final double precision;
  private final double[] exposure;
  private final double[] fromBursts;

  /**
   * A link's independent variance at budget B is linear / B + quadratic / B², where the second term
   * comes from the z² events that its interval adds to the data.
   */
  private final double[] linear;

  private final double[] quadratic;

  WidthForecast(PlannedNetwork network, double[] shares, double precision) {
    this.network = network;
    this.precision = precision;
    exposure = network.exposure(shares);
    fromBursts = BurstVariance.of(network, shares);
    linear = network.variances(SampleSize.floored(network, precision), shares);
    quadratic = new double[linear.length];
    double rough =
        Arrays.stream(network.judged)
            .mapToDouble(
                link -> (linear[link] + fromBursts[link]) * Z * Z / (precision * precision))
            .max()
            .orElse(0);
    if (network.counts && rough > 0 && Double.isFinite(rough)) {
      double[] near = padded(shares, rough);
      double[] far = padded(shares, 2 * rough);
      for (int link = 0; link < linear.length; link++) {
        quadratic[link] = Math.max(0, 2 * rough * (near[link] - far[link]));
        linear[link] = Math.max(0, near[link] - quadratic[link] / rough);
      }
    }
  }

  /**
   * The variances for one unit of budget if each link had z² more events in this budget, as its
   * interval takes it.
   */
  private double[] padded(double[] shares, double budget) {
    double[] values = network.values.clone();
    double[] kept = new double[values.length];
    for (int link = 0; link < values.length; link++) {
      kept[link] = 1 / (1 + Math.min(1, Z * Z / (exposure[link] * budget * network.worst)));
      values[link] = network.worst - (network.worst - values[link]) * kept[link];
    }
    double[] variances = network.variances(values, shares);
    Arrays.setAll(variances, link -> variances[link] / (kept[link] * kept[link]));
    return variances;
  }

  /** How many times its independent variance a link's estimate has. */
  double inflation(int link) {
    return linear[link] > 0 ? 1 + fromBursts[link] / linear[link] : 1;
  }

  /** The standard error of a link's estimate. */
  double error(int link, double budget) {
    return Math.sqrt((linear[link] + fromBursts[link]) / budget);
  }

  /**
   * The radius of a link's interval, when its estimated variance is this many standard deviations
   * above the expected one.
   */
  double radius(int link, double budget, double deviations) {
    double independent = (linear[link] + quadratic[link] / budget) / budget;
    double events = exposure[link] * budget;
    if (!network.counts) {
      return Z * Math.sqrt(independent * StrictMath.exp(deviations * Math.sqrt(8 / events)));
    }
    double value = network.values[link];
    double step = (1 - value) / events;
    double scatter = (1 - 2 * value) * (1 - 2 * value) * step * step / independent;
    double variance = independent;
    if (fromBursts[link] > 0) {
      double burst = network.bursts[link];
      // A run allows for the correlation of neighbouring batches, and of those that a burst spans.
      double lags = Math.min(BATCHES / 8, 1 + burst * BATCHES / events);
      double freedom = BATCHES / (2 * lags + 1);
      variance = independent * inflation(link) * BatchMeans.studentFactor(freedom);
      scatter += 2 / freedom + 1.5 * step * step * burst * burst / variance;
    }
    return Z * Math.sqrt(variance * StrictMath.exp(deviations * Math.sqrt(scatter) - scatter / 2));
  }

  /** An interval is cut off at 0, which halves it where the estimate is 0. */
  private double halfWidth(int link, double budget, double deviations) {
    double radius = radius(link, budget, deviations);
    double estimate = Math.max(0, network.values[link] + deviations * error(link, budget));
    double skew =
        Z
            * Z
            * (network.bursts[link] - 1)
            * (1 - network.values[link])
            / (2 * exposure[link] * budget);
    return (Math.min(estimate, radius) + skew + StrictMath.hypot(radius, skew)) / 2;
  }

  /** The logarithm of the chance that every link's interval is within the precision. */
  private double logChance(double budget) {
    double sum = 0;
    for (int link : network.judged) {
      double low = -6;
      double high = 6;
      if (halfWidth(link, budget, high) <= precision) {
        continue;
      }
      while (high - low > 0.01) {
        double middle = (low + high) / 2;
        if (halfWidth(link, budget, middle) <= precision) {
          low = middle;
        } else {
          high = middle;
        }
      }
      sum += StrictMath.log(Erf.erfc(-low / Math.sqrt(2)) / 2);
    }
    return sum;
  }

  /**
   * The budget at which a run's intervals first are all within the precision, typically; +∞ if none
   * will do.
   */
  double budget() {
    double low = 1;
    double high = 1e30;
    if (network.judged.length == 0) {
      return 0;
    }
    double needed = StrictMath.log(CHANCE_AT_STOP);
    if (!(logChance(high) >= needed)) {
      return Double.POSITIVE_INFINITY;
    }
    while (high > 1.0001 * low) {
      double middle = Math.sqrt(low * high);
      if (logChance(middle) >= needed) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }
}
