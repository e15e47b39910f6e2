package opal.agent.fault;

import java.util.Arrays;
import java.util.List;

/**
 * The log-likelihood of route counts, and how it changes when some sites' values do. Delivered
 * packets add a term that is linear in each value, so only the routes that lost a packet are
 * visited.
 */
final class RouteLikelihood {
  /**
   * A lossy route's numbers stand together in {@link #state}, so that one fetch from memory brings
   * them all.
   */
  private static final int WIDTH = 3;

  private static final int ATTENUATION = 0;
  private static final int LOG_LOSS = 1;
  private static final int LOST = 2;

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
  private final double[] state;

  /** The numbers of one site's routes, side by side. */
  private final double[] gathered;

  /** The links of lossy route r stand from {@code firstHop[r]} up to {@code firstHop[r + 1]}. */
  private final int[] firstHop;

  private final int[] hops;
  private final double[] backgrounds;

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
    state = new double[WIDTH * lossy.length];
    gathered = new double[WIDTH * Arrays.stream(room).max().orElse(0)];
    firstHop = new int[lossy.length + 1];
    hops = new int[Arrays.stream(room, 0, sites.links).sum()];
    backgrounds = new double[lossy.length];
    for (int route = 0; route < lossy.length; route++) {
      state[WIDTH * route + LOST] = lossy[route].lost();
      backgrounds[route] = lossy[route].background();
      firstHop[route + 1] = firstHop[route];
      for (int link : lossy[route].links()) {
        hops[firstHop[route + 1]++] = link;
        enter(link, route);
        enter(sites.switches[2 * link], route);
        enter(sites.switches[2 * link + 1], route);
      }
    }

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
      lost[site] += state[WIDTH * route + LOST];
    }
    crossings[last[site] - 1]++;
  }

  int lossyRoutes() {
    return lossy.length;
  }

  int[] linksOf(int lossyRoute) {
    return lossy[lossyRoute].links();
  }

  /** Takes every site's value, and returns the log-likelihood. */
  double setTo(double[] values) {
    return evaluate(values, true);
  }

  /** The log-likelihood at other values, which are not taken. */
  double at(double[] values) {
    return evaluate(values, false);
  }

  private double evaluate(double[] values, boolean take) {
    double[] totals = sites.totals(values);
    double sum = 0;
    for (int link = 0; link < totals.length; link++) {
      sum -= delivered[link] * totals[link];
    }
    for (int route = 0; route < lossy.length; route++) {
      double onLinks = 0;
      for (int hop = firstHop[route]; hop < firstHop[route + 1]; hop++) {
        onLinks += totals[hops[hop]];
      }
      double attenuation = backgrounds[route] + onLinks;
      double logLoss = RouteCount.logLoss(attenuation);
      if (take) {
        state[WIDTH * route + ATTENUATION] = attenuation;
        state[WIDTH * route + LOG_LOSS] = logLoss;
      }
      sum += state[WIDTH * route + LOST] * logLoss;
    }
    return sum;
  }

  /** What adding to one site's value would add to the log-likelihood. */
  double gain(int site, double change) {
    int from = first[site];
    int count = last[site] - from;
    // A loop that only copies lets the processor wait for many scattered routes at once.
    for (int i = 0; i < count; i++) {
      int at = WIDTH * routes[from + i];
      gathered[WIDTH * i + ATTENUATION] = state[at + ATTENUATION];
      gathered[WIDTH * i + LOG_LOSS] = state[at + LOG_LOSS];
      gathered[WIDTH * i + LOST] = state[at + LOST];
    }
    double gain = -delivered[site] * change;
    for (int i = 0; i < count; i++) {
      gain += routeGain(gathered, i, crossings[from + i] * change);
    }
    return gain;
  }

  /**
   * An upper bound on the {@link #gain} of raising a switch that packets only pass through, which
   * visits no route.
   *
   * <p>If a route crosses links of the switch with the values t₁ … tₖ, its loss grows by a factor
   * of at most 1 + change / mean(t). The logarithm of that is convex, so it is at most the mean of
   * ln(1 + change / tᵢ), in which no link has more than half the weight.
   */
  double mostGain(int switchSite, double change, double[] values) {
    double gain = -delivered[switchSite] * change;
    for (int link : sites.linksOf(switchSite)) {
      gain +=
          lost[link] == 0
              ? 0
              : lost[link] / 2 * TableMath.log(1 + change / (values[link] + values[switchSite]));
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
      gain += slopes[touched[i]] == 0 ? 0 : routeGain(state, touched[i], slopes[touched[i]] * step);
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

  private static double routeGain(double[] numbers, int route, double change) {
    int at = WIDTH * route;
    return numbers[at + LOST]
        * (RouteCount.logLoss(numbers[at + ATTENUATION] + change) - numbers[at + LOG_LOSS]);
  }

  private void moveRoute(int route, double change) {
    int at = WIDTH * route;
    state[at + ATTENUATION] += change;
    state[at + LOG_LOSS] = RouteCount.logLoss(state[at + ATTENUATION]);
  }

  /**
   * Moves the links' values towards the maximum of the likelihood, by expectation maximisation:
   * each loss is shared among its route's links in proportion to their values.
   */
  void climb(double[] values, int mostSteps) {
    double[] sent = Arrays.copyOf(delivered, sites.links);
    for (int link = 0; link < sites.links; link++) {
      for (int i = first[link]; i < last[link]; i++) {
        sent[link] += crossings[i] * state[WIDTH * routes[i] + LOST];
      }
    }
    double[] perValue = new double[lossy.length];
    double before = Double.NEGATIVE_INFINITY;
    for (int step = 0; step < mostSteps; step++) {
      double height = setTo(values);
      if (height - before < 0.01) {
        return;
      }
      before = height;
      for (int route = 0; route < lossy.length; route++) {
        perValue[route] =
            state[WIDTH * route + LOST] * TableMath.exp(-state[WIDTH * route + LOG_LOSS]);
      }
      for (int link = 0; link < sites.links; link++) {
        double blamed = 0;

        for (int i = first[link]; i < last[link]; i++) {
          blamed += crossings[i] * perValue[routes[i]];
        }
        values[link] =
            sent[link] > 0
                ? Math.min(FaultPrior.HIGHEST / 2, values[link] * blamed / sent[link])
                : 0;
      }
    }
  }
}
