package opal.agent.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import opal.agent.design.ProbeInformation;
import opal.agent.design.Targets;
import opal.agent.internal.check.Arguments;
import opal.net.input.InputException;
import opal.net.internal.Require;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.span.RowSpace;
import opal.net.span.SparseVector;

/**
 * The routes of some probes as the targets of a {@link Goal}. A route's value is the mean of what
 * the model measures on it, in the links' unit: under the loss model, the chance that it loses a
 * packet.
 */
public final class RouteTargets {
  /** The step of a numerical derivative, in the links' unit. */
  private static final double STEP = 1e-6;

  private final RouteMeasure measure;

  /** For each distinct route, its links. */
  private final List<int[]> routes = new ArrayList<>();

  private final double[] weights;

  /**
   * Lists the routes.
   *
   * @param measure what the model measures on a route
   * @param probes the probes, each of whose routes is a target
   * @param weight what a route's squared error is multiplied by
   * @throws IllegalArgumentException if a weight is negative or not finite, or all are 0
   */
  public RouteTargets(RouteMeasure measure, ProbeSet probes, ToDoubleFunction<Route> weight) {
    this.measure = measure;
    List<Route> distinct = new ArrayList<>();
    Set<Route> seen = new HashSet<>();
    for (int m = 0; m < probes.size(); m++) {
      for (int receiver = 0; receiver < probes.get(m).receivers(); receiver++) {
        Route route = probes.get(m).routes().get(receiver);
        if (seen.add(route)) {
          distinct.add(route);
          routes.add(measure.links(probes, m, receiver));
        }
      }
    }
    weights = distinct.stream().mapToDouble(weight).toArray();
    Arguments.amounts("weights", weights, weights.length, "route");
    if (Arrays.stream(weights).allMatch(each -> each == 0)) {
      throw Require.refused("the largest weight", 0, "above 0");
    }
  }

  /** For each link, 1 if a route with some weight depends on it, and otherwise 0. */
  double[] links(int links) {
    double[] used = new double[links];
    IntStream.range(0, weights.length)
        .filter(route -> weights[route] > 0)
        .flatMap(route -> Arrays.stream(routes.get(route)))
        .forEach(link -> used[link] = 1);
    return used;
  }

  double[] weights() {
    return weights.clone();
  }

  /** Each route's value at some values of the links. */
  double[] values(double[] links) {
    return routes.stream().mapToDouble(route -> value(route, links)).toArray();
  }

  private double value(int[] route, double[] links) {
    return measure.mean(route, links) / measure.sensitivity();
  }

  /** The targets at some values of the links, in the coordinates of what can be learned. */
  Targets at(double[] links, Learnable learnable) {
    int[] coordinates = learnable.coordinates();
    double[] moved = links.clone();
    double floor = Goal.LEAST_WEIGHT * Arrays.stream(weights).max().orElseThrow();
    List<ProbeInformation> gradients = new ArrayList<>();
    routes.forEach(route -> gradients.add(gradient(route, moved).restrict(coordinates)));
    // The offsets of clocks must be learned too, but count for next to nothing.
    int dimension = learnable.rank() + learnable.offsets();
    for (int offset = learnable.rank(); offset < dimension; offset++) {
      gradients.add(ProbeInformation.rankOne(new int[] {offset}, new double[] {1}));
    }
    double[] values = Arrays.copyOf(values(links), gradients.size());
    Arrays.fill(values, routes.size(), values.length, 1);
    return new Targets(
        dimension,
        gradients,
        Arrays.stream(Arrays.copyOf(weights, values.length)).map(w -> Math.max(w, floor)).toArray(),
        values);
  }

  /** Refuses routes whose own values unknown clocks hide. */
  void requireFixed(Learnable learnable) {
    RowSpace space = learnable.space();
    if (IntStream.range(0, weights.length)
        .anyMatch(
            route -> weights[route] > 0 && space.add(SparseVector.counting(routes.get(route))))) {
      throw new InputException(
          "with unknown clocks the probes do not fix every route's one-way latency, so routes"
              + " cannot be the targets; probe both ways on an undirected network, or by round"
              + " trips");
    }
  }

  /** Each link is moved towards the inside of its range, and put back. */
  private ProbeInformation gradient(int[] route, double[] links) {
    int[] own = Arrays.stream(route).distinct().toArray();
    double[] slopes = new double[own.length];
    double before = value(route, links);
    for (int i = 0; i < own.length; i++) {
      double kept = links[own[i]];
      double step = kept > STEP ? -STEP : STEP;
      links[own[i]] = kept + step;
      slopes[i] = (value(route, links) - before) / step;
      links[own[i]] = kept;
    }
    return ProbeInformation.rankOne(own, slopes);
  }
}
