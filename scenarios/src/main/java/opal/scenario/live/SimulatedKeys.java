package opal.scenario.live;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import opal.net.input.Notices;
import opal.net.topology.Attribute;
import opal.scenario.config.yaml.Overrides;
import opal.scenario.config.yaml.Setting;
import opal.scenario.config.yaml.YamlWriter;

/** Takes out of a scenario's settings what only describes the simulated world. */
public final class SimulatedKeys {
  private static final List<String> KEYS =
      List.of(
          "network.error_model",
          "network.discipline",
          "network.clocks",
          "network.faults",
          "network.reroute",
          "traffic",
          "applications",
          "changes",
          "agent.spacing",
          "agent.reports",
          "agent.report_delay",
          "instances",
          "replications",
          "trace",
          "capture",
          "metrics",
          "estimates",
          "reference_runs",
          "sweep",
          "omitted_code");

  private SimulatedKeys() {}

  /** The settings without those keys and some more, of which it gives notice. */
  public static Setting setAside(Setting given, List<String> more, Notices notices) {
    // The attribute by which routes are shortest is a fact about the real network too.
    String cost = text(given, "probes.shortest_by").toLowerCase(Locale.ROOT);
    List<String> keys = new ArrayList<>();
    Stream.of(Attribute.values())
        .map(Attribute::key)
        .filter(key -> !key.equals(cost))
        .forEach(key -> keys.add("network." + key));
    if (Overrides.get(given, "network.override").filter(list -> sets(list, cost)).isEmpty()) {
      keys.add("network.override");
    }
    keys.addAll(KEYS);
    keys.addAll(more);
    keys.removeIf(key -> text(given, key).isEmpty());
    if (!keys.isEmpty()) {
      notices.add("set aside, as they describe only a simulation: " + String.join(", ", keys));
    }
    Setting settings = given;
    for (String key : keys) {
      settings = without(settings, List.of(key.split("\\.", -1)));
    }
    return settings;
  }

  private static boolean sets(Setting setting, String key) {
    return setting instanceof Setting.Items list
        ? list.items().stream().anyMatch(item -> sets(item, key))
        : Overrides.get(setting, key).isPresent();
  }

  /** A key's value on one line, or empty if it has none. */
  public static String text(Setting settings, String key) {
    return Overrides.get(settings, key).map(YamlWriter::line).orElse("");
  }

  /** The settings with a value for a key. */
  public static Setting with(Setting settings, String key, Object value) {
    return Overrides.set(settings, key, Setting.of(value, settings.origin()));
  }

  private static Setting without(Setting setting, List<String> path) {
    if (!(setting instanceof Setting.Keys keys)) {
      return setting;
    }
    Map<String, Setting> entries = new LinkedHashMap<>(keys.entries());
    entries.computeIfPresent(
        path.get(0),
        (key, value) -> path.size() == 1 ? null : without(value, path.subList(1, path.size())));
    return new Setting.Keys(entries, keys.origin());
  }
}
