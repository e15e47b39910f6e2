package opal.scenario.config.yaml;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import opal.sim.Time;

/** An immutable part of a scenario, parsed but not yet checked. */
public sealed interface Setting {
  Origin origin();

  /** The setting for text, a number, a duration, an enum's constant, or a list or map of those. */
  static Setting of(Object value, Origin origin) {
    if (value instanceof List<?> list) {
      return new Items(list.stream().map(item -> of(item, origin)).toList(), origin);
    }
    if (value instanceof Map<?, ?> map) {
      // Map.of has no fixed order, and results must not depend on one.
      Map<String, Setting> entries =
          map instanceof LinkedHashMap ? new LinkedHashMap<>() : new TreeMap<>();
      map.forEach((key, item) -> entries.put(key.toString(), of(item, origin)));
      return new Keys(entries, origin);
    }
    String text =
        value instanceof Duration time
            ? Time.format(time.toNanos())
            : value instanceof Enum<?> constant
                ? Values.word(constant)
                : value instanceof Double number && Double.isFinite(number)
                    ? Values.plain(number)
                    : value.toString();
    return new Text(text, origin);
  }

  /** A copy in which the value of every key {@code file} is changed. */
  default Setting mapFiles(UnaryOperator<String> change) {
    return mapFiles(this, false, change);
  }

  private static Setting mapFiles(Setting setting, boolean isFile, UnaryOperator<String> change) {
    if (setting instanceof Items list) {
      return new Items(
          list.items.stream().map(item -> mapFiles(item, isFile, change)).toList(), list.origin);
    }
    if (setting instanceof Keys keys) {
      Map<String, Setting> entries = new LinkedHashMap<>();
      keys.entries.forEach((key, value) ->
          entries.put(
              key,
              List.of(
                          "schedulers",
                          "routes",
                          "error_model",
                          "discipline",
                          "applications",
                          "congestion",
                          "clocks")
                      .contains(key)
                  ? value
                  : mapFiles(
                      value,
                      key.equals("file") || key.matches("(network|probes)\\.file"),
                      change)));
      return new Keys(entries, keys.origin);
    }
    return isFile ? new Text(change.apply(((Text) setting).text), setting.origin()) : setting;
  }

  /**
   * A single value, as its text. Empty text stands for no value.
   *
   * @param isDefault whether the key that it was read for has the same text as its default
   */
  record Text(String text, Origin origin, boolean isDefault) implements Setting {
    /** A value that has not been read yet. */
    public Text(String text, Origin origin) {
      this(text, origin, false);
    }

    /** The list of its parts between commas. */
    Items split() {
      return new Items(
          Stream.of(text.split(",", -1))
              .<Setting>map(item -> new Text(item.strip(), origin))
              .toList(),
          origin);
    }
  }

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
