package opal.scenario.experiment;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import opal.net.input.InputException;
import opal.text.JsonObject;
import opal.text.JsonReader;
import opal.text.JsonValue;

/**
 * A saved run: one gzipped JSON object that names its fields and its {@code format_version}.
 * Numbers are exact, and gzip's checksum shows damage. A field that is absent reads as not known,
 * so a release may add fields without raising the version. {@link JsonMapping} gives the fields.
 */
final class RunCodec {
  private static final int VERSION = 2;
  private static final JsonMapping RESULT = JsonMapping.of(RunResult.class);
  private static final JsonMapping FAILURE = JsonMapping.of(RunFailure.class);

  private RunCodec() {}

  static byte[] encode(RunResult run) {
    return gzip(RESULT.writer().apply(run));
  }

  static byte[] encode(RunFailure failure) {
    return gzip(FAILURE.writer().apply(failure));
  }

  /**
   * The result in any format so far, unless the bytes are damaged. Refuses a later release's
   * format.
   */
  static Optional<RunResult> decode(byte[] bytes) {
    return isGzip(bytes)
        ? gunzip(bytes).map(RESULT.reader()).map(RunResult.class::cast)
        : PositionalRunFormat.decode(bytes);
  }

  /** Format 1 held only the cause, as text. */
  static RunFailure decodeFailure(byte[] bytes) {
    if (!isGzip(bytes)) {
      return new RunFailure(new String(bytes, UTF_8), true);
    }
    return gunzip(bytes)
        .map(FAILURE.reader())
        .map(RunFailure.class::cast)
        .orElse(new RunFailure("the record of its failure is damaged", true));
  }

  private static boolean isGzip(byte[] bytes) {
    return bytes.length > 1 && bytes[0] == 0x1f && bytes[1] == (byte) 0x8b;
  }

  private static byte[] gzip(Object fields) {
    JsonObject json = new JsonObject().put("format_version", VERSION).putAll((JsonObject) fields);
    var bytes = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(bytes)) {
      out.write(json.lossless().getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static Optional<JsonValue> gunzip(byte[] bytes) {
    String text;
    try (var in = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
      text = new String(in.readAllBytes(), UTF_8);
    } catch (IOException damaged) {
      return Optional.empty();
    }
    JsonValue json = JsonReader.parseOwn(text);
    if (!json.text("format_version").equals(Integer.toString(VERSION))) {
      throw new InputException(
          "the run is saved in format "
              + json.text("format_version")
              + ", by a later release of opal; use that release");
    }
    return Optional.of(json);
  }
}
