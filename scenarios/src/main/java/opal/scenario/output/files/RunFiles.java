package opal.scenario.output.files;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import opal.scenario.config.Sweep;
import opal.scenario.experiment.Campaign;
import opal.scenario.experiment.CampaignSummary;
import opal.scenario.experiment.FolderStore;
import opal.scenario.experiment.Instance;
import opal.scenario.experiment.Metric;
import opal.scenario.experiment.MetricSamples;
import opal.scenario.experiment.RunResult;
import opal.scenario.experiment.SchedulerSummary;
import opal.scenario.output.table.CampaignTables;
import opal.scenario.output.table.RunTables;
import opal.scenario.output.table.SchedulerRow;
import opal.scenario.output.text.Warnings;
import opal.text.JsonObject;

/** Writes the tables and the summary of {@code opal run}. */
public final class RunFiles {
  private RunFiles() {}

  /** Sums up the stored runs into the folder. */
  public static CampaignSummary write(Campaign campaign, FolderStore store, ResultFolder folder)
      throws IOException {
    Files.deleteIfExists(folder.path().resolve("failures.csv"));
    CampaignSummary summaries;
    try (var files = new CsvFiles(folder.path())) {
      summaries = new CampaignSummary(campaign, store, new RunTables(campaign, files::append));
      new CampaignTables(summaries).all().forEach(files::append);
    }
    Instance first = campaign.firsts().get(0);
    Stream<SchedulerRow> schedulers = SchedulerRow.table(summaries).rows().get();
    List<List<Integer>> confounded = first.designer().inference().learnable().confounded();
    folder.writeSummary(
        "run",
        SummaryFields.scenario(first)
            .put("runs", campaign.numbers().count())
            .put("failed", summaries.failures())
            .put("schedulers", schedulers.map(row -> summary(campaign.sweep(), row)).toList())
            .put("warnings", Warnings.of(summaries))
            .put("confounded", SummaryFields.groups(first.topology(), confounded)));
    return summaries;
  }

  private static JsonObject summary(Sweep sweep, SchedulerRow row) {
    var json = new JsonObject();
    for (int axis = 0; axis < sweep.keys().size(); axis++) {
      json.put(sweep.keys().get(axis), sweep.points().get(row.point()).values().get(axis));
    }
    SchedulerSummary summary = row.summary();
    MetricSamples end = summary.end();
    json.put("scheduler", summary.scheduler()).put("runs", end.runs());
    for (Metric metric : Metric.values()) {
      json.put(metric.column(), end.get(metric).mean());
    }
    for (String column : end.columns()) {
      json.put(column, end.get(column).mean()).put(column + "_ci", end.get(column).margin());
    }
    summary
        .firstFaults()
        .map(faults -> SummaryFields.faults(row.first().topology(), faults))
        .ifPresent(faults -> json.put("f1", summary.faults().f1()).put("faults", faults));
    if (summary.detail().filter(RunResult.Detail::sampledVariances).isPresent()) {
      json.put("variances", "sampled");
    }
    return json.put("mse_ci", end.get(Metric.MSE).margin())
        .put("budget_ratio", summary.budgetRatio().mean());
  }
}
