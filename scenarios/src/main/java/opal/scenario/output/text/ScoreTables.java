package opal.scenario.output.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import opal.agent.design.Criterion;
import opal.agent.model.ObservationModel;
import opal.scenario.config.Scenario;
import opal.scenario.config.Sweep;
import opal.scenario.experiment.CampaignSummary;
import opal.scenario.experiment.Instance;
import opal.scenario.experiment.Metric;
import opal.scenario.experiment.MetricSamples;
import opal.scenario.experiment.RelativeChange;
import opal.scenario.experiment.Sample;
import opal.scenario.experiment.SchedulerSummary;
import opal.text.Numbers;

/** The tables that compare the schedulers of a campaign. */
public final class ScoreTables {
  private ScoreTables() {}

  /** How to read the table. */
  public static List<String> notes(CampaignSummary summaries) {
    Scenario scenario = summaries.campaign().firsts().get(0).scenario();
    if (scenario.seeksFaults()) {
      return List.of(FaultScoreText.legend(scenario).strip());
    }
    List<String> notes = new ArrayList<>();
    if (summaries.at(0).get(0).end().runs() > 1) {
      boolean several = summaries.points() > 1 || summaries.at(0).size() > 1;
      notes.add(
          "± is a 95% confidence interval" + (several ? "; comparisons are paired by seed" : ""));
    }
    if (summaries.campaign().sweep().comparesVariants()) {
      notes.add(
          "mse is the squared error summed over links; regret is against each variant's own"
              + " optimum");
    }
    return notes;
  }

  /** The titles of the table's columns that say least about which scheduler wins. */
  public static List<String> minorColumns(CampaignSummary summaries) {
    Sweep sweep = summaries.campaign().sweep();
    Scenario scenario = sweep.points().get(0).scenario();
    List<String> minor =
        new ArrayList<>(List.of("time", "named", "regret", "criterion/optimum", "1/D-efficiency"));
    if (!scenario.seeksFaults()) {
      minor.add(Headline.judgedBy(scenario) == Metric.MSE ? "probes" : "mse");
    }
    if (sweep.comparesVariants()) {
      minor.add("scheduler");
    }
    return minor;
  }

  /**
   * One row per point and scheduler. With one scheduler, points are compared with the first, and
   * variants with the one before.
   */
  public static TextTable comparison(CampaignSummary summaries) {
    if (summaries.campaign().firsts().get(0).scenario().seeksFaults()) {
      return FaultScoreText.table(summaries);
    }
    Sweep sweep = summaries.campaign().sweep();
    Scenario scenario = sweep.points().get(0).scenario();
    Metric judged = Headline.judgedBy(scenario);
    boolean acrossPoints = summaries.at(0).size() == 1;

    var table =
        new TextTable(
                Stream.concat(
                        sweep.keys().stream(),
                        Stream.of(
                            "scheduler",
                            "probes",
                            "time",
                            "mse",
                            "regret",
                            scenario.agent().criterion() == Criterion.A
                                ? "criterion/optimum"
                                : "1/D-efficiency",
                            acrossPoints && summaries.points() == 1
                                ? ""
                                : judged.column() + " vs " + baselineName(summaries)))
                    .toArray(String[]::new))
            .numbers(sweep.keys().size() + 1, sweep.keys().size() + 7);
    for (int point = 0; point < summaries.points(); point++) {
      SchedulerSummary baseline = baseline(summaries, point);
      for (SchedulerSummary summary : summaries.at(point)) {
        MetricSamples end = summary.end();
        table.add(
            Stream.concat(
                    sweep.points().get(point).values().stream(),
                    Stream.of(
                        summary.scheduler(),
                        Numbers.whole(end.get(Metric.PROBES).mean()),
                        Numbers.duration(end.get(Metric.TIME_S).mean()),
                        withMargin(end.get(Metric.MSE)),
                        regret(summary),
                        Double.isFinite(summary.budgetRatio().mean())
                            ? String.format(Locale.ROOT, "%.3f", summary.budgetRatio().mean())
                            : "-",
                        summary.equals(baseline)
                            ? ""
                            : change(summary.changeFrom(baseline, judged))))
                .toArray(String[]::new));
      }
    }
    return table;
  }

  /** An allocation that is the optimum to within rounding error has no regret. */
  private static String regret(SchedulerSummary summary) {
    boolean optimal = Math.abs(summary.budgetRatio().mean() - 1) < 1e-12;
    return Numbers.brief(optimal ? 0 : summary.end().get(Metric.REGRET).mean());
  }

  /** What the rows of a point are compared with. */
  private static SchedulerSummary baseline(CampaignSummary summaries, int point) {
    if (summaries.campaign().sweep().comparesVariants()) {
      return summaries.at(Math.max(0, point - 1)).get(0);
    }
    return summaries.at(summaries.at(0).size() == 1 ? 0 : point).get(0);
  }

  private static String baselineName(CampaignSummary summaries) {
    if (summaries.campaign().sweep().comparesVariants()) {
      return "row above";
    }
    return summaries.at(0).size() == 1 ? "first" : summaries.at(0).get(0).scheduler();
  }

  /**
   * Each of the users' metrics at the runs' ends, with its paired difference from the baseline, if
   * there are any. A metric may be 0 or negative, so the difference is not a percentage.
   */
  public static Optional<TextTable> metrics(CampaignSummary summaries) {
    Sweep sweep = summaries.campaign().sweep();
    boolean several = summaries.points() > 1 || summaries.at(0).size() > 1;
    List<String> titles = new ArrayList<>(List.of("metric"));
    titles.addAll(sweep.keys());
    titles.addAll(
        List.of("scheduler", "at the end", several ? "minus " + baselineName(summaries) : ""));
    var table =
        new TextTable(titles.toArray(String[]::new)).numbers(titles.size() - 2, titles.size());
    for (String metric : summaries.campaign().metrics()) {
      for (int point = 0; point < summaries.points(); point++) {
        SchedulerSummary baseline = baseline(summaries, point);
        for (SchedulerSummary summary : summaries.at(point)) {
          List<String> cells = new ArrayList<>(List.of(metric));
          cells.addAll(sweep.points().get(point).values());
          cells.add(summary.scheduler());
          cells.add(withMargin(summary.end().get(metric)));
          cells.add(
              summary.equals(baseline) ? "" : signed(summary.differenceFrom(baseline).get(metric)));
          table.add(cells.toArray(String[]::new));
        }
      }
    }
    return summaries.campaign().metrics().isEmpty() ? Optional.empty() : Optional.of(table);
  }

  private static String signed(Sample difference) {
    return (difference.mean() > 0 ? "+" : "") + withMargin(difference);
  }

  /** How long each scheduler took to notice each change, if there are any. */
  public static Optional<TextTable> reactions(Instance first, List<SchedulerSummary> summaries) {
    var table =
        new TextTable("at", "link", "change", "scheduler", "noticed after", "in runs")
            .numbers(0, 1)
            .numbers(4, 6);
    ObservationModel model = first.scenario().agent().model();
    for (int change = 0; change < Math.min(10, first.scenario().changes().size()); change++) {
      for (SchedulerSummary summary : summaries) {
        Sample noticed = summary.noticed(change);
        int index = change;
        summary
            .first()
            .map(run -> run.reactions().get(index))
            .ifPresent(
                reaction ->
                    table.add(
                        Numbers.duration(reaction.seconds()),
                        LinkText.name(first.topology(), reaction.link()),
                        model.format(reaction.before()) + " to " + model.format(reaction.after()),
                        summary.scheduler(),
                        noticed.size() == 0 ? "never" : withMargin(noticed) + " s",
                        noticed.size() + " of " + summary.end().runs()));
      }
    }
    return first.scenario().changes().isEmpty() ? Optional.empty() : Optional.of(table);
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
