package opal.scenario.experiment;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import opal.agent.analysis.Misfit;
import opal.agent.model.Assessment;
import opal.agent.model.RouteResidual;
import opal.agent.model.SharedValue;
import opal.agent.model.Steadiness;
import opal.net.input.InputException;
import opal.net.route.Route;
import opal.scenario.config.yaml.Values;
import opal.text.JsonObject;
import opal.text.JsonReader;
import opal.text.JsonValue;

/**
 * A saved run: one gzipped JSON object that names its fields and its {@code format_version}.
 * Numbers are exact, and gzip's checksum shows damage. A field that is absent reads as not known,
 * so a release may add fields without raising the version.
 */
final class RunCodec {
  private static final int VERSION = 2;

  private RunCodec() {}

  static byte[] encode(RunResult run) {
    JsonObject json =
        header()
            .put("checkpoints", run.checkpoints().stream().map(RunCodec::json).toList())
            .put("budget_ratio", run.budgetRatio())
            .put("error_bound", run.errorBound())
            .put("late", run.late())
            .put("imprecise", run.imprecise())
            .put("coverage", run.coverage())
            .put("misfit", run.misfit())
            .put("reactions", run.reactions().stream().map(RunCodec::json).toList());
    run.dependence()
        .ifPresent(
            misfit ->
                json.put(
                    "dependence",
                    new JsonObject()
                        .put("link", misfit.link())
                        .put("too_narrow_by", misfit.factor())));
    run.faults().ifPresent(score -> json.put("faults", FaultCodec.json(score)));
    run.detail().ifPresent(detail -> json.put("detail", json(detail)));
    run.rerouted()
        .ifPresent(
            rerouted ->
                json.put("rerouted", rerouted.probes()).put("set_aside", rerouted.setAside()));
    if (!run.estimates().isEmpty()) {
      json.put("estimates", run.estimates().stream().map(LinkCodec::json).toList());
    }
    return gzip(json);
  }

  static byte[] encode(RunFailure failure) {
    return gzip(header().put("cause", failure.cause()).put("started", failure.started()));
  }

  /**
   * The result in any format so far, unless the bytes are damaged. Refuses a later release's
   * format.
   */
  static Optional<RunResult> decode(byte[] bytes) {
    return isGzip(bytes) ? gunzip(bytes).map(RunCodec::result) : PositionalRunFormat.decode(bytes);
  }

  /** Format 1 held only the cause, as text. */
  static RunFailure decodeFailure(byte[] bytes) {
    if (!isGzip(bytes)) {
      return new RunFailure(new String(bytes, UTF_8), true);
    }
    return gunzip(bytes)
        .map(json -> new RunFailure(json.text("cause"), flag(json, "started")))
        .orElse(new RunFailure("the record of its failure is damaged", true));
  }

  private static JsonObject header() {
    return new JsonObject().put("format_version", VERSION);
  }

  private static RunResult result(JsonValue json) {
    JsonValue dependence = json.get("dependence");
    return new RunResult(
        list(json.get("checkpoints"), RunCodec::checkpoint),
        number(json, "budget_ratio"),
        number(json, "error_bound"),
        Long.parseLong(json.text("late")),
        flag(json, "imprecise"),
        number(json, "coverage"),
        json.has("dependence")
            ? Optional.of(
                new Steadiness.Misfit(
                    (int) number(dependence, "link"), number(dependence, "too_narrow_by")))
            : Optional.empty(),
        flag(json, "misfit"),
        list(json.get("reactions"), RunCodec::reaction),
        json.has("faults") ? Optional.of(FaultCodec.score(json.get("faults"))) : Optional.empty(),
        json.has("detail") ? Optional.of(detail(json.get("detail"))) : Optional.empty(),
        list(json.get("estimates"), LinkCodec::keptEstimate),
        json.has("rerouted")
            ? Optional.of(
                new RunResult.Rerouted(
                    Long.parseLong(json.text("rerouted")), Long.parseLong(json.text("set_aside"))))
            : Optional.empty());
  }

  private static JsonObject json(Checkpoint point) {
    var metrics = new JsonObject();
    point.metrics().forEach(metrics::put);
    return new JsonObject()
        .put("probes", point.probes())
        .put("time_s", point.seconds())
        .put("mse", point.mse())
        .put("criterion", point.criterion())
        .put("optimum", point.optimum())
        .put("actual_distance", point.actualDistance())
        .put("estimated_distance", point.estimatedDistance())
        .put("designed", point.designed())
        .put("metrics", metrics);
  }

  private static Checkpoint checkpoint(JsonValue json) {
    Map<String, Double> metrics = new LinkedHashMap<>();
    json.get("metrics")
        .fields()
        .forEach((column, value) -> metrics.put(column, Double.valueOf(value.text())));
    return new Checkpoint(
        Long.parseLong(json.text("probes")),
        number(json, "time_s"),
        number(json, "mse"),
        number(json, "criterion"),
        number(json, "optimum"),
        number(json, "actual_distance"),
        number(json, "estimated_distance"),
        !json.text("designed").equals("false"),
        metrics);
  }

  private static JsonObject json(RunResult.Reaction reaction) {
    return new JsonObject()
        .put("time_s", reaction.seconds())
        .put("link", reaction.link())
        .put("before", reaction.before())
        .put("after", reaction.after())
        .put("noticed_after_s", reaction.noticedAfter());
  }

  private static RunResult.Reaction reaction(JsonValue json) {
    return new RunResult.Reaction(
        number(json, "time_s"),
        (int) number(json, "link"),
        number(json, "before"),
        number(json, "after"),
        number(json, "noticed_after_s"));
  }

  private static JsonObject json(RunResult.Detail detail) {
    JsonObject json =
        new JsonObject()
            .put("estimates", detail.assessment().links().stream().map(LinkCodec::json).toList())
            .put("confounded", detail.assessment().confounded())
            .put("truth", detail.links().stream().map(LinkCodec::json).toList())
            .put("directions", detail.directions().stream().map(LinkCodec::json).toList())
            .put("shares", detail.shares())
            .put("shared", detail.shared().stream().map(RunCodec::json).toList())
            .put("one_way", detail.oneWay().stream().map(Route::nodes).toList());
    detail.misfit().ifPresent(misfit -> json.put("misfit", json(misfit)));
    if (detail.sampledVariances()) {
      json.put("sampled_variances", true);
    }
    return json;
  }

  private static RunResult.Detail detail(JsonValue json) {
    return new RunResult.Detail(
        new Assessment(
            list(json.get("estimates"), LinkCodec::estimate),
            list(json.get("confounded"), RunCodec::indices)),
        list(json.get("truth"), LinkCodec::truth),
        list(json.get("shares"), share -> Double.valueOf(share.text())),
        list(json.get("shared"), RunCodec::shared),
        json.has("misfit") ? Optional.of(misfit(json.get("misfit"))) : Optional.empty(),
        list(json.get("one_way"), nodes -> new Route(list(nodes, JsonValue::text))),
        list(json.get("directions"), LinkCodec::direction),
        json.has("sampled_variances"));
  }

  private static JsonObject json(SharedValue shared) {
    return new JsonObject()
        .put("links", shared.links())
        .put("together", LinkCodec.json(shared.together()))
        .put("least", shared.least());
  }

  private static SharedValue shared(JsonValue json) {
    return new SharedValue(
        indices(json.get("links")),
        LinkCodec.estimate(json.get("together")),
        number(json, "least"));
  }

  private static JsonObject json(Misfit misfit) {
    return new JsonObject()
        .put("routes", misfit.routes().stream().map(RunCodec::json).toList())
        .put("cause", Values.word(misfit.cause()))
        .put("asymmetric", misfit.asymmetric());
  }

  private static Misfit misfit(JsonValue json) {
    return new Misfit(
        list(json.get("routes"), RunCodec::residual),
        Values.oneOf(Misfit.Cause.class).apply(json.text("cause")),
        indices(json.get("asymmetric")));
  }

  private static JsonObject json(RouteResidual route) {
    return new JsonObject()
        .put("probe", route.probe())
        .put("receiver", route.receiver())
        .put("observed", route.observed())
        .put("expected", route.expected());
  }

  private static RouteResidual residual(JsonValue json) {
    return new RouteResidual(
        (int) number(json, "probe"),
        (int) number(json, "receiver"),
        number(json, "observed"),
        number(json, "expected"));
  }

  static List<Integer> indices(JsonValue json) {
    return list(json, index -> Integer.valueOf(index.text()));
  }

  /** A field's number, or NaN if it is absent. */
  static double number(JsonValue json, String name) {
    return json.has(name) ? Double.parseDouble(json.text(name)) : Double.NaN;
  }

  static boolean flag(JsonValue json, String name) {
    return Boolean.parseBoolean(json.text(name));
  }

  static <T> List<T> list(JsonValue json, Function<JsonValue, T> reader) {
    return json.items().stream().map(reader).toList();
  }

  private static boolean isGzip(byte[] bytes) {
    return bytes.length > 1 && bytes[0] == 0x1f && bytes[1] == (byte) 0x8b;
  }

  private static byte[] gzip(JsonObject json) {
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
    if (number(json, "format_version") != VERSION) {
      throw new InputException(
          "the run is saved in format "
              + json.text("format_version")
              + ", by a later release of opal; use that release");
    }
    return Optional.of(json);
  }
}
