package opal.scenario.live.serve;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import opal.text.Names;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;

/** Parses one line of the protocol. It builds no tree, as a run may have millions of outcomes. */
final class RequestParser {
  private static final JsonFactory FACTORY = new JsonFactory();
  private static final Map<String, List<String>> FIELDS =
      Map.of(
          "hello", List.of(),
          "next", List.of("now_ns", "count"),
          "outcomes", List.of("outcomes"),
          "finish", List.of());

  /** A double holds every whole number up to this. */
  private static final double EXACT = 0x1p53;

  private final JsonParser json;

  private RequestParser(JsonParser json) {
    this.json = json;
  }

  static Request parse(byte[] line, int length) {
    try (JsonParser json = FACTORY.createParser(ObjectReadContext.empty(), line, 0, length)) {
      return new RequestParser(json).request();
    } catch (BadRequest e) {
      return new Request.Invalid(String.valueOf(e.getMessage()));
    } catch (JacksonException _) {
      return new Request.Invalid("the line is not valid JSON");
    }
  }

  private Request request() {
    json.nextToken();
    expect(JsonToken.START_OBJECT, "a request must be a JSON object");
    Set<String> given = new HashSet<>();
    String type = "";
    long now = 0;
    long count = 0;
    List<Outcome> outcomes = List.of();
    for (String name = field(); name != null; name = field()) {
      if (!given.add(name)) {
        throw new BadRequest(Names.quote(name) + " is given twice");
      }
      switch (name) {
        case "type" -> {
          expect(JsonToken.VALUE_STRING, "type must be text");
          type = json.getString();
        }
        case "now_ns" -> now = whole(name);
        case "count" -> count = whole(name);
        case "outcomes" -> outcomes = outcomes();
        default -> json.skipChildren();
      }
    }
    if (json.nextToken() != null) {
      throw new BadRequest("a line must hold only one request");
    }
    checkFields(type, given);
    return switch (type) {
      case "hello" -> new Request.Hello();
      case "next" -> new Request.Next(now, count);
      case "outcomes" -> new Request.Outcomes(outcomes);
      default -> new Request.Finish();
    };
  }

  private static void checkFields(String type, Set<String> given) {
    List<String> needed = FIELDS.get(type);
    if (needed == null) {
      throw new BadRequest(
          type.isEmpty()
              ? "a request needs a type: hello, next, outcomes or finish"
              : Names.unknown("type", type, new TreeSet<>(FIELDS.keySet())));
    }
    if (!given.containsAll(needed)) {
      throw new BadRequest(type + " needs " + String.join(" and ", needed));
    }
  }

  private List<Outcome> outcomes() {
    expect(JsonToken.START_ARRAY, "outcomes must be a list");
    List<Outcome> outcomes = new ArrayList<>();
    while (json.nextToken() != JsonToken.END_ARRAY) {
      outcomes.add(outcome());
    }
    return outcomes;
  }

  private Outcome outcome() {
    expect(JsonToken.START_OBJECT, "an outcome must be a JSON object");
    OptionalLong seq = OptionalLong.empty();
    OptionalLong sent = OptionalLong.empty();
    List<OptionalLong> received = null;
    for (String name = field(); name != null; name = field()) {
      switch (name) {
        case "seq" -> seq = OptionalLong.of(whole(name));
        case "sent_ns" -> sent = OptionalLong.of(whole(name));
        case "received_ns" -> received = arrivals();
        default -> json.skipChildren();
      }
    }
    if (seq.isEmpty() || sent.isEmpty() || received == null) {
      throw new BadRequest("an outcome needs seq, sent_ns and received_ns");
    }
    return new Outcome(seq.getAsLong(), sent.getAsLong(), received);
  }

  private List<OptionalLong> arrivals() {
    expect(JsonToken.START_ARRAY, "received_ns must be a list, with a time or null for each route");
    List<OptionalLong> times = new ArrayList<>(1);
    while (json.nextToken() != JsonToken.END_ARRAY) {
      times.add(
          json.hasToken(JsonToken.VALUE_NULL)
              ? OptionalLong.empty()
              : OptionalLong.of(whole("received_ns")));
    }
    return times;
  }

  /** Moves to the next field's value and returns its name, or null at the end of the object. */
  private @Nullable String field() {
    String name = json.nextName();
    if (name != null) {
      json.nextToken();
    }
    return name;
  }

  /** Some languages write a whole number as 1e6 or 5.0. */
  private long whole(String name) {
    if (json.hasToken(JsonToken.VALUE_NUMBER_INT)
        && json.getNumberType() != JsonParser.NumberType.BIG_INTEGER) {
      return json.getLongValue();
    }
    if (json.hasToken(JsonToken.VALUE_NUMBER_FLOAT)) {
      double value = json.getDoubleValue();
      if (value == Math.rint(value) && Math.abs(value) <= EXACT) {
        return (long) value;
      }
    }
    throw new BadRequest(
        name + " must be a whole number of up to 63 bits, not " + Names.quote(json.getString()));
  }

  private void expect(JsonToken token, String otherwise) {
    if (!json.hasToken(token)) {
      throw new BadRequest(otherwise);
    }
  }
}
