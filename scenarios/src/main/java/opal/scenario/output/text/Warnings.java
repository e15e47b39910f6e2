package opal.scenario.output.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import opal.agent.analysis.Findings;
import opal.agent.analysis.Misfit;
import opal.agent.analysis.ModelCheck;
import opal.agent.design.Design;
import opal.agent.model.Capability;
import opal.agent.model.Diagnostics;
import opal.agent.model.ObservationModel;
import opal.agent.model.Steadiness;
import opal.agent.schedule.StopRule;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.scenario.config.AgentConfig;
import opal.scenario.config.Scenario;
import opal.scenario.experiment.Campaign;
import opal.scenario.experiment.CampaignSummary;
import opal.scenario.experiment.Instance;
import opal.scenario.experiment.Metric;
import opal.scenario.experiment.PlanResult;
import opal.scenario.experiment.ProbeOverflow;
import opal.scenario.experiment.RunResult;
import opal.scenario.experiment.Sample;
import opal.scenario.experiment.SchedulerSummary;
import opal.text.Names;
import opal.text.Numbers;

/** Words what the user should know before trusting a result. */
public final class Warnings {
  /**
   * Dependence is warned of when more than this part of the runs show it, which chance alone does
   * not bring about.
   */
  private static final double DEPENDENT_SHARE = 0.1;

  /** A plan is warned of below these efficiencies. */
  private static final double LEAST_PROVEN = 0.99;

  private static final double LEAST_ESTIMATED = 0.95;

  private Warnings() {}

  /** The warnings about a campaign's runs. */
  public static List<String> of(CampaignSummary summaries) {
    Campaign campaign = summaries.campaign();
    List<String> warnings = new ArrayList<>();
    for (int point = 0; point < summaries.points(); point++) {
      String where =
          campaign.sweep().keys().isEmpty() ? "" : campaign.sweep().describe(point) + ": ";
      Instance first = campaign.firsts().get(point);
      List<Link> unscored = first.linksWithoutSignal();
      if (!unscored.isEmpty()) {
        warnings.add(
            where
                + "mse and the design leave out "
                + names(unscored)
                + ", as the routes that would identify them keep no signal; go by their"
                + " intervals, not their estimates");
      }
      TruthText.warnings(first, summaries.at(point))
          .forEach(warning -> warnings.add(where + warning));
      for (SchedulerSummary summary : summaries.at(point)) {
        Stream.concat(aboutProbes(summary, first).stream(), aboutModel(summary, first).stream())
            .forEach(warning -> warnings.add(where + summary.scheduler() + warning));
      }
    }
    return warnings;
  }

  /** Probes that were late, too few, rerouted or all lost. */
  private static List<String> aboutProbes(SchedulerSummary summary, Instance first) {
    List<String> warnings = new ArrayList<>();
    long runs = summary.end().runs();
    double probes = summary.end().get(Metric.PROBES).mean() * runs;
    if (summary.late() > 1e-4 * probes) {
      warnings.add(
          String.format(
              Locale.ROOT,
              ": %s arrived after the timeout and counted as lost (%.2f per 100 probes), so %s;"
                  + " raise agent.timeout",
              Names.count(summary.late(), "packet"),
              100 * summary.late() / probes,
              first.scenario().agent().model().can(Capability.READ_DELAYS)
                  ? "the longest delays are missed"
                  : "loss is overestimated"));
    }
    if (summary.unreported() > 0) {
      warnings.add(
          ": the reports on "
              + Numbers.percent(summary.unreported() / probes)
              + " of the probes were lost or late, so those count as neither lost nor delivered. An"
              + " outage that also cuts off the reports does not show in the estimates");
    }
    AgentConfig agent = first.scenario().agent();
    String ofRuns = " of " + Names.count(runs, "run") + " ended ";
    if (summary.imprecise() > 0) {
      warnings.add(
          ": "
              + summary.imprecise()
              + ofRuns
              + "before reaching agent.precision"
              + limit(summary, agent));
    }
    if (agent.faults().settle() && summary.faults().unsettled() > 0) {
      String why = agent.stop().precision() > 0 ? "" : limit(summary, agent);
      warnings.add(
          ": " + summary.faults().unsettled() + ofRuns + "with links still in doubt" + why);
    }
    RunResult.Rerouted rerouted = summary.rerouted();
    if (rerouted.probes() > 0) {
      warnings.add(
          ": "
              + Numbers.percent(rerouted.probes() / probes)
              + " of the probes were rerouted"
              + (rerouted.setAside() == 0
                  ? ""
                  : ", and "
                      + Numbers.percent(rerouted.setAside() / probes)
                      + " set aside as their route is no probe's (replay the trace to use them)")
              + ". A link is not measured while routes avoid it, so its estimate stays as it was");
    }
    if (summary.undelivered() > 0) {
      warnings.add(
          ": nothing was delivered"
              + (runs > 1 ? " in " + summary.undelivered() + " of " + runs + " runs" : "")
              + ", so there is no mse or regret"
              + (first.deadLinks().isEmpty() ? "" : "; " + dead(first)));
    }
    return warnings;
  }

  /** Outcomes that contradict the model. */
  private static List<String> aboutModel(SchedulerSummary summary, Instance first) {
    Topology topology = first.topology();
    List<String> warnings = new ArrayList<>();
    long runs = summary.end().runs();
    List<Link> overflowing =
        summary.first().map(run -> ProbeOverflow.in(first, run)).orElse(List.of());
    if (!overflowing.isEmpty()) {
      // That also explains any dependence between the outcomes.
      warnings.add(": " + overflow(overflowing));
      return warnings;
    }
    summary
        .first()
        .map(run -> ProbeOverflow.crowded(first, run))
        .filter(links -> !links.isEmpty() && first.scenario().agent().model().measuresLatency())
        .ifPresent(links ->
            warnings.add(
                ": the probes take over 1% of the places in the full queue of "
                    + names(links)
                    + ", and so change the latency that they measure. The truth is that under round"
                    + " robin; raise agent.interval"));
    Sample narrowness = summary.narrowness();
    if (narrowness.size() > DEPENDENT_SHARE * runs) {
      Optional<String> link =
          summary
              .first()
              .flatMap(RunResult::dependence)
              .map(misfit -> topology.links().get(misfit.link()).toString());
      warnings.add(
          inRuns(narrowness.size(), runs)
              + ModelText.dependence(link, narrowness.mean(), narrowness.size()));
    }
    if (summary.misfits() > DEPENDENT_SHARE * runs) {
      ObservationModel model = first.scenario().agent().model();
      String separate = "set network.directed to true";
      String text =
          summary
              .detail()
              .flatMap(RunResult.Detail::misfit)
              .map(misfit ->
                  ModelText.misfit(
                      model, topology, first.probes(), misfit, separate, ClockText.IN_SCENARIO))
              .orElse(
                  "the links' estimates do not fit some routes, so the wrong link may be blamed");
      warnings.add(inRuns(summary.misfits(), runs) + text);
    }
    return warnings;
  }

  private static String inRuns(long some, long runs) {
    return runs > 1 ? ", in " + some + " of " + runs + " runs: " : ": ";
  }

  /** What ended the runs that missed their precision. */
  private static String limit(SchedulerSummary summary, AgentConfig agent) {
    if (Double.isInfinite(agent.latestEnd())) {
      return ", giving up after "
          + Names.count(summary.longestImprecise(), "probe")
          + ": a run without a budget is capped at about "
          + Instance.GIVE_UP_FACTOR
          + " times what should be enough; set agent.budget to choose the cap";
    }
    return "; raise "
        + (agent.stop().duration() == StopRule.NONE
            ? "agent.budget"
            : agent.stop().budget() == StopRule.NONE
                ? "agent.duration"
                : "agent.budget and agent.duration");
  }

  private static String dead(Instance instance) {
    return "the loss is 100% on " + names(instance.deadLinks());
  }

  private static String overflow(List<Link> links) {
    return "the probes themselves overflow the queues of "
        + names(links)
        + ", and so cause loss and delay; raise agent.interval";
  }

  private static String names(List<Link> links) {
    return Names.some(links.stream().map(Link::toString).toList(), 4);
  }

  /** The warnings about a replay, beside the notices about its input. */
  public static List<String> of(Findings findings) {
    ModelCheck check = findings.check();
    List<String> warnings = new ArrayList<>();
    boolean steps = findings.changes().filter(changes -> !changes.all().isEmpty()).isPresent();
    if (check.dependence().isPresent()) {
      Steadiness.Misfit found = check.dependence().get();
      String link = findings.topology().links().get(found.link()).toString();
      warnings.add(
          steps
              ? String.format(
                  Locale.ROOT,
                  "links changed during the recording, so the estimates are means over time. The"
                      + " intervals allow for it; taken as independent, they would be too narrow by"
                      + " a factor of up to %.1f",
                  found.factor())
              : ModelText.dependence(Optional.of(link), found.factor(), 1));
    }
    warnings.addAll(ClockText.conflict(findings));
    if (check.misfit().filter(misfit -> !misfit.cause().isOfClocks()).isPresent()) {
      Misfit misfit = check.misfit().get();
      boolean ordered = check.basis() == Diagnostics.Basis.ORDER;
      warnings.add(
          ModelText.misfit(
                  findings.model(),
                  findings.topology(),
                  findings.probes(),
                  misfit,
                  "add --directed",
                  ClockText.IN_REPLAY)
              + (ordered ? "" : ". Bursts could also do this, which totals cannot show"));
    }
    if (findings.changes().filter(changes -> !changes.complete()).isPresent()) {
      warnings.add("only the clearest changes are listed; narrow --from and --to for the rest");
    }
    return warnings;
  }

  /** The warnings about a plan. */
  public static List<String> of(PlanResult result) {
    List<String> warnings = new ArrayList<>();
    Design design = result.plan().design();
    if (design.efficiency() < (design.proven() ? LEAST_PROVEN : LEAST_ESTIMATED)) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "the solver stopped at an efficiency of %s %.0f%%, so a better plan may exist",
              design.proven() ? "at least" : "about",
              Math.floor(100 * design.efficiency())));
    }
    if (!result.plan().sampleSize().applies() && !result.instance().deadLinks().isEmpty()) {
      warnings.add(dead(result.instance()) + ", so no probe gets across");
    }
    List<Link> overflowing = ProbeOverflow.in(result);
    if (!overflowing.isEmpty()) {
      warnings.add(overflow(overflowing));
    }
    Scenario scenario = result.instance().scenario();
    if (scenario.hasTraffic() || scenario.varies()) {
      warnings.add("a plan is for the links as they start, without traffic or changes");
    }
    return warnings;
  }
}
