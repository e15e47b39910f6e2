package opal.scenario.config;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import opal.net.input.InputException;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.topology.Topology;
import opal.scenario.config.yaml.Section;
import opal.scenario.config.yaml.Setting;
import opal.text.Names;
import opal.text.Units;

/**
 * The key {@code agent.weights}: how much each target counts.
 *
 * @param named by the name of a link or, where routes are the targets, of a route or a probe
 */
public record Weights(Map<Located<String>, Double> named, double others, String place) {
  static Weights read(Section agent, boolean ofRoutes) {
    Optional<Setting> given =
        agent.setting("weights", "", "what each target counts, such as {a>b: 10, others: 1}");
    Map<Located<String>, Double> named = new LinkedHashMap<>();
    double others = 1;
    if (given.isPresent()) {
      Section section = agent.child("weights", given.get());
      others = section.value("others", Weights::weight, "1", "the weight of targets not named");
      for (String key : section.keys()) {
        if (!key.equals("others")) {
          if (!ofRoutes) {
            LinkName.parse(key, section.place(key));
          }
          named.put(
              new Located<>(key, section.place(key)),
              section.required(key, Weights::weight, "a weight"));
        }
      }
    }
    return new Weights(named, others, agent.place("weights"));
  }

  private static double weight(String text) {
    double weight = Units.number(text);
    if (weight < 0 || weight > 1e12) {
      throw new InputException("a weight must be from 0 to 1e12");
    }
    return weight;
  }

  /** The nodes of the links and routes that it names. */
  Stream<String> nodes() {
    return named.keySet().stream()
        .filter(name -> name.value().contains(">"))
        .flatMap(name -> name.apply(Route::parse).nodes().stream());
  }

  /**
   * Each link's weight. If links were split, one is also for the reverse unless that has its own.
   */
  double[] on(Topology topology, boolean split) {
    double[] weights = new double[topology.links().size()];
    Arrays.fill(weights, others);
    if (split) {
      named.forEach((name, weight) -> weights[link(name).reversed().on(topology)] = weight);
    }
    named.forEach((name, weight) -> weights[link(name).on(topology)] = weight);
    if (Arrays.stream(weights).allMatch(weight -> weight == 0)) {
      throw new InputException(place, "at least one link needs a weight above 0");
    }
    return weights;
  }

  private static LinkName link(Located<String> name) {
    return LinkName.parse(name.value(), name.place());
  }

  /** Each route's weight. One over undirected links may be named in either direction. */
  ToDoubleFunction<Route> onRoutes(ProbeSet probes, boolean directed) {
    Set<Route> listed =
        probes.all().stream().flatMap(probe -> probe.routes().stream()).collect(Collectors.toSet());
    Map<String, List<Route>> byProbe =
        named.isEmpty()
            ? Map.of()
            : probes.all().stream()
                .collect(Collectors.toMap(Probe::name, Probe::routes, (one, other) -> one));
    Map<Route, Double> weights = new HashMap<>();
    named.forEach((name, weight) -> {
      List<Route> routes = byProbe.get(name.value());
      if (routes == null && name.value().contains(">")) {
        Route route = name.apply(Route::parse);
        routes =
            listed.contains(route)
                ? List.of(route)
                : directed || !listed.contains(route.reversed()) ? null : List.of(route.reversed());
      }
      if (routes == null) {
        throw new InputException(
            name.place(),
            Names.quote(name.value())
                + " is no probe, and no probe's route; under target: routes, a weight names one"
                + " of those in full");
      }
      routes.forEach(route -> weights.put(route, weight));
    });
    if (listed.stream().allMatch(route -> weights.getOrDefault(route, others) == 0)) {
      throw new InputException(place, "at least one route needs a weight above 0");
    }
    return route -> weights.getOrDefault(route, others);
  }
}
