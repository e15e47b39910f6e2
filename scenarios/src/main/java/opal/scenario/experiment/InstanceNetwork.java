package opal.scenario.experiment;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import opal.agent.model.Designer;
import opal.net.input.InputException;
import opal.net.packet.Channel;
import opal.net.packet.Network;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.topology.Topology;
import opal.net.traffic.TrafficSource;
import opal.scenario.config.ChangeConfig;
import opal.scenario.config.Scenario;
import opal.scenario.config.TrafficConfig;
import opal.sim.RandomStreams;
import opal.sim.Simulator;

/** The links of one instance and what happens to them, from which each run's network is built. */
final class InstanceNetwork {
  private final Scenario scenario;
  private final List<Consumer<Network>> hooks;
  private final Topology stated;
  private final Topology topology;
  private final List<Route> trafficRoutes;

  /**
   * Draws the links, or throws {@link InputException}. The hooks are called with each run's
   * network.
   */
  InstanceNetwork(Scenario scenario, int index, List<Consumer<Network>> hooks) {
    this.scenario = scenario;
    this.hooks = hooks;
    stated = scenario.network().draw(RandomStreams.ofInstance(scenario.seed(), index));
    topology =
        scenario.network().split()
            ? InputException.within(scenario.network().place(), stated::bothWays)
            : stated;
    topology.links().forEach(link -> Timeline.checkBursts(link, scenario.network().place()));
    trafficRoutes = scenario.traffic().stream().map(traffic -> traffic.route(topology)).toList();
  }

  /** The links that are the agent's unknowns, with their true values at the start. */
  Topology topology() {
    return topology;
  }

  /** The same links for sizing a sample. */
  Topology forPlanning(ProbeSet probes) {
    return topology;
  }

  Timeline timeline(Designer designer) {
    return new Timeline(designer, scenario.agent().model(), topology, scenario.changes());
  }

  /** The channels of one of the topology's links. */
  List<Channel> channels(Network network, String from, String to) {
    return topology.directed() ? List.of(network.channel(from, to)) : network.link(from, to);
  }

  Network build(Simulator simulator) {
    var network = new Network(simulator, stated);
    for (ChangeConfig change : scenario.changes()) {
      simulator.schedule(change.time(), () -> apply(change, network));
    }
    Map<Route, Integer> sources = new HashMap<>();
    for (int i = 0; i < trafficRoutes.size(); i++) {
      Route route = trafficRoutes.get(i);
      TrafficConfig traffic = scenario.traffic().get(i);
      RandomGenerator random =
          simulator.random("traffic " + route + " " + sources.merge(route, 1, Integer::sum));
      TrafficSource.install(
          simulator,
          network.connect(route, traffic.bytes()),
          traffic.arrivals(random),
          traffic.start(),
          traffic.stop());
    }
    hooks.forEach(hook -> hook.accept(network));
    return network;
  }

  private void apply(ChangeConfig change, Network network) {
    for (Channel channel : channels(network, change.link().from(), change.link().to())) {
      channel.set(change.values());
      change.state().ifPresent(state -> channel.setUp(state == ChangeConfig.State.UP));
    }
  }
}
