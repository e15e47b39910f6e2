package opal.scenario.output.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import opal.agent.design.Criterion;
import opal.agent.fault.Faults;
import opal.agent.model.LinkEstimate;
import opal.agent.model.ObservationModel;
import opal.scenario.config.AgentConfig;
import opal.scenario.config.Scenario;
import opal.scenario.config.SchedulerConfig;
import opal.scenario.config.Sweep;
import opal.scenario.experiment.Campaign;
import opal.scenario.experiment.CampaignSummary;
import opal.scenario.experiment.Instance;
import opal.scenario.experiment.Metric;
import opal.scenario.experiment.MetricSamples;
import opal.scenario.experiment.RelativeChange;
import opal.scenario.experiment.RunResult;
import opal.scenario.experiment.Sample;
import opal.scenario.experiment.SchedulerSummary;
import opal.scenario.experiment.Shard;
import opal.text.Names;
import opal.text.Numbers;

/** Words the results of {@code opal run}. */
public final class RunText {
  private RunText() {}

  /** What was run. */
  public static String heading(Instance first) {
    Scenario scenario = first.scenario();
    String measurement = scenario.agent().model().measurement();
    return LinkText.size(first.topology(), first.probes())
        + (measurement.isEmpty() ? "" : ", " + measurement + " measurement")
        + "; "
        + (scenario.instances() > 1 ? Names.count(scenario.instances(), "instance") + " × " : "")
        + Names.count(scenario.replications(), "replication");
  }

  /** What a campaign ran. Where its points differ, the sizes are those of the first. */
  public static String heading(CampaignSummary summaries) {
    List<Instance> firsts = summaries.campaign().firsts();
    if (firsts.size() == 1) {
      return heading(firsts.get(0));
    }
    String points =
        Names.count(
            firsts.size(), summaries.campaign().sweep().comparesVariants() ? "variant" : "point");
    return firsts.stream().map(RunText::heading).distinct().count() == 1
        ? heading(firsts.get(0)) + "; " + points
        : points + "; the first has " + heading(firsts.get(0));
  }

  /** The answer in a sentence or two. */
  public static String answer(CampaignSummary summaries) {
    if (summaries.campaign().sweep().comparesVariants()
        && !summaries.campaign().firsts().get(0).scenario().seeksFaults()) {
      return VariantHeadline.of(summaries);
    }
    return summaries.points() == 1
        ? Headline.of(summaries.campaign().firsts().get(0), summaries.at(0))
        : Headline.ofSweep(summaries);
  }

  /** The work that a campaign would do. */
  public static List<String> work(Campaign campaign, Shard shard) {
    long[] runs = new long[campaign.firsts().size()];
    campaign
        .numbers()
        .filter(shard::holds)
        .forEach(number -> runs[campaign.index(number).point()]++);
    var table =
        new TextTable(
                campaign.sweep().keys().isEmpty() ? "" : "point",
                "runs",
                "budget",
                "schedulers",
                "network")
            .numbers(1, 3);
    for (int point = 0; point < runs.length; point++) {
      Instance first = campaign.firsts().get(point);
      AgentConfig agent = first.scenario().agent();
      table.add(
          campaign.sweep().describe(point),
          Numbers.whole((double) runs[point]),
          Numbers.whole(agent.stop().horizon(agent.interval(), first.designer().goal())),
          first.scenario().schedulers().stream()
              .map(SchedulerConfig::label)
              .collect(Collectors.joining(", ")),
          heading(first));
    }
    return Stream.concat(
            Stream.of(
                campaign.name() + ": " + Names.count(Arrays.stream(runs).sum(), "run") + " to do",
                ""),
            table.lines().stream())
        .toList();
  }

  /** The table that compares the schedulers and, for a single one, its worst links. */
  public static List<String> lines(CampaignSummary summaries) {
    Instance first = summaries.campaign().firsts().get(0);
    List<String> lines =
        new ArrayList<>(List.of(first.scenario().name() + ": " + heading(summaries), ""));
    lines.addAll(table(summaries).lines());
    SchedulerSummary only = summaries.at(0).get(0);
    boolean several = summaries.points() > 1 || summaries.at(0).size() > 1;
    tableNotes(summaries).forEach(note -> lines.add("  " + note));
    Stream.concat(
            metrics(summaries).stream(),
            reactions(first, summaries.at(0)).filter(table -> summaries.points() == 1).stream())
        .forEach(
            table -> {
              lines.add("");
              lines.addAll(table.lines());
            });
    only.detail()
        .filter(detail -> !several)
        .ifPresent(
            detail -> {
              lines.add("");
              lines.add(
                  (only.end().runs() > 1 ? "In the first run: " : "")
                      + Headline.of(first, only.first().orElseThrow()));
              lines.add("");
              lines.addAll(links(first, detail, only.firstFaults()));
            });
    if (several) {
      lines.add("");
      lines.add(answer(summaries));
      FaultScoreText.best(summaries.at(0))
          .filter(best -> summaries.points() == 1)
          .ifPresentOrElse(
              best -> lines.addAll(faultsOf(first, best)),
              () ->
                  only.detail()
                      .ifPresent(
                          detail -> lines.addAll(LinkText.cannotTell(caveats(first, detail)))));
    }
    return lines;
  }

  /** How to read the table. */
  public static List<String> tableNotes(CampaignSummary summaries) {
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
  public static TextTable table(CampaignSummary summaries) {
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
                        Numbers.brief(end.get(Metric.REGRET).mean()),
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

  /** What one scheduler's first run says of which links are faulty. */
  public static String firstFaults(Instance first, SchedulerSummary summary) {
    return "In the first run of "
        + summary.scheduler()
        + ": "
        + new FaultText(first.topology(), summary.firstFaults().orElseThrow()).headline();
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

  /**
   * The worst links and the blind spots. Where few faults were sought, the estimates are a
   * by-product and stay in their file.
   */
  private static List<String> links(
      Instance first, RunResult.Detail detail, Optional<Faults> faults) {
    Optional<Faults> few = faults.filter(found -> !found.widespread());
    List<String> lines =
        new ArrayList<>(
            few.map(found -> new FaultText(first.topology(), found).lines())
                .orElseGet(
                    () ->
                        LinkText.worst(
                            first.scenario().agent().model(),
                            first.topology(),
                            detail.assessment())));
    IntFunction<LinkEstimate.Status> status =
        link -> {
          LinkEstimate.Status own = detail.assessment().links().get(link).status();
          return few.isPresent() && own == LinkEstimate.Status.AMBIGUOUS
              ? LinkEstimate.Status.IDENTIFIED
              : own;
        };
    lines.addAll(
        LinkText.blindSpots(
            first.topology(),
            few.isPresent() ? List.of() : detail.assessment().confounded(),
            status,
            caveats(first, detail)));
    return lines;
  }

  /**
   * Whether variances are sampled, and the directions that no probe took. In a simulation an
   * undirected link is alike both ways, so those matter only where cross traffic may load one
   * direction more.
   */
  private static List<String> caveats(Instance first, RunResult.Detail detail) {
    List<String> lines = new ArrayList<>(ModelText.variances(detail.sampledVariances()));
    lines.addAll(
        first.scenario().traffic().isEmpty() ? List.of() : ModelText.oneWay(detail.oneWay()));
    return lines;
  }

  private static List<String> faultsOf(Instance first, SchedulerSummary best) {
    String headline = new FaultText(first.topology(), best.firstFaults().orElseThrow()).headline();
    List<String> links = links(first, best.detail().orElseThrow(), best.firstFaults());
    List<String> lines =
        new ArrayList<>(List.of("", "In the first run of " + best.scheduler() + ": " + headline));
    lines.addAll(links.isEmpty() || links.get(0).isEmpty() ? List.of() : List.of(""));
    lines.addAll(links);
    return lines;
  }
}
