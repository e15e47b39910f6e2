package opal.scenario.experiment;

import java.util.Optional;
import opal.agent.fault.Faults;
import opal.agent.fault.LinkFault;
import opal.agent.fault.Suspect;
import opal.net.route.Route;
import opal.text.JsonObject;
import opal.text.JsonValue;

/** A {@link FaultScore} in a saved run. */
final class FaultCodec {
  private FaultCodec() {}

  static JsonObject json(FaultScore score) {
    JsonObject json =
        new JsonObject()
            .put("faults", score.faults())
            .put("named", score.named())
            .put("found", score.found())
            .put("in_doubt", score.inDoubt());
    score.answer().ifPresent(answer -> json.put("answer", json(answer)));
    return json;
  }

  static FaultScore score(JsonValue json) {
    return new FaultScore(
        Integer.parseInt(json.text("faults")),
        Integer.parseInt(json.text("named")),
        Integer.parseInt(json.text("found")),
        Integer.parseInt(json.text("in_doubt")),
        json.has("answer") ? Optional.of(answer(json.get("answer"))) : Optional.empty());
  }

  private static JsonObject json(Faults faults) {
    return new JsonObject()
        .put("threshold", faults.threshold())
        .put("links", faults.links().stream().map(FaultCodec::json).toList())
        .put("suspects", faults.suspects().stream().map(FaultCodec::json).toList())
        .put("burst_factor", faults.burstFactor())
        .put("converged", faults.converged());
  }

  private static Faults answer(JsonValue json) {
    return new Faults(
        RunCodec.number(json, "threshold"),
        RunCodec.list(json.get("links"), FaultCodec::link),
        RunCodec.list(json.get("suspects"), FaultCodec::suspect),
        RunCodec.number(json, "burst_factor"),
        RunCodec.flag(json, "converged"));
  }

  private static JsonObject json(LinkFault link) {
    return new JsonObject()
        .put("probability", link.probability())
        .put("if_faulty", link.lossIfFaulty())
        .put("if_healthy", link.lossIfHealthy())
        .put("settled", link.settled());
  }

  private static LinkFault link(JsonValue json) {
    return new LinkFault(
        RunCodec.number(json, "probability"),
        RunCodec.number(json, "if_faulty"),
        RunCodec.number(json, "if_healthy"),
        RunCodec.flag(json, "settled"));
  }

  private static JsonObject json(Suspect suspect) {
    JsonObject json =
        new JsonObject().put("links", suspect.links()).put("probability", suspect.probability());
    suspect.node().ifPresent(node -> json.put("switch", node));
    suspect.separator().ifPresent(route -> json.put("separator", route.nodes()));
    return json;
  }

  private static Suspect suspect(JsonValue json) {
    return new Suspect(
        RunCodec.indices(json.get("links")),
        RunCodec.number(json, "probability"),
        json.has("switch") ? Optional.of(json.text("switch")) : Optional.empty(),
        json.has("separator")
            ? Optional.of(new Route(RunCodec.list(json.get("separator"), JsonValue::text)))
            : Optional.empty());
  }
}
