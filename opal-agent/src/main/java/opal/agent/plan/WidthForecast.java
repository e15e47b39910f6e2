package opal.agent.plan;

import java.util.Arrays;
import opal.agent.internal.fit.WaldIntervals;
import org.apache.commons.math3.special.Erf;

/**
 * Forecasts the intervals that an allocation gives at any budget. A run stops on its widest
 * estimated interval, so the forecast includes how the estimated widths scatter about the expected
 * ones.
 */
final class WidthForecast {
  private static final double Z = WaldIntervals.Z;

  /**
   * A run looks often, so it has stopped in half the cases by the time one look has this chance of
   * success.
   */
  private static final double CHANCE_AT_STOP = 0.35;

  /**
   * The degrees of freedom of a run's estimate of a bursty link's variance: about 96 batches, with
   * one lag.
   */
  private static final double BATCHES = 32;

  /**
   * What a run adds to such a variance: Student's factor, and the lags that it picks. The value is
   * fitted to simulated runs.
   */
  private static final double STUDENT = 1.17;

  private final Prospect prospect;
  private final double precision;
  private final double[] exposure;
  private final double[] fromBursts;

  /**
   * A link's independent variance at budget B is linear / B + quadratic / B², the latter from its
   * padding.
   */
  private final double[] linear;

  private final double[] quadratic;

  WidthForecast(Prospect prospect, double[] shares, double precision) {
    this.prospect = prospect;
    this.precision = precision;
    exposure = prospect.exposure(shares);
    fromBursts = BurstVariance.of(prospect, shares);
    linear = prospect.variances(SampleSize.floored(prospect, precision), shares);
    quadratic = new double[linear.length];
    double rough =
        Arrays.stream(prospect.judged)
            .mapToDouble(
                link -> (linear[link] + fromBursts[link]) * Z * Z / (precision * precision))
            .max()
            .orElse(0);
    if (prospect.counts && rough > 0 && Double.isFinite(rough)) {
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
    double[] values = prospect.values.clone();
    double[] kept = new double[values.length];
    for (int link = 0; link < values.length; link++) {
      kept[link] = 1 / (1 + Math.min(1, Z * Z / (exposure[link] * budget * prospect.worst)));
      values[link] = prospect.worst - (prospect.worst - values[link]) * kept[link];
    }
    double[] variances = prospect.variances(values, shares);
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
    if (!prospect.counts) {
      return Z * Math.sqrt(independent * StrictMath.exp(deviations * Math.sqrt(8 / events)));
    }
    double value = prospect.values[link];
    double step = (1 - value) / events;
    double scatter = (1 - 2 * value) * (1 - 2 * value) * step * step / independent;
    double variance = independent;
    if (fromBursts[link] > 0) {
      double burst = prospect.bursts[link];
      variance = independent * inflation(link) * STUDENT;
      scatter += 2 / BATCHES + 1.5 * step * step * burst * burst / variance;
    }
    return Z * Math.sqrt(variance * StrictMath.exp(deviations * Math.sqrt(scatter) - scatter / 2));
  }

  /** An interval is cut off at 0, which halves it where the estimate is 0. */
  private double halfWidth(int link, double budget, double deviations) {
    double radius = radius(link, budget, deviations);
    double estimate = Math.max(0, prospect.values[link] + deviations * error(link, budget));
    double skew =
        Z
            * Z
            * (prospect.bursts[link] - 1)
            * (1 - prospect.values[link])
            / (2 * exposure[link] * budget);
    return (Math.min(estimate, radius) + skew + StrictMath.hypot(radius, skew)) / 2;
  }

  /** The logarithm of the chance that every link's interval is within the precision. */
  private double logChance(double budget) {
    double sum = 0;
    for (int link : prospect.judged) {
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
    if (prospect.judged.length == 0) {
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
