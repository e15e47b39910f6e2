package opal.scenario.config;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** An immutable part of a scenario, parsed but not yet checked. */
public sealed interface Setting {
  Origin origin();

  /** A single value, as its text. Empty text stands for no value. */
  record Text(String text, Origin origin) implements Setting {}

  /** A list. */
  record Items(List<Setting> items, Origin origin) implements Setting {}

  /** Keys with their values, in order. */
  record Keys(Map<String, Setting> entries, Origin origin) implements Setting {
    /** No keys. */
    public static Keys none(Origin origin) {
      return new Keys(Map.of(), origin);
    }

    /** A copy in which the key has this value. */
    public Keys with(String key, Setting value) {
      Map<String, Setting> changed = new LinkedHashMap<>(entries);
      changed.put(key, value);
      return new Keys(changed, origin);
    }
  }
}
