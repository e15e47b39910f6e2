package opal.scenario.output.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import opal.agent.analysis.Change;
import opal.agent.analysis.Findings;
import opal.agent.analysis.Stage;
import opal.agent.analysis.Tracing;
import opal.agent.analysis.WhatIf;
import opal.agent.analysis.Window;
import opal.agent.model.ObservationModel;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.net.topology.Topology;
import opal.scenario.experiment.ReplayResult;
import opal.scenario.experiment.RunResult;
import opal.text.Numbers;

/** The tables of a replay or a live run. */
public final class ReplayTables {
  private ReplayTables() {}

  /** Those that the result has. */
  public static List<Table<?>> all(ReplayResult result) {
    Findings findings = result.findings();
    Topology topology = findings.topology();
    LinkResults links = LinkResults.of(result);
    List<Table<?>> tables =
        new ArrayList<>(
            List.of(
                links.estimates("estimates.csv"), convergence(result), NetworkTable.of(findings)));
    findings.faults().ifPresent(faults -> tables.add(FaultTables.links(topology, faults)));
    changes(findings, "changes.csv").ifPresent(tables::add);
    findings
        .latency()
        .ifPresent(latency -> {
          tables.add(LinkResults.of(latency, List.of()).estimates("latency.csv"));
          changes(latency, "latency-changes.csv").ifPresent(tables::add);
        });
    findings.tracing().map(ReplayTables::routes).ifPresent(tables::add);
    if (!findings.windows().isEmpty()) {
      tables.add(windows(links, findings.windows()));
    }
    if (!result.whatIfs().isEmpty()) {
      tables.add(whatIfs(findings.model(), result.whatIfs()));
    }
    return tables;
  }

  private static Table<?> routes(Tracing tracing) {
    return new Columns<Tracing.Sighting>()
        .csv("at_s", Tracing.Sighting::seconds)
        .csv("source", route -> route.nodes().getFirst())
        .csv("target", Tracing.Sighting::target)
        .csv("route", route -> new Route(route.nodes()).toString())
        .csv("changed", route -> route.before().isEmpty() ? 0 : 1)
        .over("routes.csv", tracing.routes()::stream);
  }

  private static Table<Stage> convergence(ReplayResult result) {
    return new Columns<Stage>()
        .csv("probes", Stage::probes)
        .csv("time_s", Stage::seconds)
        .csv("identified", stage -> stage.assessment().widths().getCount())
        .csv("mean_half_width", Stage::meanHalfWidth)
        .csv("max_half_width", stage -> stage.assessment().widths().getMax())
        .csv("distance_to_final", stage -> stage.distanceTo(result.findings().assessment()))
        .csv("mse", stage -> result.mse(stage.assessment()))
        .over("convergence.csv", result.findings().course()::stream);
  }

  /** Links that cannot be told apart each get a row, without values. */
  private static Optional<Table<?>> changes(Findings findings, String file) {
    record Row(int link, Change change, boolean alone) {}
    Function<Change, Stream<Row>> rows =
        change ->
            change.links().stream().map(link -> new Row(link, change, change.links().size() == 1));
    Columns<Row> columns =
        EstimateColumns.<Row>ends(row -> findings.topology().links().get(row.link))
            .csv("at_s", row -> row.change.seconds())
            .csv("before", row -> row.alone ? row.change.before().value() : Double.NaN)
            .csv("after", row -> row.alone ? row.change.after().value() : Double.NaN);
    if (findings.model().measuresLatency()) {
      columns.csv("shift", row -> row.change.shift());
    }
    return findings
        .changes()
        .map(changes -> columns.over(file, () -> changes.all().stream().flatMap(rows)));
  }

  private static Table<?> windows(LinkResults links, List<Window> windows) {
    Columns<RunResult.Estimate> link = EstimateColumns.of(links.model(), links.topology(), false);
    return new Columns<Window>()
        .csv("from_s", Window::from)
        .csv("to_s", Window::to)
        .over(windows)
        .join("windows.csv", link, window -> links.rows(window.links()));
  }

  /** The probes that each other scheduler would have needed. */
  public static Table<?> whatIfs(ObservationModel model, Map<String, WhatIf.Outcome> outcomes) {
    Columns<WhatIf.Outcome> outcome =
        new Columns<WhatIf.Outcome>()
            .csv("target", WhatIf.Outcome::target)
            .csv("reached", each -> each.exhausted().isEmpty() ? 1 : 0)
            .csv("probes", WhatIf.Outcome::probes)
            .csv("precision", WhatIf.Outcome::precision)
            .csv("ran_out_of", each -> each.exhausted().map(Probe::name))
            .number(
                "",
                each ->
                    (each.exhausted().isPresent() ? "over " : "")
                        + Numbers.whole((double) each.probes()))
            .text(
                "", each -> each.exhausted().map(probe -> shortage(model, each, probe)).orElse(""));
    return new Columns<Map.Entry<String, WhatIf.Outcome>>()
        .csv("scheduler", Map.Entry::getKey)
        .text("", Map.Entry::getKey)
        .include(Map.Entry::getValue, outcome)
        .over("what-if.csv", outcomes.entrySet()::stream);
  }

  private static String shortage(ObservationModel model, WhatIf.Outcome outcome, Probe probe) {
    return "it wanted more than the "
        + Numbers.whole((double) outcome.available())
        + " recorded outcomes of "
        + probe.name()
        + (Double.isFinite(outcome.precision())
            ? ", and stood at ±" + model.format(outcome.precision())
            : "");
  }
}
