package opal.agent.internal.dependence;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import opal.agent.internal.fit.WaldIntervals;
import opal.agent.internal.time.Batching;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Gamma;

/**
 * The method of batch means for one sum: how many times its variance under independence the spread
 * of its batches shows. That is its <i>ratio</i>, which is about 1 for independent outcomes.
 */
public final class BatchMeans {
  /** With less than this, the batches say nothing of the variance. */
  private static final double LEAST_FREEDOM = 0.5;

  /** Student's points by their degrees of freedom, since each is slow to work out. */
  private static final Map<Integer, Double> STUDENT = new ConcurrentHashMap<>();

  /** Each batch's residual about the mean of all, and its share of the variance. */
  private final double[] residuals;

  private final double[] shares;
  private final double squaredShares;
  private final double neighbouringShares;
  private final double weight;
  private final double expectedOfPairs;

  /**
   * Takes the batches in order of time, and keeps the arrays.
   *
   * @param residuals in units of their sum's standard error under independence
   * @param weights in proportion to the batches' variances
   */
  public BatchMeans(double[] residuals, double[] weights) {
    this(residuals, weights, 0);
  }

  /**
   * Also takes what independent outcomes give the sum of the residuals' squares and neighbouring
   * products, or 0 if only their overall mean was taken out.
   */
  BatchMeans(double[] residuals, double[] weights, double expected) {
    this.residuals = residuals;
    shares = weights;
    double all = 0;
    double sum = 0;
    for (int b = 0; b < weights.length; b++) {
      all += weights[b];
      sum += residuals[b];
    }
    for (int b = 0; b < weights.length && all > 0; b++) {
      shares[b] /= all;
      residuals[b] -= shares[b] * sum;
    }
    squaredShares = all > 0 ? products(shares, 0) : 1;
    neighbouringShares = products(shares, 1);
    weight = all * squaredShares;
    expectedOfPairs = expected > 0 ? expected : 1 - squaredShares - neighbouringShares;
  }

  private static double products(double[] values, int lag) {
    double sum = 0;
    for (int b = lag; b < values.length; b++) {
      sum += values[b] * values[b - lag];
    }
    return sum;
  }

  /** The effective number of batches, less one. */
  double freedom() {
    return 1 / squaredShares - 1;
  }

  /** The weight of a typical batch. */
  double weight() {
    return weight;
  }

  boolean informative() {
    return freedom() >= LEAST_FREEDOM;
  }

  /** The ratio, with the covariance between batches up to some lag. */
  double ratio(int lags) {
    double sum = products(residuals, 0);
    for (int lag = 1; lag <= lags; lag++) {
      sum += 2 * products(residuals, lag);
    }
    return sum / (1 - (2 * lags + 1) * squaredShares);
  }

  /**
   * The residuals' third moment over their second. If the sum is of rare jumps, this is their size.
   */
  double jump() {
    double squares = products(residuals, 0);
    return squares > 0 ? Arrays.stream(residuals).map(r -> r * r * r).sum() / squares : 0;
  }

  double correlation(int lag) {
    double squares = products(residuals, 0);
    return squares > 0 ? products(residuals, lag) / squares : 0;
  }

  /** The most lags that leave the ratio about four degrees of freedom. */
  int mostLags() {
    return (int) (freedom() / 8);
  }

  /**
   * The ratio of overlapping pairs of batches. It is what is tested, since it shows both bursts
   * within a batch and those that outlast one.
   */
  double pairRatio() {
    return (products(residuals, 0) + products(residuals, 1)) / expectedOfPairs;
  }

  /**
   * The degrees of freedom of the chi-squared variate that has the spread of {@link #pairRatio}.
   *
   * @param kurtosis the excess kurtosis of the sum
   */
  double pairFreedom(double kurtosis) {
    // Batches of about one trial would be left with no spread but the error of this formula.
    double squares = Math.max(squaredShares, 2 * squaredShares + kurtosis);
    return 2 * (1 - squaredShares) / (squares + neighbouringShares);
  }

  /** Adds a multiple of how far each batch's part of {@link #pairRatio} exceeds its share. */
  void addUnevenness(double multiple, double[] uneven) {
    double ratio = pairRatio();
    for (int b = 0; b < shares.length; b++) {
      double part = residuals[b] * (residuals[b] + (b > 0 ? residuals[b - 1] : 0));
      double share = shares[b] * (1 - shares[b] - (b > 0 ? shares[b - 1] : 0));
      uneven[b] +=
          multiple
              * (part / expectedOfPairs - share * ratio / (1 - squaredShares - neighbouringShares));
    }
  }

  /**
   * The ratio from the differences of successive batches (von Neumann, 1941), to which a step in
   * the mean adds only one large term. Every batch must have some weight.
   */
  public double localRatio() {
    double sum = 0;
    for (int b = 1; b < shares.length; b++) {
      double difference = residuals[b] / shares[b] - residuals[b - 1] / shares[b - 1];
      sum += difference * difference / (1 / shares[b] + 1 / shares[b - 1]);
    }
    return sum / Math.max(1, shares.length - 1);
  }

  /** The chance that a chi-squared variate over its degrees of freedom exceeds a ratio. */
  static double tail(double ratio, double freedom) {
    if (!(ratio > 1 && freedom > 0)) {
      return 1;
    }
    // Past this the expansion converges slowly, and the chance is nil.
    return (ratio - 1) * Math.sqrt(freedom / 2) > 100
        ? 0
        : Gamma.regularizedGammaQ(freedom / 2, ratio * freedom / 2);
  }

  /**
   * The factor on a variance that puts Student's 97.5% point in place of the normal one. It is
   * taken at no fewer than 3 degrees of freedom, the least at which t has a variance.
   */
  public static double studentFactor(double freedom) {
    double point =
        STUDENT.computeIfAbsent(
            (int) Math.max(3, Math.min(Batching.BATCHES, Math.round(freedom))),
            whole -> new TDistribution(null, whole).inverseCumulativeProbability(0.975));
    return point * point / (WaldIntervals.Z * WaldIntervals.Z);
  }
}
