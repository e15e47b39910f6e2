package opal.agent.model;

import java.util.List;
import org.apache.commons.math3.special.Gamma;

/**
 * How one link's estimate was moved by each batch of packets, and what the spread of those moves
 * says of its variance.
 */
final class BatchSeries {
  /** Batches are also judged in groups of this many, which shows slower changes. */
  static final int COARSE = 4;

  /** With less than this, the batches say nothing of the variance. */
  private static final double LEAST_FREEDOM = 0.5;

  /** Neighbours share packets, so about this many links give one independent ratio. */
  private static final double LINKS_PER_RATIO = 3;

  private final double[] moves;
  private final double[] shares;
  private final double kurtosis;

  /** How many batches came before the link's first. */
  private final int offset;

  /** The {@link #squares} of the moves and of the shares, singly and in coarse groups. */
  private final double fineMoves;

  private final double coarseMoves;
  private final double fineShares;
  private final double coarseShares;

  /**
   * Takes each batch's move in units of the independent standard error, and its packets over the
   * link.
   *
   * @param kurtosis the excess kurtosis of the moves' sum, which is large where events are few
   */
  BatchSeries(double[] moves, double[] packets, double kurtosis) {
    this.kurtosis = kurtosis;
    double all = 0;
    double sum = 0;
    int first = packets.length;
    int last = -1;
    for (int b = 0; b < packets.length; b++) {
      all += packets[b];
      sum += moves[b];
      if (packets[b] > 0 || moves[b] != 0) {
        first = Math.min(first, b);
        last = b;
      }
    }
    offset = first;
    this.moves = new double[all > 0 ? last - first + 1 : 0];
    shares = new double[this.moves.length];
    for (int b = 0; b < shares.length; b++) {
      shares[b] = packets[first + b] / all;
      this.moves[b] = moves[first + b] - shares[b] * sum;
    }
    fineMoves = squares(this.moves, 1);
    coarseMoves = squares(this.moves, COARSE);
    fineShares = squares(shares, 1);
    coarseShares = squares(shares, COARSE);
  }

  /** Takes 1 or {@link #COARSE}, as every method with a group does. */
  private double squaredShares(int group) {
    return group == 1 ? fineShares : coarseShares;
  }

  /** The effective number of batches, less one. */
  double freedom() {
    return shares.length == 0 ? 0 : 1 / fineShares - 1;
  }

  /** Whether there are enough batches to be judged in groups of this many. */
  boolean informative(int group) {
    return 1 / squaredShares(group) - 1 >= (group == 1 ? LEAST_FREEDOM : 2);
  }

  /** The variance that groups of batches show, over the independent one. */
  double ratio(int group) {
    return (group == 1 ? fineMoves : coarseMoves) / (1 - squaredShares(group));
  }

  /** The degrees of freedom of the chi-squared variate that has the spread of {@link #ratio}. */
  double effectiveFreedom(int group) {
    return 2 / (2 / (1 / squaredShares(group) - 1) + kurtosis);
  }

  /** The chance that independent outcomes would vary this much, at either scale. */
  double chance() {
    double fine = tail(ratio(1), effectiveFreedom(1));
    return informative(COARSE)
        ? Math.min(1, 2 * Math.min(fine, tail(ratio(COARSE), effectiveFreedom(COARSE))))
        : fine;
  }

  /**
   * The chance that independent outcomes would give some series so large a mean ratio.
   *
   * <p>Links that share routes move together, so their degrees of freedom do not add up. The more
   * they do so, the more uneven are the batches' parts of the mean, which therefore measure it.
   */
  static double jointChance(List<BatchSeries> all, int group) {
    double[] uneven = new double[StreamBatches.MOST];
    double freedom = 0;
    double most = 0;
    double sum = 0;
    for (BatchSeries own : all) {
      if (own.informative(group)) {
        double weight = own.effectiveFreedom(group);
        freedom += weight;
        most = Math.max(most, weight);
        sum += weight * own.ratio(group);
        own.addUnevenness(group, weight, uneven);
      }
    }
    double measured = 2 * sum * sum / squares(uneven, 1);
    return freedom == 0 ? 1 : tail(sum / freedom, Math.min(measured, jointFreedom(most, freedom)));
  }

  /** The degrees of freedom of a typical network's mean ratio, from its links' most and sum. */
  static double jointFreedom(double most, double sum) {
    return Math.max(most, sum / LINKS_PER_RATIO);
  }

  /** Adds, for each group of batches, how far its part of the ratio exceeds its share. */
  private void addUnevenness(int group, double weight, double[] uneven) {
    for (int first = 0; first < moves.length; first += group) {
      double move = 0;
      double share = 0;
      for (int b = first; b < Math.min(moves.length, first + group); b++) {
        move += moves[b];
        share += shares[b];
      }
      uneven[(offset + first) / group] +=
          weight * (move * move - share * (1 - share) * ratio(group)) / (1 - squaredShares(group));
    }
  }

  /** The chance that a chi-squared variate over its degrees of freedom exceeds a ratio. */
  static double tail(double ratio, double freedom) {
    if (ratio <= 1 || !(freedom > 0)) {
      return 1;
    }
    // Past this the expansion converges slowly, and the chance is nil.
    return (ratio - 1) * Math.sqrt(freedom / 2) > 100
        ? 0
        : Gamma.regularizedGammaQ(freedom / 2, ratio * freedom / 2);
  }

  /** How many lags the batches stay correlated for, as they do when bursts outlast them. */
  int lags() {
    int lags = 0;
    while (lags < mostLags() && correlation(lags + 1) > 1 / Math.sqrt(freedom())) {
      lags++;
    }
    return lags;
  }

  int mostLags() {
    return (int) (freedom() / 8);
  }

  double correlation(int lag) {
    return fineMoves > 0 ? products(lag) / fineMoves : 0;
  }

  /** Like {@link #ratio}, with the covariance between batches up to some lag. */
  double longRunRatio(int lags) {
    double sum = fineMoves;
    for (int lag = 1; lag <= lags; lag++) {
      sum += 2 * products(lag);
    }
    return sum / (1 - (2 * lags + 1) * fineShares);
  }

  private double products(int lag) {
    double sum = 0;
    for (int b = lag; b < moves.length; b++) {
      sum += moves[b] * moves[b - lag];
    }
    return sum;
  }

  /** The sum of the squares of the sums of consecutive groups. */
  private static double squares(double[] values, int group) {
    double squares = 0;
    for (int first = 0; first < values.length; first += group) {
      double sum = 0;
      for (int b = first; b < Math.min(values.length, first + group); b++) {
        sum += values[b];
      }
      squares += sum * sum;
    }
    return squares;
  }
}
