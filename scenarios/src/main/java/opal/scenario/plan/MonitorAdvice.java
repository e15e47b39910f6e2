package opal.scenario.plan;

import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import opal.agent.model.Learnable;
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
   * Tries each node on an unidentified link, with the probes that it would exchange with the
   * present monitors. The most links identified wins, and then the most learned.
   */
  public static Optional<MonitorAdvice> best(
      Topology topology, ProbeSet probes, Learnable learnable, ProbeGenerator generator) {
    Set<String> monitors =
        probes.all().stream()
            .flatMap(probe -> probe.routes().stream())
            .flatMap(route -> Stream.of(route.source(), route.target()))
            .collect(Collectors.toCollection(LinkedHashSet::new));
    RowSpace now = learnable.space();
    RowSpace best = now;
    Optional<MonitorAdvice> advice = Optional.empty();
    for (String node : topology.nodes()) {
      if (!monitors.contains(node)
          && !topology.graph().edgesOf(node).stream().allMatch(learnable::identifies)) {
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
