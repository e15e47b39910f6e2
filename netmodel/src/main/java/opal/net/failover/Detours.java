package opal.net.failover;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import opal.net.route.EqualCostPaths;
import opal.net.route.PathCost;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.net.topology.Topology;

/**
 * The routes that packets take while some links are avoided. A route that crosses none of them
 * stays as it is. One that does becomes a shortest path over the other links or, if there is none,
 * stays and loses its packets where the link is down. Threads may share an instance.
 */
public final class Detours {
  private final Topology topology;
  private final EqualCostPaths paths;
  private final boolean ecmp;
  private final BitSet avoided;

  /**
   * Creates the routes that avoid nothing yet.
   *
   * @param topology the network
   * @param cost what a shortest path has least of
   * @param ecmp whether flows spread over equal paths, or all take the first
   */
  public Detours(Topology topology, PathCost cost, boolean ecmp) {
    this(topology, new EqualCostPaths(topology, cost), ecmp, new BitSet());
  }

  private Detours(Topology topology, EqualCostPaths paths, boolean ecmp, BitSet avoided) {
    this.topology = topology;
    this.paths = paths;
    this.ecmp = ecmp;
    this.avoided = avoided;
  }

  Topology topology() {
    return topology;
  }

  /**
   * {@return the routes that avoid just some links}
   *
   * @param links the links' indices
   */
  public Detours avoiding(BitSet links) {
    BitSet copy = (BitSet) links.clone();
    return new Detours(topology, paths.avoiding(copy::get), ecmp, copy);
  }

  /** A flow's shortest path, if its target can be reached. */
  private Optional<Route> shortest(String source, String target, long flow) {
    if (ecmp) {
      return paths.hashed(source, target, flow);
    }
    return paths.count(source, target) == 0
        ? Optional.empty()
        : Optional.of(paths.path(source, target, 0));
  }

  /**
   * {@return the route of a flow} One that turns back, as a ping's does, is taken as several legs
   * that each keep their ends.
   *
   * @param usual its route while every link is up
   * @param flow its hash
   */
  public Route of(Route usual, long flow) {
    if (!isCut(usual)) {
      return usual;
    }
    List<String> nodes = new ArrayList<>(List.of(usual.source()));
    for (Route leg : legs(usual)) {
      Route taken = isCut(leg) ? shortest(leg.source(), leg.target(), flow).orElse(leg) : leg;
      nodes.addAll(taken.nodes().subList(1, taken.nodes().size()));
    }
    return new Route(nodes);
  }

  /**
   * {@return a probe as it is routed, under its own name and with its receivers in their order}
   *
   * @param usual the probe while every link is up
   * @param flow its hash
   */
  public Probe of(Probe usual, long flow) {
    if (usual.routes().stream().noneMatch(this::isCut)) {
      return usual;
    }
    return new Probe(
        usual.name(),
        usual.receivers() == 1
            ? List.of(of(usual.routes().get(0), flow))
            : tree(usual.routes(), flow));
  }

  /**
   * The branches that are whole stay, and each other receiver joins them where its new path last
   * meets them. Receivers that cannot be reached join last, so that none joins behind a failed
   * link.
   */
  private List<Route> tree(List<Route> usual, long flow) {
    Route[] routes = new Route[usual.size()];
    Map<String, List<String>> pathTo = new HashMap<>();
    pathTo.put(usual.get(0).source(), List.of(usual.get(0).source()));
    List<Route> wanted = usual.stream().map(route -> of(route, flow)).toList();
    Comparator<Integer> order =
        Comparator.<Integer, Boolean>comparing(receiver -> isCut(usual.get(receiver)))
            .thenComparing(receiver -> isCut(wanted.get(receiver)));
    for (int receiver : IntStream.range(0, routes.length).boxed().sorted(order).toList()) {
      routes[receiver] = graft(wanted.get(receiver), pathTo);
    }
    return List.of(routes);
  }

  /** Adds a route to a tree, given as the path to each of its nodes. */
  private static Route graft(Route route, Map<String, List<String>> pathTo) {
    int joint = route.hops();
    while (!pathTo.containsKey(route.node(joint))) {
      joint--;
    }
    List<String> nodes = new ArrayList<>(requireNonNull(pathTo.get(route.node(joint))));
    for (int i = joint + 1; i <= route.hops(); i++) {
      nodes.add(route.nodes().get(i));
      pathTo.put(route.node(i), List.copyOf(nodes));
    }
    return new Route(nodes);
  }

  /** Cuts a route before each step to a node that it has passed since the last cut. */
  private static List<Route> legs(Route route) {
    List<Route> legs = new ArrayList<>();
    List<String> leg = new ArrayList<>(List.of(route.source()));
    Set<String> passed = new HashSet<>(leg);
    for (int i = 1; i <= route.hops(); i++) {
      if (passed.contains(route.node(i))) {
        legs.add(new Route(leg));
        leg = new ArrayList<>(List.of(route.node(i - 1)));
        passed = new HashSet<>(leg);
      }
      leg.add(route.nodes().get(i));
      passed.add(route.node(i));
    }
    legs.add(new Route(leg));
    return legs;
  }

  private boolean isCut(Route route) {
    return !avoided.isEmpty()
        && IntStream.range(0, route.hops())
            .anyMatch(hop ->
                avoided.get(topology.requireLink(route.node(hop), route.nodes().get(hop + 1))));
  }
}
