package opal.scenario.experiment;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import opal.net.failover.Detours;
import opal.net.failover.Rerouting;
import opal.net.host.Clock;
import opal.net.host.Hosts;
import opal.net.input.InputException;
import opal.net.packet.Channel;
import opal.net.packet.Network;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.scenario.config.DrawnNetwork;
import opal.scenario.config.NetworkConfig;
import opal.scenario.config.ProbeConfig;
import opal.scenario.config.Scenario;
import opal.scenario.config.TrafficFlow;
import opal.scenario.config.TrafficPaths;
import opal.sim.RandomStreams;
import opal.sim.Simulator;

/** The links of one instance and what happens to them, from which each run's network is built. */
final class InstanceNetwork {
  private final Scenario scenario;
  private final List<Consumer<Network>> hooks;

  /** The links as the scenario states them, which is how a script's code names them. */
  private final Topology stated;

  private final DrawnNetwork unknowns;
  private final Topology topology;
  private final List<LinkStep> steps;
  private final List<TrafficFlow> traffic;
  private final Optional<Detours> detours;
  private final Optional<TrafficPaths> paths;
  private final Function<String, Clock> clocks;

  /**
   * Draws the links, or throws {@link InputException}. The hooks are called with each run's
   * network.
   */
  InstanceNetwork(Scenario scenario, int index, List<Consumer<Network>> hooks) {
    this.scenario = scenario;
    this.hooks = hooks;
    NetworkConfig config = scenario.network();
    RandomStreams streams = RandomStreams.ofInstance(scenario.seed(), index);
    DrawnNetwork drawn = config.drawStates(streams);
    stated = drawn.stated();
    unknowns = config.split() ? drawn.bothWays() : drawn;
    topology = InputException.within(config.place(), unknowns::acting);
    steps = LinkStep.of(unknowns, topology, scenario.changes(), config.place());
    ProbeConfig routing = scenario.probes();
    traffic = TrafficFlow.of(scenario.traffic(), topology, routing, streams);
    paths =
        scenario.hasTraffic()
            ? Optional.of(new TrafficPaths(topology, routing, streams))
            : Optional.empty();
    scenario.applications().forEach(application -> application.node().apply(topology::requireNode));
    clocks = config.clocks().draw(topology, streams);
    detours = config.reroute().map(delay -> new Detours(topology, routing.cost(), routing.ecmp()));
  }

  /** The links that are the agent's unknowns, with their true values at the start. */
  Topology topology() {
    return topology;
  }

  /**
   * The same links for sizing a sample, which knows only bursts of packets. Bursts that last a time
   * become those that round robin would meet, if it spaced its packets over each link evenly.
   */
  Topology forPlanning(ProbeSet probes) {
    List<Link> links = topology.links().stream().map(Jitter::asSimulated).toList();
    if (links.stream().noneMatch(link -> link.get(Attribute.BURST_TIME) > 0)) {
      return links.equals(topology.links()) ? topology : new Topology(links, topology.directed());
    }
    int[] busier = new int[topology.links().size()];
    crossings(probes)
        .forEach((ends, count) -> {
          int link = topology.requireLink(ends.get(0), ends.get(1));
          busier[link] = Math.max(busier[link], count);
        });
    double round = (double) scenario.agent().interval() * probes.size();
    return new Topology(
        IntStream.range(0, busier.length)
            .mapToObj(link -> inPackets(links.get(link), round / Math.max(1, busier[link])))
            .toList(),
        topology.directed());
  }

  /** How often the probes go from one node to the next, by the two. */
  static Map<List<String>, Integer> crossings(ProbeSet probes) {
    Map<List<String>, Integer> crossings = new HashMap<>();
    for (Probe probe : probes.all()) {
      for (int hop = 0; hop < probe.hops(); hop++) {
        crossings.merge(List.of(probe.from(hop), probe.to(hop)), 1, Integer::sum);
      }
    }
    return crossings;
  }

  /** A link with the bursts that packets meet when they are a fixed time apart. */
  private static Link inPackets(Link link, double gap) {
    double delivery = 1 - link.get(Attribute.LOSS);
    double relaxation = link.get(Attribute.BURST_TIME) * delivery;
    return relaxation == 0
        ? link
        : link.with(Attribute.BURST, -1 / (delivery * StrictMath.expm1(-gap / relaxation)));
  }

  /** The states that the scenario gives the links. */
  LinkHistory history() {
    return new LinkHistory(topology.links(), steps);
  }

  List<Consumer<Network>> hooks() {
    return hooks;
  }

  /** Each node's clock, by its name. */
  Function<String, Clock> clocks() {
    return clocks;
  }

  /** The routes of applications and reports, if the scenario has any traffic. */
  TrafficPaths paths() {
    return paths.orElseThrow();
  }

  /** A link's channel as it is written and then, unless links are directed, the one back. */
  List<Channel> channels(Network network, Link link) {
    return topology.directed()
        ? List.of(network.channel(link.source(), link.target()))
        : network.link(link.source(), link.target());
  }

  /** One run's network, with its queue disciplines. */
  Network build(Simulator simulator) {
    var network = new Network(simulator, stated);
    for (Link link :
        scenario.network().disciplines().isEmpty() ? List.<Link>of() : topology.links()) {
      scenario
          .network()
          .disciplineOf(link)
          .ifPresent(part ->
              channels(network, link).forEach(way -> way.setDiscipline(part.maker().get())));
    }
    return network;
  }

  /** Has the links of a run take their steps. */
  LinkDriver drive(Network network) {
    var driver = new LinkDriver(network.simulator(), link -> channels(network, link));
    driver.start(unknowns.links(), steps);
    return driver;
  }

  /**
   * Starts a run's traffic and its rerouting.
   *
   * @param reference whether the run only measures the truth
   * @param follower is told whenever the routes move
   */
  CrossTraffic load(Network network, boolean reference, Consumer<Detours> follower) {
    var crossTraffic = new CrossTraffic(new Hosts(network, clocks, reference));
    traffic.forEach(crossTraffic::add);
    scenario.applications().forEach(application -> crossTraffic.add(application, paths()));
    detours.ifPresent(usual ->
        Rerouting.install(
            network,
            usual,
            scenario.network().reroute().orElseThrow(),
            follower.andThen(crossTraffic::follow)));
    return crossTraffic;
  }
}
