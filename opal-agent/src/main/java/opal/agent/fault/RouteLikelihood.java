package opal.agent.fault;

import java.util.List;

/**
 * The log-likelihood of route counts, and how it changes when some sites' values do. Delivered
 * packets add a term that is linear in each value, so only the routes that lost a packet are
 * visited.
 */
final class RouteLikelihood {
  private final FaultSites sites;
  private final RouteCount[] lossy;

  /** For each site, its crossings by packets that arrived. */
  final double[] delivered;

  /** For each site, the packets lost on the routes through it. */
  final double[] lost;

  /**
   * The lossy routes through site s, and how often each crosses it, stand from {@code first[s]} up
   * to {@code last[s]}.
   */
  private final int[] first;

  private final int[] last;
  private final int[] routes;
  private final int[] crossings;
  private final double[] weights;
  private final double[] attenuations;
  private final double[] logLosses;

  /**
   * The line that {@link #aim} set: the routes that it changes, each one's rate of change, and that
   * of the linear term.
   */
  private final int[] touched;

  private final double[] slopes;
  private final boolean[] isTouched;
  private int touchedCount;
  private double deliveredSlope;

  RouteLikelihood(FaultSites sites, List<RouteCount> counts) {
    this.sites = sites;
    lossy = counts.stream().filter(route -> route.lost() > 0).toArray(RouteCount[]::new);
    delivered = new double[sites.size];
    lost = new double[sites.size];
    int[] room = new int[sites.size];
    for (RouteCount route : counts) {
      for (int link : route.links()) {
        delivered[link] += route.sent() - route.lost();
        room[link] += route.lost() > 0 ? 1 : 0;
      }
    }
    for (int site = sites.links; site < sites.size; site++) {
      for (int link : sites.linksOf(site)) {
        delivered[site] += delivered[link];
        room[site] += room[link];
      }
    }
    first = new int[sites.size + 1];
    for (int site = 0; site < sites.size; site++) {
      first[site + 1] = first[site] + room[site];
    }
    last = first.clone();
    routes = new int[first[sites.size]];
    crossings = new int[routes.length];
    weights = new double[lossy.length];
    for (int route = 0; route < lossy.length; route++) {
      weights[route] = lossy[route].lost();
      for (int link : lossy[route].links()) {
        enter(link, route);
        enter(sites.switches[2 * link], route);
        enter(sites.switches[2 * link + 1], route);
      }
    }
    attenuations = new double[lossy.length];
    logLosses = new double[lossy.length];
    touched = new int[lossy.length];
    slopes = new double[lossy.length];
    isTouched = new boolean[lossy.length];
  }

  private void enter(int site, int route) {
    if (site < 0) {
      return;
    }
    if (last[site] == first[site] || routes[last[site] - 1] != route) {
      routes[last[site]++] = route;
      lost[site] += weights[route];
    }
    crossings[last[site] - 1]++;
  }

  int lossyRoutes() {
    return lossy.length;
  }

  int[] linksOf(int lossyRoute) {
    return lossy[lossyRoute].links();
  }

  /** The pairs of a site and a lossy route through it, which a sweep's cost is in proportion to. */
  int pairs() {
    return routes.length;
  }

  /** Takes every site's value, and returns the log-likelihood. */
  double setTo(double[] values) {
    double[] totals = sites.totals(values);
    double sum = 0;
    for (int link = 0; link < totals.length; link++) {
      sum -= delivered[link] * totals[link];
    }
    for (int route = 0; route < lossy.length; route++) {
      attenuations[route] = lossy[route].attenuation(totals);
      logLosses[route] = RouteCount.logLoss(attenuations[route]);
      sum += weights[route] * logLosses[route];
    }
    return sum;
  }

  /** What adding to one site's value would add to the log-likelihood. */
  double gain(int site, double change) {
    double gain = -delivered[site] * change;
    for (int i = first[site]; i < last[site]; i++) {
      gain += routeGain(routes[i], crossings[i] * change);
    }
    return gain;
  }

  void move(int site, double change) {
    for (int i = first[site]; i < last[site]; i++) {
      moveRoute(routes[i], crossings[i] * change);
    }
  }

  /** Sets the line that {@link #gainAlong} and {@link #moveAlong} follow. */
  void aim(Line line) {
    for (int i = 0; i < touchedCount; i++) {
      slopes[touched[i]] = 0;
      isTouched[touched[i]] = false;
    }
    touchedCount = 0;
    deliveredSlope = 0;
    for (int k = 0; k < line.sites().length; k++) {
      int site = line.sites()[k];
      deliveredSlope += delivered[site] * line.slopes()[k];
      for (int i = first[site]; i < last[site]; i++) {
        if (!isTouched[routes[i]]) {
          isTouched[routes[i]] = true;
          touched[touchedCount++] = routes[i];
        }
        slopes[routes[i]] += crossings[i] * line.slopes()[k];
      }
    }
  }

  double gainAlong(double step) {
    double gain = -deliveredSlope * step;
    for (int i = 0; i < touchedCount; i++) {
      gain += slopes[touched[i]] == 0 ? 0 : routeGain(touched[i], slopes[touched[i]] * step);
    }
    return gain;
  }

  void moveAlong(double step) {
    for (int i = 0; i < touchedCount; i++) {
      if (slopes[touched[i]] != 0) {
        moveRoute(touched[i], slopes[touched[i]] * step);
      }
    }
  }

  private double routeGain(int route, double change) {
    return weights[route] * (RouteCount.logLoss(attenuations[route] + change) - logLosses[route]);
  }

  private void moveRoute(int route, double change) {
    attenuations[route] += change;
    logLosses[route] = RouteCount.logLoss(attenuations[route]);
  }

  /**
   * Moves the links' values towards the maximum of the likelihood, by expectation maximisation:
   * each loss is shared among its route's links in proportion to their values.
   */
  void climb(double[] values, int mostSteps) {
    double[] perValue = new double[lossy.length];
    double before = Double.NEGATIVE_INFINITY;
    for (int step = 0; step < mostSteps; step++) {
      double height = setTo(values);
      if (height - before < 0.01) {
        return;
      }
      before = height;
      for (int route = 0; route < lossy.length; route++) {
        perValue[route] = weights[route] * TableMath.exp(-logLosses[route]);
      }
      for (int link = 0; link < sites.links; link++) {
        double blamed = 0;
        double sent = delivered[link];
        for (int i = first[link]; i < last[link]; i++) {
          blamed += crossings[i] * perValue[routes[i]];
          sent += crossings[i] * weights[routes[i]];
        }
        values[link] =
            sent > 0 ? Math.min(FaultPrior.HIGHEST / 2, values[link] * blamed / sent) : 0;
      }
    }
  }
}
