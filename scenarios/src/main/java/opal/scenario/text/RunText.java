package opal.scenario.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import opal.agent.design.Criterion;
import opal.net.input.Names;
import opal.scenario.campaign.Means;
import opal.scenario.campaign.Metric;
import opal.scenario.campaign.Sample;
import opal.scenario.campaign.Standing;
import opal.scenario.results.Numbers;
import opal.scenario.run.Instance;
import opal.scenario.spec.Scenario;

/** Words the results of {@code opal run}. */
public final class RunText {
  private RunText() {}

  /** The table that compares the schedulers. */
  public static List<String> lines(Instance first, List<Standing> standings) {
    Scenario scenario = first.scenario();
    List<String> lines = new ArrayList<>();
    lines.add(
        scenario.name()
            + ": "
            + LinkText.size(first.topology(), first.probes())
            + "; "
            + (scenario.instances() > 1
                ? Names.count(scenario.instances(), "instance") + " × "
                : "")
            + Names.count(scenario.replications(), "replication"));
    lines.add("");
    boolean several = standings.size() > 1;
    double baseline = standings.get(0).end().get(Metric.MSE).mean();
    var table =
        new TextTable(
            "scheduler",
            " probes",
            " time",
            " mse",
            " regret",
            scenario.agent().criterion() == Criterion.A ? " criterion/optimum" : " 1/D-efficiency",
            several ? " mse vs " + standings.get(0).scheduler() : "");
    for (Standing standing : standings) {
      Means end = standing.end();
      table.add(
          standing.scheduler(),
          String.format(Locale.ROOT, "%,.0f", end.get(Metric.PROBES).mean()),
          Numbers.duration(end.get(Metric.TIME_S).mean()),
          withMargin(end.get(Metric.MSE)),
          Numbers.brief(end.get(Metric.REGRET).mean()),
          Double.isFinite(standing.budgetRatio().mean())
              ? String.format(Locale.ROOT, "%.3f", standing.budgetRatio().mean())
              : "-",
          standing.equals(standings.get(0)) ? "" : change(standing.mseChange(), baseline));
    }
    lines.addAll(table.lines());
    if (standings.get(0).end().runs() > 1) {
      lines.add(
          "  ± is a 95% confidence interval"
              + (several ? "; the comparison is paired by seed" : ""));
    }
    standings
        .get(0)
        .detail()
        .filter(detail -> !several)
        .ifPresent(
            detail -> {
              lines.addAll(
                  List.of(
                      "",
                      "Worst links"
                          + (standings.get(0).end().runs() > 1 ? " in the first run:" : ":")));
              lines.addAll(
                  LinkText.worst(scenario.agent().model(), first.topology(), detail.assessment()));
              lines.addAll(
                  LinkText.blindSpots(
                      first.topology(),
                      detail.assessment().confounded(),
                      link -> detail.assessment().links().get(link).status()));
            });
    return lines;
  }

  private static String withMargin(Sample sample) {
    return Numbers.withMargin(sample.mean(), sample.margin());
  }

  private static String change(Sample difference, double baseline) {
    if (!(baseline > 0) || Double.isNaN(difference.mean())) {
      return "-";
    }
    return String.format(Locale.ROOT, "%+.1f%%", 100 * difference.mean() / baseline)
        + (Double.isNaN(difference.margin())
            ? ""
            : String.format(Locale.ROOT, " ± %.1f%%", 100 * difference.margin() / baseline));
  }
}
