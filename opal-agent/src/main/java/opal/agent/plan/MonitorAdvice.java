package opal.agent.plan;

import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import opal.net.route.ProbeGenerator;
import opal.net.route.ProbeSet;
import opal.net.span.RowSpace;
import opal.net.topology.Topology;

/**
 * A node that would let more links be identified if it were a monitor.
 *
 * @param node its name
 * @param links how many more links would be identified
 */
public record MonitorAdvice(String node, int links) {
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
   * present monitors. The most links identified wins, and then the highest rank.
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
    for (String node : topology.nodes()) {
      if (!monitors.contains(node)
          && !topology.graph().edgesOf(node).stream().allMatch(now::determines)) {
        RowSpace space = now.copy();
        new ProbeSet(topology, generator.probesOf(node, monitors)).span(space);
        if (space.determined() > best.determined()
            || (space.determined() == best.determined() && space.rank() > best.rank())) {
          best = space;
          advice = Optional.of(new MonitorAdvice(node, space.determined() - now.determined()));
        }
      }
    }
    return advice;
  }
}
