package opal.scenario.output.text;

import java.util.List;
import opal.agent.analysis.Findings;
import opal.agent.analysis.Misfit;
import opal.agent.model.ObservationModel;
import opal.net.route.ProbeSet;
import opal.net.topology.Topology;
import opal.scenario.experiment.Instance;
import opal.scenario.output.table.LinkNames;
import opal.text.Names;

/** Words what clocks do to estimates of latency. */
final class ClockText {
  static final String IN_REPLAY = "add --clocks unknown";
  static final String IN_SCENARIO = "set agent.clocks: unknown";

  /** What routes do that bound no link. */
  static final String ONE_WAY = "depend on two clocks, which may differ";

  private static final int ROUTES = 3;

  private ClockText() {}

  /**
   * The warning that the clocks are not synchronised.
   *
   * @param remedy how to say so in this command
   */
  static String conflict(ObservationModel model, ProbeSet probes, Misfit misfit, String remedy) {
    String routes =
        Names.some(
            misfit.routes().stream().map(route -> LinkNames.of(probes.get(route.probe()))).toList(),
            ROUTES);
    String sign =
        switch (misfit.cause()) {
          case NEGATIVE_DELAYS ->
              "are impossible for synchronised clocks: they go down to "
                  + model.format(misfit.routes().getFirst().observed());
          case CLOCK_DRIFT ->
              "rise or fall in a straight line, as they do if clocks are not synchronised";
          default ->
              "do not fit the other routes, but would if the clocks are not synchronised or links"
                  + " are slower one way";
        };
    return "the one-way delays on "
        + routes
        + " "
        + sign
        + ". So one-way probes give only ranges of latency; "
        + remedy;
  }

  /** The same for a replay's latency, whichever model was asked for. */
  static List<String> conflict(Findings findings) {
    return findings.latency().stream()
        .flatMap(latency ->
            latency.check().misfit().filter(misfit -> misfit.cause().isOfClocks()).stream()
                .map(misfit -> conflict(latency.model(), latency.probes(), misfit, IN_REPLAY)))
        .toList();
  }

  static List<String> hidden(Findings findings) {
    return findings.latency().stream()
        .flatMap(latency -> hidden(latency.topology(), latency.hiddenByClocks()).stream())
        .toList();
  }

  static List<String> hidden(Instance instance) {
    return hidden(
        instance.topology(), instance.designer().inference().learnable().hiddenByClocks());
  }

  /** What was lost to unknown clocks, and what would recover it. */
  private static List<String> hidden(Topology topology, List<Integer> links) {
    return links.isEmpty()
        ? List.of()
        : List.of(
            "Unknown clocks hide the latency of "
                + LinkNames.of(topology, links)
                + ", since an offset between two clocks looks like delay. "
                + (topology.directed()
                    ? "Probing both ways gives the sum of a link's two directions; only"
                        + " synchronised clocks can split it."
                    : "To recover it, probe each route both ways, or by round trips."));
  }
}
