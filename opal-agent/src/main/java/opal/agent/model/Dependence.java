package opal.agent.model;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import opal.net.route.ProbeSet;
import org.jspecify.annotations.Nullable;

/**
 * How much more each link's estimate varies than independent outcomes would make it. Unless the
 * network as a whole contradicts independence, every factor is 1. docs/confidence.md has the
 * method.
 */
final class Dependence {
  /**
   * The level of the test that widens the intervals. It errs towards widening where links share few
   * routes or events are rare, so there independent outcomes fail it more often than this.
   */
  private static final double WIDEN = 0.05;

  /** The level at which dependence is suspected, and at which {@link PlainTotals} confirm it. */
  static final double REPORT = 1e-3;

  /** Once the network shows dependence, a link's own counts at this level. */
  private static final double OWN = 0.01;

  /** With fewer degrees of freedom than this, batches show only the grossest dependence. */
  private static final double LEAST_TO_TEST = 2.5;

  /** A ratio with fewer degrees of freedom is no less than the network's. */
  private static final double FEW = 8;

  /** A link may still have its first burst to come until its peers would have had this many. */
  private static final double BURSTS_DUE = 8;

  /** The factor on each link's variance. */
  final double[] factors;

  /**
   * The mean size of the burst that an event of each link lies in, counted on both sides of it; 1
   * without bursts.
   */
  final double[] bursts;

  /** How many bursts the network has shown; +∞ if it shows none that matter. */
  double seen = Double.POSITIVE_INFINITY;

  /** Whether the batches could have shown dependence. */
  final boolean tested;

  private final @Nullable BatchSeries[] series;
  private final double[] chances;
  private final double[] ratios;
  private double pooled = 1;
  private double chance = 1;

  /** Takes, for each link, the number of events that its estimate puts down to it. */
  Dependence(Evidence evidence, ProbeSet probes, Optional<Linearisation> fit, double[] events) {
    factors = new double[probes.links()];
    Arrays.fill(factors, 1);
    bursts = factors.clone();
    chances = factors.clone();
    ratios = factors.clone();
    series = new BatchSeries[factors.length];
    if (fit.isPresent()) {
      var sandwich = new Sandwich(evidence, probes, fit.get());
      for (int link = 0; link < series.length; link++) {
        series[link] = sandwich.series(link).orElse(null);
      }
    }
    test();
    tested = Stream.of(series).anyMatch(own -> own != null && own.freedom() >= LEAST_TO_TEST);
    if (chance < WIDEN) {
      widen();
      sizeBursts(fit.orElseThrow(), events);
    }
  }

  /** Tests the most dependent link, allowing for how many there are, and the mean of all. */
  private void test() {
    int links = 0;
    double least = 1;
    for (int link = 0; link < series.length; link++) {
      BatchSeries own = series[link];
      if (own != null) {
        links++;
        chances[link] = own.chance();
        least = Math.min(least, chances[link]);
      }
    }
    double together = 2 * Math.min(pool(1), pool(BatchSeries.COARSE));
    chance = links <= 1 ? least : 2 * Math.min(links * least, together);
  }

  /**
   * The chance of the links' mean ratio at one scale. It leaves the largest such mean in {@link
   * #pooled}.
   */
  private double pool(int group) {
    double freedom = 0;
    double most = 0;
    double sum = 0;
    for (BatchSeries own : series) {
      if (own != null && own.informative(group)) {
        freedom += own.effectiveFreedom(group);
        most = Math.max(most, own.effectiveFreedom(group));
        sum += own.effectiveFreedom(group) * own.ratio(group);
      }
    }
    if (freedom == 0) {
      return 1;
    }
    pooled = Math.max(pooled, sum / freedom);
    return BatchSeries.tail(sum / freedom, BatchSeries.jointFreedom(most, freedom));
  }

  /**
   * For how many lags batches are correlated on the average link, which no single link may have the
   * data to show.
   */
  private int sharedLags() {
    List<BatchSeries> all = Stream.of(series).filter(Objects::nonNull).toList();
    double noise = 1 / Math.sqrt(all.stream().mapToDouble(BatchSeries::freedom).sum());
    int lags = 0;
    while (lags < StreamBatches.MOST / 8
        && meanCorrelation(all, lags + 1) > Math.max(0.02, 1.5 * noise)) {
      lags++;
    }
    return lags;
  }

  private static double meanCorrelation(List<BatchSeries> all, int lag) {
    return all.stream().mapToDouble(own -> own.correlation(lag)).average().orElse(0);
  }

  private void widen() {
    int shared = sharedLags();
    for (int link = 0; link < series.length; link++) {
      BatchSeries own = series[link];
      if (own == null) {
        factors[link] = Math.max(1, pooled);
        continue;
      }
      int lags = Math.max(Math.min(shared, own.mostLags()), chances[link] < OWN ? own.lags() : 0);
      ratios[link] = Math.max(1, own.longRunRatio(lags));
      double ratio = Math.max(ratios[link], own.freedom() < FEW ? pooled : 1);
      factors[link] = ratio > 1 ? ratio * studentFactor(own.freedom() / (2 * lags + 1)) : 1;
    }
  }

  /** The square of Student's 97.5% point over the normal one, to second order. */
  private static double studentFactor(double freedom) {
    double inverse = 1 / Math.max(3, freedom);
    double factor = 1 + 1.21 * inverse + 1.9 * inverse * inverse;
    return factor * factor;
  }

  /**
   * Gives a link that has seen few bursts, or none yet, the bursts of the links that have seen
   * some.
   */
  private void sizeBursts(Linearisation fit, double[] events) {
    double allEvents = 0;
    double weighted = 0;
    double allBursts = 0;
    double packets = 0;
    for (int link = 0; link < bursts.length; link++) {
      double step = fit.step(link);
      if (step > 0 && chances[link] < OWN) {
        double excess = (ratios[link] - 1) * fit.variance(link) / (step * step);
        bursts[link] = 1 + Math.min(excess / Math.max(1, events[link]), events[link]);
        allEvents += events[link];
        weighted += events[link] * bursts[link];
        allBursts += burstsSeen(link, events);
        packets += 1 / step;
      }
    }
    if (chance < REPORT && weighted > 2 * allEvents) {
      seen = allBursts;
    }
    for (int link = 0; link < bursts.length && allEvents > 0; link++) {
      double step = fit.step(link);
      double doubt = 0;
      if (step > 0 && chances[link] < OWN) {
        doubt = 1 / (1 + burstsSeen(link, events) / BURSTS_DUE);
      } else if (step > 0 && events[link] * step <= 3 * Math.sqrt(fit.variance(link))) {
        doubt = Math.min(1, 2 * (1 - allBursts / packets / step / BURSTS_DUE));
      }
      bursts[link] = Math.max(bursts[link], doubt * weighted / allEvents);
    }
  }

  private double burstsSeen(int link, double[] events) {
    return 2 * events[link] / (bursts[link] + 1);
  }

  /**
   * The link whose interval independence would make narrowest against the truth, if dependence is
   * suspected.
   */
  Optional<Steadiness.Misfit> worst() {
    if (chance >= REPORT) {
      return Optional.empty();
    }
    int worst = 0;
    for (int link = 1; link < ratios.length; link++) {
      worst = score(link) > score(worst) ? link : worst;
    }
    return Optional.of(new Steadiness.Misfit(worst, Math.sqrt(ratios[worst])));
  }

  /** Links that are dependent on their own evidence come before the others. */
  private double score(int link) {
    return chances[link] < OWN ? ratios[link] : -1 / ratios[link];
  }
}
