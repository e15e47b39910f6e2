package opal.text;

import java.io.StringWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.PrettyPrinter;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.util.DefaultIndenter;
import tools.jackson.core.util.DefaultPrettyPrinter;
import tools.jackson.core.util.Separators;

/**
 * A JSON object under construction. Numbers are written as in the tables, and one that does not
 * exist is null.
 */
public final class JsonObject {
  private static final JsonFactory FACTORY = new JsonFactory();

  private final Map<String, Object> fields = new LinkedHashMap<>();

  /** Sets a field to text, a number, a boolean, an object or a list of those. */
  public JsonObject put(String name, Object value) {
    fields.put(name, value);
    return this;
  }

  /** Sets every field of another object. */
  public JsonObject putAll(JsonObject other) {
    fields.putAll(other.fields);
    return this;
  }

  private static void write(JsonGenerator out, Object value, boolean lossless) {
    switch (value) {
      case JsonObject object -> {
        out.writeStartObject();
        for (Map.Entry<String, Object> field : object.fields.entrySet()) {
          out.writeName(field.getKey());
          write(out, field.getValue(), lossless);
        }
        out.writeEndObject();
      }
      case List<?> list -> {
        out.writeStartArray();
        for (Object item : list) {
          write(out, item, lossless);
        }
        out.writeEndArray();
      }
      case Double number when lossless -> out.writeNumber(number);
      case Double number ->
          out.writeNumber(Double.isFinite(number) ? Numbers.exact(number) : "null");
      case Number number -> out.writeNumber(number.toString());
      case String text -> out.writeString(text);
      case Boolean truth -> out.writeBoolean(truth);
      case null -> out.writeNull();
      default -> throw new IllegalArgumentException("JSON cannot hold a " + value.getClass());
    }
  }

  /** The indented text. */
  @Override
  public String toString() {
    return text(true, false) + "\n";
  }

  /** The text on one line. */
  public String line() {
    return text(false, false);
  }

  /**
   * The text on one line, with every digit of each number. NaN and the infinities are written as
   * text.
   */
  public String lossless() {
    return text(false, true);
  }

  private String text(boolean indented, boolean lossless) {
    var text = new StringWriter();
    try (JsonGenerator out =
        FACTORY.createGenerator(indented ? new Indented() : ObjectWriteContext.empty(), text)) {
      write(out, this, lossless);
    }
    return text.toString();
  }

  private static final class Indented extends ObjectWriteContext.Base {
    @Override
    public PrettyPrinter getPrettyPrinter() {
      return new DefaultPrettyPrinter(
              Separators.createDefaultInstance()
                  .withObjectNameValueSpacing(Separators.Spacing.AFTER))
          .withObjectIndenter(new DefaultIndenter("  ", "\n"));
    }
  }
}
