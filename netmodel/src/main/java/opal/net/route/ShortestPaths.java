package opal.net.route;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import opal.net.input.InputException;
import opal.net.internal.Require;
import opal.net.topology.Bundles;
import opal.net.topology.Topology;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.graph.AsWeightedGraph;
import org.jgrapht.traverse.BreadthFirstIterator;
import org.jgrapht.traverse.ClosestFirstIterator;

/**
 * One shortest route between two nodes. Of routes with equally few hops, the one over earlier links
 * wins. {@link EqualCostPaths} gives them all.
 */
public final class ShortestPaths implements Routing {
  private final Topology topology;

  /** The network with its links' costs, unless routes go by hops. */
  private final Optional<Graph<String, Integer>> weighted;

  /**
   * Creates the routing of a network by fewest hops. Routes are searched when they are asked for.
   *
   * @param topology the network
   * @throws IllegalArgumentException if the network is null
   */
  public ShortestPaths(Topology topology) {
    this(topology, PathCost.HOPS);
  }

  /**
   * Creates the routing of a network. Routes are searched when they are asked for.
   *
   * @param topology the network
   * @param cost what a shortest route has least of
   * @throws InputException if routes go by weight, and one is negative
   * @throws IllegalArgumentException if an argument is null
   */
  public ShortestPaths(Topology topology, PathCost cost) {
    Require.nonNull("topology", topology);
    Require.nonNull("cost", cost);
    this.topology = topology;
    if (cost == PathCost.HOPS) {
      weighted = Optional.empty();
    } else {
      double[] costs = cost.of(topology);
      weighted =
          Optional.of(new AsWeightedGraph<>(topology.graph(), link -> costs[link], false, false));
    }
  }

  /**
   * {@return the routes from one node to those targets that it reaches, nearest first} They form a
   * tree. The search takes O(links) by hops, and otherwise O(links + nodes log nodes).
   *
   * @param source the node that sends
   * @param targets the nodes to reach
   * @throws IllegalArgumentException if the source is not a node
   */
  public List<Route> tree(String source, Set<String> targets) {
    List<Route> routes = new ArrayList<>();
    search(source, targets, Set.of(), routes::add);
    return routes;
  }

  /**
   * {@return a shortest route between two nodes}
   *
   * @param source the node that sends
   * @param target the node to reach
   * @throws InputException if a node is unknown, or there is no route
   */
  public Route route(String source, String target) {
    return tree(topology.requireNode(source), Set.of(topology.requireNode(target))).stream()
        .findFirst()
        .orElseThrow(
            () -> new InputException("the network has no route from " + source + " to " + target));
  }

  /** {@inheritDoc} A route that crosses a bundle is also given over each of its other members. */
  @Override
  public void routes(
      String source, Set<String> targets, Set<String> monitors, Consumer<Route> found) {
    search(source, targets, monitors, found.andThen(route -> overOtherMembers(route, found)));
  }

  private void overOtherMembers(Route route, Consumer<Route> found) {
    for (int i = 1; i <= route.hops(); i++) {
      int taken = Bundles.member(route.nodes().get(i));
      for (int link :
          taken == 0 ? List.<Integer>of() : topology.between(route.node(i - 1), route.node(i))) {
        int member = topology.links().get(link).member();
        if (member != taken) {
          List<String> nodes = new ArrayList<>(route.nodes());
          nodes.set(i, Bundles.end(route.node(i), member));
          found.accept(new Route(nodes));
        }
      }
    }
  }

  private void search(
      String source, Set<String> targets, Set<String> monitors, Consumer<Route> found) {
    Require.node("source", source, topology.nodes());
    Iterator<String> nearest;
    Function<String, Integer> arrival;
    if (weighted.isPresent()) {
      var dijkstra = new ClosestFirstIterator<>(weighted.get(), source);
      nearest = dijkstra;
      arrival = dijkstra::getSpanningTreeEdge;
    } else {
      var breadthFirst = new BreadthFirstIterator<>(topology.graph(), source);
      nearest = breadthFirst;
      arrival = breadthFirst::getSpanningTreeEdge;
    }
    // The nodes through which a route may go on. The search ends when their neighbours are reached.
    Set<String> open = new HashSet<>(Set.of(nearest.next()));
    Set<String> reached = new HashSet<>(open);
    Set<String> awaited = new HashSet<>(Graphs.successorListOf(topology.graph(), source));
    for (int left = targets.size(); left > 0 && !awaited.isEmpty(); ) {
      String node = nearest.next();
      reached.add(node);
      awaited.remove(node);
      if (open.contains(Graphs.getOppositeVertex(topology.graph(), arrival.apply(node), node))) {
        if (!monitors.contains(node)) {
          open.add(node);
          Graphs.successorListOf(topology.graph(), node).stream()
              .filter(next -> !reached.contains(next))
              .forEach(awaited::add);
        }
        if (targets.contains(node)) {
          found.accept(traceBack(source, node, arrival));
          left--;
        }
      }
    }
  }

  private Route traceBack(String source, String target, Function<String, Integer> arrival) {
    Deque<String> nodes = new ArrayDeque<>();
    for (String node = target; !node.equals(source); ) {
      int link = arrival.apply(node);
      nodes.addFirst(Bundles.end(node, topology.links().get(link).member()));
      node = Graphs.getOppositeVertex(topology.graph(), link, node);
    }
    nodes.addFirst(source);
    return new Route(List.copyOf(nodes));
  }
}
