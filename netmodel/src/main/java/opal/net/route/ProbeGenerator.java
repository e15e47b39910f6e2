package opal.net.route;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import opal.net.input.InputException;
import opal.net.internal.Require;
import opal.net.span.RowSpace;
import opal.net.topology.Topology;
import opal.text.Limits;
import opal.text.Names;

/**
 * Makes the probes that monitors can send each other, and places monitors. A monitor is a node that
 * can send or receive probes, also called a vantage point.
 *
 * <pre>{@code
 * Topology grid = Generators.grid(3, 3);
 * var generator = new ProbeGenerator(grid, new ShortestPaths(grid), ProbeGenerator.Kind.UNICAST);
 * Set<String> monitors = generator.placeMonitors(Set.of());
 * List<Probe> probes = generator.probes(monitors, monitors);
 * }</pre>
 */
public final class ProbeGenerator {
  /** Which probes a monitor sends. */
  public enum Kind {
    /** One probe per route to another monitor. */
    UNICAST,
    /** One probe down the tree of shortest paths to all other monitors. */
    MULTICAST,
    /** Both. */
    MIXED,
    /** One probe per route to another monitor and back the same way, as a ping goes. */
    ROUND_TRIP
  }

  /** Placement adds monitors until they give at most this many probes, to keep planning quick. */
  private static final int PLACED_PROBES = 20_000;

  private final Topology topology;
  private final Routing routing;
  private final Kind kind;
  private final ShortestPaths trees;

  /** If present, it chooses the unicast routes of all senders at once, in place of the routing. */
  private final Optional<EqualCostProbes> equalCost;

  /**
   * Creates a generator for one network.
   *
   * @param topology the network
   * @param routing the routes of unicast probes; multicast probes follow shortest paths, by hops
   *     unless this is a {@link ShortestPaths}
   * @param kind which probes a monitor sends
   * @throws IllegalArgumentException if an argument is null
   */
  public ProbeGenerator(Topology topology, Routing routing, Kind kind) {
    this(topology, routing, kind, Optional.empty());
  }

  private ProbeGenerator(
      Topology topology, Routing routing, Kind kind, Optional<EqualCostProbes> equalCost) {
    Require.nonNull("topology", topology);
    Require.nonNull("routing", routing);
    Require.nonNull("kind", kind);
    this.topology = topology;
    this.routing = routing;
    this.kind = kind;
    this.equalCost = equalCost;
    trees = routing instanceof ShortestPaths shortest ? shortest : new ShortestPaths(topology);
  }

  /**
   * Creates a generator for equal-cost multipath routing, in which each shortest path is a probe.
   * If there are too many, it takes a random subset that covers, separates and identifies the same
   * links as all of them, and that crosses the links about equally often.
   *
   * @param topology the network
   * @param cost what a shortest path has least of
   * @param kind which probes a monitor sends
   * @param mostPaths the size of the subset, which is larger only if it must be to identify as much
   * @param seed fixes the subset
   * @return the generator
   * @throws InputException if paths go by weight, and one is negative
   * @throws IllegalArgumentException if an argument is null, or {@code mostPaths} is below 1
   */
  public static ProbeGenerator ecmp(
      Topology topology, PathCost cost, Kind kind, int mostPaths, long seed) {
    Require.atLeast("mostPaths", mostPaths, 1);
    return new ProbeGenerator(
        topology,
        new ShortestPaths(topology, cost),
        kind,
        Optional.of(new EqualCostProbes(topology, cost, kind == Kind.ROUND_TRIP, mostPaths, seed)));
  }

  /**
   * {@return whether equal-cost paths between monitors cross a link that some probes do not}
   *
   * @param topology the network
   * @param cost what a shortest path has least of
   * @param probes the probes
   * @param senders the nodes that send
   * @param monitors the nodes that receive probes
   * @throws InputException if paths go by weight, and one is negative
   * @throws IllegalArgumentException if a sender is not a node
   */
  public static boolean ecmpCoversMore(
      Topology topology,
      PathCost cost,
      ProbeSet probes,
      Set<String> senders,
      Set<String> monitors) {
    BitSet missed = probes.uncrossed();
    return !missed.isEmpty()
        && new EqualCostProbes(topology, cost, false, 1, 0).cross(senders, monitors, missed::get);
  }

  /**
   * {@return the nodes with one neighbour, in the network's order}
   *
   * @param topology the network
   */
  public static Set<String> leaves(Topology topology) {
    return nodes(topology, node -> topology.degree(node) == 1);
  }

  private static Set<String> nodes(Topology topology, Predicate<String> test) {
    return topology.nodes().stream()
        .filter(test)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /**
   * Makes the probes from the senders to the monitors. An undirected route is probed one way only.
   *
   * @param senders the nodes that send, in the order of their probes
   * @param monitors the nodes that receive probes
   * @return the probes, named {@code p0}, {@code p1}, and so on
   * @throws InputException if there would be more than 200,000 probes or 2,000,000 hops
   * @throws IllegalArgumentException if a sender is not a node
   */
  public List<Probe> probes(Set<String> senders, Set<String> monitors) {
    return probes(senders, monitors, Limits.PROBES);
  }

  private List<Probe> probes(Set<String> senders, Set<String> monitors, int limit) {
    List<Probe> probes = new ArrayList<>();
    long[] hops = {0};
    Consumer<List<Route>> add =
        routes -> {
          hops[0] += routes.stream().mapToInt(Route::hops).sum();
          if (probes.size() == limit || hops[0] > Limits.HOPS) {
            throw new InputException(
                Names.count(monitors.size(), "monitor")
                    + " give more than the limit of "
                    + Names.count(limit, "probe")
                    + " or "
                    + Names.count(Limits.HOPS, "hop")
                    + "; list fewer in probes.monitors, or let only some send with probes.senders"
                    + (equalCost.isPresent()
                        ? ""
                        : ", or take a subset of the paths with probes.routing: ecmp"));
          }
          probes.add(new Probe("p" + probes.size(), routes));
        };
    Consumer<Route> addUnicast = route -> add.accept(List.of(unicast(route)));
    if (kind != Kind.MULTICAST) {
      equalCost.ifPresent(paths -> paths.routes(senders, monitors, monitors).forEach(addUnicast));
    }
    Set<String> unpaired = new HashSet<>(monitors);
    for (String sender : senders) {
      if (!topology.directed()) {
        unpaired.remove(sender);
      }
      if (kind != Kind.MULTICAST && equalCost.isEmpty()) {
        routing.routes(sender, unpaired, monitors, addUnicast);
      }
      List<Route> tree = sendsTrees() ? trees.tree(sender, monitors) : List.of();
      if (!tree.isEmpty()) {
        add.accept(tree);
      }
    }
    return probes;
  }

  /**
   * Adds the way back to one-way probes, as is needed to tell latency from the offsets of clocks.
   *
   * @param probes the probes, named as {@link #probes} names them
   * @param senders the nodes that can send
   * @return those probes, and then each reverse that they lack; on a directed network, none
   * @throws InputException if there would be more than 200,000 probes
   */
  public List<Probe> bothWays(List<Probe> probes, Set<String> senders) {
    Set<List<Route>> routes = probes.stream().map(Probe::routes).collect(Collectors.toSet());
    Set<String> names = probes.stream().map(Probe::name).collect(Collectors.toSet());
    List<Probe> both = new ArrayList<>(probes);
    for (Probe probe : topology.directed() ? List.<Probe>of() : probes) {
      Route back = probe.routes().getFirst().reversed();
      if (probe.receivers() == 1 && senders.contains(back.source()) && routes.add(List.of(back))) {
        String name = "p" + both.size();
        both.add(new Probe(names.contains(name) ? probe.name() + "-back" : name, List.of(back)));
      }
    }
    Limits.check(both.size(), Limits.PROBES, "probes, when each route is probed both ways");
    return both;
  }

  private boolean sendsTrees() {
    return kind == Kind.MULTICAST || kind == Kind.MIXED;
  }

  private Route unicast(Route out) {
    return kind == Kind.ROUND_TRIP ? out.andBack() : out;
  }

  /**
   * Places monitors until their probes identify every link. Nodes with one or two neighbours must
   * be monitors; the rest are chosen greedily by their unidentified links, so the set is small but
   * not always the smallest. Where they would give too many probes, hubs become monitors too, since
   * no unicast route passes through a monitor.
   *
   * @param senders the only nodes that send, which may not be enough; or empty if every monitor
   *     does
   * @return the monitors, in the network's order
   * @throws InputException if the monitors would give too many probes
   * @throws IllegalArgumentException if a sender is not a node
   */
  public Set<String> placeMonitors(Set<String> senders) {
    Set<String> chosen =
        nodes(topology, node -> topology.degree(node) <= 2 || senders.contains(node));
    while (true) {
      Set<String> monitors = nodes(topology, chosen::contains);
      boolean thinning =
          senders.isEmpty()
              && !sendsTrees()
              && equalCost.isEmpty()
              && monitors.size() < topology.nodes().size();
      List<Probe> probes;
      try {
        probes =
            probes(
                senders.isEmpty() ? monitors : senders,
                monitors,
                thinning ? PLACED_PROBES : Limits.PROBES);
      } catch (InputException tooMany) {
        if (!thinning) {
          throw tooMany;
        }
        chosen.addAll(neediest(monitors, topology::degree, 0));
        continue;
      }
      var space = new RowSpace(topology.links().size());
      new ProbeSet(topology, probes).span(space);
      int unknown = topology.links().size() - space.determined();
      ToLongFunction<String> need =
          node ->
              topology.graph().edgesOf(node).stream()
                  .filter(link -> !space.determines(link))
                  .count();
      List<String> more = neediest(monitors, need, unknown);
      if (more.isEmpty()) {
        return monitors;
      }
      chosen.addAll(more);
    }
  }

  /**
   * The nodes with the greatest need that are not yet monitors. A large network gets several at
   * once, to keep the rounds of placement few.
   */
  private List<String> neediest(Set<String> monitors, ToLongFunction<String> need, int unknown) {
    return topology.nodes().stream()
        .filter(node -> !monitors.contains(node) && need.applyAsLong(node) > 0)
        .sorted(Comparator.comparingLong(need).reversed())
        .limit(1 + unknown / 50 + topology.links().size() / 200)
        .toList();
  }

  /**
   * {@return the probes that a new monitor would exchange with the present ones}
   *
   * @param node the new monitor
   * @param monitors the present monitors
   * @throws IllegalArgumentException if the new monitor is not a node
   */
  public List<Probe> probesOf(String node, Set<String> monitors) {
    Set<String> all = new HashSet<>(monitors);
    all.add(node);
    List<Probe> probes = probes(Set.of(node), all);
    if (topology.directed()) {
      Consumer<Route> add =
          route -> probes.add(new Probe(route.toString(), List.of(unicast(route))));
      equalCost.ifPresentOrElse(
          paths -> paths.routes(monitors, Set.of(node), all).forEach(add),
          () -> monitors.forEach(sender -> routing.routes(sender, Set.of(node), all, add)));
    }
    return probes;
  }
}
