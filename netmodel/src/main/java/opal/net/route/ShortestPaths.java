package opal.net.route;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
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
    routes(source, targets, Set.of(), routes::add);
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
    var search = new BreadthFirstIterator<>(topology.graph(), source);
    // The nodes through which a route may go on. The search ends when it has left them all behind.
    Set<String> open = new HashSet<>(Set.of(search.next()));
    int deepestOpen = 0;
    for (int left = targets.size(); left > 0 && search.hasNext(); ) {
      String node = search.next();
      if (search.getDepth(node) > deepestOpen + 1) {
        return;
      }
      if (open.contains(search.getParent(node))) {
        if (!monitors.contains(node)) {
          open.add(node);
          deepestOpen = search.getDepth(node);
        }
        if (targets.contains(node)) {
          Deque<String> nodes = new ArrayDeque<>();
          for (String step = node; step != null; step = search.getParent(step)) {
            nodes.addFirst(step);
          }
          found.accept(new Route(List.copyOf(nodes)));
          left--;
        }
      }
    }
  }
}
