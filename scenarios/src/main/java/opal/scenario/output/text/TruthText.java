package opal.scenario.output.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import opal.net.packet.Fate;
import opal.net.topology.Link;
import opal.scenario.experiment.CampaignSummary;
import opal.scenario.experiment.Instance;
import opal.scenario.experiment.Metric;
import opal.scenario.experiment.RunResult;
import opal.scenario.experiment.SchedulerSummary;
import opal.text.Names;

/** Says how exact the truth is that runs are scored against, where it had to be measured. */
public final class TruthText {
  /** The truth's own error is warned of when it adds more than this part to the mse. */
  private static final double MOST_OF_MSE = 0.2;

  /** The standard errors by which two directions must differ to be warned of. */
  private static final double CLEAR = 4;

  private TruthText() {}

  /** A note for the table of scores, with the least exact true value of any first run. */
  public static Optional<String> note(CampaignSummary summaries) {
    double worst = 0;
    String text = "";
    for (int point = 0; point < summaries.points(); point++) {
      for (SchedulerSummary summary : summaries.at(point)) {
        double error =
            summary.detail().stream()
                .flatMap(run -> run.links().stream())
                .mapToDouble(RunResult.LinkTruth::valueError)
                .filter(Double::isFinite)
                .max()
                .orElse(0);
        if (error > worst) {
          worst = error;
          text =
              "the truth is what probes meet, queues and code included; it was measured in "
                  + Names.count(
                      summary.first().flatMap(RunResult::measured).orElseThrow().runs(),
                      "reference run")
                  + ", to a standard error of at most "
                  + summaries
                      .campaign()
                      .firsts()
                      .get(point)
                      .scenario()
                      .agent()
                      .model()
                      .format(error);
        }
      }
    }
    return Optional.of(text).filter(note -> !note.isEmpty());
  }

  /** The least mse to be expected, which is steadier than the mse of a few runs, if it is known. */
  private static double attainable(SchedulerSummary summary) {
    double bound = summary.errorBound().mean() / summary.end().get(Metric.PROBES).mean();
    double bursts = summary.narrowness().size() > 0 ? summary.narrowness().mean() : 1;
    double mse = summary.end().get(Metric.MSE).mean();
    return bound > 0 ? Math.max(bound * bursts * bursts, MOST_OF_MSE * mse) : mse;
  }

  /** What to know before trusting the scores of one point's schedulers. */
  static List<String> warnings(Instance first, List<SchedulerSummary> summaries) {
    List<String> warnings = new ArrayList<>();
    double share =
        summaries.stream()
            .mapToDouble(summary -> summary.truthError().mean() / attainable(summary))
            .filter(Double::isFinite)
            .max()
            .orElse(0);
    if (summaries.stream().anyMatch(summary -> summary.doubts(RunResult.Measured.Doubt.FEW_RUNS))) {
      warnings.add(
          "the truth had to be measured, and in too few runs to show how much one differs from"
              + " another; for scores to rely on, raise reference_runs to 5 or more");
    } else if (share > MOST_OF_MSE) {
      warnings.add(
          "the truth had to be measured, and its own error is not small beside that of the"
              + " estimates; for scores to rely on, raise reference_runs");
    }
    if (summaries.stream()
        .anyMatch(summary -> summary.doubts(RunResult.Measured.Doubt.SCRIPT_VARIES))) {
      warnings.add(
          "the script changes other links or at other times in each run, so what queues and its"
              + " error models add to the truth is a mean over runs, and may not be this run's");
    }
    summaries.stream()
        .flatMap(summary -> summary.detail().stream())
        .flatMap(run -> unevenQueue(first, run).stream())
        .findFirst()
        .ifPresent(link ->
            warnings.add(
                "the queues of "
                    + link
                    + " drop more probes one way than the other, but links are undirected, so"
                    + " the wrong link may be blamed; set network.directed to true"));
    long earlier =
        summaries.stream()
            .mapToLong(summary -> summary.end().runs() - summary.truthError().size())
            .sum();
    if (first.queuesMatter() && earlier > 0) {
      warnings.add(
          Names.count(earlier, "run")
              + " saved by an earlier release "
              + (earlier == 1 ? "was" : "were")
              + " scored against the configured values, without what queues add; run the scenario"
              + " afresh");
    }
    return warnings;
  }

  /**
   * An undirected link whose two queues dropped clearly different shares of their probes. Traffic
   * that the scenario states is judged before the run, but that of users' code cannot be.
   */
  private static Optional<Link> unevenQueue(Instance first, RunResult.Detail run) {
    List<RunResult.Direction> ways = first.topology().directed() ? List.of() : run.directions();
    for (int way = 0; way < ways.size(); way += 2) {
      double there = (double) RunResult.LinkTruth.total(ways.get(way).probes());
      double back = (double) RunResult.LinkTruth.total(ways.get(way + 1).probes());
      long dropsThere = ways.get(way).probes().getOrDefault(Fate.QUEUE, 0L);
      long dropsBack = ways.get(way + 1).probes().getOrDefault(Fate.QUEUE, 0L);
      double larger = Math.max(dropsThere / there, dropsBack / back);
      double gap = Math.abs(dropsThere / there - dropsBack / back);
      // Drops come in bursts, so chance alone gives more than the binomial error.
      if (gap > larger / 2 && gap > CLEAR * Math.sqrt(larger * (1 / there + 1 / back))) {
        return Optional.of(ways.get(way).in(first.topology()));
      }
    }
    return Optional.empty();
  }
}
