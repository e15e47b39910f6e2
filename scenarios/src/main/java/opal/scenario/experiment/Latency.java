package opal.scenario.experiment;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.route.ShortestPaths;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.scenario.config.ChangeConfig;
import opal.scenario.config.Scenario;
import opal.scenario.config.TrafficConfig;
import opal.sim.Time;

/** How long an instance's probes and reports take. */
record Latency(Scenario scenario, Topology topology, ProbeSet probes) {
  private static final int JITTER_DEVIATIONS = 6;

  /** Twice the slowest route's time with every queue full, rounded up to a millisecond. */
  long timeout(Timeline timeline) {
    int largest =
        Math.max(
            scenario.agent().bytes(),
            scenario.traffic().stream().mapToInt(TrafficConfig::bytes).max().orElse(0));
    double slowest =
        routes(
                withDetours(),
                index ->
                    timeline
                        .history(index)
                        .mapToDouble(
                            link ->
                                unloaded(link)
                                    + (link.get(Attribute.QUEUE) + 1) * sending(link, largest)
                                    + JITTER_DEVIATIONS * link.get(Attribute.JITTER))
                        .max()
                        .orElseThrow())
            .max()
            .orElse(0);
    return (long)
        Math.min(1e17, (Math.floor(2 * slowest / Time.MILLISECOND) + 1) * Time.MILLISECOND);
  }

  /** The probes, and what they become in each outage that the network routes around. */
  private Stream<ProbeSet> withDetours() {
    if (scenario.network().reroute().isEmpty()) {
      return Stream.of(probes);
    }

    return Stream.concat(
        Stream.of(probes),
        ChangeConfig.outages(scenario.changes(), topology, scenario.probes())
            .map(
                detours ->
                    new ProbeSet(
                        topology,
                        IntStream.range(0, probes.size())
                            .mapToObj(m -> detours.of(probes.get(m), m))
                            .toList())));
  }

  /** The time that each route takes on an idle network. */
  DoubleStream idle() {
    return routes(Stream.of(probes), index -> unloaded(topology.links().get(index)));
  }

  /**
   * The time that a report takes to a node from the farthest receiver. Every report is held that
   * long, to keep their order.
   */
  long reports(String node) {
    topology.requireNode(node);
    var paths = new ShortestPaths(topology);
    return (long)
        probes.all().stream()
            .flatMap(probe -> probe.routes().stream())
            .map(Route::target)
            .distinct()
            .filter(receiver -> !receiver.equals(node))
            .map(receiver -> paths.route(receiver, node))
            .mapToDouble(
                route ->
                    IntStream.range(0, route.hops())
                        .map(
                            hop ->
                                topology.link(route.nodes().get(hop), route.nodes().get(hop + 1)))
                        .mapToDouble(link -> unloaded(topology.links().get(link)))
                        .sum())
            .max()
            .orElse(0);
  }

  private double unloaded(Link link) {
    return link.get(Attribute.DELAY) + sending(link, scenario.agent().bytes());
  }

  private static double sending(Link link, int bytes) {
    return 8.0 * Time.SECOND * bytes / link.get(Attribute.RATE);
  }

  private DoubleStream routes(Stream<ProbeSet> sets, IntToDoubleFunction time) {
    double[] times = IntStream.range(0, probes.links()).mapToDouble(time).toArray();
    return sets.flatMap(set -> IntStream.range(0, set.size()).mapToObj(set::paths))
        .flatMap(List::stream)
        .mapToDouble(path -> path.dot(times));
  }
}
