package opal.text;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import opal.net.input.InputException;
import opal.net.input.TextFile;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** Reads JSON objects as {@link JsonValue}s, within limits that a small heap can hold. */
public final class JsonReader {
  private static final int MOST_VALUES = 600_000;

  /** Python writes NaN, and people leave comments and trailing commas. */
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(
              JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
              JsonReadFeature.ALLOW_TRAILING_COMMA,
              JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(Limits.DEPTH)
                  .maxStringLength(Limits.LINE)
                  .build())
          .build();

  private final JsonParser parser;
  private final Predicate<String> wanted;
  private final boolean limited;
  private int values;
  private long characters;

  private JsonReader(JsonParser parser, Predicate<String> wanted, boolean limited) {
    this.limited = limited;
    this.parser = parser;
    this.wanted = wanted;
  }

  /** Reads one object, or throws {@link InputException}. */
  public static JsonValue parse(String text) {
    return parse(text, true);
  }

  /** Reads an object that the product wrote, which may hold any number of values. */
  public static JsonValue parseOwn(String text) {
    return parse(text, false);
  }

  private static JsonValue parse(String text, boolean limited) {
    try (JsonParser parser = FACTORY.createParser(ObjectReadContext.empty(), text)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw new InputException("not a JSON object");
      }
      return new JsonReader(parser, name -> true, limited).value();
    } catch (JacksonException _) {
      throw new InputException("not valid JSON");
    }
  }

  /** Whether a file's first character, after any comment, is one of these. */
  public static boolean startsWith(TextFile file, String brackets) {
    return Lines.head(file).stream()
        .filter(line -> !line.startsWith("//"))
        .limit(1)
        .anyMatch(line -> brackets.indexOf(line.charAt(0)) >= 0);
  }

  /** Streams a file's top-level values, keeping only the wanted fields at any depth. */
  public static void read(TextFile file, Predicate<String> wanted, Consumer<JsonValue> each) {
    try (JsonParser parser = FACTORY.createParser(ObjectReadContext.empty(), file.reader())) {
      while (parser.nextToken() != null) {
        each.accept(new JsonReader(parser, wanted, true).value());
      }
    } catch (JacksonIOException e) {
      throw file.failure(requireNonNull(e.getCause()));
    } catch (JacksonException e) {
      String cause =
          e.getOriginalMessage()
              .replaceAll("(?s)\\s*\\((start marker|for \\w+ starting) at.*|, from `.*`", "");
      throw new InputException(
          file.name() + (e.getLocation() == null ? "" : ":" + e.getLocation().getLineNr()),
          "not valid JSON: " + cause);
    }
  }

  private JsonValue value() {
    Limits.check(limited ? ++values : 0, MOST_VALUES, "JSON values");
    JsonToken token = parser.currentToken();
    int line = parser.currentTokenLocation().getLineNr();
    if (token == JsonToken.START_ARRAY) {
      List<JsonValue> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(value());
      }
      return new JsonValue(JsonValue.Kind.LIST, "", items, Map.of(), line);
    }
    if (token == JsonToken.START_OBJECT) {
      Map<String, JsonValue> fields = new LinkedHashMap<>(4);
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        String name = parser.currentName();
        parser.nextToken();
        if (wanted.test(name)) {
          fields.put(name, value());
        } else {
          parser.skipChildren();
        }
      }
      return new JsonValue(JsonValue.Kind.OBJECT, "", List.of(), fields, line);
    }
    characters += !limited ? 0 : parser.getStringLength();
    Limits.check(characters, 16L * Limits.LINE, "characters of JSON values");
    JsonValue.Kind kind =
        token.isNumeric()
            ? JsonValue.Kind.NUMBER
            : token.isBoolean() ? JsonValue.Kind.BOOLEAN : JsonValue.Kind.TEXT;
    return token == JsonToken.VALUE_NULL || (token.isNumeric() && parser.getString().equals("NaN"))
        ? JsonValue.ABSENT
        : new JsonValue(kind, parser.getString(), List.of(), Map.of(), line);
  }
}
