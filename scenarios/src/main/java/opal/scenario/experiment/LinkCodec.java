package opal.scenario.experiment;

import java.util.Map;
import opal.agent.model.LinkEstimate;
import opal.net.packet.Fate;
import opal.scenario.config.yaml.Values;
import opal.text.JsonObject;
import opal.text.JsonValue;

/** The parts of a saved run that describe one link, to and from JSON. */
final class LinkCodec {
  private LinkCodec() {}

  static JsonObject json(LinkEstimate link) {
    return new JsonObject()
        .put("value", link.value())
        .put("low", link.low())
        .put("high", link.high())
        .put("status", Values.word(link.status()));
  }

  static LinkEstimate estimate(JsonValue json) {
    return new LinkEstimate(
        RunCodec.number(json, "value"),
        RunCodec.number(json, "low"),
        RunCodec.number(json, "high"),
        Values.oneOf(LinkEstimate.Status.class).apply(json.text("status")));
  }

  static JsonObject json(RunResult.Estimate link) {
    return json(link.estimate())
        .put("source", link.source())
        .put("target", link.target())
        .put("truth", link.truth());
  }

  static RunResult.Estimate keptEstimate(JsonValue json) {
    return new RunResult.Estimate(
        json.text("source"), json.text("target"), estimate(json), RunCodec.number(json, "truth"));
  }

  static JsonObject json(RunResult.LinkTruth link) {
    return new JsonObject()
        .put("value", link.value())
        .put("configured_loss", link.configuredLoss())
        .put("probes", byFate(link.probes()))
        .put("traffic", byFate(link.traffic()));
  }

  static RunResult.LinkTruth truth(JsonValue json) {
    return new RunResult.LinkTruth(
        RunCodec.number(json, "value"),
        RunCodec.number(json, "configured_loss"),
        fates(json.get("probes")),
        fates(json.get("traffic")));
  }

  static JsonObject json(RunResult.Direction direction) {
    return new JsonObject()
        .put("link", direction.link())
        .put("reversed", direction.reversed())
        .put("probes", byFate(direction.probes()))
        .put("traffic", byFate(direction.traffic()));
  }

  static RunResult.Direction direction(JsonValue json) {
    return new RunResult.Direction(
        (int) RunCodec.number(json, "link"),
        Boolean.parseBoolean(json.text("reversed")),
        fates(json.get("probes")),
        fates(json.get("traffic")));
  }

  private static JsonObject byFate(Map<Fate, Long> counts) {
    var json = new JsonObject();
    counts.forEach((fate, count) -> json.put(Values.word(fate), count));
    return json;
  }

  private static Map<Fate, Long> fates(JsonValue json) {
    return RunResult.LinkTruth.byFate(fate -> Long.parseLong(json.text(Values.word(fate))));
  }
}
