package opal.scenario.config.yaml;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import opal.agent.schedule.Options;
import opal.net.input.InputException;
import opal.net.packet.ErrorModelType;
import opal.sim.Time;
import opal.text.Names;
import opal.text.Units;
import org.jspecify.annotations.Nullable;

/**
 * Reads the keys of one mapping. Reading a key declares it, with its type, default and help, and
 * records the value in force. {@link #finish} refuses every key that was not read, so a key that is
 * accepted has an effect.
 */
public final class Section implements Options, ErrorModelType.Options {
  /** A key as it was declared. */
  public record Declared(String key, String fallback, String help) {}

  private final String path;
  private final Origin origin;
  private final Map<String, Setting> given = new LinkedHashMap<>();
  private final Map<String, Declared> declared = new LinkedHashMap<>();
  private final Map<String, Supplier<Setting>> resolved = new LinkedHashMap<>();
  private final List<Section> children = new ArrayList<>();

  /** Reads a mapping whose keys are named in messages with the path before them. */
  public Section(String path, Setting setting) {
    this.path = path;
    origin = setting.origin();
    if (setting instanceof Setting.Keys keys) {
      given.putAll(keys.entries());
    } else if (!isEmpty(setting)) {
      throw origin.error(
          (path.isEmpty() ? "a scenario" : path)
              + " must be keys with values, not "
              + Names.quote(YamlWriter.line(setting)));
    }
  }

  private static boolean isEmpty(@Nullable Setting setting) {
    return setting == null || (setting instanceof Setting.Text text && text.text().isEmpty());
  }

  /** Whether the key has a value. */
  public boolean has(String key) {
    return !isEmpty(given.get(key));
  }

  /** The keys that are given. */
  public List<String> keys() {
    return List.copyOf(given.keySet());
  }

  /** Where a key was written or, if it was not, where this section was. */
  public Origin origin(String key) {
    return given.containsKey(key) ? given.get(key).origin() : origin;
  }

  /** A key's place and full name, to stand before a cause. */
  public String place(String key) {
    return origin(key).place() + ": " + name(key);
  }

  /** The place of a part of a key's value, with the key's full name. */
  public String place(String key, Setting part) {
    return part.origin().place() + ": " + name(key);
  }

  /** The {@link #place} of each key that has been read. */
  public Map<String, String> places() {
    return declared.keySet().stream()
        .collect(Collectors.toUnmodifiableMap(key -> key, this::place));
  }

  /** An error in a key's value. */
  public InputException error(String key, String cause) {
    return new InputException(place(key), cause);
  }

  private String name(String key) {
    return path.isEmpty() ? key : key.isEmpty() ? path : path + "." + key;
  }

  /** A value of any shape. An empty fallback means that there is no default. */
  public Optional<Setting> setting(String key, String fallback, String help) {
    declared.put(key, new Declared(name(key), fallback, help));
    Optional<Setting> value =
        has(key)
            ? Optional.ofNullable(given.get(key))
            : fallback.isEmpty()
                ? Optional.empty()
                : Optional.of(Overrides.value(fallback, origin));
    value.ifPresent(found -> resolved.put(key, () -> marked(found, fallback)));
    return value;
  }

  private static Setting marked(Setting value, String fallback) {
    return value instanceof Setting.Text text && text.text().equals(fallback)
        ? new Setting.Text(fallback, text.origin(), true)
        : value;
  }

  /** A single value that may be left out. */
  public <T> Optional<T> optional(String key, Function<String, T> parser, String help) {
    return setting(key, "", help).map(value -> parse(key, value, parser));
  }

  /** A single value with a default. */
  public <T> T value(String key, Function<String, T> parser, String fallback, String help) {
    return parse(key, setting(key, fallback, help).orElseThrow(() -> missing(key, help)), parser);
  }

  /** A single value that must be given. */
  public <T> T required(String key, Function<String, T> parser, String help) {
    return value(key, parser, "", help);
  }

  /** A single value for which a word such as {@code auto} or {@code none} may stand. */
  public <T> Optional<T> unless(
      String key, String word, Function<String, T> parser, String fallback, String help) {
    return value(
        key,
        text -> text.equals(word) ? Optional.<T>empty() : Optional.of(parser.apply(text)),
        fallback,
        help);
  }

  /** Parses a part of a key's value. */
  public <T> T parse(String key, Setting value, Function<String, T> parser) {
    String place = place(key, value);
    if (value instanceof Setting.Text text) {
      return InputException.within(place, () -> parser.apply(text.text()));
    }
    throw new InputException(
        place, "expected a single value, not " + Names.quote(YamlWriter.line(value)));
  }

  /** A file's path, relative to where the key was written. It is recorded in full. */
  public Optional<Path> file(String key, String help) {
    Optional<Path> file =
        optional(
            key,
            text -> {
              try {
                Path plain = origin(key).folder().resolve(text);
                Path fromWindows = origin(key).folder().resolve(text.replace('\\', '/'));
                if (!Files.exists(plain) && !Files.exists(fromWindows)) {
                  throw new InputException("there is no file " + plain);
                }
                return Files.exists(plain) ? plain : fromWindows;
              } catch (InvalidPathException e) {
                throw new InputException("not a valid path: " + e.getReason());
              }
            },
            help);
    file.ifPresent(found -> record(key, found.toAbsolutePath().toString()));
    return file;
  }

  /** A list. A single value is split at its commas. */
  public List<Setting> list(String key, String fallback, String help) {
    return setting(key, fallback, help)
        .map(value -> {
          if (value instanceof Setting.Text text) {
            return text.split().items();
          }
          return value instanceof Setting.Items list ? list.items() : List.of(value);
        })
        .orElse(List.of());
  }

  /** A nested mapping, which is empty if it is left out. */
  public Section section(String key, String help) {
    Section child = child(key, setting(key, "", help).orElse(Setting.Keys.none(origin)));
    resolved.put(key, child::resolved);
    return child;
  }

  /** A list of mappings, each read in the same way. */
  public <T> List<T> sections(String key, Function<Section, T> reader, String help) {
    List<Section> items = list(key, "", help).stream().map(item -> child(key, item)).toList();
    if (!items.isEmpty()) {
      record(
          key,
          () ->
              new Setting.Items(
                  items.stream().<Setting>map(Section::resolved).toList(), origin(key)));
    }
    return items.stream().map(reader).toList();
  }

  /** A mapping found inside a key's value. It is finished with this one, but not recorded. */
  public Section child(String key, Setting value) {
    var child = new Section(name(key), value);
    children.add(child);
    return child;
  }

  /**
   * Of two ways to say one thing, drops the scenario's if only the other was given as an override.
   */
  public void either(List<String> one, List<String> other) {
    boolean oneOverrides = one.stream().anyMatch(key -> has(key) && origin(key).override());
    boolean otherOverrides = other.stream().anyMatch(key -> has(key) && origin(key).override());
    if (oneOverrides != otherOverrides) {
      (oneOverrides ? other : one).forEach(given::remove);
    }
    one.stream()
        .filter(this::has)
        .forEach(key ->
            other.forEach(rival ->
                refuse(rival, "it cannot stand beside " + name(key) + "; keep one of them")));
  }

  /** Refuses a key, if it is given, that would have no effect. */
  public void refuse(String key, String why) {
    if (has(key)) {
      throw error(key, why);
    }
  }

  /**
   * The error for a missing key. A near miss is reported as the typing error that it probably is.
   */
  public InputException missing(String key, String help) {
    return given.keySet().stream()
        .filter(other -> !declared.containsKey(other) && Names.distance(key, other) <= 2)
        .findFirst()
        .map(typo -> origin(typo).error(Names.unknown("key", name(typo), List.of(name(key)))))
        .orElse(origin.error(name(key) + " is missing: " + help));
  }

  /** Records another value for a key than the one that was read. */
  public void record(String key, String text) {
    record(key, () -> new Setting.Text(text, origin(key)));
  }

  /** Records a value that is worked out when {@link #resolved} is called. */
  public void record(String key, Supplier<Setting> value) {
    resolved.put(key, value);
  }

  /** Refuses the first key, here or below, that was not read. */
  public void finish() {
    for (String key : given.keySet()) {
      if (!declared.containsKey(key)) {
        throw origin(key)
            .error(
                (path.isEmpty() ? "" : path + ": ") + Names.unknown("key", key, declared.keySet()));
      }
    }
    children.forEach(Section::finish);
  }

  /** The values in force, defaults included. */
  public Setting.Keys resolved() {
    Map<String, Setting> entries = new LinkedHashMap<>();
    resolved.forEach((key, value) -> entries.put(key, value.get()));
    return new Setting.Keys(entries, origin);
  }

  /** The keys read here. */
  public List<Declared> declared() {
    return List.copyOf(declared.values());
  }

  @Override
  public double number(String name, double fallback, String help) {
    return value(name, Units::number, Values.plain(fallback), help);
  }

  @Override
  public double fraction(String name, double fallback, String help) {
    return value(name, Units::fraction, Values.plain(fallback), help);
  }

  @Override
  public long count(String name, long fallback, String help) {
    return value(
        name, fallback == 0 ? Units::count : Values::positive, Long.toString(fallback), help);
  }

  @Override
  public OptionalLong count(String name, String help) {
    return unless(name, "auto", Values::positive, "auto", help)
        .map(OptionalLong::of)
        .orElse(OptionalLong.empty());
  }

  @Override
  public long time(String name, long fallback, String help) {
    return value(name, fallback == 0 ? Units::time : Values::duration, Time.format(fallback), help);
  }

  @Override
  public String text(String name, String fallback, String help) {
    return setting(name, fallback, help).map(YamlWriter::line).orElse("");
  }
}
