package opal.scenario.output.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import opal.scenario.config.Scenario;
import opal.scenario.experiment.Sample;
import opal.scenario.experiment.SchedulerSummary;
import opal.scenario.output.table.ScoreTables;
import opal.text.Names;

/** Words how well schedulers named the faulty links. */
public final class FaultScoreText {
  private FaultScoreText() {}

  /** What the columns of the comparison mean. */
  static String legend(Scenario scenario) {
    return "faults: links that lose more than "
        + FaultText.threshold(scenario.agent().faults().threshold())
        + "; named: probability over 50%; found: both; F1: 1 if no mistakes";
  }

  /** The scheduler with the fewest mistakes, of those whose first run finished. */
  public static Optional<SchedulerSummary> best(List<SchedulerSummary> summaries) {
    return summaries.stream()
        .filter(summary -> summary.firstFaults().isPresent())
        .min(Comparator.comparingDouble(summary -> summary.faults().mistakes()));
  }

  /** Which scheduler makes the fewest mistakes, as far as that lies beyond noise. */
  static String headline(List<SchedulerSummary> summaries) {
    List<SchedulerSummary> ranked =
        summaries.stream()
            .filter(summary -> summary.end().runs() > 0)
            .sorted(Comparator.comparingDouble(summary -> summary.faults().mistakes()))
            .toList();
    if (ranked.size() < 2) {
      return "Too few runs finished to compare the schedulers.";
    }
    SchedulerSummary best = ranked.get(0);
    if (ranked.get(ranked.size() - 1).faults().mistakes() == 0) {
      return "No scheduler made a mistake in naming the faulty links.";
    }
    if (best.end().runs() < 2) {
      return "One run cannot tell the schedulers apart; raise instances or replications.";
    }
    int pairs = ranked.size() * (ranked.size() - 1) / 2;
    List<String> beaten = new ArrayList<>();
    for (SchedulerSummary rival : ranked.subList(1, ranked.size())) {
      Sample more = rival.faults().mistakesOver(best.faults());
      // Mistakes are few and whole, so a handful of runs may agree by chance. The gap must also be
      // beyond a Poisson count's noise.
      double noise =
          2
              * Math.sqrt(
                  (rival.faults().mistakes() + best.faults().mistakes()) / (double) more.size());
      if (more.mean() > Math.max(noise, more.margin(pairs))) {
        beaten.add(rival.scheduler() + " (F1 " + ScoreTables.f1(rival) + ")");
      }
    }
    return beaten.isEmpty()
        ? "No scheduler names the faulty links better than another beyond noise. More runs may tell"
            + " them apart."
        : best.scheduler()
            + " (F1 "
            + ScoreTables.f1(best)
            + ") names the faulty links better than "
            + Names.some(beaten, 4)
            + ", beyond noise.";
  }
}
