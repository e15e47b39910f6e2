package opal.agent.internal.fit;

import java.util.List;
import java.util.function.IntPredicate;
import opal.agent.family.OutcomeFamily;
import opal.net.route.ProbeSet;
import opal.net.span.SparseVector;

/**
 * The scale on which link values add up along a route: the link function of a generalised linear
 * model. A link's value is x on this scale, and y is the sum of x over a route's crossings.
 */
public sealed interface Scale permits Sum, Survival, Decay {
  /** A route's likelihood near some y. */
  interface Local {
    /** The derivative in y of minus the log-likelihood. It is linear in the counts. */
    double score(double trials, double total);

    /** The second derivative. */
    double curvature(double trials, double total);

    /** The inverse of one trial's Fisher information about y. */
    double variance();
  }

  /** A prior x^shape · e^(−rate · x). */
  record Prior(double shape, double rate) {}

  /** The usual scale of a family. */
  static Scale of(OutcomeFamily family) {
    return family.countsEvents() ? new Survival() : new Sum(family, 1);
  }

  /** This scale for data in which one crossing adds about this much to a trial. */
  default Scale near(double typical) {
    return this;
  }

  /** The value of a link that has this x. */
  double value(double x);

  /** Each link's x for planning. A perfect link has infinite information, so it is raised. */
  double[] planned(double[] values);

  /** The derivative of x in the value; 0 if nothing more can be learned of such a link. */
  double slope(double value);

  /** The largest value of a link, at which it hides the others on its routes. */
  double worst();

  /** The mean of one trial over some links, which are listed once for each crossing. */
  double mean(int[] links, double[] values);

  /** The mean over one good link, as a multiple of its value. */
  default double sensitivity() {
    return 1;
  }

  /** The sums of x that a probe still measures if some links have the worst value. */
  default List<SparseVector> measured(ProbeSet probes, int probe, IntPredicate dead) {
    return probes.segments(probe, dead);
  }

  /** Minus the log-likelihood of a route's trials, up to a constant. */
  double cost(double y, double trials, double total);

  Local at(double y);

  /** How many of a route's trials bear on each of its links. */
  double exposure(double trials, double total);

  /** A rough, positive x from which to start a fit, given a link's part of its routes' totals. */
  double start(double total, double exposure);

  /** A weak prior, which keeps the estimates for planning off the boundary. */
  Prior prior();

  /**
   * Where the likelihood levels off as x grows, the rate of the prior that the solver needs so as
   * not to carry x off to infinity.
   */
  default double pull() {
    return 0;
  }

  /** The x beyond which a link counts as the worst, since the solver only approaches that. */
  default double ceiling() {
    return Double.POSITIVE_INFINITY;
  }

  /** How much x grows if a link is given more events; 0 if trials are no events. */
  double step(double exposure, double events);

  /**
   * An x that lies √events standard errors higher. A variance grows with x, so one taken at the
   * estimate would make the interval of a good link collapse.
   */
  default double padded(double x, double exposure, double events) {
    return x + step(exposure, events);
  }

  /** The low end of an interval, given that of Wald's interval on x. */
  default double lowEnd(double x, double low, double high) {
    return low;
  }

  /** The same for the high end. */
  default double highEnd(double x, double high) {
    return high;
  }

  /**
   * A link is measured through the others on its routes. Where their signal fades with x and is
   * itself uncertain, the variance at the estimates is too small. This is how much further to pad a
   * link whose interval has this radius.
   */
  default double secondOrderPadding(double radius) {
    return 0;
  }

  /** How fast a route's signal fades with y, where {@link #secondOrderPadding} allows for it. */
  default double fading() {
    return 0;
  }
}
