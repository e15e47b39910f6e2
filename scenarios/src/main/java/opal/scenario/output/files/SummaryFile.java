package opal.scenario.output.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.analysis.Findings;
import opal.agent.analysis.Misfit;
import opal.agent.analysis.ModelCheck;
import opal.agent.analysis.Outage;
import opal.agent.analysis.RouteShift;
import opal.agent.fault.Faults;
import opal.agent.fault.Suspect;
import opal.agent.model.Diagnostics;
import opal.agent.model.LinkEstimate;
import opal.agent.model.ObservationModel;
import opal.agent.model.RouteResidual;
import opal.agent.model.Steadiness;
import opal.agent.plan.Plan;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.topology.Topology;
import opal.scenario.config.Sweep;
import opal.scenario.config.yaml.Values;
import opal.scenario.experiment.Campaign;
import opal.scenario.experiment.CampaignSummary;
import opal.scenario.experiment.Instance;
import opal.scenario.experiment.Metric;
import opal.scenario.experiment.MetricSamples;
import opal.scenario.experiment.PlanResult;
import opal.scenario.experiment.ReplayResult;
import opal.scenario.experiment.RunResult;
import opal.scenario.experiment.SchedulerSummary;
import opal.scenario.output.table.FaultTables;
import opal.scenario.output.table.SchedulerRow;
import opal.scenario.output.text.Warnings;
import opal.text.JsonObject;

/** Writes each command's {@code summary.json} into a folder. */
public final class SummaryFile {
  private SummaryFile() {}

  /** That of a campaign. */
  public static void write(CampaignSummary summaries, Path folder) throws IOException {
    Campaign campaign = summaries.campaign();
    Instance first = campaign.firsts().get(0);
    Stream<SchedulerRow> schedulers = SchedulerRow.table(summaries).rows().get();
    List<List<Integer>> confounded = first.designer().inference().learnable().confounded();
    write(
        folder,
        "run",
        scenario(first)
            .put("runs", campaign.numbers().count())
            .put("failed", summaries.failures())
            .put("schedulers", schedulers.map(row -> scheduler(campaign.sweep(), row)).toList())
            .put("warnings", Warnings.of(summaries))
            .put("confounded", groups(first.topology(), confounded)));
  }

  private static JsonObject scheduler(Sweep sweep, SchedulerRow row) {
    var json = new JsonObject();
    for (int axis = 0; axis < sweep.keys().size(); axis++) {
      json.put(sweep.keys().get(axis), sweep.points().get(row.point()).values().get(axis));
    }
    SchedulerSummary summary = row.summary();
    MetricSamples end = summary.end();
    json.put("scheduler", summary.scheduler()).put("runs", end.runs());
    for (Metric metric : Metric.USUAL) {
      json.put(metric.column(), end.get(metric).mean());
    }
    if (!end.columns().contains("error")) {
      json.put("error", end.get(Metric.ERROR).mean());
    }
    for (String column : end.columns()) {
      json.put(column, end.get(column).mean()).put(column + "_ci", end.get(column).margin());
    }
    summary
        .firstFaults()
        .map(faults -> faults(row.first().topology(), faults))
        .ifPresent(faults -> json.put("f1", summary.faults().f1()).put("faults", faults));
    if (summary.detail().filter(RunResult.Detail::sampledVariances).isPresent()) {
      json.put("variances", "sampled");
    }
    return json.put("mse_ci", end.get(Metric.MSE).margin())
        .put("budget_ratio", summary.budgetRatio().mean());
  }

  /** That of a plan. */
  public static void write(PlanResult result, Path folder) throws IOException {
    Plan plan = result.plan();
    Topology topology = result.instance().topology();
    JsonObject json =
        scenario(result.instance())
            .put("criterion", plan.design().value())
            .put("efficiency", plan.design().efficiency())
            .put("efficiency_proven", plan.design().proven())
            .put("round_robin_criterion", plan.roundRobinCriterion());
    if (plan.sampleSize().applies()) {
      json.put("precision", plan.sampleSize().precision())
          .put("probes", plan.totalProbes())
          .put("budget", plan.budget())
          .put("time_s", result.seconds())
          .put("round_robin_budget", plan.roundRobinBudget())
          .put("saving", plan.saving());
    }
    List<Integer> unobserved =
        IntStream.range(0, topology.links().size())
            .filter(link -> plan.status(link) == LinkEstimate.Status.UNOBSERVED)
            .boxed()
            .toList();
    json.put("unobserved", links(topology, unobserved))
        .put("confounded", groups(topology, plan.confounded()));
    plan.advice()
        .map(advice -> new JsonObject().put("node", advice.node()).put("links", advice.links()))
        .ifPresent(advice -> json.put("add_monitor", advice));
    write(folder, "plan", json);
  }

  /** That of a replay, or of another command that analyses records and has more fields. */
  public static void write(ReplayResult result, String command, JsonObject more, Path folder)
      throws IOException {
    Findings findings = result.findings();
    Topology topology = findings.topology();
    JsonObject summary =
        network(findings.model(), topology, findings.probes())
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
        .map(changes -> changes.outages().stream().map(SummaryFile::outage).toList())
        .ifPresent(outages -> summary.put("outages", outages));
    findings
        .latency()
        .flatMap(Findings::changes)
        .map(Findings.Changes::unexplained)
        .filter(shifts -> !shifts.isEmpty())
        .ifPresent(shifts ->
            summary.put("unexplained_latency", shifts.stream().map(SummaryFile::shift).toList()));
    findings.start().ifPresent(start -> summary.put("start_ns", start));
    findings.faults().ifPresent(faults -> summary.put("faults", faults(topology, faults)));
    summary
        .putAll(more)
        .put("identified", findings.assessment().widths().getCount())
        .put("mse", result.mse(findings.assessment()))
        .put("confounded", groups(topology, findings.assessment().confounded()));
    write(folder, command, summary);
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

  private static JsonObject shift(RouteShift shift) {
    return new JsonObject()
        .put("route", shift.route().toString())
        .put("at_s", shift.seconds())
        .put("shift", shift.shift());
  }

  private static JsonObject outage(Outage outage) {
    return new JsonObject()
        .put("from_s", outage.from())
        .put("to_s", outage.to())
        .put("probes", outage.probes())
        .put("widespread", outage.widespread());
  }

  private static JsonObject network(ObservationModel model, Topology topology, ProbeSet probes) {
    return new JsonObject()
        .put("model", model.name())
        .put("nodes", topology.nodes().size())
        .put("links", topology.links().size())
        .put("directed", topology.directed())
        .put("distinct_probes", probes.size());
  }

  /** A scenario's name, and its network. */
  private static JsonObject scenario(Instance first) {
    return new JsonObject()
        .put("name", first.scenario().name())
        .putAll(network(first.scenario().agent().model(), first.topology(), first.probes()));
  }

  private static List<JsonObject> links(Topology topology, List<Integer> links) {
    return links.stream()
        .map(topology.links()::get)
        .map(link -> new JsonObject().put("source", link.source()).put("target", link.target()))
        .toList();
  }

  private static List<List<JsonObject>> groups(Topology topology, List<List<Integer>> groups) {
    return groups.stream().map(group -> links(topology, group)).toList();
  }

  private static JsonObject faults(Topology topology, Faults faults) {
    List<JsonObject> suspects = new ArrayList<>();
    for (Suspect suspect : faults.suspects()) {
      JsonObject json =
          new JsonObject()
              .put("group", suspects.size() + 1)
              .put("probability", FaultTables.rounded(suspect.probability()))
              .put("links", links(topology, suspect.links()));
      suspect.node().ifPresent(node -> json.put("switch", node));
      suspect.separator().ifPresent(route -> json.put("tell_apart", route.toString()));
      suspects.add(json);
    }
    return new JsonObject()
        .put("faulty_above", faults.threshold())
        .put("named", faults.named().size())
        .put("in_doubt", faults.unsettled().size())
        .put("widespread", faults.widespread())
        .put("converged", faults.converged())
        .put("burst_factor", faults.burstFactor())
        .put("suspects", suspects);
  }

  private static void write(Path folder, String command, JsonObject fields) throws IOException {
    JsonObject json = new JsonObject().put("format_version", 1).put("command", command);
    Files.writeString(folder.resolve("summary.json"), json.putAll(fields).toString());
  }
}
