package opal.agent.fault;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import opal.agent.family.Bernoulli;
import opal.agent.internal.dependence.Batches;
import opal.agent.internal.dependence.Dependence;
import opal.agent.internal.dependence.RouteResiduals;
import opal.agent.model.Evidence;
import opal.net.route.ProbeSet;

/**
 * How much more each link's losses vary than independent ones would. Dividing counts by that makes
 * a burst count as about one loss, which is all that it says about how often the link fails.
 *
 * <p>Bursts are losses that crowd into a few batches of time, or onto a few of a link's routes.
 */
final class BurstFactors {
  /** A link's own factor and the network's count equally once it has had this many bursts. */
  private static final double OWN_BURSTS = 5;

  private final List<RouteCount> routes;
  private final double[] values;

  /** By link, its share of its routes' losses, and the losses in one of its bursts. */
  private final double[] events;

  private final double[] own;

  /** Takes each link's attenuation in a fit of the routes. */
  BurstFactors(List<RouteCount> routes, double[] values, ProbeSet probes, Evidence evidence) {
    this.routes = routes;
    this.values = values;
    events = new double[values.length];
    own = new double[values.length];
    Arrays.fill(own, 1);
    var whole = new RouteResiduals(values.length, new Bernoulli());
    for (RouteCount route : routes) {
      double attenuation = route.attenuation(values);
      whole.addWhole(route.links(), route.sent(), route.lost(), RouteCount.loss(attenuation));
      for (int link : route.links()) {
        events[link] += route.lost() > 0 ? route.lost() * values[link] / attenuation : 0;
      }
    }
    Dependence byRoute = whole.dependence();
    allowFor(byRoute, link -> byRoute.ratio(link, 0));
    var batches =
        new Batches(
            probes.size(),
            evidence::sums,
            visitor -> evidence.forEachBatch(visitor::visit),
            evidence::periods);
    Dependence inTime =
        new RouteResiduals(values.length, new Bernoulli())
            .inTime(
                batches,
                m -> RouteResiduals.ofLosses(probes, m),
                m ->
                    probes.get(m).receivers() == 1
                        ? RouteCount.loss(RouteCount.sum(probes.crossed(m), values))
                        : Double.NaN)
            .dependence();
    allowFor(inTime, inTime::ratio);
  }

  private void allowFor(Dependence found, IntToDoubleFunction ratio) {
    for (int link = 0; link < own.length && found.chance() < Dependence.CLEAR; link++) {
      // No burst is larger than all the losses put down to the link. A larger ratio comes from its
      // neighbours' bursts.
      own[link] = Math.max(own[link], Math.min(events[link], ratio.applyAsDouble(link)));
    }
  }

  /** The losses per burst over the network. */
  double typical() {
    double all = 0;
    double bursts = 0;
    for (int link = 0; link < own.length; link++) {
      all += events[link];
      bursts += events[link] / own[link];
    }
    return bursts > 0 ? all / bursts : 1;
  }

  /**
   * The routes, each discounted by its links' factors, in proportion to their loss. A link that
   * worked throughout other links' bursts takes nothing from their factors.
   */
  List<RouteCount> discounted(Set<Integer> spared) {
    double typical = typical();
    double[] weighted = new double[own.length];
    double[] weights = new double[own.length];
    for (int link = 0; link < own.length; link++) {
      double bursts = events[link] / own[link];
      double factor =
          spared.contains(link)
              ? own[link]
              : Math.max(
                  own[link], (bursts * own[link] + OWN_BURSTS * typical) / (bursts + OWN_BURSTS));
      weights[link] = values[link] + 1e-12;
      weighted[link] = weights[link] * factor;
    }
    return routes.stream()
        .map(route ->
            route.discounted(
                RouteCount.sum(route.links(), weighted) / RouteCount.sum(route.links(), weights)))
        .toList();
  }
}
