package opal.scenario.config;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import opal.net.route.PathCost;
import opal.net.route.ProbeGenerator;
import opal.net.route.Route;
import opal.scenario.config.yaml.Section;
import opal.scenario.config.yaml.Setting;
import opal.scenario.config.yaml.Values;
import opal.text.Limits;

/** Reads the {@code probes} section. */
final class ProbeReader {
  private enum RoutingKind {
    SHORTEST,
    ECMP,
    SOURCE
  }

  private enum Selection {
    ALL,
    BASIS
  }

  private static final List<String> GENERATING =
      List.of(
          "monitors",
          "senders",
          "kind",
          "routing",
          "shortest_by",
          "max_hops",
          "max_paths",
          "select");

  private ProbeReader() {}

  static ProbeConfig read(Section section, boolean quantum) {
    section.either(List.of("file"), GENERATING);
    section.either(List.of("routes"), GENERATING);
    section.either(List.of("file"), List.of("routes"));
    Map<Located<String>, List<Located<Route>>> listed =
        section
            .setting(
                "routes", "", "the probes themselves, as name: route or name: [routes of a tree]")
            .map(setting -> routes(section.child("routes", setting)))
            .orElse(Map.of());
    Optional<Path> file = section.file("file", "a table of probes; left out, they are generated");
    if (file.isPresent()) {
      return new ProbeConfig.FromFile(file.get(), section.place("file"));
    }
    return listed.isEmpty()
        ? generated(section, quantum)
        : new ProbeConfig.Listed(listed, section.place("routes"));
  }

  private static Map<Located<String>, List<Located<Route>>> routes(Section routes) {
    Map<Located<String>, List<Located<Route>>> probes = new LinkedHashMap<>();
    for (String name : routes.keys()) {
      Setting value =
          routes.setting(name, "", "a route").orElseThrow(() -> routes.missing(name, "a route"));
      List<Setting> items = value instanceof Setting.Items list ? list.items() : List.of(value);
      if (items.isEmpty()) {
        throw routes.error(name, "the list is empty");
      }
      probes.put(
          new Located<>(name, routes.place(name)), located(routes, name, items, Route::parse));
    }
    return probes;
  }

  private static ProbeConfig generated(Section section, boolean quantum) {
    List<Located<String>> monitors =
        names(
            section,
            "monitors",
            quantum ? "leaves" : "auto",
            "all, leaves, auto (placed so that links are identifiable) or a list of nodes");
    List<Located<String>> senders =
        names(section, "senders", "all", "the monitors that send: all, or a list");
    ProbeGenerator.Kind kind =
        section.value(
            "kind",
            Values.oneOf(ProbeGenerator.Kind.class),
            quantum ? "multicast" : "unicast",
            "unicast, round-trip, multicast (one tree per sender) or mixed");
    RoutingKind routing =
        section.value(
            "routing",
            Values.oneOf(RoutingKind.class),
            "shortest",
            "shortest (one path), ecmp (each equal-cost shortest path) or source (every loop-free"
                + " route)");
    if (routing != RoutingKind.SHORTEST && kind == ProbeGenerator.Kind.MULTICAST) {
      throw section.error(
          "routing", "multicast trees follow shortest paths; set probes.kind to unicast or mixed");
    }
    PathCost cost = cost(section, routing);
    OptionalInt maxHops = maxHops(section, routing);
    OptionalInt maxPaths = maxPaths(section, routing);
    Selection selection =
        section.value(
            "select",
            Values.oneOf(Selection.class),
            "all",
            "all, or basis (independent probes, fewest hops first)");
    ProbeConfig.Placement placement =
        switch (only(monitors)) {
          case "all" -> ProbeConfig.Placement.ALL;
          case "leaves" -> ProbeConfig.Placement.LEAVES;
          case "auto" -> ProbeConfig.Placement.AUTO;
          default -> ProbeConfig.Placement.NAMED;
        };
    return new ProbeConfig.Generated(
        placement,
        monitors,
        only(senders).equals("all") ? List.of() : senders,
        kind,
        maxHops,
        routing == RoutingKind.ECMP,
        maxPaths,
        cost,
        selection == Selection.BASIS,
        section.place("monitors"));
  }

  private static PathCost cost(Section section, RoutingKind routing) {
    PathCost cost =
        section.value(
            "shortest_by",
            Values.oneOf(PathCost.class),
            "hops",
            "what a shortest path has least of: hops, weight or delay");
    if (routing == RoutingKind.SOURCE && cost != PathCost.HOPS) {
      throw section.error(
          "shortest_by",
          "source routing takes every route, not the shortest; set probes.routing to shortest or"
              + " ecmp");
    }
    return cost;
  }

  private static OptionalInt maxHops(Section section, RoutingKind routing) {
    if (routing != RoutingKind.SOURCE) {
      section.refuse("max_hops", "it limits source routing only; set probes.routing to source");
      return OptionalInt.empty();
    }
    return OptionalInt.of(
        section.value("max_hops", Values.upTo(100), "4", "the longest route under source routing"));
  }

  private static OptionalInt maxPaths(Section section, RoutingKind routing) {
    if (routing != RoutingKind.ECMP) {
      section.refuse("max_paths", "it limits equal-cost paths only; set probes.routing to ecmp");
      return OptionalInt.empty();
    }
    return section
        .unless(
            "max_paths",
            "auto",
            Values.upTo(Limits.PROBES),
            "auto",
            "above this many equal-cost paths, a subset is probed; auto: 3 per link, and at least"
                + " 5000")
        .map(OptionalInt::of)
        .orElse(OptionalInt.empty());
  }

  private static List<Located<String>> names(
      Section section, String key, String fallback, String help) {
    return located(section, key, section.list(key, fallback, help), text -> text);
  }

  private static <T> List<Located<T>> located(
      Section section, String key, List<Setting> items, Function<String, T> parser) {
    return items.stream()
        .map(item -> new Located<>(section.parse(key, item, parser), section.place(key, item)))
        .toList();
  }

  private static String only(List<Located<String>> names) {
    return names.size() == 1 ? names.get(0).value() : "";
  }
}
