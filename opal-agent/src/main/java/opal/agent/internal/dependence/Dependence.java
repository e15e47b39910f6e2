package opal.agent.internal.dependence;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.internal.time.Batching;

/**
 * The dependence in a network, from each link's {@link BatchMeans}: the chance that independent
 * outcomes would vary as much, and how many times the independent variance each link has.
 * docs/confidence.md has the method.
 */
public final class Dependence {
  /** The level at which intervals are widened. */
  public static final double WIDEN = 0.1;

  /** The level at which dependence is clear enough to report, and to act on. */
  public static final double CLEAR = 1e-3;

  /** The mean length in packets of the longest bursts that must not mislead. */
  public static final double LONGEST_BURST = 20;

  /** Once the network shows dependence, a link has bursts of its own at this level. */
  private static final double OWN = 0.01;

  /** With fewer degrees of freedom than this, batches show only the grossest dependence. */
  private static final double LEAST_TO_TEST = 2.5;

  /** A ratio with fewer degrees of freedom is no less than the network's. */
  private static final double FEW = 8;

  /** With this many, a ratio is good enough to narrow an interval. */
  private static final double MANY = 30;

  /** Outcomes that never vary keep this much of the variance that stands for rounding. */
  private static final double LEAST_RATIO = 1e-4;

  private final BatchMeans[] series;
  private final List<BatchMeans> informative;
  private final double[] chances;
  private final double chance;

  /** The links' mean ratio, and at least 1. */
  private final double pooled;

  private int sharedLags = -1;

  /**
   * Tests the most dependent link, allowing for how many there are, and the mean of all.
   *
   * @param kurtosis by link, the excess kurtosis of its sum
   * @param rarity by link, 1 over the variance of its sum if that is a count. The ratio then counts
   *     the pairs of events that are near each other, and is skewed where those are few
   */
  Dependence(BatchMeans[] series, IntToDoubleFunction kurtosis, IntToDoubleFunction rarity) {
    this.series = series;
    informative = Stream.of(series).filter(BatchMeans::informative).toList();
    chances = new double[series.length];
    Arrays.fill(chances, 1);
    double[] uneven = new double[Batching.BATCHES];
    double freedom = 0;
    double sum = 0;
    for (int link = 0; link < series.length; link++) {
      if (series[link].informative()) {
        double ratio = series[link].pairRatio();
        double own = series[link].pairFreedom(kurtosis.applyAsDouble(link));
        // The chi-squared variate with the same first three cumulants (Pearson, 1959).
        double skew = 1 + rarity.applyAsDouble(link) * own / 2;
        chances[link] = BatchMeans.tail(1 + skew * (ratio - 1), own / (skew * skew));
        freedom += own;
        sum += own * ratio;
        series[link].addUnevenness(own, uneven);
      }
    }
    pooled = freedom > 0 ? Math.max(1, sum / freedom) : 1;
    // Links that share routes move together, so their degrees of freedom do not add up. The more
    // they do so, the more uneven are the batches' parts of the mean, which therefore measure it.
    double measured = 2 * sum * sum / Arrays.stream(uneven).map(part -> part * part).sum();
    double together = BatchMeans.tail(pooled, Math.min(measured, freedom));
    double least = Arrays.stream(chances).min().orElse(1);
    chance = informative.size() <= 1 ? least : 2 * Math.min(informative.size() * least, together);
  }

  /** The chance that independent outcomes would vary this much. */
  public double chance() {
    return chance;
  }

  /** Whether the batches could have shown dependence. */
  public boolean tested() {
    return informative.stream().anyMatch(own -> own.freedom() >= LEAST_TO_TEST);
  }

  /** Whether a link shows dependence of its own, given that the network does. */
  public boolean shows(int link) {
    return chances[link] < OWN;
  }

  /** How many times the independent variance a link has, and at least 1. */
  public double ratio(int link) {
    return ratio(link, lags(link, false));
  }

  /** The same with a given number of lags, which is 0 for batches that have no order. */
  public double ratio(int link, int lags) {
    BatchMeans own = series[link];
    return Math.max(own.informative() ? own.ratio(lags) : 1, own.freedom() < FEW ? pooled : 1);
  }

  /**
   * The same for an interval, from batches whose weights are packets. It allows for the ratio's own
   * error, and for bursts that short batches may hide.
   */
  public double factor(int link) {
    BatchMeans own = series[link];
    int lags = lags(link, own.weight() < LONGEST_BURST && chances[link] < 1);
    double ratio = ratio(link, lags);
    return ratio > 1 && own.informative()
        ? ratio * BatchMeans.studentFactor(own.freedom() / (2 * lags + 1))
        : ratio;
  }

  /** The same, but below 1 too where there are batches enough to show that. */
  public double factorEitherWay(int link) {
    BatchMeans own = series[link];
    int lags = lags(link, false);
    return own.freedom() < MANY
        ? factor(link)
        : Math.max(LEAST_RATIO, Math.max(own.ratio(0), own.ratio(lags)))
            * BatchMeans.studentFactor(own.freedom() / (2 * lags + 1));
  }

  /** The size of the rare jumps that a link's batches show, in standard errors and with a sign. */
  public double jump(int link) {
    return series[link].jump();
  }

  /** The link with the largest ratio, of those that show dependence of their own if any does. */
  public int worst() {
    double[] scores =
        IntStream.range(0, series.length)
            .mapToDouble(link -> shows(link) ? ratio(link) : -1 / ratio(link))
            .toArray();
    return IntStream.range(0, scores.length)
        .reduce(0, (worst, link) -> scores[link] > scores[worst] ? link : worst);
  }

  /**
   * How many lags a link's batches stay correlated for, as they do when bursts outlast them. Where
   * that is likely, any positive correlation counts (after Geyer, 1992). Elsewhere it must exceed
   * its standard error, on a link that shows dependence.
   */
  private int lags(int link, boolean likely) {
    BatchMeans own = series[link];
    double least = likely ? 0 : shows(link) ? 1 / Math.sqrt(own.freedom()) : 1;
    int lags = 0;
    while (lags < own.mostLags() && own.correlation(lags + 1) > least) {
      lags++;
    }
    sharedLags = sharedLags < 0 ? sharedLags() : sharedLags;
    return Math.max(lags, Math.min(sharedLags, own.mostLags()));
  }

  /** The same for the average link, which no single link may have the data to show. */
  private int sharedLags() {
    double noise = 1 / Math.sqrt(informative.stream().mapToDouble(BatchMeans::freedom).sum());
    int lags = 0;
    while (lags < Batching.BATCHES / 8 && meanCorrelation(lags + 1) > Math.max(0.02, 1.5 * noise)) {
      lags++;
    }
    return lags;
  }

  private double meanCorrelation(int lag) {
    return informative.stream().mapToDouble(own -> own.correlation(lag)).average().orElse(0);
  }
}
