package opal.scenario.experiment;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import opal.agent.model.Designer;
import opal.net.failover.Detours;
import opal.net.failover.Rerouting;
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
    if (topology.links().stream().noneMatch(link -> link.get(Attribute.BURST_TIME) > 0)) {
      return topology;
    }
    Map<List<String>, Integer> crossings = new HashMap<>();
    for (Probe probe : probes.all()) {
      for (int hop = 0; hop < probe.hops(); hop++) {
        crossings.merge(List.of(probe.from(hop), probe.to(hop)), 1, Integer::sum);
      }
    }
    int[] busier = new int[topology.links().size()];
    crossings.forEach(
        (ends, count) -> {
          int link = topology.requireLink(ends.get(0), ends.get(1));
          busier[link] = Math.max(busier[link], count);
        });
    double round = (double) scenario.agent().interval() * probes.size();
    return new Topology(
        IntStream.range(0, busier.length)
            .mapToObj(
                link -> inPackets(topology.links().get(link), round / Math.max(1, busier[link])))
            .toList(),
        topology.directed());
  }

  /** A link with the bursts that packets meet when they are a fixed time apart. */
  private static Link inPackets(Link link, double gap) {
    double delivery = 1 - link.get(Attribute.LOSS);
    double relaxation = link.get(Attribute.BURST_TIME) * delivery;
    return relaxation == 0
        ? link
        : link.with(Attribute.BURST, -1 / (delivery * StrictMath.expm1(-gap / relaxation)));
  }

  Timeline timeline(Designer designer) {
    return new Timeline(designer, scenario, topology, steps);
  }

  /** A link's channel as it is written and then, unless links are directed, the one back. */
  List<Channel> channels(Network network, Link link) {
    return topology.directed()
        ? List.of(network.channel(link.source(), link.target()))
        : network.link(link.source(), link.target());
  }

  /**
   * Builds one run's network, with its steps, its cross traffic and a script's additions. A
   * follower is told whenever it moves its routes.
   */
  Network start(Simulator simulator, Consumer<Detours> follower) {
    var network = new Network(simulator, stated);
    new LinkDriver(simulator, link -> channels(network, link)).start(unknowns.links(), steps);
    var crossTraffic = new CrossTraffic(network, traffic);
    detours.ifPresent(
        usual ->
            Rerouting.install(
                network,
                usual,
                scenario.network().reroute().orElseThrow(),
                follower.andThen(crossTraffic::follow)));
    hooks.forEach(hook -> hook.accept(network));
    return network;
  }
}
