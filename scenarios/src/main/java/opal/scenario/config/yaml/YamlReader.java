package opal.scenario.config.yaml;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import opal.net.input.Notices;
import opal.net.input.TextFile;
import opal.text.Limits;
import opal.text.Names;
import opal.text.decode.Cells;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.events.SequenceStartEvent;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/**
 * Builds settings from YAML's parse events. Every scalar stays text, and no tag makes an object.
 */
public final class YamlReader {
  /** The key that merges other mappings into its own. */
  static final String MERGE = "<<";

  private static final int MOST_CHARACTERS = 1 << 20;
  private static final int MOST_VALUES = 200_000;

  private record Anchored(Setting setting, long values, int levels) {}

  private final Iterator<Event> events;
  private final IntFunction<Origin> origins;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private long values;
  private int lastLine = 1;

  /** The deepest level reached within the value being read, with aliases expanded. */
  private int deepest;

  private YamlReader(String text, IntFunction<Origin> origins) {
    this.origins = origins;
    // The parser fails on a surrogate pair that straddles the end of its buffer.
    LoadSettings settings = LoadSettings.builder().setBufferSize(text.length() + 1).build();
    events = new ParserImpl(settings, new StreamReader(settings, text));
  }

  /** Reads a file. */
  public static Setting read(Path path, Notices notices) {
    try (TextFile file = TextFile.open(path, notices)) {
      Path folder = path.resolveSibling("");
      return parse(
          file.text(MOST_CHARACTERS), line -> new Origin(path + ":" + line, folder, false));
    }
  }

  /** Parses text, given the origin of each line. */
  public static Setting parse(String text, IntFunction<Origin> origins) {
    try {
      return new YamlReader(text.replace('\u00a0', ' '), origins).document();
    } catch (MarkedYamlEngineException e) {
      String opened =
          e.getContextMark()
              .map(mark -> " (" + e.getContext() + " from line " + (mark.getLine() + 1) + ")")
              .orElse("");
      throw origins
          .apply(e.getProblemMark().map(mark -> mark.getLine() + 1).orElse(1))
          .error("not valid YAML: " + e.getProblem() + opened);
    } catch (YamlEngineException e) {
      throw origins.apply(1).error("not valid YAML: " + e.getMessage());
    }
  }

  private Setting document() {
    try {
      return onlyDocument();
    } catch (NumberFormatException e) {
      // The parser lets this through for an escape that is cut off or too large.
      throw origins.apply(lastLine).error("not valid YAML: an escape names no character");
    }
  }

  private Setting onlyDocument() {
    Setting root = null;
    while (events.hasNext()) {
      Event event = events.next();
      Setting next = event instanceof NodeEvent ? value(event, origin(event), 0) : null;
      if (next != null && !(next instanceof Setting.Text text && text.text().isEmpty())) {
        if (root != null) {
          throw origin(event).error("a second YAML document; a file holds one scenario");
        }
        root = next;
      }
    }
    return root == null ? Setting.Keys.none(origins.apply(1)) : root;
  }

  private Origin origin(Event event) {
    lastLine = event.getStartMark().map(mark -> mark.getLine() + 1).orElse(1);
    return origins.apply(lastLine);
  }

  private Setting value(Event event, Origin origin, int depth) {
    long before = values;
    if (event instanceof AliasEvent alias) {
      Anchored anchored = anchors.get(alias.getAlias().getValue());
      if (anchored == null) {
        throw origin.error("the alias *" + alias.getAlias() + " has no anchor above it");
      }
      count(anchored.values, depth + anchored.levels, origin);
      return anchored.setting;
    }
    int deepestOutside = deepest;
    deepest = depth;
    count(1, depth, origin);
    Setting setting;
    if (event instanceof ScalarEvent scalar) {
      if (scalar
          .getValue()
          .codePoints()
          .anyMatch(c -> Character.getType(c) == Character.SURROGATE)) {
        throw origin.error("not valid YAML: an escape names half of a character");
      }
      setting =
          new Setting.Text(
              scalar.isPlain() && isNull(scalar.getValue()) ? "" : Cells.trim(scalar.getValue()),
              origin);
    } else {
      setting =
          event instanceof SequenceStartEvent ? items(origin, depth + 1) : keys(origin, depth + 1);
    }
    ((NodeEvent) event)
        .getAnchor()
        .ifPresent(anchor ->
            anchors.put(
                anchor.getValue(), new Anchored(setting, values - before, deepest - depth)));
    deepest = Math.max(deepest, deepestOutside);
    return setting;
  }

  static boolean isNull(String plain) {
    return plain.equals("~") || plain.equalsIgnoreCase("null");
  }

  private void count(long more, int depth, Origin origin) {
    values += more;
    deepest = Math.max(deepest, depth);
    Limits.check(origin.place(), depth, Limits.DEPTH, "levels of nesting");
    Limits.check(origin.place(), values, MOST_VALUES, "values, with aliases expanded");
  }

  private Setting items(Origin origin, int depth) {
    List<Setting> items = new ArrayList<>();
    for (Event event = events.next();
        !(event instanceof CollectionEndEvent);
        event = events.next()) {
      items.add(value(event, origin(event), depth));
    }
    return new Setting.Items(items, origin);
  }

  private Setting keys(Origin origin, int depth) {
    Map<String, Setting> entries = new LinkedHashMap<>();
    Set<String> given = new HashSet<>();
    for (Event event = events.next();
        !(event instanceof CollectionEndEvent);
        event = events.next()) {
      Origin place = origin(event);
      if (!(value(event, place, depth) instanceof Setting.Text key)) {
        throw place.error("a key must be plain text");
      }
      Setting value = value(events.next(), place, depth);
      if (event instanceof ScalarEvent scalar && scalar.isPlain() && key.text().equals(MERGE)) {
        merge(value, entries, place);
      } else if (given.add(key.text())) {
        entries.put(key.text(), value);
      } else {
        throw place.error("the key " + Names.quote(key.text()) + " is given twice");
      }
    }
    return new Setting.Keys(entries, origin);
  }

  /** A mapping's own keys prevail over merged ones, and those merged first over later ones. */
  private static void merge(Setting value, Map<String, Setting> entries, Origin place) {
    for (Setting part : value instanceof Setting.Items list ? list.items() : List.of(value)) {
      if (!(part instanceof Setting.Keys keys)) {
        throw place.error("<< merges keys, as in <<: *name, or a list of such aliases");
      }
      keys.entries().forEach(entries::putIfAbsent);
    }
  }
}
