package opal.scenario.experiment;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.net.host.FlowPath;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.route.ShortestPaths;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.scenario.config.AgentConfig;
import opal.scenario.config.ChangeConfig;
import opal.scenario.config.Scenario;
import opal.scenario.config.TrafficConfig;
import opal.sim.Time;

/** How long an instance's probes and reports take. */
record Latency(Scenario scenario, InstanceNetwork network, ProbeSet probes) {
  private static final int JITTER_DEVIATIONS = 6;

  /** What the packets of users' applications are taken to be at most, in bytes. */
  private static final int USUAL_PACKET = 1500;

  private Topology topology() {
    return network.topology();
  }

  /** Twice the slowest route's time with every queue full, rounded up to a millisecond. */
  long timeout() {
    return timeout(probes);
  }

  private long timeout(ProbeSet routes) {
    int largest =
        IntStream.concat(
                IntStream.of(
                    scenario.agent().bytes(), scenario.applications().isEmpty() ? 0 : USUAL_PACKET),
                scenario.traffic().stream().mapToInt(TrafficConfig::bytes))
            .max()
            .orElseThrow();
    ToDoubleFunction<Link> worst =
        link ->
            unloaded(link)
                + (link.get(Attribute.QUEUE) + 1) * sending(link, largest)
                + JITTER_DEVIATIONS * link.get(Attribute.JITTER);
    double[] times = topology().links().stream().mapToDouble(worst).toArray();
    for (LinkHistory.Step step : network.history().steps()) {
      if (step.announced()) {
        times[step.link()] = Math.max(times[step.link()], worst.applyAsDouble(step.acting()));
      }
    }
    double slowest = routes(withDetours(routes), link -> times[link]).max().orElse(0);
    return (long)
        Math.min(1e17, (Math.floor(2 * slowest / Time.MILLISECOND) + 1) * Time.MILLISECOND);
  }

  /**
   * How reports travel, if they are packets. The agent sits at the first probe's sender unless it
   * is placed, and waits for a report for the probes' timeout, or that of the reports' routes if
   * longer.
   */
  Optional<ReportPlan> inBand() {
    AgentConfig agent = scenario.agent();
    if (agent.reports() != AgentConfig.Reporting.IN_BAND) {
      return Optional.empty();
    }
    String node = topology().requireNode(agent.node().orElse(probes.get(0).source()));
    List<String> senders = reporters(node).toList();
    Function<String, FlowPath> paths = from -> network.paths().of("report", from, node);
    List<Probe> ways =
        senders.stream().map(from -> new Probe(from, List.of(paths.apply(from).route()))).toList();
    long patience =
        ways.isEmpty()
            ? 0
            : Math.max(
                agent.timeout().orElseGet(this::timeout), timeout(new ProbeSet(topology(), ways)));
    return Optional.of(new ReportPlan(node, senders, paths, agent.bytes(), patience));
  }

  /** The nodes at which probes end, but for the agent's. */
  private Stream<String> reporters(String node) {
    return probes.all().stream()
        .flatMap(probe -> probe.routes().stream())
        .map(Route::target)
        .distinct()
        .filter(receiver -> !receiver.equals(node));
  }

  /** Some routes, and what they become in each outage that the network routes around. */
  private Stream<ProbeSet> withDetours(ProbeSet usual) {
    if (scenario.network().reroute().isEmpty()) {
      return Stream.of(usual);
    }
    return Stream.concat(
        Stream.of(usual),
        ChangeConfig.outages(scenario.changes(), topology(), scenario.probes())
            .map(detours ->
                new ProbeSet(
                    topology(),
                    IntStream.range(0, usual.size())
                        .mapToObj(m -> detours.of(usual.get(m), m))
                        .toList())));
  }

  /** The time that each route takes on an idle network. */
  DoubleStream idle() {
    return routes(Stream.of(probes), index -> unloaded(topology().links().get(index)));
  }

  /**
   * The time that a report takes to a node from the farthest receiver. Every report is held that
   * long, to keep their order.
   */
  long reports(String node) {
    topology().requireNode(node);
    var paths = new ShortestPaths(topology());
    return (long)
        reporters(node)
            .map(receiver -> paths.route(receiver, node))
            .mapToDouble(route ->
                IntStream.range(0, route.hops())
                    .map(hop -> topology().link(route.nodes().get(hop), route.nodes().get(hop + 1)))
                    .mapToDouble(link -> unloaded(topology().links().get(link)))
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
