package opal.agent.plan;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import opal.agent.internal.linear.Ranking;
import opal.net.route.ProbeGenerator;
import opal.net.route.ProbeSet;
import opal.net.span.RowSpace;
import opal.net.topology.Topology;
import opal.trace.TracedRoute;

/**
 * A node that would let more links be identified if it were a monitor.
 *
 * @param node its name
 * @param links how many more links would be identified
 */
public record MonitorAdvice(String node, int links) {
  private static final int FEWEST_TRIES = 8;
  private static final int TRIES_TIMES_LINKS = 1_000_000;

  /**
   * {@return the nodes that send or receive the probes, or at which a round trip turns}
   *
   * @param probes the probes
   */
  public static Set<String> monitors(ProbeSet probes) {
    return probes.all().stream()
        .flatMap(probe -> probe.routes().stream())
        .flatMap(route ->
            Stream.of(
                route.source(),
                route.source().equals(route.target())
                    ? route.node(route.hops() / 2)
                    : route.target()))
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /**
   * Tries each node on an unidentified link, with the probes that it would exchange with the
   * present monitors. The most links identified wins, and then the highest rank. Past 1,000 links,
   * it may try only the nodes with the most such links.
   *
   * @param topology the network
   * @param monitors the present monitors
   * @param now the span of what their probes measure
   * @param generator how monitors probe each other
   * @return the best node, if any would help
   */
  public static Optional<MonitorAdvice> best(
      Topology topology, Set<String> monitors, RowSpace now, ProbeGenerator generator) {
    RowSpace best = now;
    Optional<MonitorAdvice> advice = Optional.empty();
    for (String node : candidates(topology, monitors, now)) {
      RowSpace space = now.copy();
      new ProbeSet(topology, generator.probesOf(node, monitors)).span(space);
      if (space.determined() > best.determined()
          || (space.determined() == best.determined() && space.rank() > best.rank())) {
        best = space;
        advice = Optional.of(new MonitorAdvice(node, space.determined() - now.determined()));
      }
    }
    return advice;
  }

  /** Each try takes a pass over the network, so a large one tries only the neediest nodes. */
  private static List<String> candidates(Topology topology, Set<String> monitors, RowSpace now) {
    List<String> nodes =
        topology.nodes().stream()
            .filter(node -> !monitors.contains(node) && !TracedRoute.isStretch(node))
            .toList();
    double[] unknown =
        nodes.stream()
            .mapToDouble(node ->
                topology.graph().edgesOf(node).stream()
                    .filter(link -> !now.determines(link))
                    .count())
            .toArray();
    return Arrays.stream(Ranking.of(unknown, node -> unknown[node] > 0))
        .limit(Math.max(FEWEST_TRIES, TRIES_TIMES_LINKS / topology.links().size()))
        .sorted()
        .mapToObj(nodes::get)
        .toList();
  }
}
