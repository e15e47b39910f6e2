package opal.scenario.output.files;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import opal.agent.analysis.Change;
import opal.agent.analysis.Findings;
import opal.agent.analysis.Misfit;
import opal.agent.analysis.ModelCheck;
import opal.agent.analysis.Outage;
import opal.agent.analysis.Stage;
import opal.agent.analysis.WhatIf;
import opal.agent.model.Diagnostics;
import opal.agent.model.LinkEstimate;
import opal.agent.model.RouteResidual;
import opal.agent.model.Steadiness;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.net.topology.Link;
import opal.scenario.config.yaml.Values;
import opal.scenario.experiment.ReplayResult;
import opal.text.JsonObject;

/** Writes the results of {@code opal replay}. */
public final class ReplayFiles {
  private ReplayFiles() {}

  /** Writes the estimates, their course, any windows and what-ifs, and the summary. */
  public static void write(ReplayResult result, ResultFolder folder) throws IOException {
    write(result, folder, "replay", new JsonObject());
  }

  /** Writes the same for another command, whose own fields join the summary. */
  public static void write(
      ReplayResult result, ResultFolder folder, String command, JsonObject more)
      throws IOException {
    Findings findings = result.findings();
    List<Link> links = findings.topology().links();
    List<LinkEstimate> last = findings.assessment().links();
    try (ResultTable table =
        folder.table(
            "estimates.csv",
            LinkColumns.header(findings.model()),
            result.truth().isEmpty() ? List.of() : "true_" + findings.model().quantity())) {
      for (int link = 0; link < links.size(); link++) {
        table.row(
            LinkColumns.cells(links.get(link), last.get(link)),
            result.truth().isEmpty() ? List.of() : result.truth().get(link));
      }
    }
    try (ResultTable table =
        folder.table(
            "convergence.csv",
            "probes",
            "time_s",
            "identified",
            "mean_half_width",
            "max_half_width",
            "distance_to_final",
            "mse")) {
      for (Stage stage : findings.course()) {
        table.row(
            stage.probes(),
            stage.seconds(),
            stage.assessment().widths().getCount(),
            stage.meanHalfWidth(),
            stage.assessment().widths().getMax(),
            stage.distanceTo(findings.assessment()),
            result.mse(stage.assessment()));
      }
    }
    NetworkTable.write(findings, folder);
    if (findings.faults().isPresent()) {
      try (ResultTable table = folder.table("faults.csv", FaultTable.COLUMNS)) {
        FaultTable.rows(table, List.of(), findings.topology(), findings.faults().get());
      }
    }
    if (findings.changes().isPresent()) {
      writeChanges(findings, folder);
    }
    if (!findings.windows().isEmpty()) {
      writeWindows(findings, folder);
    }
    if (!result.whatIfs().isEmpty()) {
      writeWhatIfs(result.whatIfs(), folder);
    }
    writeSummary(result, folder, command, more);
  }

  private static void writeSummary(
      ReplayResult result, ResultFolder folder, String command, JsonObject more)
      throws IOException {
    Findings findings = result.findings();
    JsonObject summary =
        LinkColumns.network(findings.model(), findings.topology(), findings.probes())
            .put("sent", findings.sent())
            .put("received", findings.received());
    ModelCheck check = findings.check();
    summary
        .put("independence", check.basis() == Diagnostics.Basis.ORDER ? "tested" : "assumed")
        .put("too_narrow_by", check.dependence().map(Steadiness.Misfit::factor).orElse(Double.NaN))
        .put("never_probed", check.oneWay().stream().map(Route::toString).toList());
    if (findings.sampledVariances()) {
      summary.put("variances", "sampled");
    }
    check.misfit().ifPresent(misfit -> summary.put("misfit", misfit(findings, misfit)));
    findings
        .changes()
        .ifPresent(
            changes ->
                summary.put(
                    "outages", changes.outages().stream().map(ReplayFiles::outage).toList()));
    findings.start().ifPresent(start -> summary.put("start_ns", start));
    findings
        .faults()
        .ifPresent(
            faults -> summary.put("faults", FaultTable.summary(findings.topology(), faults)));
    folder.writeSummary(
        command,
        summary
            .putAll(more)
            .put("identified", findings.assessment().widths().getCount())
            .put("mse", result.mse(findings.assessment()))
            .put(
                "confounded",
                LinkColumns.groups(findings.topology(), findings.assessment().confounded())));
  }

  private static void writeWindows(Findings findings, ResultFolder folder) throws IOException {
    List<Link> links = findings.topology().links();
    try (ResultTable table =
        folder.table("windows.csv", "from_s", "to_s", LinkColumns.header(findings.model()))) {
      findings
          .windows()
          .forEach(
              window ->
                  IntStream.range(0, links.size())
                      .forEach(
                          link ->
                              table.row(
                                  window.from(),
                                  window.to(),
                                  LinkColumns.cells(links.get(link), window.links().get(link)))));
    }
  }

  private static void writeWhatIfs(Map<String, WhatIf.Outcome> whatIfs, ResultFolder folder)
      throws IOException {
    try (ResultTable table =
        folder.table(
            "what-if.csv", "scheduler", "target", "reached", "probes", "precision", "ran_out_of")) {
      whatIfs.forEach(
          (scheduler, each) ->
              table.row(
                  scheduler,
                  each.target(),
                  each.exhausted().isEmpty() ? 1 : 0,
                  each.probes(),
                  each.precision(),
                  each.exhausted().map(Probe::name).orElse("")));
    }
  }

  private static JsonObject misfit(Findings findings, Misfit misfit) {
    List<JsonObject> routes = new ArrayList<>();
    for (RouteResidual route : misfit.routes()) {
      routes.add(
          new JsonObject()
              .put(
                  "route",
                  findings.probes().get(route.probe()).routes().get(route.receiver()).toString())
              .put("observed", route.observed())
              .put("expected", route.expected()));
    }
    return new JsonObject().put("cause", Values.word(misfit.cause())).put("routes", routes);
  }

  /** Links that cannot be told apart each get a row, without values. */
  private static void writeChanges(Findings findings, ResultFolder folder) throws IOException {
    try (ResultTable table =
        folder.table("changes.csv", "source", "target", "at_s", "before", "after")) {
      for (Change change : findings.changes().orElseThrow().all()) {
        boolean alone = change.links().size() == 1;
        for (int index : change.links()) {
          Link link = findings.topology().links().get(index);
          table.row(
              link.source(),
              link.target(),
              change.seconds(),
              alone ? change.before().value() : Double.NaN,
              alone ? change.after().value() : Double.NaN);
        }
      }
    }
  }

  private static JsonObject outage(Outage outage) {
    return new JsonObject()
        .put("from_s", outage.from())
        .put("to_s", outage.to())
        .put("probes", outage.probes())
        .put("widespread", outage.widespread());
  }
}
