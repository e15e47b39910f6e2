package opal.scenario.experiment;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import opal.net.failover.Detours;
import opal.net.packet.Flow;
import opal.net.packet.Network;
import opal.net.route.Route;
import opal.net.traffic.TrafficSource;
import opal.scenario.config.TrafficConfig;
import opal.scenario.config.TrafficFlow;
import opal.sim.Simulator;

/** The sources of cross traffic in one run. */
final class CrossTraffic {
  private final Network network;
  private final List<TrafficFlow> flows;
  private final List<TrafficSource> sources = new ArrayList<>();

  /** Starts the sources. */
  CrossTraffic(Network network, List<TrafficFlow> flows) {
    this.network = network;
    this.flows = flows;
    Simulator simulator = network.simulator();
    Map<Route, Integer> onRoute = new HashMap<>();
    for (TrafficFlow flow : flows) {
      TrafficConfig source = flow.source();
      RandomGenerator random =
          simulator.random(
              "traffic " + flow.route() + " " + onRoute.merge(flow.route(), 1, Integer::sum));
      sources.add(
          TrafficSource.install(
              simulator,
              connect(flow),
              source.arrivals(random),
              source.start() - source.lead(),
              source.stop()));
    }
  }

  /** Moves the sources to the routes that are now in force. */
  void follow(Detours detours) {
    for (int i = 0; i < flows.size(); i++) {
      sources.get(i).moveTo(connect(flows.get(i).on(detours)));
    }
  }

  private Flow connect(TrafficFlow flow) {
    return network.connect(flow.route(), flow.source().bytes());
  }
}
