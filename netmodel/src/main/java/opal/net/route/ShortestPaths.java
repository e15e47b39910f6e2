package opal.net.route;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import opal.net.input.InputException;
import opal.net.topology.Topology;
import org.jgrapht.traverse.BreadthFirstIterator;

/** Routes of fewest hops, found breadth first. Of equal routes, the one over earlier links wins. */
public final class ShortestPaths implements Routing {
  private final Topology topology;

  public ShortestPaths(Topology topology) {
    this.topology = topology;
  }

  /**
   * The routes from one node to those targets that it reaches. They form a tree. Takes O(links).
   */
  public List<Route> tree(String source, Set<String> targets) {
    List<Route> routes = new ArrayList<>();
    var search = new BreadthFirstIterator<>(topology.graph(), source);
    while (search.hasNext() && routes.size() < targets.size()) {
      String node = search.next();
      if (targets.contains(node) && !node.equals(source)) {
        Deque<String> nodes = new ArrayDeque<>();
        for (String step = node; step != null; step = search.getParent(step)) {
          nodes.addFirst(step);
        }
        routes.add(new Route(List.copyOf(nodes)));
      }
    }
    return routes;
  }

  /** The route between two nodes, or an {@link InputException} if there is none. */
  public Route route(String source, String target) {
    return tree(topology.requireNode(source), Set.of(topology.requireNode(target))).stream()
        .findFirst()
        .orElseThrow(
            () -> new InputException("the network has no route from " + source + " to " + target));
  }

  @Override
  public void routes(
      String source, Set<String> targets, Set<String> monitors, Consumer<Route> found) {
    for (Route route : tree(source, targets)) {
      if (route.nodes().subList(1, route.hops()).stream().noneMatch(monitors::contains)) {
        found.accept(route);
      }
    }
  }
}
