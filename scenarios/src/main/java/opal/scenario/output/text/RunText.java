package opal.scenario.output.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.scenario.config.AgentConfig;
import opal.scenario.config.Scenario;
import opal.scenario.config.SchedulerConfig;
import opal.scenario.experiment.Campaign;
import opal.scenario.experiment.CampaignSummary;
import opal.scenario.experiment.Instance;
import opal.scenario.experiment.RunResult;
import opal.scenario.experiment.SchedulerSummary;
import opal.scenario.experiment.Shard;
import opal.scenario.output.table.Columns;
import opal.scenario.output.table.LinkResults;
import opal.scenario.output.table.QueueTable;
import opal.scenario.output.table.ScoreTables;
import opal.scenario.output.table.Table;
import opal.text.Names;
import opal.text.Numbers;

/** Words the results of {@code opal run}. */
public final class RunText {
  private RunText() {}

  /** What was run. */
  private static String heading(Instance first) {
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
  public static List<String> dryRun(Campaign campaign, Shard shard) {
    long[] runs = new long[campaign.firsts().size()];
    campaign
        .numbers()
        .filter(shard::holds)
        .forEach(number -> runs[campaign.index(number).point()]++);
    List<Instance> firsts = campaign.firsts();
    Table<Integer> points =
        new Columns<Integer>()
            .text(campaign.sweep().keys().isEmpty() ? "" : "point", campaign.sweep()::describe)
            .number("runs", point -> Numbers.whole((double) runs[point]))
            .number("budget", point -> Numbers.whole(budget(firsts.get(point))))
            .text("schedulers", point -> schedulers(firsts.get(point).scenario()))
            .text("network", point -> heading(firsts.get(point)))
            .over(IntStream.range(0, runs.length).boxed().toList());
    return new Paragraphs()
        .add(campaign.name() + ": " + Names.count(Arrays.stream(runs).sum(), "run") + " to do")
        .add(TextTable.lines(points))
        .lines();
  }

  private static double budget(Instance first) {
    AgentConfig agent = first.scenario().agent();
    return agent.stop().horizon(agent.interval(), first.designer().goal());
  }

  private static String schedulers(Scenario scenario) {
    return String.join(", ", scenario.schedulers().stream().map(SchedulerConfig::label).toList());
  }

  /** The tables that compare the schedulers and, for a single one, its worst links. */
  public static List<String> lines(CampaignSummary summaries) {
    Instance first = summaries.campaign().firsts().get(0);
    var scores = new ScoreTables(summaries);
    Paragraphs text =
        new Paragraphs()
            .add(first.scenario().name() + ": " + heading(summaries))
            .add(TextTable.lines(scores.comparison()))
            .items(legend(summaries));
    scores.metrics().map(TextTable::lines).ifPresent(text::add);
    QueueTable.of(summaries)
        .ifPresent(table -> text.section(QueueTable.CAPTION + ":", TextTable.lines(table)));
    boolean swept = summaries.points() > 1;
    scores.reactions(0).filter(table -> !swept).map(TextTable::lines).ifPresent(text::add);
    SchedulerSummary only = summaries.at(0).get(0);
    if (scores.compares()) {
      text.add(answer(summaries));
      Optional<SchedulerSummary> best = FaultScoreText.best(summaries.at(0));
      if (best.isPresent() && !swept) {
        text.add(firstFaults(first, best.get())).add(links(first, best.get()));
      } else {
        only.detail().ifPresent(run -> text.list(LinkText.CANNOT_TELL, caveats(first, run)));
      }
    } else if (only.first().isPresent()) {
      String answer = Headline.ofFirstRun(first, only).orElseThrow();
      text.add((only.end().runs() > 1 ? "In the first run: " : "") + answer)
          .add(links(first, only));
    }
    return text.lines();
  }

  /** How to read the table that compares the schedulers. */
  public static List<String> legend(CampaignSummary summaries) {
    Scenario scenario = summaries.campaign().firsts().get(0).scenario();
    if (scenario.seeksFaults()) {
      return Stream.concat(
              Stream.of(FaultScoreText.legend(scenario)), TruthText.note(summaries).stream())
          .toList();
    }
    List<String> notes = new ArrayList<>();
    if (summaries.at(0).get(0).end().runs() > 1) {
      boolean paired = new ScoreTables(summaries).compares();
      notes.add(
          "± is a 95% confidence interval" + (paired ? "; comparisons are paired by seed" : ""));
    }
    if (summaries.campaign().sweep().comparesVariants()) {
      notes.add(
          "mse is the squared error summed over links; regret is against each variant's own"
              + " optimum");
    }
    List<String> errors =
        summaries.campaign().firsts().stream()
            .map(first -> first.scenario().agent().goal().describeError())
            .distinct()
            .toList();
    if (summaries.campaign().hasOwnError()) {
      notes.add(
          "error is "
              + (errors.size() == 1 ? errors.get(0) : "what each point's own objective asks for"));
    }
    if (summaries.campaign().firsts().stream()
        .anyMatch(first -> first.hasOptimum() && first.designer().isSampled())) {
      notes.add(
          "the network is large, so criterion and optimum are estimates, and regret can be a little"
              + " below 0");
    }
    TruthText.note(summaries).ifPresent(notes::add);
    return List.copyOf(notes);
  }

  /** Says so if the variances of any first run are sampled. */
  public static List<String> variances(List<SchedulerSummary> summaries) {
    boolean sampled =
        summaries.stream()
            .flatMap(summary -> summary.detail().stream())
            .anyMatch(RunResult.Detail::sampledVariances);
    return ModelText.variances(sampled);
  }

  /** What one scheduler's first run says of which links are faulty. */
  public static String firstFaults(Instance first, SchedulerSummary summary) {
    return "In the first run of "
        + summary.scheduler()
        + ": "
        + new FaultText(first.topology(), summary.firstFaults().orElseThrow()).headline();
  }

  /**
   * A first run's worst links, and what it cannot tell. Where few faults were sought, the estimates
   * are a by-product and stay in their file.
   */
  private static List<String> links(Instance first, SchedulerSummary summary) {
    LinkResults links = LinkResults.of(first, summary).orElseThrow();
    Optional<FaultText> few = FaultText.of(links).filter(found -> !found.faults().widespread());
    var text = new Paragraphs();
    few.map(FaultText::lines).ifPresentOrElse(text::add, () -> text.first(links.worst()));
    List<String> limits =
        new ArrayList<>(
            few.isPresent() ? LinkText.unobserved(links) : LinkText.unidentified(links));
    limits.addAll(caveats(first, summary.detail().orElseThrow()));
    return text.list(LinkText.CANNOT_TELL, limits).lines();
  }

  /**
   * Whether variances are sampled, and the directions that no probe took. In a simulation an
   * undirected link is alike both ways, so those matter only where cross traffic may load one
   * direction more.
   */
  private static List<String> caveats(Instance first, RunResult.Detail detail) {
    List<String> lines = new ArrayList<>(ModelText.variances(detail.sampledVariances()));
    lines.addAll(ClockText.hidden(first));
    lines.addAll(first.scenario().hasTraffic() ? ModelText.oneWay(detail.oneWay()) : List.of());
    return lines;
  }
}
