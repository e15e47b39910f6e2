package opal.scenario.output.table;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.model.Steadiness;
import opal.scenario.config.AgentConfig;
import opal.scenario.config.Scenario;
import opal.scenario.experiment.Campaign;
import opal.scenario.experiment.CampaignSummary;
import opal.scenario.experiment.FaultScore;
import opal.scenario.experiment.Instance;
import opal.scenario.experiment.RunFailure;
import opal.scenario.experiment.RunIndex;
import opal.scenario.experiment.RunResult;
import opal.text.JsonObject;

/**
 * The tables that have rows for each run: {@code runs.csv}, and where needed {@code
 * run-estimates.csv}, {@code changes.csv} and {@code failures.csv}. A campaign's runs are never in
 * memory together, so each run's rows are passed on as it is visited.
 */
public final class RunTables implements CampaignSummary.Visitor {
  private final Campaign campaign;
  private final Consumer<Table<?>> parts;
  private final Columns<RunIndex> key;
  private final Columns<RunResult> results;

  /** Starts with a part of {@code runs.csv} that has no rows, as there may be no finished run. */
  public RunTables(Campaign campaign, Consumer<Table<?>> parts) {
    this.campaign = campaign;
    this.parts = parts;
    key =
        new Columns<RunIndex>()
            .include(RunIndex::point, SchedulerRow.sweptKeys(campaign.sweep()))
            .csv("scheduler", campaign::scheduler)
            .csv("instance", RunIndex::instance)
            .csv("replication", RunIndex::replication);
    results = results(campaign);
    parts.accept(key.over(List.of()).join("runs.csv", results, index -> Stream.empty()));
  }

  private static Columns<RunResult> results(Campaign campaign) {
    Columns<RunResult> columns =
        new Columns<RunResult>()
            .csv("probes", run -> run.end().probes())
            .csv("time_s", run -> run.end().seconds())
            .csv("mse", run -> run.end().mse())
            .csv("criterion", run -> run.end().criterion())
            .csv("optimum", run -> run.end().optimum())
            .csv("regret", run -> run.end().regret())
            .csv("late", RunResult::late)
            .csv("too_narrow_by", run -> run.dependence().map(Steadiness.Misfit::factor))
            .csv("coverage", RunResult::coverage);
    List<Scenario> scenarios = campaign.firsts().stream().map(Instance::scenario).toList();
    if (scenarios.stream().anyMatch(Scenario::seeksFaults)) {
      columns
          .csv("faults", run -> run.faults().map(FaultScore::faults))
          .csv("named", run -> run.faults().map(FaultScore::named))
          .csv("found", run -> run.faults().map(FaultScore::found))
          .csv("in_doubt", run -> run.faults().map(FaultScore::inDoubt));
    }
    if (scenarios.stream().anyMatch(scenario -> scenario.network().reroute().isPresent())) {
      columns
          .csv("rerouted", run -> run.rerouted().orElse(RunResult.Rerouted.NONE).probes())
          .csv("set_aside", run -> run.rerouted().orElse(RunResult.Rerouted.NONE).setAside());
    }
    if (scenarios.stream()
        .anyMatch(scenario -> scenario.agent().reports() == AgentConfig.Reporting.IN_BAND)) {
      columns.csv("unreported", run -> run.unreported().orElse(0L));
    }
    campaign.metrics().forEach(metric -> columns.csv(metric, run -> run.end().metric(metric)));
    return campaign.namesError() ? columns.csv("error", run -> run.end().error()) : columns;
  }

  /** A run's row of {@code runs.csv}, without its key. A score that is not known is NaN. */
  public static JsonObject scores(Campaign campaign, RunResult run) {
    Table<RunResult> table = results(campaign).over(List.of(run));
    List<Object> row = table.values().findFirst().orElseThrow();
    var scores = new JsonObject();
    for (int i = 0; i < row.size(); i++) {
      Object cell = row.get(i) instanceof Optional<?> known ? known.orElse(null) : row.get(i);
      scores.put(table.header().get(i), cell instanceof Number ? cell : Double.NaN);
    }
    return scores;
  }

  /** Passes on a run's rows of a table, if it has any. */
  private <R> void add(RunIndex index, String file, Columns<R> columns, List<R> rows) {
    if (!rows.isEmpty()) {
      parts.accept(key.over(List.of(index)).join(file, columns, same -> rows.stream()));
    }
  }

  @Override
  public void finished(RunIndex index, RunResult run) {
    add(index, "runs.csv", results, List.of(run));
    Instance first = campaign.firsts().get(0);
    add(
        index,
        "run-estimates.csv",
        EstimateColumns.of(first.scenario().agent().model(), first.topology(), true),
        run.estimates());
    Scenario scenario = campaign.firsts().get(index.point()).scenario();
    List<RunResult.Reaction> reactions = run.reactions();
    add(
        index,
        "changes.csv",
        new Columns<Integer>()
            .csv("time_s", change -> reactions.get(change).seconds())
            .csv("link", change -> scenario.changes().get(change).link().toString())
            .csv("before", change -> reactions.get(change).before())
            .csv("after", change -> reactions.get(change).after())
            .csv("noticed_after_s", change -> reactions.get(change).noticedAfter()),
        IntStream.range(0, reactions.size()).boxed().toList());
  }

  @Override
  public void failed(RunIndex index, RunFailure failure) {
    String cause = (failure.started() ? "" : "not started, as ") + failure.cause();
    add(index, "failures.csv", new Columns<String>().csv("cause", text -> text), List.of(cause));
  }
}
