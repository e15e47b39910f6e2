package opal.scenario.config.yaml;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import opal.text.Limits;
import opal.text.Names;
import opal.text.decode.Cells;

/** Changes one value of a scenario, named by a dotted path such as {@code agent.budget}. */
public final class Overrides {
  private Overrides() {}

  /** Applies {@code KEY=VALUE}. A value that starts with a bracket, brace or quote is YAML. */
  public static Setting apply(Setting root, String assignment) {
    Origin origin = Origin.of("--set " + assignment, true);
    int equals = assignment.indexOf('=');
    if (equals < 1) {
      throw origin.error("expected KEY=VALUE, such as agent.budget=10000");
    }
    return set(
        root,
        assignment.substring(0, equals).strip(),
        value(assignment.substring(equals + 1), origin));
  }

  /** Reads a value as it is typed on a command line. */
  public static Setting value(String text, Origin origin) {
    String value = Cells.trim(text);
    return value.matches("(?s)[\\[{\"'].*")
        ? YamlReader.parse(value, line -> origin)
        : new Setting.Text(value, origin);
  }

  /**
   * Returns the tree with the value at the path. In a list, a step is an index or an item's name.
   */
  public static Setting set(Setting root, String path, Setting value) {
    List<String> steps = List.of(path.split("\\.", -1));
    if (steps.size() > Limits.DEPTH) {
      throw value.origin().error("the key has too many parts");
    }
    return set(root, steps, value);
  }

  private static Setting set(Setting node, List<String> path, Setting value) {
    if (path.isEmpty()) {
      return value;
    }
    if (node instanceof Setting.Items list) {
      return setItem(list, path, value);
    }
    if (node instanceof Setting.Text text && text.text().contains(",")) {
      return setItem(text.split(), path, value);
    }
    Setting.Keys keys =
        node instanceof Setting.Keys given ? given : Setting.Keys.none(value.origin());
    // A sweep and its variants may write several steps as one key. Each spelling takes the value,
    // as an older one would otherwise prevail.
    Setting.Keys changed = keys;
    boolean found = false;
    for (int steps = path.size(); steps > 0; steps--) {
      String key = String.join(".", path.subList(0, steps));
      if (keys.entries().containsKey(key) || (steps == 1 && !found)) {
        Setting child = keys.entries().getOrDefault(key, Setting.Keys.none(value.origin()));
        changed = changed.with(key, set(child, path.subList(steps, path.size()), value));
        found = true;
      }
    }
    return changed;
  }

  /** The value at a path of keys, if there is one. */
  public static Optional<Setting> get(Setting root, String path) {
    Optional<Setting> node = Optional.of(root);
    for (String step : path.split("\\.", -1)) {
      node =
          node.map(found -> found instanceof Setting.Keys keys ? keys.entries().get(step) : null);
    }
    return node;
  }

  private static Setting setItem(Setting.Items list, List<String> path, Setting value) {
    List<Setting> items = new ArrayList<>(list.items());
    boolean found = false;
    for (int i = 0; i < items.size(); i++) {
      boolean byIndex = path.get(0).equals(Integer.toString(i));
      if (byIndex || path.get(0).equals(name(items.get(i)))) {
        items.set(i, set(items.get(i), byIndex ? path.subList(1, path.size()) : path, value));
        found = true;
      }
    }
    if (!found) {
      throw value
          .origin()
          .error(
              Names.unknown(
                  "list item", path.get(0), list.items().stream().map(Overrides::name).toList()));
    }
    return new Setting.Items(items, list.origin());
  }

  private static String name(Setting item) {
    return item instanceof Setting.Keys keys
        ? keys.entries().keySet().stream().findFirst().orElse("")
        : YamlWriter.line(item);
  }
}
