package opal.scenario.plugin;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.fault.LinkFault;
import opal.agent.schedule.AgentView;
import opal.agent.schedule.Scheduler;
import opal.net.route.Route;
import opal.text.JsonObject;
import opal.text.JsonValue;
import opal.text.Names;

/** One run's side of the JSON-lines protocol. */
final class ExternalScheduler implements Scheduler {
  private final Program program;
  private final JsonObject options;
  private final Deque<Integer> chosen = new ArrayDeque<>();
  private boolean started;

  ExternalScheduler(Program program, JsonObject options) {
    this.program = program;
    this.options = options;
  }

  @Override
  public int next(AgentView agent) {
    if (chosen.isEmpty()) {
      if (!started) {
        started = true;
        program.ask(start(agent));
      }
      JsonValue reply = program.ask(state(agent));
      while (reply.has("ask")) {
        reply = program.ask(answer(agent, reply.text("ask")));
      }
      for (JsonValue probe : reply.get("probes").items()) {
        if (!probe.text().matches("-?\\d{1,9}")) {
          throw new PluginException(
              "chose the unknown probe "
                  + Names.quote(probe.text())
                  + "; a probe is named by its index");
        }
        chosen.add(Integer.valueOf(probe.text()));
      }
      if (chosen.isEmpty()) {
        throw new PluginException(
            "must answer choose with {\"probes\": [index, ...]} or {\"ask\": ...}");
      }
    }
    return chosen.remove();
  }

  private JsonObject start(AgentView agent) {
    return new JsonObject()
        .put("type", "start")
        .put("protocol", ExternalType.PROTOCOL)
        .put("options", options)
        .put("seed", agent.random().nextInt(Integer.MAX_VALUE))
        .put("links", agent.links())
        .put(
            "probes",
            perProbe(
                agent,
                m ->
                    new JsonObject()
                        .put("name", agent.probes().get(m).name())
                        .put(
                            "routes",
                            agent.probes().get(m).routes().stream().map(Route::nodes).toList())
                        .put("links", Arrays.stream(agent.crossed(m)).boxed().toList())
                        .put("cost", agent.cost(m))));
  }

  private static JsonObject state(AgentView agent) {
    return new JsonObject()
        .put("type", "choose")
        .put("now_ns", agent.now())
        .put("spent", agent.spent())
        .put("horizon", agent.horizon())
        .put("sent", perProbe(agent, agent::sent))
        .put("resolved", perProbe(agent, agent::resolved))
        .put("received", perProbe(agent, agent::received));
  }

  private static JsonObject answer(AgentView agent, String question) {
    return new JsonObject()
        .put("type", "answer")
        .put(
            "value",
            switch (question) {
              case "estimates" -> boxed(agent.estimates());
              case "optimal_shares" -> boxed(agent.optimalShares());
              case "faults" ->
                  agent
                      .faults()
                      .orElseThrow(() ->
                          new PluginException("asked for faults, which only the loss model has"))
                      .links()
                      .stream()
                      .map(LinkFault::probability)
                      .toList();
              case "intervals" ->
                  agent.assessment().links().stream()
                      .map(link -> List.of(link.low(), link.high()))
                      .toList();
              case "information" ->
                  agent.information().stream()
                      .map(probe ->
                          new JsonObject()
                              .put("links", Arrays.stream(probe.links()).boxed().toList())
                              .put(
                                  "matrix",
                                  Stream.of(probe.matrix()).map(ExternalScheduler::boxed).toList()))
                      .toList();
              default ->
                  throw new PluginException(
                      "asked for "
                          + Names.quote(question)
                          + "; it may ask for estimates, intervals, faults, information or"
                          + " optimal_shares");
            });
  }

  private static List<Object> perProbe(AgentView agent, IntFunction<Object> value) {
    return IntStream.range(0, agent.probes().size()).mapToObj(value).toList();
  }

  private static List<Double> boxed(double[] values) {
    return Arrays.stream(values).boxed().toList();
  }

  void close() {
    program.close();
  }
}
