package opal.agent.fault;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import opal.net.internal.Incidence;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import org.jspecify.annotations.Nullable;

/** Finds the links that can compete to explain a loss, and the route that would tell them apart. */
final class Separators {
  /**
   * A route separates a group if the fault lies on it with a probability this far from both 0 and
   * 1.
   */
  private static final double LEAST_SPLIT = 0.03;

  private static final double LEAST_DELIVERY = 0.3;

  private final FaultProblem problem;
  private final ProbeSet probes;
  private final double[] losses;

  /**
   * For each link, the known routes that cross it and lost a packet, and the probes that cross it.
   * Most answers need neither.
   */
  private int @Nullable [][] lossyRoutes;

  private int @Nullable [][] probesOver;

  /**
   * Takes each link's likely loss, as a route that loses nearly all its packets elsewhere tells
   * nothing.
   */
  Separators(FaultProblem problem, ProbeSet probes, double[] losses) {
    this.losses = losses;
    this.problem = problem;
    this.probes = probes;
  }

  /** The links that share a lossy route with a link, or may share a lossy flow. */
  BitSet neighbours(int link) {
    var found = new BitSet();
    List<RouteCount> known = problem.known;
    if (lossyRoutes == null) {
      lossyRoutes =
          Incidence.byLink(
              losses.length,
              known.size(),
              route -> known.get(route).lost() > 0 ? known.get(route).links() : new int[0]);
    }
    for (int route : lossyRoutes[link]) {
      for (int other : known.get(route).links()) {
        found.set(other);
      }
    }
    for (int flow = 0; flow < problem.flows.size(); flow++) {
      int[][] paths = problem.flows.of(flow);
      if (problem.flows.lost(flow) > 0
          && Arrays.stream(paths).anyMatch(path -> contains(path, link))) {
        Arrays.stream(paths).flatMapToInt(Arrays::stream).forEach(found::set);
      }
    }
    return found;
  }

  /**
   * The route of a probe or a flow that splits a group most evenly. Where none splits it, one that
   * crosses it is cut short.
   *
   * @param chanceOn gives the probability that the group's fault lies on some of its links
   */
  Optional<Route> find(List<Integer> group, ToDoubleFunction<List<Integer>> chanceOn) {
    if (probesOver == null) {
      probesOver = Incidence.byLink(losses.length, probes.size(), probes::crossed);
    }
    var members = new BitSet();
    var crossing = new BitSet();
    for (int link : group) {
      members.set(link);
      Arrays.stream(probesOver[link]).forEach(crossing::set);
    }
    var best = new Best(members, chanceOn);
    for (int m = crossing.nextSetBit(0); m >= 0; m = crossing.nextSetBit(m + 1)) {
      Probe probe = probes.get(m);
      int[] crossed = probes.crossed(m);
      for (int receiver = 0; receiver < probe.receivers(); receiver++) {
        Route route = probe.routes().get(receiver);
        int[] links = new int[route.hops()];
        for (int hop = probe.lastHop(receiver), i = links.length;
            hop >= 0;
            hop = probe.parent(hop)) {
          links[--i] = crossed[hop];
        }
        best.offer(links, () -> route);
      }
    }
    for (int f = 0; f < problem.flows.size(); f++) {
      int flow = f;
      int[][] paths = problem.flows.of(flow);
      IntStream.range(0, paths.length)
          .forEach(path -> best.offer(paths[path], () -> problem.flows.route(flow, path)));
    }
    return best.whole.or(() -> best.shortened);
  }

  private static boolean contains(int[] links, int link) {
    for (int each : links) {
      if (each == link) {
        return true;
      }
    }
    return false;
  }

  /**
   * The best of the routes offered so far, whole and cut short. Of equal ones, the shortest is
   * kept.
   */
  private final class Best {
    private final BitSet members;
    private final ToDoubleFunction<List<Integer>> chanceOn;
    private final Map<List<Integer>, Double> splits = new HashMap<>();
    private double wholeScore;
    private double shortenedScore;
    Optional<Route> whole = Optional.empty();
    Optional<Route> shortened = Optional.empty();

    Best(BitSet members, ToDoubleFunction<List<Integer>> chanceOn) {
      this.members = members;
      this.chanceOn = chanceOn;
    }

    void offer(int[] links, Supplier<Route> route) {
      double score = 0;
      double delivery = 1;
      for (int hops = 1; hops <= links.length; hops++) {
        delivery *= members.get(links[hops - 1]) ? 1 : 1 - losses[links[hops - 1]];
        if (delivery < LEAST_DELIVERY) {
          return;
        }
        if (members.get(links[hops - 1])) {
          score = split(links, hops);
          if (score / (1 + 1e-3 * hops) > shortenedScore) {
            shortenedScore = score / (1 + 1e-3 * hops);
            shortened = Optional.of(cut(route.get(), links, hops));
          }
        }
      }
      if (score / (1 + 1e-3 * links.length) > wholeScore) {
        wholeScore = score / (1 + 1e-3 * links.length);
        whole = Optional.of(route.get());
      }
    }

    /** How evenly a route's first hops split the group: from 0 for not at all, to ½. */
    private double split(int[] links, int hops) {
      return splits.computeIfAbsent(
          Arrays.stream(links, 0, hops).distinct().boxed().filter(members::get).toList(),
          part -> {
            double chance = chanceOn.applyAsDouble(part);
            return Math.min(chance, 1 - chance) < LEAST_SPLIT ? 0 : Math.min(chance, 1 - chance);
          });
    }

    /**
     * A route's first hops. A round trip stays one, unless the way back is another link of the
     * group.
     */
    private Route cut(Route route, int[] links, int hops) {
      List<String> nodes = new ArrayList<>(route.nodes().subList(0, hops + 1));
      int last = links.length - 1;
      if (route.isRoundTrip()
          && 2 * hops <= links.length
          && IntStream.range(0, hops)
              .allMatch(
                  hop -> links[last - hop] == links[hop] || !members.get(links[last - hop]))) {
        nodes.addAll(route.nodes().subList(links.length + 1 - hops, links.length + 1));
      }
      return new Route(nodes);
    }
  }
}
