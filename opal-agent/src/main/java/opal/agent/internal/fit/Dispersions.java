package opal.agent.internal.fit;

import java.util.Arrays;
import opal.agent.family.OutcomeFamily;

/**
 * Each route's dispersion, in a family that leaves it open: the factor on the family's variance. A
 * route's own estimate is moderated by that of the average hop (as in Smyth, 2004), since a route
 * whose first few trials happened to agree would otherwise be taken as exact.
 */
public final class Dispersions {
  /** Rounding in the sums of squares hides a relative variance below this. */
  private static final double ROUNDING = 1e-13;

  private Dispersions() {}

  /**
   * Estimates them.
   *
   * @param sums for each route: its trials, their total, the sum of their squares, and its hops
   */
  public static double[] estimate(OutcomeFamily family, double[][] sums) {
    double[] pearson = new double[sums.length];
    double[] freedom = new double[sums.length];
    double hops = 0;
    for (int route = 0; route < sums.length; route++) {
      double[] own = sums[route];
      if (own[0] > 1 && family.variance(own[1] / own[0]) > 0) {
        freedom[route] = own[0] - 1;
        pearson[route] =
            Math.max(ROUNDING * own[2], own[2] - own[1] * own[1] / own[0])
                / family.variance(own[1] / own[0]);
        hops += freedom[route] * own[3];
      }
    }
    // Until some route has had two trials, a trial is taken to be as uncertain as it is large.
    double perHop =
        hops > 0
            ? Arrays.stream(pearson).sum() / hops
            : Arrays.stream(sums).mapToDouble(own -> own[2]).filter(s -> s > 0).max().orElse(1);
    double[] dispersions = new double[sums.length];
    for (int route = 0; route < sums.length; route++) {
      double prior = Math.max(1e-24, perHop) * sums[route][3];
      // The posterior mean, if the prior counts as one degree of freedom. That mean is infinite
      // until the route has had three trials, so it is then taken to be generously large.
      dispersions[route] = (pearson[route] + prior) / Math.max(1.0 / 3, freedom[route] - 1);
    }
    return dispersions;
  }
}
