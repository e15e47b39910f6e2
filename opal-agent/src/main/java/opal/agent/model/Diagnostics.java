package opal.agent.model;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import opal.agent.internal.fit.WaldIntervals;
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

  private final Basis basis;
  private final boolean suspected;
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
    suspected = false;
    dependence = Optional.empty();
    misfits = List.of();
    factors = DoubleStream.generate(() -> 1).limit(links).toArray();
    shifts = new double[links];
    quietFor = DoubleStream.generate(() -> Double.POSITIVE_INFINITY).limit(links).toArray();
    fewBurstsFor = quietFor;
  }

  /**
   * Checks a fit. It takes one {@link Linearisation#influence} for each of a few dozen batches.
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
    Optional<Linearisation> fit = Sandwich.applies(evidence) ? linearise.get() : Optional.empty();
    int links = probes.links();
    double[] steps = new double[links];
    double[] events = new double[links];
    for (int link = 0; link < links && fit.isPresent(); link++) {
      steps[link] = fit.get().step(link);
      events[link] = steps[link] > 0 ? values[link] / steps[link] : 0;
    }
    var found = new Dependence(evidence, probes, fit, events);
    Optional<Steadiness.Misfit> worst = found.worst();
    suspected = worst.isPresent();
    dependence =
        worst.filter(link -> PlainTotals.chance(evidence, probes, measure) < Dependence.REPORT);
    factors = found.factors;
    shifts = new double[links];
    double[] allowance = new double[links];
    for (int link = 0; link < links; link++) {
      double burst = found.bursts[link];
      shifts[link] = WaldIntervals.Z * WaldIntervals.Z * steps[link] * (burst - 1) / 2;
      allowance[link] = Math.max(factors[link], burst);
    }
    var residuals = new GoodnessOfFit(evidence, probes, measure, values, rank, allowance);
    misfits = residuals.misfits();
    residuals.widen(factors);
    basis = found.tested ? Basis.ORDER : residuals.tested ? Basis.LACK_OF_FIT : Basis.ASSUMED;
    quietFor = new double[links];
    fewBurstsFor = new double[links];
    Arrays.setAll(
        fewBurstsFor,
        link ->
            found.seen < BurstGuard.BURSTS_TO_SIZE && found.bursts[link] > 2 && events[link] >= 2
                ? 1 / steps[link]
                : Double.POSITIVE_INFINITY);
    findQuiet(values, steps, fit);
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

  /**
   * {@return whether there is sign enough of bursts or drift to probe with them in mind} Unlike
   * {@link #dependence}, it is often true of independent outcomes on some networks.
   */
  public boolean dependenceSuspected() {
    return suspected;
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
}
