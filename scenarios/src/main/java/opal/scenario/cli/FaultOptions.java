package opal.scenario.cli;

import java.util.Optional;
import opal.agent.analysis.Analyser;
import opal.agent.analysis.Findings;
import opal.agent.fault.FaultFinder;
import opal.net.input.InputException;
import opal.net.route.PathCost;
import opal.scenario.config.FaultGoal;
import opal.scenario.config.yaml.Values;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code opal replay} that say what a fault is, and which routes packets take. */
final class FaultOptions {
  private enum Routing {
    SHORTEST,
    ECMP
  }

  @Option(
      names = "--faulty-above",
      paramLabel = "P",
      description = "The loss above which a link is faulty (default: 0.1%%).")
  private @Nullable String faultyAbove;

  @Option(
      names = "--routing",
      paramLabel = "NAME",
      description =
          "Where a file gives only a route's ends: shortest (default), or ecmp if each row is one"
              + " flow on an unknown equal-cost path.")
  private String routing = "shortest";

  @Option(
      names = "--shortest-by",
      paramLabel = "NAME",
      description = "What makes a route of --network shortest: hops (default), weight or delay.")
  private String shortestBy = "hops";

  void applyTo(Analyser analyser, boolean hasNetwork) {
    boolean ecmp =
        InputException.within("--routing", () -> Values.oneOf(Routing.class).apply(routing))
            == Routing.ECMP;
    PathCost cost =
        InputException.within(
            "--shortest-by", () -> Values.oneOf(PathCost.class).apply(shortestBy));
    if (!hasNetwork && (ecmp || cost != PathCost.HOPS)) {
      throw new InputException(
          (ecmp ? "--routing ecmp" : "--shortest-by") + " needs the topology; add --network");
    }
    analyser.shortestBy(cost);
    if (ecmp) {
      analyser.equalCostPaths();
    }
    Optional.ofNullable(faultyAbove)
        .ifPresent(text ->
            analyser.faultyAbove(
                InputException.within("--faulty-above", () -> FaultGoal.threshold(text))));
  }

  /** Refuses a threshold that the model has no use for. */
  void check(Findings findings) {
    if (faultyAbove != null && !FaultFinder.serves(findings.model())) {
      throw new InputException(
          "--faulty-above is a loss, but the model is " + findings.model().name());
    }
  }
}
