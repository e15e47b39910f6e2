package opal.scenario.output.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import opal.scenario.config.Sweep;
import opal.scenario.experiment.CampaignSummary;
import opal.scenario.experiment.Metric;
import opal.scenario.experiment.Sample;
import opal.scenario.experiment.SchedulerSummary;
import opal.scenario.output.table.ScoreTables;

/** Ranks the variants of a sweep in one sentence. It claims only what lies beyond noise. */
final class VariantHeadline {
  private static final int NAMED = 4;

  private VariantHeadline() {}

  /** Each of the best variants against the next. */
  static String of(CampaignSummary summaries) {
    Sweep sweep = summaries.campaign().sweep();
    Metric metric = ScoreTables.judgedBy(sweep);
    ToDoubleFunction<Integer> score = point -> summaries.at(point).get(0).end().get(metric).mean();
    List<Integer> ranked =
        IntStream.range(0, summaries.points())
            .boxed()
            .filter(point ->
                Double.isFinite(score.applyAsDouble(point))
                    && summaries.at(point).get(0).imprecise() == 0)
            .sorted(Comparator.comparingDouble(score))
            .toList();
    if (ranked.size() < 2) {
      return "Fewer than two variants have a result to compare.";
    }
    // The pairs were chosen after ranking, so the test allows for every possible pair.
    int pairs = ranked.size() * (ranked.size() - 1) / 2;
    List<String> steps = new ArrayList<>();
    for (int place = 1; place < Math.min(NAMED, ranked.size()); place++) {
      int better = ranked.get(place - 1);
      int worse = ranked.get(place);
      SchedulerSummary ahead = summaries.at(better).get(0);
      SchedulerSummary behind = summaries.at(worse).get(0);
      Sample lead = behind.differenceFrom(ahead).get(metric);
      if (Double.isNaN(lead.margin())) {
        return "One replication cannot tell the variants apart; raise replications.";
      }
      String gap =
          lead.mean() > lead.margin(pairs)
              ? " is " + Headline.below(ahead.changeFrom(behind, metric)) + " "
              : " is within noise of ";
      steps.add(
          sweep.points().get(better).values().get(0)
              + gap
              + sweep.points().get(worse).values().get(0));
    }
    return (metric == Metric.PROBES
            ? "In probes, "
            : metric == Metric.MSE && summaries.campaign().hasOwnError()
                ? "In mse, "
                : "In error, ")
        + String.join(", and ", steps)
        + ".";
  }
}
