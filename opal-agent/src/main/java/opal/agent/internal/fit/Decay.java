package opal.agent.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import opal.net.route.ProbeSet;
import opal.net.span.SparseVector;

/**
 * Each link keeps a part w = 1 − value / worst of a signal, and a trial reads 1 more often the less
 * is left. Here x = −worst · ln w, which is close to the value on a good link. The likelihood is
 * not concave, and levels off as a route's signal vanishes.
 *
 * @param worst the value of a link that keeps nothing
 * @param chance the probability of reading 1 over such a link
 * @param power the exponent of a route's product of w
 */
public record Decay(double worst, double chance, int power) implements Scale {
  /** An estimate of w below this is rounded to 0. */
  private static final double NOTHING_KEPT = 1e-5;

  /** Planning takes a link that keeps nothing at this w, at which its information has converged. */
  private static final double LIMIT_KEPT = 1e-30;

  /** A route without signal has this variance, so that the information can still be inverted. */
  private static final double LARGEST_VARIANCE = 1e100;

  /** The prior, and the solver's barrier, weigh a link by this power of its w. */
  private static final double PRIOR_POWER = 4;

  /** Takes the probability of reading 1, its derivative in y, and the rate at which that falls. */
  private record Reading(double one, double slope, double rate) implements Local {
    @Override
    public double score(double trials, double total) {
      return slope * (trials * one - total) / (one * (1 - one));
    }

    @Override
    public double curvature(double trials, double total) {
      return slope * slope * (total / (one * one) + (trials - total) / ((1 - one) * (1 - one)))
          - rate * score(trials, total);
    }

    @Override
    public double variance() {
      return Math.min(LARGEST_VARIANCE, one * (1 - one) / (slope * slope));
    }
  }

  private double kept(double value) {
    return Math.max(0, 1 - value / worst);
  }

  /** A route keeps e^(−fading · y) of the signal. */
  @Override
  public double fading() {
    return power / worst;
  }

  private double one(double y) {
    return -chance * StrictMath.expm1(-fading() * y);
  }

  @Override
  public double value(double x) {
    return x == 0 ? 0 : x < ceiling() ? -worst * StrictMath.expm1(-x / worst) : worst;
  }

  @Override
  public double[] planned(double[] values) {
    return Arrays.stream(values)
        .map(value -> worst * StrictMath.log(slope(Math.max(Survival.LEAST_VALUE, value))))
        .toArray();
  }

  @Override
  public double slope(double value) {
    return 1 / Math.max(LIMIT_KEPT, kept(value));
  }

  @Override
  public double mean(int[] links, double[] values) {
    double product = 1;
    for (int link : links) {
      product *= kept(values[link]);
    }
    return chance * (1 - StrictMath.pow(product, power));
  }

  @Override
  public double sensitivity() {
    return chance * fading();
  }

  /**
   * A route over a link that keeps nothing tells only of that link, and only if the signal meets
   * such a link just once.
   */
  @Override
  public List<SparseVector> measured(ProbeSet probes, int probe, IntPredicate dead) {
    SparseVector route = probes.segments(probe).get(0);
    SparseVector deadLinks = route.filter(dead);
    double meetings = power * Arrays.stream(deadLinks.values()).sum();
    return meetings > 1 ? List.of() : List.of(meetings == 0 ? route : deadLinks);
  }

  @Override
  public double cost(double y, double trials, double total) {
    double one = one(y);
    return -(total > 0 ? total * StrictMath.log(one) : 0)
        - (trials - total) * StrictMath.log1p(-one);
  }

  @Override
  public Local at(double y) {
    return new Reading(one(y), sensitivity() * StrictMath.exp(-fading() * y), fading());
  }

  @Override
  public double exposure(double trials, double total) {
    return trials;
  }

  /** Nearly perfect, where the likelihood is steep. Without signal the solver would stall. */
  @Override
  public double start(double total, double exposure) {
    return 0.02 * worst;
  }

  /** Half a reading of 1, and a few of 0. */
  @Override
  public Prior prior() {
    return new Prior(0.5, pull());
  }

  @Override
  public double pull() {
    return PRIOR_POWER / worst;
  }

  @Override
  public double ceiling() {
    return -worst * StrictMath.log(NOTHING_KEPT);
  }

  @Override
  public double step(double exposure, double events) {
    return StrictMath.log1p(events / (chance * exposure)) / fading();
  }

  /** Where Wald's interval is cut off at 0, its upper end gives the radius. */
  @Override
  public double lowEnd(double x, double low, double high) {
    double radius = low > 0 ? x - low : Math.max(x, high - x);
    return Math.max(0, x - StrictMath.log1p(fading() * radius) / fading());
  }

  /**
   * A count is linear in the signal, not in x, so the interval is redrawn to be symmetric in the
   * signal. Otherwise it would end too low on a link whose signal may have vanished.
   */
  @Override
  public double highEnd(double x, double high) {
    return x - StrictMath.log1p(-Math.min(1, fading() * (high - x))) / fading();
  }

  /** It is of second order in the signal's relative error, so it soon vanishes. */
  @Override
  public double secondOrderPadding(double radius) {
    double relativeError = fading() * radius / WaldIntervals.Z;
    return Math.min(1, 2 * relativeError * relativeError) / fading();
  }
}
