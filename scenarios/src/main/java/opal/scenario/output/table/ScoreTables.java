package opal.scenario.output.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import opal.agent.design.Criterion;
import opal.agent.model.ObservationModel;
import opal.scenario.config.GoalConfig;
import opal.scenario.config.Scenario;
import opal.scenario.config.Sweep;
import opal.scenario.experiment.CampaignSummary;
import opal.scenario.experiment.Instance;
import opal.scenario.experiment.Metric;
import opal.scenario.experiment.RelativeChange;
import opal.scenario.experiment.RunResult;
import opal.scenario.experiment.Sample;
import opal.scenario.experiment.SchedulerSummary;
import opal.text.Numbers;

/** The tables that compare the schedulers of a campaign, for the terminal and the report. */
public final class ScoreTables {
  private static final int MOST_CHANGES = 10;

  private final CampaignSummary summaries;
  private final Scenario scenario;
  private final boolean variants;

  public ScoreTables(CampaignSummary summaries) {
    this.summaries = summaries;
    scenario = summaries.campaign().firsts().get(0).scenario();
    variants = summaries.campaign().sweep().comparesVariants();
  }

  /** What schedulers compete on: the probes that a target precision takes, or else the error. */
  public static Metric judgedBy(Scenario scenario) {
    return scenario.agent().stop().precision() > 0 || scenario.agent().faults().settle()
        ? Metric.PROBES
        : errorOf(scenario);
  }

  /** The error that a scenario's goal asks for. */
  public static Metric errorOf(Scenario scenario) {
    return scenario.agent().goal().errorIsMse() ? Metric.MSE : Metric.ERROR;
  }

  /**
   * What points are compared on. Where their goals ask for different errors, only the mse is
   * common.
   */
  public static Metric judgedBy(Sweep sweep) {
    Metric first = judgedBy(sweep.points().get(0).scenario());
    GoalConfig goal = sweep.points().get(0).scenario().agent().goal();
    boolean alike =
        sweep.points().stream().allMatch(point -> goal.sameError(point.scenario().agent().goal()));
    return first == Metric.ERROR && !alike ? Metric.MSE : first;
  }

  /** Whether there is more than one scheduler or point. */
  public boolean compares() {
    return summaries.points() > 1 || summaries.at(0).size() > 1;
  }

  /**
   * One row per point and scheduler, with means over the runs. The minor columns say least about
   * which scheduler wins.
   */
  public Table<SchedulerRow> comparison() {
    Table<SchedulerRow> table = SchedulerRow.table(summaries);
    boolean ownError = summaries.campaign().hasOwnError();
    Metric acrossPoints = judgedBy(summaries.campaign().sweep());
    Metric judged =
        variants || summaries.at(0).size() == 1 || !ownError || acrossPoints == Metric.PROBES
            ? acrossPoints
            : Metric.ERROR;
    Columns<SchedulerRow> columns =
        table
            .columns()
            .minor(variants)
            .number("probes", row -> Numbers.whole(row.end(Metric.PROBES).mean()))
            .minor(judged != Metric.PROBES && !scenario.seeksFaults())
            .number("time", row -> Numbers.duration(row.end(Metric.TIME_S).mean()))
            .minor(true);
    if (scenario.seeksFaults()) {
      columns
          .number("faults", row -> count(row, row.summary().faults().faults()))
          .number("named", row -> count(row, row.summary().faults().named()))
          .minor(true)
          .number("found", row -> count(row, row.summary().faults().found()))
          .number("F1", row -> f1(row.summary()));
    } else {
      columns.number("mse", row -> withMargin(row.end(Metric.MSE))).minor(judged != Metric.MSE);
      if (ownError) {
        columns
            .number("error", row -> withMargin(row.end(Metric.ERROR)))
            .minor(judged != Metric.ERROR);
      }
      columns
          .number("regret", ScoreTables::regret)
          .minor(true)
          .number(
              scenario.agent().goal().objective() == Criterion.D
                  ? "1/D-efficiency"
                  : "criterion/optimum",
              row -> decimal("%.3f", row.summary().budgetRatio().mean()))
          .minor(true)
          .number(
              baselineHeading(judged.column() + " vs "),
              row ->
                  baseline(row)
                      .map(other -> change(row.summary().changeFrom(other, judged)))
                      .orElse(""));
    }
    return table;
  }

  /** A scheduler's F1 score in naming the faulty links. */
  public static String f1(SchedulerSummary summary) {
    return decimal("%.2f", summary.faults().f1());
  }

  private static String count(SchedulerRow row, double mean) {
    return decimal(row.summary().end().runs() > 1 ? "%.1f" : "%.0f", mean);
  }

  private static String decimal(String format, double value) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, format, value) : "-";
  }

  /** An allocation that is the optimum to within rounding error has no regret. */
  private static String regret(SchedulerRow row) {
    boolean optimal = Math.abs(row.summary().budgetRatio().mean() - 1) < 1e-12;
    return Numbers.brief(optimal ? 0 : row.end(Metric.REGRET).mean());
  }

  /**
   * What a row is compared with, unless that is itself: the first scheduler at its point. With one
   * scheduler, points are compared with the first, and variants with the one before.
   */
  private Optional<SchedulerSummary> baseline(SchedulerRow row) {
    int point =
        variants ? Math.max(0, row.point() - 1) : summaries.at(0).size() == 1 ? 0 : row.point();
    return Optional.of(summaries.at(point).get(0)).filter(other -> !other.equals(row.summary()));
  }

  private String baselineHeading(String prefix) {
    String first = summaries.at(0).size() == 1 ? "first" : summaries.at(0).get(0).scheduler();
    return compares() ? prefix + (variants ? "row above" : first) : "";
  }

  /**
   * Each of the users' metrics at the runs' ends, with its paired difference from the baseline, if
   * there are any. A metric may be 0 or negative, so the difference is not a percentage.
   */
  public Optional<Table<?>> metrics() {
    record Row(String metric, SchedulerRow scheduler) {}
    Table<SchedulerRow> schedulers = SchedulerRow.table(summaries);
    List<Row> rows =
        summaries.campaign().metrics().stream()
            .flatMap(metric -> schedulers.rows().get().map(each -> new Row(metric, each)))
            .toList();
    Columns<Row> columns =
        new Columns<Row>()
            .text("metric", Row::metric)
            .include(Row::scheduler, schedulers.columns())
            .number("at the end", row -> withMargin(row.scheduler.summary().end().get(row.metric)))
            .number(baselineHeading("minus "), row -> difference(row.scheduler, row.metric));
    return rows.isEmpty() ? Optional.empty() : Optional.of(columns.over(rows));
  }

  private String difference(SchedulerRow row, String metric) {
    return baseline(row)
        .map(other -> row.summary().differenceFrom(other).get(metric))
        .map(difference -> (difference.mean() > 0 ? "+" : "") + withMargin(difference))
        .orElse("");
  }

  /** How long each scheduler at a point took to notice each change, if there are any. */
  public Optional<Table<?>> reactions(int point) {
    record Row(RunResult.Reaction first, SchedulerSummary summary, Sample noticed) {}
    Instance first = summaries.campaign().firsts().get(point);
    List<Row> rows = new ArrayList<>();
    for (int change = 0;
        change < Math.min(MOST_CHANGES, first.scenario().changes().size());
        change++) {
      for (SchedulerSummary summary : summaries.at(point)) {
        if (summary.first().isPresent()) {
          rows.add(
              new Row(
                  summary.first().get().reactions().get(change), summary, summary.noticed(change)));
        }
      }
    }
    ObservationModel model = first.scenario().agent().model();
    Columns<Row> columns =
        new Columns<Row>()
            .number("at", row -> Numbers.duration(row.first.seconds()))
            .text("link", row -> LinkNames.of(first.topology(), row.first.link()))
            .text(
                "change",
                row -> model.format(row.first.before()) + " to " + model.format(row.first.after()))
            .minor(true)
            .text("scheduler", row -> row.summary.scheduler())
            .number(
                "noticed after",
                row ->
                    row.noticed.size() == 0
                        ? (row.first.before() == row.first.after() ? "nothing to see" : "never")
                        : withMargin(row.noticed) + " s")
            .number("in runs", row -> row.noticed.size() + " of " + row.summary.end().runs())
            .minor(true);
    return first.scenario().changes().isEmpty()
        ? Optional.empty()
        : Optional.of(columns.over(rows));
  }

  private static String withMargin(Sample sample) {
    return Numbers.withMargin(sample.mean(), sample.margin());
  }

  private static String change(RelativeChange change) {
    if (Double.isNaN(change.value())) {
      return "-";
    }
    return String.format(Locale.ROOT, "%+.1f%%", 100 * change.value())
        + (Double.isNaN(change.margin())
            ? ""
            : change.margin() > Math.max(1, Math.abs(change.value()))
                ? " ± over 100%"
                : String.format(Locale.ROOT, " ± %.1f%%", 100 * change.margin()));
  }
}
