package opal.scenario.output.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import opal.agent.fault.Faults;
import opal.agent.model.LinkEstimate;
import opal.scenario.config.AgentConfig;
import opal.scenario.config.Scenario;
import opal.scenario.config.SchedulerConfig;
import opal.scenario.experiment.Campaign;
import opal.scenario.experiment.CampaignSummary;
import opal.scenario.experiment.Instance;
import opal.scenario.experiment.RunResult;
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
    lines.addAll(ScoreTables.comparison(summaries).lines());
    SchedulerSummary only = summaries.at(0).get(0);
    boolean several = summaries.points() > 1 || summaries.at(0).size() > 1;
    ScoreTables.notes(summaries).forEach(note -> lines.add("  " + note));
    Stream.concat(
            ScoreTables.metrics(summaries).stream(),
            ScoreTables.reactions(first, summaries.at(0))
                .filter(table -> summaries.points() == 1)
                .stream())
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

  /** Says so if the variances of any first run are sampled. */
  public static List<String> variances(List<SchedulerSummary> summaries) {
    boolean sampled =
        summaries.stream()
            .flatMap(summary -> summary.detail().stream())
            .anyMatch(RunResult.Detail::sampledVariances);
    return ModelText.variances(sampled).stream().map(String::strip).toList();
  }

  /** What one scheduler's first run says of which links are faulty. */
  public static String firstFaults(Instance first, SchedulerSummary summary) {
    return "In the first run of "
        + summary.scheduler()
        + ": "
        + new FaultText(first.topology(), summary.firstFaults().orElseThrow()).headline();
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
