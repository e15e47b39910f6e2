package opal.scenario.config;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import opal.scenario.config.yaml.Setting;
import opal.text.Names;

/**
 * One value of the sweep's key {@code variant}: a label, and several keys that change together.
 *
 * @param label its name in the results
 * @param changes the values by their dotted paths
 */
record Variant(String label, Map<String, Setting> changes) {
  /** The swept key whose values are variants. */
  static final String KEY = "variant";

  private static final String LABEL = "label";
  private static final int MOST = 20;

  /** Reads one item of the list, or throws {@code InputException}. */
  static Variant of(Setting item) {
    if (!(item instanceof Setting.Keys keys)
        || !(keys.entries().get(LABEL) instanceof Setting.Text label)
        || label.text().isEmpty()
        || keys.entries().size() < 2) {
      throw item.origin()
          .error(
              "sweep.variant: expected a label and the keys to change, such as {label: short,"
                  + " agent.budget: 1000}");
    }
    Map<String, Setting> changes = new LinkedHashMap<>(keys.entries());
    changes.remove(LABEL);
    return new Variant(label.text(), changes);
  }

  /**
   * Checks a list of variants. All must set the same keys, since the saved scenario holds only what
   * its points share.
   *
   * @return the keys that they set
   */
  static Set<String> keysOf(List<Setting> items) {
    if (items.size() > MOST) {
      throw items
          .get(MOST)
          .origin()
          .error("sweep.variant: more than the limit of " + MOST + " variants");
    }
    Set<String> keys = of(items.get(0)).changes.keySet();
    Set<String> labels = new HashSet<>();
    for (Setting item : items) {
      Variant variant = of(item);
      if (!labels.add(variant.label)) {
        throw item.origin()
            .error("sweep.variant: the label " + Names.quote(variant.label) + " is given twice");
      }
      if (variant.changes.keySet().stream().anyMatch(key -> key.matches("sweep\\b.*"))) {
        throw item.origin().error("sweep.variant: a variant cannot change the sweep");
      }
      if (!variant.changes.keySet().equals(keys)) {
        throw item.origin()
            .error(
                "sweep.variant: every variant must set the same keys as the first: "
                    + String.join(", ", keys));
      }
    }
    return keys;
  }
}
