package opal.scenario.output.table;

import java.util.ArrayList;
import java.util.List;
import opal.scenario.config.Sweep;
import opal.scenario.experiment.CampaignSummary;
import opal.scenario.experiment.Instance;
import opal.scenario.experiment.Metric;
import opal.scenario.experiment.Sample;
import opal.scenario.experiment.SchedulerSummary;

/**
 * One scheduler at one point of a campaign.
 *
 * @param first the point's first instance
 */
public record SchedulerRow(int point, Instance first, SchedulerSummary summary) {
  /** A row for each, under the columns that name it. More columns may be added. */
  public static Table<SchedulerRow> table(CampaignSummary summaries) {
    List<SchedulerRow> rows = new ArrayList<>();
    for (int point = 0; point < summaries.points(); point++) {
      for (SchedulerSummary summary : summaries.at(point)) {
        rows.add(new SchedulerRow(point, summaries.campaign().firsts().get(point), summary));
      }
    }
    return new Columns<SchedulerRow>()
        .include(SchedulerRow::point, sweptKeys(summaries.campaign().sweep()))
        .label("scheduler", row -> row.summary.scheduler())
        .over(rows);
  }

  /** A column for each swept key, with its value at a point. */
  static Columns<Integer> sweptKeys(Sweep sweep) {
    var columns = new Columns<Integer>();
    for (String key : sweep.keys()) {
      int axis = sweep.keys().indexOf(key);
      columns.label(key, point -> sweep.points().get(point).values().get(axis));
    }
    return columns;
  }

  /** A metric at the runs' ends. */
  Sample end(Metric metric) {
    return summary.end().get(metric);
  }
}
