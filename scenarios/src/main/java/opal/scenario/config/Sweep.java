package opal.scenario.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import opal.net.input.Notices;
import opal.scenario.config.yaml.Origin;
import opal.scenario.config.yaml.Overrides;
import opal.scenario.config.yaml.Section;
import opal.scenario.config.yaml.Setting;
import opal.scenario.config.yaml.YamlWriter;
import opal.sim.Time;

/**
 * The scenarios that the key {@code sweep} makes of one: every combination of its values, or else
 * just the one.
 */
public final class Sweep {
  /**
   * One combination.
   *
   * @param values for each swept key, its value in short
   * @param scenario the scenario with those values
   */
  public record Point(List<String> values, Scenario scenario) {}

  private static final int MOST_POINTS = 1000;

  private final Map<String, List<Setting>> axes = new LinkedHashMap<>();
  private final List<Point> points;
  private final Setting resolved;

  /** Reads and checks the keys of every point, or throws {@code InputException}. */
  public Sweep(ScenarioSource source, Extensions extensions, Notices notices) {
    Setting base = source.settings();
    Overrides.get(base, "sweep").ifPresent(sweep -> readAxes("", sweep, base));
    List<Setting> combinations =
        List.of(
            axes.isEmpty()
                ? base
                : Overrides.set(base, "sweep", new Setting.Text("", base.origin())));
    for (Map.Entry<String, List<Setting>> axis : axes.entrySet()) {
      if ((long) combinations.size() * axis.getValue().size() > MOST_POINTS) {
        throw axis.getValue()
            .get(0)
            .origin()
            .error("sweep: more than the limit of " + MOST_POINTS + " combinations");
      }
      combinations =
          combinations.stream()
              .flatMap(settings ->
                  axis.getValue().stream()
                      .map(value -> apply(settings, changes(axis.getKey(), value))))
              .toList();
    }
    List<Scenario> scenarios = new ArrayList<>();
    List<Setting> filled = new ArrayList<>();
    for (Setting settings : combinations) {
      var root = new Section("", settings);
      scenarios.add(ScenarioReader.read(root, source.name(), extensions.plugins(), notices));
      filled.add(root.resolved());
    }
    if (scenarios.stream().map(scenario -> scenario.agent().model().name()).distinct().count()
        > 1) {
      throw base.origin()
          .error(
              "sweep: the models estimate different things, which cannot share a table; run each on"
                  + " its own");
    }
    Providers.noteUnused(extensions.plugins(), scenarios, notices);
    resolveAxes(filled);
    points =
        IntStream.range(0, scenarios.size())
            .mapToObj(point -> new Point(labels(point), scenarios.get(point)))
            .toList();
    Setting shared = filled.stream().reduce(Sweep::shared).orElseThrow();
    Map<String, Setting> lists = new LinkedHashMap<>();
    axes.forEach((key, values) -> lists.put(key, new Setting.Items(values, base.origin())));
    resolved =
        axes.isEmpty()
            ? shared
            : Overrides.set(shared, "sweep", new Setting.Keys(lists, base.origin()));
  }

  /** A key may be written with dots or nested. */
  private void readAxes(String key, Setting setting, Setting base) {
    if (setting instanceof Setting.Keys keys) {
      keys.entries()
          .forEach((step, value) -> readAxes(key.isEmpty() ? step : key + "." + step, value, base));
    } else if (!key.isEmpty() || !YamlWriter.line(setting).isEmpty()) {
      if (key.isEmpty() || key.matches("sweep\\b.*")) {
        throw setting
            .origin()
            .error(
                "sweep: expected keys with lists of values, such as agent.budget: [1000, 10000]");
      }
      List<Setting> values =
          new Section("sweep", Setting.Keys.none(setting.origin()).with(key, setting))
              .list(key, "", "");
      if (values.isEmpty()) {
        throw setting.origin().error("sweep: " + key + " has no values");
      }
      for (String swept : key.equals(Variant.KEY) ? Variant.keysOf(values) : Set.of(key)) {
        refuseSecondValue(swept, key, setting, base);
      }
      axes.put(key, values);
    }
  }

  /** A key that an axis sets cannot also be set from the command line, or by another axis. */
  private void refuseSecondValue(String swept, String axis, Setting setting, Setting base) {
    Optional<Setting> given = Overrides.get(base, swept).filter(value -> value.origin().override());
    if (given.isPresent()) {
      throw given.get().origin().error(swept + " is swept; set sweep." + axis + " instead");
    }
    if (axes.entrySet().stream()
        .anyMatch(other ->
            !other.getKey().equals(axis)
                && changes(other.getKey(), other.getValue().get(0)).containsKey(swept))) {
      throw setting.origin().error("sweep: " + swept + " is both swept and set by the variants");
    }
  }

  /** The keys that one value of an axis sets. */
  private static Map<String, Setting> changes(String axis, Setting value) {
    return axis.equals(Variant.KEY) ? Variant.of(value).changes() : Map.of(axis, value);
  }

  private static Setting apply(Setting settings, Map<String, Setting> changes) {
    Setting changed = settings;
    for (Map.Entry<String, Setting> change : changes.entrySet()) {
      changed = Overrides.set(changed, change.getKey(), overriding(change.getValue()));
    }
    return changed;
  }

  private static Setting overriding(Setting value) {
    var origin = new Origin(value.origin().place(), value.origin().folder(), true);
    return value instanceof Setting.Keys keys
        ? new Setting.Keys(keys.entries(), origin)
        : value instanceof Setting.Items list
            ? new Setting.Items(list.items(), origin)
            : new Setting.Text(((Setting.Text) value).text(), origin);
  }

  /** Puts full paths into the swept values, as the saved scenario lies in another folder. */
  private void resolveAxes(List<Setting> scenarios) {
    int stride = scenarios.size();
    for (Map.Entry<String, List<Setting>> axis : axes.entrySet()) {
      stride /= axis.getValue().size();
      List<Setting> values = new ArrayList<>(axis.getValue());
      for (int i = 0; i < values.size(); i++) {
        Setting scenario = scenarios.get(i * stride);
        if (axis.getKey().equals(Variant.KEY) && values.get(i) instanceof Setting.Keys variant) {
          Map<String, Setting> entries = new LinkedHashMap<>(variant.entries());
          entries.replaceAll((key, value) -> withFullPath(key, value, scenario));
          values.set(i, new Setting.Keys(entries, variant.origin()));
        } else {
          values.set(i, withFullPath(axis.getKey(), values.get(i), scenario));
        }
      }
      axis.setValue(values);
    }
  }

  private static Setting withFullPath(String key, Setting value, Setting scenario) {
    return key.endsWith(".file")
        ? Overrides.get(scenario, key).orElse(value)
        : Overrides.get(scenario, key + ".file")
            .map(file -> Overrides.set(value, "file", file))
            .orElse(value);
  }

  private List<String> labels(int point) {
    List<String> labels = new ArrayList<>();
    int stride = axes.values().stream().mapToInt(List::size).reduce(1, (a, b) -> a * b);
    for (Map.Entry<String, List<Setting>> axis : axes.entrySet()) {
      stride /= axis.getValue().size();
      Setting value = axis.getValue().get(point / stride % axis.getValue().size());
      String label =
          axis.getKey().equals(Variant.KEY) ? Variant.of(value).label() : YamlWriter.line(value);
      labels.add(
          axis.getKey().endsWith(".file") ? withoutSharedFolder(label, axis.getValue()) : label);
    }
    return labels;
  }

  private static String withoutSharedFolder(String file, List<Setting> all) {
    for (Path folder = Path.of(file).getParent(); folder != null; folder = folder.getParent()) {
      Path candidate = folder;
      if (all.stream().allMatch(other -> Path.of(YamlWriter.line(other)).startsWith(candidate))) {
        return folder.relativize(Path.of(file)).toString();
      }
    }
    return file;
  }

  /**
   * The keys on which two points agree. The others are swept, or have defaults that depend on a
   * swept key.
   */
  private static Setting shared(Setting one, Setting other) {
    if (!(one instanceof Setting.Keys keys) || !(other instanceof Setting.Keys otherKeys)) {
      return one;
    }
    Map<String, Setting> entries = new LinkedHashMap<>();
    keys.entries()
        .forEach((key, value) -> {
          Setting rival = otherKeys.entries().get(key);
          if (rival != null
              && (!(value instanceof Setting.Text)
                  || YamlWriter.line(value).equals(YamlWriter.line(rival)))) {
            Setting both = shared(value, rival);
            if (!(both instanceof Setting.Keys nested && nested.entries().isEmpty())) {
              entries.put(key, both);
            }
          }
        });
    return new Setting.Keys(entries, one.origin());
  }

  /** The swept keys. */
  public List<String> keys() {
    return List.copyOf(axes.keySet());
  }

  /**
   * Whether the points are named variants with one scheduler each, which compete as schedulers
   * otherwise do.
   */
  public boolean comparesVariants() {
    return keys().equals(List.of(Variant.KEY))
        && points.size() > 1
        && points.stream().allMatch(point -> point.scenario().schedulers().size() == 1);
  }

  /** The combinations, with the last key changing fastest. */
  public List<Point> points() {
    return points;
  }

  /** A point as {@code key=value, key=value}. */
  public String describe(int point) {
    return IntStream.range(0, axes.size())
        .mapToObj(i -> keys().get(i) + "=" + points.get(point).values().get(i))
        .collect(Collectors.joining(", "));
  }

  /** The settings with the defaults filled in that all points share. */
  public Setting resolved() {
    return resolved;
  }

  /** The same, with the timeout that {@code auto} came to. */
  public Setting resolved(long timeout) {
    return Overrides.set(
        resolved, "agent.timeout", new Setting.Text(Time.format(timeout), resolved.origin()));
  }
}
