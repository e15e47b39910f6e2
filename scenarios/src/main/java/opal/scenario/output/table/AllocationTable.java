package opal.scenario.output.table;

import java.util.Comparator;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import opal.agent.plan.Plan;
import opal.net.route.ProbeSet;
import opal.scenario.config.AgentConfig;
import opal.scenario.experiment.PlanResult;
import opal.text.Numbers;

/** The share and the count of each probe of a plan. */
public final class AllocationTable {
  private final Plan plan;
  private final AgentConfig agent;

  /**
   * Without a precision, {@link Plan#share} is the optimal design's. If the counts depart from it,
   * people see the shares of the counts, and the optimal ones in a further column.
   */
  private final boolean twoShares;

  private final IntToDoubleFunction shownShare;

  public AllocationTable(PlanResult result) {
    plan = result.plan();
    agent = result.instance().scenario().agent();
    twoShares = departs(plan) && agent.stop().precision() <= 0;
    double[] needed = plan.sampleSize().shares();
    shownShare = twoShares ? m -> needed[m] : plan::share;
  }

  /** Whether the counts for the precision move over 0.1% of the budget from the optimal design. */
  public static boolean departs(Plan plan) {
    double[] needed = plan.sampleSize().shares();
    double[] optimal = plan.design().shares();
    return plan.sampleSize().applies()
        && IntStream.range(0, needed.length)
                .mapToDouble(m -> Math.max(0, needed[m] - optimal[m]))
                .sum()
            > 1e-3;
  }

  /** Every probe, in order. */
  public Table<Integer> all() {
    ProbeSet probes = plan.probes();
    Columns<Integer> columns =
        new Columns<Integer>()
            .label("probe", m -> probes.get(m).name())
            .csv("share", plan::share)
            .number("share", m -> Numbers.percent(shownShare.applyAsDouble(m)))
            .value("count", plan::count, count -> String.format(Locale.ROOT, "%,d", count));
    if (twoShares) {
      columns.number(agent.goal().name() + "-optimal", m -> Numbers.percent(plan.share(m)));
    }
    return columns
        .csv("hops", m -> probes.get(m).hops())
        .label("route", m -> probes.get(m).describe())
        .over("allocation.csv", () -> IntStream.range(0, probes.size()).boxed());
  }

  /** The probes in use, largest share first. */
  public Table<Integer> largest() {
    return all()
        .view(rows ->
            plan.used().stream()
                .sorted(Comparator.comparingDouble(m -> -shownShare.applyAsDouble(m))));
  }
}
