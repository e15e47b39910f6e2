package opal.net.route;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import opal.net.internal.Require;
import opal.net.topology.Bundles;
import opal.net.topology.Topology;
import opal.text.Limits;
import org.jgrapht.Graphs;

/** Source routing: every loop-free route up to a number of hops, found depth first. */
public final class SimplePaths implements Routing {
  private static final int MOST_STEPS = 5_000_000;

  private final Topology topology;
  private final int maxHops;

  /**
   * Creates the routing of a network. The number of routes can grow exponentially with their
   * length, so a search of more than 5,000,000 steps from one node ends in an {@link
   * opal.net.input.InputException}.
   *
   * @param topology the network
   * @param maxHops the most links in a route
   * @throws IllegalArgumentException if the network is null, or {@code maxHops} is below 1
   */
  public SimplePaths(Topology topology, int maxHops) {
    Require.nonNull("topology", topology);
    Require.atLeast("maxHops", maxHops, 1);
    this.topology = topology;
    this.maxHops = maxHops;
  }

  @Override
  public void routes(
      String source, Set<String> targets, Set<String> monitors, Consumer<Route> found) {
    Require.node("source", source, topology.nodes());
    List<String> path = new ArrayList<>(List.of(source));
    Deque<Iterator<String>> choices = new ArrayDeque<>(List.of(successors(source)));
    for (int steps = 0; !choices.isEmpty(); steps++) {
      Limits.check(
          steps,
          MOST_STEPS,
          "steps in search of routes from " + source + "; lower probes.max_hops");
      if (!choices.element().hasNext()) {
        choices.pop();
        path.remove(path.size() - 1);
        continue;
      }
      String end = choices.element().next();
      String node = Bundles.node(end);
      if (path.stream().map(Bundles::node).noneMatch(node::equals)) {
        path.add(end);
        if (targets.contains(node)) {
          found.accept(new Route(path));
        }
        choices.push(
            monitors.contains(node) || path.size() > maxHops
                ? Collections.emptyIterator()
                : successors(node));
      }
    }
  }

  private Iterator<String> successors(String node) {
    return topology.graph().outgoingEdgesOf(node).stream()
        .map(link ->
            Bundles.end(
                Graphs.getOppositeVertex(topology.graph(), link, node),
                topology.links().get(link).member()))
        .iterator();
  }
}
