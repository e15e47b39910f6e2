package opal.agent.model;

import java.util.stream.IntStream;
import opal.agent.design.DesignProblem;
import opal.agent.family.OutcomeFamily;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;

/**
 * Corrects a design problem for routes that the smoothed estimates take as too good.
 *
 * <p>Smoothing raises every link a little, and so pushes a link that thousands of them share to
 * nearly 0. A route over only such links then seems to have no variance, and gets too few packets
 * ever to show otherwise. So each route's mean is moved towards its own outcomes, as far as its
 * leverage says that no other route checks it.
 */
final class UnderratedRoutes {
  /** Leverages are sampled, so only a variance beyond this multiple of the planned one counts. */
  private static final double TOLERATED = 2;

  private UnderratedRoutes() {}

  /**
   * A packet of such a route tells less than was planned, which is the same as if it cost more.
   *
   * @param values the estimates at which the problem was posed
   */
  static DesignProblem charge(
      DesignProblem problem,
      double[] costs,
      ProbeSet probes,
      RouteMeasure measure,
      Evidence evidence,
      double[] values) {
    double[] leverages =
        problem.leverages(
            IntStream.range(0, costs.length)
                .mapToDouble(m -> evidence.count(m) * costs[m])
                .toArray());
    OutcomeFamily family = measure.outcomes();
    double[] charged = costs.clone();
    for (int m = 0; m < costs.length; m++) {
      Probe probe = probes.get(m);
      if (probe.receivers() == 1 && leverages[m] > 0) {
        double[] sums = evidence.sums(m);
        double added = family.countsEvents() ? 1 : 0;
        double own =
            (measure.total(probe, 0, sums) + added / 2) / (measure.trials(probe, 0, sums) + added);
        double planned = measure.mean(measure.links(probes, m, 0), values);
        double factor =
            family.variance(planned + leverages[m] * (own - planned))
                / (TOLERATED * family.variance(planned));
        charged[m] *= own > planned && factor > 1 && Double.isFinite(factor) ? factor : 1;
      }
    }
    return problem.withCosts(charged);
  }
}
