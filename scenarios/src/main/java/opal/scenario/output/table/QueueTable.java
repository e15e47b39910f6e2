package opal.scenario.output.table;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.model.LinkEstimate;
import opal.agent.model.ObservationModel;
import opal.net.packet.Fate;
import opal.scenario.experiment.CampaignSummary;
import opal.scenario.experiment.Instance;
import opal.scenario.experiment.RunResult;
import opal.text.Numbers;

/**
 * The links whose queues dropped traffic, with what the probes met beside what the traffic did. The
 * two can differ widely, and an estimate is only ever of the first.
 */
public final class QueueTable {
  /** What the table shows. */
  public static final String CAPTION =
      "Where queues dropped traffic, in the first run (the truth is that at its end)";

  private static final int LINKS_PER_POINT = 3;

  private record Row(int point, Instance first, int link, RunResult.Detail run) {
    RunResult.LinkTruth truth() {
      return run.links().get(link);
    }

    LinkEstimate estimate() {
      return run.assessment().links().get(link);
    }

    ObservationModel model() {
      return first.scenario().agent().model();
    }

    long dropped() {
      return truth().traffic().getOrDefault(Fate.QUEUE, 0L);
    }
  }

  private QueueTable() {}

  /** The links that dropped most at each point, under its first scheduler; none if no link did. */
  public static Optional<Table<?>> of(CampaignSummary summaries) {
    List<Row> rows =
        IntStream.range(0, summaries.points())
            .boxed()
            .flatMap(point -> rows(summaries, point))
            .toList();
    if (rows.isEmpty()) {
      return Optional.empty();
    }
    String quantity = rows.get(0).model().quantity();
    return Optional.of(
        new Columns<Row>()
            .include(Row::point, SchedulerRow.sweptKeys(summaries.campaign().sweep()))
            .text("link", row -> LinkNames.of(row.first.topology(), row.link))
            .include(Row::estimate, EstimateColumns.estimate(rows.get(0).model()))
            .number("true " + quantity, row -> row.model().format(row.truth().value()))
            .number(
                "traffic lost",
                row -> Numbers.percent(RunResult.LinkTruth.realisedLoss(row.truth().traffic())))
            .number(
                "probes waited",
                row ->
                    Double.isNaN(row.truth().waitMs())
                        ? ""
                        : String.format(Locale.ROOT, "%.1f ms", row.truth().waitMs()))
            .over(rows));
  }

  private static Stream<Row> rows(CampaignSummary summaries, int point) {
    Instance first = summaries.campaign().firsts().get(point);
    return summaries.at(point).stream()
        .flatMap(summary -> summary.detail().stream())
        .limit(1)
        .flatMap(run ->
            IntStream.range(0, run.links().size())
                .mapToObj(link -> new Row(point, first, link, run)))
        .filter(row -> row.dropped() > 0)
        .sorted(Comparator.comparingLong(row -> -row.dropped()))
        .limit(LINKS_PER_POINT);
  }
}
