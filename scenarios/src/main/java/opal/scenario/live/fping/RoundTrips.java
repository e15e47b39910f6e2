package opal.scenario.live.fping;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.route.ShortestPaths;
import opal.net.topology.Topology;
import opal.scenario.config.Located;
import opal.scenario.config.ProbeConfig;
import opal.scenario.config.yaml.Overrides;
import opal.scenario.config.yaml.Setting;
import opal.scenario.experiment.Instance;
import opal.scenario.live.SimulatedKeys;
import opal.text.Names;

/**
 * Turns a scenario's probes into the round trips that ping makes, and refuses those that it cannot.
 */
final class RoundTrips {
  private RoundTrips() {}

  /**
   * The settings with each link as one unknown, of which it gives notice if they said otherwise.
   */
  static Setting undirected(Setting settings, Notices notices) {
    if (!List.of("", "auto", "false").contains(SimulatedKeys.text(settings, "network.directed"))) {
      notices.add(
          "network.directed is set aside: a round trip crosses a link both ways, so its directions"
              + " are estimated as one");
    }
    return Overrides.get(settings, "network").orElse(null) instanceof Setting.Keys
        ? SimulatedKeys.with(settings, "network.directed", "false")
        : settings;
  }

  /** Refuses the keys that ask for more than plain routing gives. */
  static void checkKeys(Setting settings) {
    refuse(
        settings,
        "probes.routing",
        "source",
        "real hosts cannot send along source routes; set it to shortest");
    refuse(
        settings,
        "probes.routing",
        "ecmp",
        "ping cannot choose among equal-cost paths; set it to shortest, or list the real routes in"
            + " probes.file");
    for (String kind : List.of("multicast", "mixed")) {
      refuse(
          settings,
          "probes.kind",
          kind,
          "real hosts cannot be probed by multicast; set it to unicast");
    }
  }

  private static void refuse(Setting settings, String key, String value, String cause) {
    if (SimulatedKeys.text(settings, key).equalsIgnoreCase(value)) {
      throw Overrides.get(settings, key).orElseThrow().origin().error(key + ": " + cause);
    }
  }

  /** An instance's probes as round trips, in their order and under their names. */
  static List<Probe> of(Instance instance) {
    Topology topology = instance.topology();
    List<Probe> trips = new ArrayList<>();
    Map<List<String>, Route> routes = new HashMap<>();
    for (Probe probe : instance.probes().all()) {
      Route out = outward(probe, topology);
      Route other = routes.putIfAbsent(List.of(out.source(), out.target()), out);
      if (other != null && !other.equals(out)) {
        throw new InputException(
            "real hosts cannot send along source routes, so "
                + out.source()
                + " cannot reach "
                + out.target()
                + " by both "
                + other
                + " and "
                + out
                + "; keep the one that the network takes");
      }
      trips.add(thereAndBack(probe.name(), out));
    }
    if (instance.scenario().probes() instanceof ProbeConfig.Generated generated
        && !generated.senders().isEmpty()) {
      addFarTargets(generated, topology, routes.keySet(), trips);
      return generated.basis() ? new ProbeSet(topology, trips).basis() : trips;
    }
    return trips;
  }

  /** A generated route ends at the first monitor, but a ping passes one that only answers. */
  private static void addFarTargets(
      ProbeConfig.Generated config,
      Topology topology,
      Set<List<String>> probed,
      List<Probe> trips) {
    Set<String> targets =
        new HashSet<>(
            switch (config.placement()) {
              case ALL -> topology.nodes();
              case NAMED -> config.monitors().stream().map(Located::value).toList();
              case LEAVES, AUTO -> Set.<String>of();
            });
    config.senders().forEach(sender -> targets.remove(sender.value()));
    int number = 0;
    for (Located<String> sender : config.senders()) {
      for (Route out : new ShortestPaths(topology, config.cost()).tree(sender.value(), targets)) {
        if (!probed.contains(List.of(out.source(), out.target()))) {
          trips.add(thereAndBack("far" + number++, out));
        }
      }
    }
  }

  private static Route outward(Probe probe, Topology topology) {
    String subject = "probe " + Names.quote(probe.name());
    if (probe.receivers() > 1) {
      throw new InputException(
          subject + " is multicast, which real hosts cannot send; give each route its own name");
    }
    Route route = probe.routes().get(0);
    Route out = route.isRoundTrip() ? outward(route) : route;
    if (!topology.nodes().containsAll(out.nodes())) {
      throw new InputException(
          subject
              + " takes one member of a bundle, which ping cannot choose; take the bundle as one"
              + " link");
    }
    if (Set.copyOf(out.nodes()).size() < out.nodes().size()) {
      throw new InputException(
          subject + " has a loop, and real hosts cannot send along source routes");
    }
    return out;
  }

  /** The first half of a round trip. */
  static Route outward(Route trip) {
    return new Route(trip.nodes().subList(0, trip.hops() / 2 + 1));
  }

  private static Probe thereAndBack(String name, Route out) {
    return new Probe(name, List.of(out.andBack()));
  }

  /** The section {@code probes} that lists these probes. */
  static Map<String, Object> section(List<Probe> probes) {
    Map<String, Route> routes = new LinkedHashMap<>();
    probes.forEach(probe -> routes.put(probe.name(), probe.routes().get(0)));
    return Map.of("routes", routes);
  }
}
