package opal.scenario.output.files;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import opal.agent.analysis.Findings;
import opal.agent.analysis.Misfit;
import opal.agent.analysis.ModelCheck;
import opal.agent.analysis.Outage;
import opal.agent.model.Diagnostics;
import opal.agent.model.RouteResidual;
import opal.agent.model.Steadiness;
import opal.net.route.Route;
import opal.net.topology.Topology;
import opal.scenario.config.yaml.Values;
import opal.scenario.experiment.ReplayResult;
import opal.scenario.output.table.ReplayTables;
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
    CsvFiles.write(folder.path(), ReplayTables.all(result));
    Findings findings = result.findings();
    Topology topology = findings.topology();
    JsonObject summary =
        SummaryFields.network(findings.model(), topology, findings.probes())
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
        .map(changes -> changes.outages().stream().map(ReplayFiles::outage).toList())
        .ifPresent(outages -> summary.put("outages", outages));
    findings.start().ifPresent(start -> summary.put("start_ns", start));
    findings
        .faults()
        .ifPresent(faults -> summary.put("faults", SummaryFields.faults(topology, faults)));
    summary
        .putAll(more)
        .put("identified", findings.assessment().widths().getCount())
        .put("mse", result.mse(findings.assessment()))
        .put("confounded", SummaryFields.groups(topology, findings.assessment().confounded()));
    folder.writeSummary(command, summary);
  }

  private static JsonObject misfit(Findings findings, Misfit misfit) {
    List<JsonObject> routes = new ArrayList<>();
    for (RouteResidual route : misfit.routes()) {
      Route taken = findings.probes().get(route.probe()).routes().get(route.receiver());
      routes.add(
          new JsonObject()
              .put("route", taken.toString())
              .put("observed", route.observed())
              .put("expected", route.expected()));
    }
    return new JsonObject().put("cause", Values.word(misfit.cause())).put("routes", routes);
  }

  private static JsonObject outage(Outage outage) {
    return new JsonObject()
        .put("from_s", outage.from())
        .put("to_s", outage.to())
        .put("probes", outage.probes())
        .put("widespread", outage.widespread());
  }
}
