package opal.agent.model;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import opal.agent.internal.dependence.Batches;
import opal.agent.internal.dependence.BurstSizes;
import opal.agent.internal.dependence.Dependence;
import opal.agent.internal.dependence.GoodnessOfFit;
import opal.agent.internal.dependence.RouteResiduals;
import opal.agent.internal.dependence.Sandwich;
import opal.agent.internal.fit.AdditiveRoutes;
import opal.agent.internal.fit.Dispersions;
import opal.agent.internal.fit.Scale;
import opal.agent.internal.fit.WaldIntervals;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;

/**
 * How far the evidence bears out a model: whether outcomes are independent, and whether the links'
 * estimates explain every route. An inference widens its intervals by what is found, and {@link
 * Inference#fit} passes it on.
 */
public final class Diagnostics {
  /** What the intervals' allowance for bursts rests on. */
  public enum Basis {
    /** The order of the packets, or repeated totals. */
    ORDER,
    /** Only the disagreement among routes, which shows some bursts but not all. */
    LACK_OF_FIT,
    /** Nothing: independence is assumed. */
    ASSUMED
  }

  /** The trials before which a variance that is estimated is too rough to judge a route by. */
  private static final double FEWEST_FOR_SCALE = 10;

  private final Basis basis;

  private final Optional<Steadiness.Misfit> dependence;
  private final List<RouteResidual> misfits;
  private final double[] factors;
  private final double[] shifts;

  /** For each link that has shown no events beyond noise, the packets over it; otherwise +∞. */
  private final double[] quietFor;

  /** The same for each link with bursts, while the network has shown few. */
  private final double[] fewBurstsFor;

  /** The mean value of the links that are not quiet. */
  private double typical;

  /**
   * The diagnostics of a model that makes none.
   *
   * @param links the number of links
   */
  public Diagnostics(int links) {
    basis = Basis.ASSUMED;

    dependence = Optional.empty();
    misfits = List.of();
    factors = DoubleStream.generate(() -> 1).limit(links).toArray();
    shifts = new double[links];
    quietFor = DoubleStream.generate(() -> Double.POSITIVE_INFINITY).limit(links).toArray();
    fewBurstsFor = quietFor;
  }

  /**
   * Checks a fit. If outcomes seem dependent, it takes one {@link Linearisation#influence} for each
   * of up to 128 batches.
   *
   * @param evidence the outcomes
   * @param probes their probes
   * @param measure what the model measures on a route
   * @param values the maximum-likelihood estimates, as one solution where links are confounded
   * @param rank how many independent quantities the evidence fixes
   * @param linearise makes the fit's linearisation if there is one; it is called only if the
   *     evidence has order
   */
  public Diagnostics(
      Evidence evidence,
      ProbeSet probes,
      RouteMeasure measure,
      double[] values,
      int rank,
      Supplier<Optional<Linearisation>> linearise) {
    this(
        evidence,
        probes,
        measure,
        values,
        rank,
        linearise,
        AdditiveInference.dispersions(
            evidence,
            probes,
            measure,
            () -> new AdditiveRoutes(probes, Scale.of(measure.outcomes()))));
  }

  Diagnostics(
      Evidence evidence,
      ProbeSet probes,
      RouteMeasure measure,
      double[] values,
      int rank,
      Supplier<Optional<Linearisation>> linearise,
      Dispersions dispersions) {
    Optional<Linearisation> fit = evidence.hasOrder() ? linearise.get() : Optional.empty();
    int links = probes.links();
    double[] steps = new double[links];
    double[] events = new double[links];
    double[] jumps = new double[links];
    for (int link = 0; link < links && fit.isPresent(); link++) {
      steps[link] = fit.get().step(link);
      events[link] = steps[link] > 0 ? Math.max(0, values[link]) / steps[link] : 0;
    }
    double[] dispersion = dispersions.largest();
    factors = DoubleStream.generate(() -> 1).limit(links).toArray();
    var bursts = new BurstSizes(events);
    Optional<Steadiness.Misfit> worst = Optional.empty();
    boolean tested = false;
    if (fit.isPresent()) {
      Batches batches = evidence.batches(probes.size());
      boolean byHop = evidence.model().can(Capability.COUNT_BY_HOP);
      Dependence test =
          new RouteResiduals(links, measure.outcomes())
              .inTime(
                  batches,
                  m ->
                      byHop
                          ? RouteResiduals.ofLosses(probes, m)
                          : routes(probes, m, measure, dispersion[m]))
              .dependence();
      tested = test.tested();
      boolean dependent = test.chance() < Dependence.WIDEN;
      boolean anyTail = measure.outcomes().estimatesScale();
      Dependence found =
          dependent || anyTail ? sandwich(batches, evidence, probes, measure, fit.get()) : test;
      if (dependent || anyTail) {
        Arrays.setAll(factors, anyTail ? found::factorEitherWay : found::factor);
      }
      if (anyTail) {
        dispersions.fixed().stream()
            .flatMap(m -> Arrays.stream(probes.crossed(m)))
            .forEach(link -> factors[link] = Math.max(1, factors[link]));
        // Scores are those of minus the likelihood, so a spike is a negative jump.
        Arrays.setAll(
            jumps, link -> Math.max(0, -found.jump(link)) * Math.sqrt(fit.get().variance(link)));
      }
      if (dependent) {
        boolean clear = Math.max(test.chance(), found.chance()) < Dependence.CLEAR;

        bursts.estimate(found, steps, fit.get()::variance, clear);
        if (clear) {
          int link = found.worst();
          worst = Optional.of(new Steadiness.Misfit(link, Math.sqrt(found.ratio(link))));
        }
      }
    }
    dependence = worst;
    shifts = new double[links];
    fewBurstsFor = new double[links];
    double[] allowance = new double[links];
    for (int link = 0; link < links; link++) {
      double burst = bursts.size(link);
      shifts[link] =
          WaldIntervals.Z * WaldIntervals.Z * (steps[link] * (burst - 1) + jumps[link]) / 2;
      allowance[link] = Math.max(factors[link], burst);
      boolean few = bursts.seen() < BurstGuard.BURSTS_TO_SIZE && burst > 2 && events[link] >= 2;
      fewBurstsFor[link] = few ? 1 / steps[link] : Double.POSITIVE_INFINITY;
    }
    var residuals = new GoodnessOfFit(measure.outcomes(), allowance);
    addRoutes(residuals, evidence, probes, measure, values, dispersion);
    boolean spare = residuals.judge(rank, values);
    misfits =
        residuals.misfits().stream()
            .map(r -> new RouteResidual(r.probe(), r.receiver(), r.observed(), r.expected()))
            .toList();
    residuals.widen(factors);
    basis =
        tested || dependence.isPresent() ? Basis.ORDER : spare ? Basis.LACK_OF_FIT : Basis.ASSUMED;
    quietFor = new double[links];
    findQuiet(values, steps, fit);
  }

  private static List<RouteResiduals.Route> routes(
      ProbeSet probes, int m, RouteMeasure measure, double dispersion) {
    Probe probe = probes.get(m);
    return IntStream.range(0, probe.receivers())
        .mapToObj(receiver ->
            new RouteResiduals.Route(
                RouteResiduals.links(probes, m, receiver),
                sums -> measure.trials(probe, receiver, sums),
                sums -> measure.total(probe, receiver, sums),
                dispersion))
        .toList();
  }

  private static Dependence sandwich(
      Batches batches,
      Evidence evidence,
      ProbeSet probes,
      RouteMeasure measure,
      Linearisation fit) {
    double[] packets = new double[probes.links()];
    for (int m = 0; m < probes.size(); m++) {
      for (int link : probes.crossed(m)) {
        packets[link] += evidence.count(m);
      }
    }
    // A count's excess kurtosis is about 1 over its variance. An amount's is alike at any mean.
    IntToDoubleFunction kurtosis =
        link ->
            fit.step(link) > 0
                ? fit.step(link) * fit.step(link) / fit.variance(link)
                : measure.outcomes().kurtosis(0.5) / packets[link];
    return Sandwich.of(
        batches, probes, fit.nuisances(), fit::addScore, fit::influence, fit::variance, kurtosis);
  }

  private static void addRoutes(
      GoodnessOfFit test,
      Evidence evidence,
      ProbeSet probes,
      RouteMeasure measure,
      double[] values,
      double[] dispersion) {
    double fewest = measure.outcomes().estimatesScale() ? FEWEST_FOR_SCALE : 0;
    for (int m = 0; m < probes.size(); m++) {
      double[] sums = evidence.sums(m);
      Probe probe = probes.get(m);
      for (int receiver = 0; receiver < probe.receivers() && sums[0] > 0; receiver++) {
        double trials = measure.trials(probe, receiver, sums);
        if (trials > fewest) {
          int[] links = measure.links(probes, m, receiver);
          double observed = measure.total(probe, receiver, sums) / trials;
          test.add(
              new GoodnessOfFit.Residual(m, receiver, observed, measure.mean(links, values)),
              links,
              trials / dispersion[m],
              probe.receivers() == 1);
        }
      }
    }
  }

  private void findQuiet(double[] values, double[] steps, Optional<Linearisation> fit) {
    var others = new DoubleSummaryStatistics();
    for (int link = 0; link < values.length; link++) {
      boolean quiet =
          steps[link] > 0
              && values[link]
                  <= BurstGuard.QUIET * Math.sqrt(factors[link] * fit.orElseThrow().variance(link));
      quietFor[link] = quiet ? 1 / steps[link] : Double.POSITIVE_INFINITY;
      if (!quiet && steps[link] > 0) {
        others.accept(values[link]);
      }
    }
    typical = others.getAverage();
  }

  /** {@return what the allowance for bursts rests on} */
  public Basis basis() {
    return basis;
  }

  /**
   * {@return the link whose interval would be furthest off if outcomes were taken as independent,
   * and by what factor; absent unless they clearly are not}
   */
  public Optional<Steadiness.Misfit> dependence() {
    return dependence;
  }

  /** {@return whether there is sign enough of bursts or drift to probe with them in mind} */
  public boolean dependenceSuspected() {
    return dependence.isPresent();
  }

  /** {@return the routes that the links' estimates clearly do not explain, worst first} */
  public List<RouteResidual> misfits() {
    return misfits;
  }

  /**
   * {@return the factor, from 1 up, by which to multiply a link's variance}
   *
   * @param link its index
   */
  public double factor(int link) {
    return factors[link];
  }

  /**
   * {@return how far up to move the centre of a link's interval, on the linearisation's scale} A
   * link that has seen few bursts looks both better and surer than it is. As in Wilson's interval,
   * the upper end is the estimate plus s + √(r² + s²), for this shift s and the radius r.
   *
   * @param link its index
   */
  public double shift(int link) {
    return shifts[link];
  }

  /**
   * {@return whether a link has been tried too little for its interval to be trusted at a stop, by
   * the {@link BurstGuard}}
   *
   * @param link its index
   * @param links how many links are judged
   * @param precision the half-width that is to be claimed
   */
  public boolean unconfirmed(int link, int links, double precision) {
    return quietFor[link] < BurstGuard.whileQuiet(links, precision, typical)
        || fewBurstsFor[link] < BurstGuard.whileBurstsAreFew(precision);
  }

  double largestFactor() {
    return Arrays.stream(factors).max().orElse(1);
  }
}
