package opal.scenario.output.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import opal.scenario.experiment.Campaign;
import opal.scenario.experiment.CampaignSummary;
import opal.scenario.experiment.Instance;
import opal.scenario.experiment.Metric;
import opal.scenario.experiment.RunResult;
import opal.scenario.experiment.SchedulerSummary;
import opal.scenario.output.text.Headline;
import opal.scenario.output.text.RunText;
import opal.scenario.output.text.Warnings;

/** The report of {@code opal run}. */
public final class RunReport {
  /** A sweep's later points are in its plots and tables, but get no view of their own. */
  private static final int MOST_VIEWS = 40;

  private static final int MOST_LINKS = 100_000;

  private RunReport() {}

  /** Writes {@code report.html}. */
  public static void write(CampaignSummary summaries, Path folder) throws IOException {
    Campaign campaign = summaries.campaign();
    Instance first = campaign.firsts().get(0);
    int views =
        Math.min(
            summaries.points(),
            Math.max(1, Math.min(MOST_VIEWS, MOST_LINKS / first.probes().links())));
    Page page =
        new Page(campaign.name(), RunText.heading(summaries), RunText.answer(summaries))
            .warnings(Warnings.of(summaries))
            .table(
                Page.table("comparison", RunText.table(summaries), RunText.minorColumns(summaries)))
            .hints(RunText.tableNotes(summaries))
            .overview(new SweepFigures(summaries).all())
            .openAt(campaign.sweep().comparesVariants() ? views - 1 : 0);
    for (int point = 0; point < views; point++) {
      page.view(
          view(
              campaign.firsts().get(point), summaries.at(point), campaign.sweep().describe(point)));
    }
    page.write(folder);
  }

  private static View view(Instance first, List<SchedulerSummary> summaries, String label) {
    View view =
        new View(new RunFigures(first, summaries).all())
            .point(label, Headline.of(first, summaries));
    RunText.reactions(first, summaries)
        .ifPresent(table -> view.table(Page.table("reactions", table, List.of("in runs"))));
    summaries.stream()
        .filter(summary -> summary.detail().isPresent())
        .min(
            Comparator.comparing(SchedulerSummary::oracle)
                .thenComparingDouble(summary -> summary.end().get(Metric.MSE).mean()))
        .ifPresent(summary -> view.network(map(first, summary), summaries.size() == 1));
    return view;
  }

  private static NetworkMap map(Instance first, SchedulerSummary summary) {
    RunResult.Detail detail = summary.detail().orElseThrow();
    return new NetworkMap(
            "Estimates from the first run of " + summary.scheduler(),
            first.scenario().agent().model(),
            first.topology(),
            first.probes(),
            detail.assessment().links())
        .truth(detail.links().stream().map(RunResult.LinkTruth::value).toList())
        .standouts(detail.shared());
  }
}
