package opal.scenario.output.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.model.ObservationModel;
import opal.net.host.FlowTotals;
import opal.net.packet.Fate;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.scenario.config.GoalConfig;
import opal.scenario.config.Scenario;
import opal.scenario.config.Sweep;
import opal.scenario.config.yaml.Values;
import opal.scenario.experiment.Campaign;
import opal.scenario.experiment.CampaignSummary;
import opal.scenario.experiment.Instance;
import opal.scenario.experiment.Metric;
import opal.scenario.experiment.MetricSamples;
import opal.scenario.experiment.RunResult;
import opal.scenario.experiment.Sample;
import opal.scenario.experiment.SchedulerSummary;
import opal.trace.capture.Addresses;

/** The files of a campaign's means and first runs. A sweep adds a column per swept key to each. */
public final class CampaignTables {
  private static final List<Metric> SPREAD =
      List.of(Metric.MSE, Metric.REGRET, Metric.ACTUAL_DISTANCE, Metric.ESTIMATED_DISTANCE);
  private static final List<Metric> COMPARED =
      List.of(Metric.MSE, Metric.REGRET, Metric.PROBES, Metric.ERROR);

  private record Comparison(String against, String metric, Sample baseline, Sample difference) {}

  private record Drops(
      Link link,
      RunResult.LinkTruth truth,
      Map<Fate, Long> probes,
      Map<Fate, Long> traffic,
      double waitMs) {}

  private final CampaignSummary summaries;
  private final Sweep sweep;
  private final List<Instance> firsts;
  private final Table<SchedulerRow> schedulers;

  public CampaignTables(CampaignSummary summaries) {
    this.summaries = summaries;
    sweep = summaries.campaign().sweep();
    firsts = summaries.campaign().firsts();
    schedulers = SchedulerRow.table(summaries);
  }

  /** Those that the campaign has. */
  public List<Table<?>> all() {
    List<Table<?>> tables = new ArrayList<>(List.of(convergence(), estimates()));
    tables.add(ofFirstRuns("drops.csv", drops(), CampaignTables::dropsByLink));
    tables.add(ofFirstRuns("drops-by-direction.csv", drops(), CampaignTables::dropsByDirection));
    if (hasTraffic()) {
      tables.add(ofFirstRuns("traffic.csv", flows(), (row, run) -> run.flows().stream()));
    }
    if (schedulers.rows().get().count() > 1) {
      tables.add(comparisons());
    }
    if (!sweep.keys().isEmpty()) {
      tables.add(points());
    }
    if (firsts.stream().anyMatch(first -> first.scenario().seeksFaults())) {
      tables.add(faults());
    }
    if (firsts.stream().anyMatch(CampaignTables::captures)) {
      tables.add(addresses());
    }
    return tables;
  }

  private boolean hasTraffic() {
    return firsts.stream().anyMatch(first -> first.scenario().hasTraffic());
  }

  private static Columns<FlowTotals> flows() {
    return new Columns<FlowTotals>()
        .csv("source", FlowTotals::source)
        .csv("target", FlowTotals::target)
        .csv("kind", FlowTotals::kind)
        .csv("sent", FlowTotals::sent)
        .csv("delivered", FlowTotals::delivered)
        .csv("goodput_bps", FlowTotals::goodput);
  }

  /** Each user's metric has its three columns after all the others. */
  private Table<?> convergence() {
    var columns = new Columns<MetricSamples>();
    for (Metric metric : Metric.USUAL) {
      columns.csv(metric.column(), means -> means.get(metric).mean());
    }
    SPREAD.forEach(metric -> columns.include(means -> means.get(metric), spread(metric.column())));
    columns.csv("runs", MetricSamples::runs);
    for (String metric : summaries.campaign().metrics()) {
      columns.csv(metric, means -> means.get(metric).mean());
      columns.include(means -> means.get(metric), spread(metric));
    }
    if (ownError()) {
      columns.csv("error", means -> means.get(Metric.ERROR).mean());
      columns.include(means -> means.get(Metric.ERROR), spread("error"));
    }
    return schedulers.join("convergence.csv", columns, row -> row.summary().course().stream());
  }

  private boolean ownError() {
    return summaries.campaign().hasOwnError() && summaries.campaign().namesError();
  }

  private static Columns<Sample> spread(String name) {
    return new Columns<Sample>()
        .csv(name + "_sd", Sample::deviation)
        .csv(name + "_ci", Sample::margin);
  }

  private Table<?> comparisons() {
    Columns<Comparison> columns =
        new Columns<Comparison>()
            .csv("against", Comparison::against)
            .csv("metric", Comparison::metric)
            .csv("baseline", row -> row.baseline.mean())
            .csv("difference", row -> row.difference.mean())
            .csv("low", row -> row.difference.mean() - row.difference.margin())
            .csv("high", row -> row.difference.mean() + row.difference.margin())
            .csv("pairs", row -> row.difference.units());
    return schedulers.join("comparisons.csv", columns, this::comparisons);
  }

  /**
   * Each scheduler against those before it, and against itself at the first point of a sweep; each
   * variant against those before it.
   */
  private Stream<Comparison> comparisons(SchedulerRow row) {
    SchedulerSummary own = row.summary();
    List<Comparison> rows = new ArrayList<>();
    summaries.at(row.point()).stream()
        .takeWhile(other -> !other.equals(own))
        .forEach(other -> compare(row, row.point(), other, other.scheduler()).forEach(rows::add));
    boolean variants = sweep.comparesVariants();
    for (int point = 0; point < (variants ? row.point() : Math.min(1, row.point())); point++) {
      for (SchedulerSummary other : summaries.at(point)) {
        if (variants || other.scheduler().equals(own.scheduler())) {
          compare(row, point, other, sweep.describe(point)).forEach(rows::add);
        }
      }
    }
    return rows.stream();
  }

  /**
   * Error and regret are left out where the two points' objectives give them different meanings.
   */
  private Stream<Comparison> compare(
      SchedulerRow row, int point, SchedulerSummary other, String against) {
    GoalConfig goal = sweep.points().get(row.point()).scenario().agent().goal();
    GoalConfig others = sweep.points().get(point).scenario().agent().goal();
    MetricSamples base = other.end();
    MetricSamples gap = row.summary().differenceFrom(other);
    return Stream.concat(
        COMPARED.stream()
            .filter(each -> each != Metric.REGRET || goal.sameCriterion(others))
            .filter(each -> each != Metric.ERROR || (ownError() && goal.sameError(others)))
            .map(each -> new Comparison(against, each.column(), base.get(each), gap.get(each))),
        gap.columns().stream()
            .map(each -> new Comparison(against, each, base.get(each), gap.get(each))));
  }

  /** A table with rows from each scheduler's first run, unless that failed. */
  private <R> Table<?> ofFirstRuns(
      String file, Columns<R> columns, BiFunction<SchedulerRow, RunResult.Detail, Stream<R>> rows) {
    return schedulers.join(
        file, columns, row -> row.summary().detail().stream().flatMap(run -> rows.apply(row, run)));
  }

  /** Where a truth was measured, its standard error comes last. */
  private Table<?> estimates() {
    record Row(RunResult.Estimate estimate, RunResult.LinkTruth truth) {}
    ObservationModel model = firsts.get(0).scenario().agent().model();
    Columns<Row> columns =
        new Columns<Row>()
            .include(Row::estimate, EstimateColumns.of(model, firsts.get(0).topology(), true));
    if (schedulers.rows().get().anyMatch(row -> row.summary().truthError().size() > 0)) {
      columns.csv("true_" + model.quantity() + "_se", row -> row.truth.valueError());
    }
    return ofFirstRuns(
        "estimates.csv",
        columns,
        (row, run) -> {
          List<RunResult.Estimate> links =
              LinkResults.of(row.first(), row.summary())
                  .orElseThrow()
                  .estimates("estimates.csv")
                  .rows()
                  .get()
                  .toList();
          return IntStream.range(0, links.size())
              .mapToObj(link -> new Row(links.get(link), run.links().get(link)));
        });
  }

  private Table<?> faults() {
    return schedulers.join(
        FaultTables.FILE,
        FaultTables.columns(),
        row ->
            row.summary().firstFaults().stream()
                .flatMap(faults -> FaultTables.links(row.first().topology(), faults).rows().get()));
  }

  private static Stream<Drops> dropsByLink(SchedulerRow row, RunResult.Detail run) {
    List<Link> links = row.first().topology().links();
    return IntStream.range(0, links.size())
        .mapToObj(link -> {
          RunResult.LinkTruth truth = run.links().get(link);
          return new Drops(links.get(link), truth, truth.probes(), truth.traffic(), truth.waitMs());
        });
  }

  private static Stream<Drops> dropsByDirection(SchedulerRow row, RunResult.Detail run) {
    Topology topology = row.first().topology();
    return run.directions().stream()
        .map(way ->
            new Drops(
                way.in(topology),
                run.links().get(way.link()),
                way.probes(),
                way.traffic(),
                way.waitMs()));
  }

  private Columns<Drops> drops() {
    Columns<Drops> columns =
        EstimateColumns.ends(Drops::link)
            .csv("configured_loss", row -> row.truth.configuredLoss())
            .csv("realised_loss", row -> RunResult.LinkTruth.realisedLoss(row.probes))
            .include(Drops::probes, fates("probes", "dropped_"))
            .include(Drops::traffic, fates("traffic", "traffic_dropped_"));
    return hasTraffic() ? columns.csv("probe_wait_ms", Drops::waitMs) : columns;
  }

  /** The packets in all, and those dropped for each cause. */
  private static Columns<Map<Fate, Long>> fates(String total, String prefix) {
    var columns = new Columns<Map<Fate, Long>>();
    columns.csv(total, RunResult.LinkTruth::total);
    for (Fate fate : List.of(Fate.ERROR, Fate.QUEUE, Fate.DOWN)) {
      columns.csv(prefix + Values.word(fate), fates -> fates.getOrDefault(fate, 0L));
    }
    return columns;
  }

  /** Which values of the swept keys each point has, and its folder of traces if it writes any. */
  private Table<Integer> points() {
    IntPredicate traced =
        point -> firsts.get(point).scenario().traces(0) || captures(firsts.get(point));
    return new Columns<Integer>()
        .csv("point", point -> point)
        .include(point -> point, SchedulerRow.sweptKeys(sweep))
        .csv("traces", point -> traced.test(point) ? "traces/" + Campaign.pointName(point) : "")
        .over("points.csv", () -> IntStream.range(0, firsts.size()).boxed());
  }

  private static boolean captures(Instance first) {
    return first.scenario().captures(Scenario.Capture.ASCII)
        || first.scenario().captures(Scenario.Capture.PCAP);
  }

  /** How the captures of each point name its nodes. */
  private Table<?> addresses() {
    record Row(int point, String node, Addresses addresses) {}
    List<Row> rows = new ArrayList<>();
    for (int point = 0; point < firsts.size(); point++) {
      if (captures(firsts.get(point))) {
        var addresses = new Addresses(firsts.get(point).topology());
        for (String node : firsts.get(point).topology().nodes()) {
          rows.add(new Row(point, node, addresses));
        }
      }
    }
    return new Columns<Row>()
        .include(Row::point, SchedulerRow.sweptKeys(sweep))
        .csv("node", Row::node)
        .csv("address", row -> row.addresses.dotted(row.node))
        .csv("index", row -> row.addresses.node(row.node))
        .over("addresses.csv", rows::stream);
  }
}
