package opal.scenario.config;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import opal.net.failover.Detours;
import opal.net.input.InputException;
import opal.net.route.Route;
import opal.net.topology.Topology;
import opal.sim.RandomStreams;

/**
 * A source of cross traffic on one instance.
 *
 * @param route its route while every link is up
 * @param hash what routers choose among equal paths by, as they would by its ports
 */
public record TrafficFlow(TrafficConfig source, Route route, long hash) {
  /** Routes the sources as the probes are routed, or throws {@link InputException}. */
  public static List<TrafficFlow> of(
      List<TrafficConfig> traffic, Topology topology, ProbeConfig routing, RandomStreams streams) {
    if (traffic.isEmpty()) {
      return List.of();
    }
    var paths = new TrafficPaths(topology, routing, streams);
    Map<List<String>, RandomGenerator> hashes = new HashMap<>();
    List<TrafficFlow> flows = new ArrayList<>();
    for (TrafficConfig source : traffic) {
      long hash =
          hashes
              .computeIfAbsent(source.path().value(), nodes -> streams.stream("flows " + nodes))
              .nextLong();
      Route route =
          source
              .path()
              .apply(nodes ->
                  source.shortest()
                      ? paths.shortest(nodes.get(0), nodes.get(1), hash)
                      : new Route(nodes).on(topology));
      flows.add(new TrafficFlow(source, route, hash));
    }
    return List.copyOf(flows);
  }

  /** The flow while some links are avoided. */
  public TrafficFlow on(Detours detours) {
    return new TrafficFlow(source, detours.of(route, hash), hash);
  }
}
