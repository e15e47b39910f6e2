package opal.scenario.plugin;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.fault.LinkFault;
import opal.agent.schedule.AgentView;
import opal.net.route.Route;
import opal.text.JsonObject;
import opal.text.Names;

/** What a scheduler may know, as values for a program. */
public final class ViewMessages {
  private ViewMessages() {}

  /** The number of links, and the probes. */
  public static JsonObject network(AgentView agent) {
    return new JsonObject()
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

  /** The length of the longest of the probes' tallies. */
  public static int tallyWidth(AgentView agent) {
    return IntStream.range(0, agent.probes().size())
        .map(m -> agent.tally(m).length)
        .max()
        .orElse(0);
  }

  /** A message of some type, with the counts so far. */
  static JsonObject state(String type, AgentView agent) {
    JsonObject state =
        new JsonObject()
            .put("type", type)
            .put("now_ns", agent.now())
            .put("spent", agent.spent())
            .put("horizon", agent.horizon())
            .put("sent", perProbe(agent, agent::sent))
            .put("resolved", perProbe(agent, agent::resolved))
            .put("received", perProbe(agent, agent::received));
    return tallyWidth(agent) == 0
        ? state
        : state.put("tally", perProbe(agent, m -> boxed(agent.tally(m))));
  }

  /** The answer to one of a program's questions, or else a {@link PluginException}. */
  public static List<?> answer(AgentView agent, String question) {
    return switch (question) {
      case "estimates" -> boxed(agent.estimates());
      case "optimal_shares" -> boxed(agent.optimalShares());
      case "faults" ->
          agent
              .faults()
              .orElseThrow(
                  () -> new PluginException("asked for faults, which only the loss model has"))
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
                      .put("matrix", Stream.of(probe.matrix()).map(ViewMessages::boxed).toList()))
              .toList();
      default ->
          throw new PluginException(
              "asked for "
                  + Names.quote(question)
                  + "; it may ask for estimates, intervals, faults, information or"
                  + " optimal_shares");
    };
  }

  private static List<Object> perProbe(AgentView agent, IntFunction<Object> value) {
    return IntStream.range(0, agent.probes().size()).mapToObj(value).toList();
  }

  private static List<Double> boxed(double[] values) {
    return Arrays.stream(values).boxed().toList();
  }
}
