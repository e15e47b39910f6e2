package opal.scenario.plugin;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import opal.agent.schedule.AgentView;
import opal.agent.schedule.Scheduler;
import opal.text.JsonObject;
import opal.text.JsonValue;
import opal.text.Names;
import org.jspecify.annotations.Nullable;

/** One run's side of the JSON-lines protocol. */
final class ExternalScheduler implements Scheduler {
  private final Program program;
  private final JsonObject options;
  private final Deque<Integer> chosen = new ArrayDeque<>();
  private final boolean hearsEnd;
  private @Nullable AgentView view;

  ExternalScheduler(Program program, JsonObject options, boolean hearsEnd) {
    this.hearsEnd = hearsEnd;
    this.program = program;
    this.options = options;
  }

  @Override
  public int next(AgentView agent) {
    if (chosen.isEmpty()) {
      if (view == null) {
        view = agent;
        program.ask(start(agent));
      }
      for (JsonValue probe : converse("choose", agent).get("probes").items()) {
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
        .putAll(ViewMessages.network(agent));
  }

  /** Sends a message, answers the program's questions, and returns its reply after them. */
  private JsonValue converse(String type, AgentView agent) {
    JsonValue reply = program.ask(ViewMessages.state(type, agent));
    while (reply.has("ask")) {
      List<?> value = ViewMessages.answer(agent, reply.text("ask"));
      reply = program.ask(new JsonObject().put("type", "answer").put("value", value));
    }
    return reply;
  }

  /**
   * Tells a program that asked for it that its run has ended, and waits for its reply or its exit.
   */
  void end() {
    if (hearsEnd && view != null) {
      try {
        converse("end", view);
      } catch (PluginException e) {
        if (!program.succeeded()) {
          throw e;
        }
      }
    }
  }

  void close() {
    program.close();
  }
}
