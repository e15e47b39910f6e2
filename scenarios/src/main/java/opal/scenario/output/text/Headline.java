package opal.scenario.output.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import opal.agent.analysis.Change;
import opal.agent.analysis.Findings;
import opal.agent.model.Capability;
import opal.scenario.experiment.Campaign;
import opal.scenario.experiment.CampaignSummary;
import opal.scenario.experiment.Instance;
import opal.scenario.experiment.Metric;
import opal.scenario.experiment.RelativeChange;
import opal.scenario.experiment.ReplayResult;
import opal.scenario.experiment.RunResult;
import opal.scenario.experiment.Sample;
import opal.scenario.experiment.SchedulerSummary;
import opal.scenario.output.table.LinkResults;
import opal.scenario.output.table.ScoreTables;
import opal.text.Names;
import opal.text.Numbers;

/** The answer in a sentence or two. It claims only what lies beyond noise. */
public final class Headline {
  private Headline() {}

  /** The best scheduler at a point and its lead or, if there is only one, the worst links. */
  public static String of(Instance first, List<SchedulerSummary> summaries) {
    if (first.scenario().seeksFaults()
        && summaries.size() > 1
        && (!first.scenario().agent().faults().settle()
            || summaries.stream().anyMatch(summary -> summary.faults().unsettled() > 0))) {
      return FaultScoreText.headline(summaries);
    }
    Metric metric = ScoreTables.judgedBy(first.scenario());
    List<SchedulerSummary> rivals = rivals(metric, summaries);
    if (rivals.size() < 2 || score(rivals.get(rivals.size() - 1), metric) == 0) {
      return summaries.stream()
          .flatMap(summary -> ofFirstRun(first, summary).stream())
          .findFirst()
          .orElse("No first run finished.");
    }
    SchedulerSummary best = rivals.get(0);
    SchedulerSummary last = rivals.get(rivals.size() - 1);
    Sample lead = last.differenceFrom(best).get(metric);
    if (Double.isNaN(lead.margin())) {
      return "One replication cannot tell the schedulers apart; raise replications.";
    }
    List<SchedulerSummary> leaders = leaders(metric, rivals);
    String names = Names.some(leaders.stream().map(SchedulerSummary::scheduler).toList(), 4);
    if (leaders.size() == rivals.size()) {
      return "No scheduler wins: "
          + names
          + " are within noise of each other. More "
          // With several instances, the margins are taken across them.
          + (first.scenario().instances() > 1 ? "instances" : "replications")
          + " may tell them apart.";
    }
    SchedulerSummary beaten =
        rivals.stream()
            .filter(rival -> !leaders.contains(rival))
            .reduce((one, other) -> other)
            .orElseThrow();
    String gap = below(best.changeFrom(beaten, metric)) + " " + beaten.scheduler() + ".";
    return leaders.size() == 1
        ? best.scheduler()
            + (metric != Metric.PROBES ? " has the lowest error: " : " needs the fewest probes: ")
            + gap
        : names
            + " are within noise of each other. In "
            + (metric != Metric.PROBES ? "error, " : "probes, ")
            + best.scheduler()
            + " is "
            + gap;
  }

  /** A fall, as in "40% ± 9% below". */
  static String below(RelativeChange change) {
    return String.format(
        Locale.ROOT, "%.0f%% ± %.0f%% below", -100 * change.value(), 100 * change.margin());
  }

  /** The first of the ranked schedulers, and those that it does not beat beyond noise. */
  private static List<SchedulerSummary> leaders(Metric metric, List<SchedulerSummary> ranked) {
    // The pairs were chosen after ranking, so the margins allow for every possible pair.
    int pairs = ranked.size() * (ranked.size() - 1) / 2;
    List<SchedulerSummary> leaders = new ArrayList<>(ranked.subList(0, 1));
    for (SchedulerSummary rival : ranked.subList(1, ranked.size())) {
      Sample lead = rival.differenceFrom(ranked.get(0)).get(metric);
      if (!(lead.mean() > lead.margin(pairs))) {
        leaders.add(rival);
      }
    }
    return leaders;
  }

  /** Which scheduler wins beyond noise at most points of a sweep, and the answer at the last. */
  public static String ofSweep(CampaignSummary summaries) {
    Campaign campaign = summaries.campaign();
    Map<String, Integer> wins = new LinkedHashMap<>();
    for (int point = 0; point < summaries.points(); point++) {
      Metric metric = ScoreTables.judgedBy(campaign.firsts().get(point).scenario());
      List<SchedulerSummary> rivals = rivals(metric, summaries.at(point));
      if ((metric == Metric.PROBES || !campaign.firsts().get(point).scenario().seeksFaults())
          && rivals.size() > 1
          && leaders(metric, rivals).size() == 1) {
        wins.merge(rivals.get(0).scheduler(), 1, Integer::sum);
      }
    }
    int last = summaries.points() - 1;
    return wins.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(most ->
                most.getKey()
                    + " wins beyond noise at "
                    + most.getValue()
                    + " of "
                    + summaries.points()
                    + " points. ")
            .orElse("")
        + "At "
        + campaign.sweep().describe(last)
        + ": "
        + of(campaign.firsts().get(last), summaries.at(last));
  }

  private static double score(SchedulerSummary summary, Metric metric) {
    return summary.end().get(metric).mean();
  }

  /**
   * The schedulers, best first. The oracle competes only where there is no other rival, and runs
   * that missed their precision do not.
   */
  private static List<SchedulerSummary> rivals(Metric metric, List<SchedulerSummary> summaries) {
    List<SchedulerSummary> ranked =
        summaries.stream()
            .filter(summary -> Double.isFinite(score(summary, metric)))
            .sorted(Comparator.comparingDouble(summary -> score(summary, metric)))
            .dropWhile(summary -> summary.imprecise() > 0)
            .toList();
    List<SchedulerSummary> fair = ranked.stream().filter(summary -> !summary.oracle()).toList();
    return fair.size() > 1 ? fair : ranked;
  }

  /** What a scheduler's first run shows of the links, unless it failed. */
  static Optional<String> ofFirstRun(Instance first, SchedulerSummary summary) {
    boolean misfit = summary.detail().flatMap(RunResult.Detail::misfit).isPresent();
    return LinkResults.of(first, summary)
        .map(links -> LinkHeadline.caution(misfit) + new LinkHeadline(links).text());
  }

  /** What a replay shows. */
  public static String of(ReplayResult result) {
    return TracingText.lead(result.findings())
        + ofLinks(result)
        + TracingText.lastHop(result.findings());
  }

  private static String ofLinks(ReplayResult result) {
    Findings findings = result.findings();
    Optional<String> latency = LatencyText.beside(findings).flatMap(LatencyText::headline);
    if (!leadsWithLatency(findings)) {
      return ofAsked(result) + latency.map(text -> " " + text).orElse("");
    }
    // There is no news of loss, so one sentence on it will do.
    return latency.orElseThrow()
        + " "
        + FaultText.of(LinkResults.of(result))
            .filter(_ -> findings.probes().size() > 1 && findings.check().misfit().isEmpty())
            .map(FaultText::headline)
            .orElseGet(() -> ofAsked(result));
  }

  /** Whether a link is slow, and what was asked for shows no fault, change or outage. */
  public static boolean leadsWithLatency(Findings findings) {
    return LatencyText.beside(findings).flatMap(LatencyText::headline).isPresent()
        && findings.faults().stream()
            .allMatch(faults -> faults.suspects().isEmpty() && !faults.widespread())
        && findings.changes().stream()
            .allMatch(found -> found.all().isEmpty() && found.outages().isEmpty());
  }

  private static String ofAsked(ReplayResult result) {
    Findings findings = result.findings();
    List<Change> changes = findings.changes().map(Findings.Changes::all).orElse(List.of());
    LinkResults links = LinkResults.of(result);
    Optional<String> faults = FaultText.of(links).map(FaultText::headline);
    String answer =
        ChangeText.widespreadOutages(findings)
            + LinkHeadline.caution(findings.check().misfit().isPresent());
    if (!changes.isEmpty() && findings.model().measuresLatency()) {
      answer += new LatencyText(findings).byChanges();
    } else if (!changes.isEmpty()) {
      answer +=
          faults.map(text -> text + " ").orElse("") + new LinkHeadline(links).byChanges(changes);
    } else if (faults.isPresent()
        && (findings.unroutedFlows() > 0 || TracingText.namesNothing(findings))) {
      answer += faults.get();
    } else {
      answer += new LinkHeadline(links).text();
    }
    boolean lonePing =
        findings.probes().size() == 1
            && findings.tracing().isEmpty()
            && findings.probes().get(0).routes().get(0).isRoundTrip()
            && findings.model().can(Capability.COUNT_LOSSES);
    if (!lonePing) {
      return answer;
    }
    long lost = findings.sent() - findings.received();
    return String.format(
        Locale.ROOT,
        "%,d of %s were lost (%s). Per crossing: %s",
        lost,
        Names.count(findings.sent(), "round trip"),
        Numbers.percent((double) lost / findings.sent()),
        answer);
  }
}
