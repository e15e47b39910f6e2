package opal.scenario.results;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import opal.agent.model.ObservationModel;
import opal.scenario.campaign.Campaign;
import opal.scenario.campaign.Means;
import opal.scenario.campaign.Metric;
import opal.scenario.campaign.Progress;
import opal.scenario.campaign.Standing;
import opal.scenario.run.Checkpoint;
import opal.scenario.run.Instance;

/** Writes the results of {@code opal run}. */
public final class RunFiles {
  private static final List<Metric> SPREAD =
      List.of(Metric.MSE, Metric.REGRET, Metric.ACTUAL_DISTANCE, Metric.ESTIMATED_DISTANCE);

  private RunFiles() {}

  /** Runs the campaign into the folder, and returns each scheduler's standing. */
  public static List<Standing> write(
      Campaign campaign, int threads, Progress progress, ResultFolder folder) throws IOException {
    folder.writeScenario(campaign.resolved());
    List<Standing> standings;
    try (ResultTable runs =
        folder.table(
            "runs.csv",
            List.of(
                "scheduler",
                "instance",
                "replication",
                "probes",
                "time_s",
                "mse",
                "criterion",
                "optimum",
                "regret",
                "late"))) {
      standings =
          campaign.run(
              threads,
              folder.traces(),
              progress,
              run -> {
                Checkpoint end = run.end();
                runs.row(
                    run.scheduler(),
                    run.instance(),
                    run.replication(),
                    end.probes(),
                    end.seconds(),
                    end.mse(),
                    end.criterion(),
                    end.optimum(),
                    end.regret(),
                    run.late());
              });
    }
    writeConvergence(standings, folder);
    writeEstimates(campaign.first(), standings, folder);
    Instance first = campaign.first();
    folder.writeSummary(
        "run",
        new Json()
            .put("name", first.scenario().name())
            .putAll(
                LinkColumns.network(
                    first.scenario().agent().model(), first.topology(), first.probes()))
            .put("runs", campaign.runs())
            .put("schedulers", standings.stream().map(RunFiles::summary).toList())
            .put(
                "confounded",
                LinkColumns.groups(
                    first.topology(), first.designer().inference().learnable().confounded())));
    return standings;
  }

  private static void writeConvergence(List<Standing> standings, ResultFolder folder)
      throws IOException {
    Stream<String> spreads =
        SPREAD.stream()
            .flatMap(metric -> Stream.of(metric.column() + "_sd", metric.column() + "_ci"));
    List<String> columns =
        Stream.of(
                Stream.of("scheduler"),
                Stream.of(Metric.values()).map(Metric::column),
                spreads,
                Stream.of("runs"))
            .flatMap(names -> names)
            .toList();
    try (ResultTable table = folder.table("convergence.csv", columns)) {
      for (Standing standing : standings) {
        for (Means means : standing.course()) {
          table.row(
              standing.scheduler(),
              Stream.of(Metric.values()).map(metric -> means.get(metric).mean()).toList(),
              SPREAD.stream()
                  .map(means::get)
                  .flatMap(sample -> Stream.of(sample.deviation(), sample.margin()))
                  .toList(),
              means.runs());
        }
      }
    }
  }

  private static void writeEstimates(Instance first, List<Standing> standings, ResultFolder folder)
      throws IOException {
    ObservationModel model = first.scenario().agent().model();
    try (ResultTable table =
        folder.table(
            "estimates.csv",
            LinkColumns.header(List.of("scheduler"), model, List.of("true_" + model.quantity())))) {
      for (Standing standing : standings) {
        standing
            .detail()
            .ifPresent(
                detail -> {
                  for (int link = 0; link < detail.truth().size(); link++) {
                    table.row(
                        standing.scheduler(),
                        LinkColumns.cells(
                            first.topology().links().get(link),
                            detail.assessment().links().get(link)),
                        detail.truth().get(link));
                  }
                });
      }
    }
  }

  private static Json summary(Standing standing) {
    var json = new Json().put("scheduler", standing.scheduler()).put("runs", standing.end().runs());
    for (Metric metric : Metric.values()) {
      json.put(metric.column(), standing.end().get(metric).mean());
    }
    return json.put("mse_ci", standing.end().get(Metric.MSE).margin())
        .put("budget_ratio", standing.budgetRatio().mean())
        .put("warnings", standing.warnings());
  }
}
