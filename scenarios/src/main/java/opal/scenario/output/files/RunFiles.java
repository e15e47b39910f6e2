package opal.scenario.output.files;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.model.ObservationModel;
import opal.net.packet.Fate;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.scenario.config.Scenario;
import opal.scenario.config.Sweep;
import opal.scenario.experiment.Campaign;
import opal.scenario.experiment.CampaignSummary;
import opal.scenario.experiment.FolderStore;
import opal.scenario.experiment.Instance;
import opal.scenario.experiment.Metric;
import opal.scenario.experiment.MetricSamples;
import opal.scenario.experiment.RunResult;
import opal.scenario.experiment.Sample;
import opal.scenario.experiment.SchedulerSummary;
import opal.scenario.output.text.Warnings;
import opal.text.JsonObject;
import opal.trace.capture.Addresses;

/**
 * Writes the tables and the summary of {@code opal run}. A sweep adds a column per swept key to
 * each table.
 */
public final class RunFiles {
  private static final List<Metric> SPREAD =
      List.of(Metric.MSE, Metric.REGRET, Metric.ACTUAL_DISTANCE, Metric.ESTIMATED_DISTANCE);
  private static final List<Metric> COMPARED = List.of(Metric.MSE, Metric.REGRET, Metric.PROBES);

  private static final List<String> DROPS =
      List.of(
          "source",
          "target",
          "configured_loss",
          "realised_loss",
          "probes",
          "dropped_error",
          "dropped_queue",
          "dropped_down",
          "traffic",
          "traffic_dropped_error",
          "traffic_dropped_queue",
          "traffic_dropped_down");

  /** A summary, with the cells that name it. */
  private record Entry(int point, Instance first, SchedulerSummary summary, List<String> key) {}

  private final CampaignSummary summaries;
  private final ResultFolder folder;
  private final List<String> metrics;
  private final List<Entry> entries = new ArrayList<>();

  private RunFiles(CampaignSummary summaries, ResultFolder folder) {
    this.summaries = summaries;
    this.folder = folder;
    metrics = summaries.campaign().metrics();
    for (int point = 0; point < summaries.points(); point++) {
      for (SchedulerSummary summary : summaries.at(point)) {
        List<String> key =
            new ArrayList<>(summaries.campaign().sweep().points().get(point).values());
        key.add(summary.scheduler());
        entries.add(new Entry(point, summaries.campaign().firsts().get(point), summary, key));
      }
    }
  }

  /** Sums up the stored runs into the folder. */
  public static CampaignSummary write(Campaign campaign, FolderStore store, ResultFolder folder)
      throws IOException {
    CampaignSummary summaries;
    try (var rows = new RunRows(campaign, folder)) {
      summaries = new CampaignSummary(campaign, store, rows);
    }
    var files = new RunFiles(summaries, folder);
    files.writeConvergence();
    files.writeComparisons();
    files.writeEstimates();
    files.writeDrops();
    files.writePoints();
    FaultTable.write(summaries, folder);
    files.writeAddresses();
    files.writeSummary();
    return summaries;
  }

  private ResultTable table(String name, List<String> columns) throws IOException {
    return folder.table(name, summaries.campaign().sweep().keys(), "scheduler", columns);
  }

  /** Each user's metric has its three columns after all the others. */
  private void writeConvergence() throws IOException {
    List<String> columns = new ArrayList<>();
    Stream.of(Metric.values()).forEach(metric -> columns.add(metric.column()));
    SPREAD.forEach(
        metric -> columns.addAll(List.of(metric.column() + "_sd", metric.column() + "_ci")));
    columns.add("runs");
    metrics.forEach(column -> columns.addAll(List.of(column, column + "_sd", column + "_ci")));
    try (ResultTable table = table("convergence.csv", columns)) {
      for (Entry entry : entries) {
        for (MetricSamples means : entry.summary.course()) {
          table.row(
              entry.key,
              Stream.of(Metric.values()).map(metric -> means.get(metric).mean()).toList(),
              SPREAD.stream()
                  .map(means::get)
                  .flatMap(sample -> Stream.of(sample.deviation(), sample.margin()))
                  .toList(),
              means.runs(),
              metrics.stream()
                  .map(means::get)
                  .flatMap(sample -> Stream.of(sample.mean(), sample.deviation(), sample.margin()))
                  .toList());
        }
      }
    }
  }

  /**
   * Each scheduler against those before it, and against itself at the first point of a sweep; each
   * variant against those before it.
   */
  private void writeComparisons() throws IOException {
    if (entries.size() == 1) {
      return;
    }
    try (ResultTable table =
        table(
            "comparisons.csv",
            List.of("against", "metric", "baseline", "difference", "low", "high", "pairs"))) {
      for (Entry entry : entries) {
        summaries.at(entry.point).stream()
            .takeWhile(other -> !other.equals(entry.summary))
            .forEach(other -> compare(table, entry, other, other.scheduler()));
        Sweep sweep = summaries.campaign().sweep();
        for (int point = 0;
            point < (sweep.comparesVariants() ? entry.point : Math.min(1, entry.point));
            point++) {
          for (SchedulerSummary other : summaries.at(point)) {
            if (sweep.comparesVariants() || other.scheduler().equals(entry.summary.scheduler())) {
              compare(table, entry, other, sweep.describe(point));
            }
          }
        }
      }
    }
  }

  private static void compare(
      ResultTable table, Entry entry, SchedulerSummary other, String against) {
    MetricSamples differences = entry.summary.differenceFrom(other);
    for (Metric metric : COMPARED) {
      table.row(
          entry.key,
          against,
          metric.column(),
          comparison(other.end().get(metric), differences.get(metric)));
    }
    for (String column : differences.columns()) {
      table.row(
          entry.key, against, column, comparison(other.end().get(column), differences.get(column)));
    }
  }

  private static List<Object> comparison(Sample baseline, Sample difference) {
    return List.of(
        baseline.mean(),
        difference.mean(),
        difference.mean() - difference.margin(),
        difference.mean() + difference.margin(),
        difference.units());
  }

  private void writeEstimates() throws IOException {
    ObservationModel model = entries.get(0).first.scenario().agent().model();
    try (ResultTable table = table("estimates.csv", LinkColumns.headerWithTruth(model))) {
      forEachFirstRun(
          (entry, detail) -> {
            for (int index = 0; index < detail.links().size(); index++) {
              Link link = entry.first.topology().links().get(index);
              table.row(
                  entry.key,
                  LinkColumns.cells(link, detail.assessment().links().get(index)),
                  detail.links().get(index).value());
            }
          });
    }
  }

  private void writeDrops() throws IOException {
    try (ResultTable byLink = table("drops.csv", DROPS);
        ResultTable byDirection = table("drops-by-direction.csv", DROPS)) {
      forEachFirstRun(
          (entry, detail) -> {
            Topology topology = entry.first.topology();
            for (int index = 0; index < detail.links().size(); index++) {
              RunResult.LinkTruth truth = detail.links().get(index);
              byLink.row(
                  entry.key,
                  drops(
                      topology.links().get(index),
                      truth.configuredLoss(),
                      truth.probes(),
                      truth.traffic()));
            }
            for (RunResult.Direction direction : detail.directions()) {
              double configured = detail.links().get(direction.link()).configuredLoss();
              byDirection.row(
                  entry.key,
                  drops(
                      direction.in(topology), configured, direction.probes(), direction.traffic()));
            }
          });
    }
  }

  private void forEachFirstRun(BiConsumer<Entry, RunResult.Detail> action) {
    entries.forEach(
        entry -> entry.summary.detail().ifPresent(detail -> action.accept(entry, detail)));
  }

  private static List<Object> drops(
      Link link, double configuredLoss, Map<Fate, Long> probes, Map<Fate, Long> traffic) {
    List<Object> cells =
        new ArrayList<>(
            List.of(
                link.source(),
                link.target(),
                configuredLoss,
                RunResult.LinkTruth.realisedLoss(probes)));
    cells.addAll(totalAndDrops(probes));
    cells.addAll(totalAndDrops(traffic));
    return cells;
  }

  /** Which values of the swept keys each point has, and its folder of traces if it writes any. */
  private void writePoints() throws IOException {
    Sweep sweep = summaries.campaign().sweep();
    if (sweep.keys().isEmpty()) {
      return;
    }
    try (ResultTable table = folder.table("points.csv", "point", sweep.keys(), "traces")) {
      for (int point = 0; point < sweep.points().size(); point++) {
        Scenario scenario = sweep.points().get(point).scenario();
        boolean writes =
            scenario.traces(0)
                || scenario.captures(Scenario.Capture.ASCII)
                || scenario.captures(Scenario.Capture.PCAP);
        table.row(
            point,
            sweep.points().get(point).values(),
            writes ? "traces/" + Campaign.pointName(point) : "");
      }
    }
  }

  private static List<Long> totalAndDrops(Map<Fate, Long> fates) {
    return Stream.concat(
            Stream.of(fates.values().stream().mapToLong(count -> count).sum()),
            Stream.of(Fate.ERROR, Fate.QUEUE, Fate.DOWN).map(fates::get))
        .toList();
  }

  private void writeAddresses() throws IOException {
    List<Entry> captured =
        entries.stream()
            .filter(
                entry ->
                    entry.summary.equals(summaries.at(entry.point).get(0))
                        && (entry.first.scenario().captures(Scenario.Capture.ASCII)
                            || entry.first.scenario().captures(Scenario.Capture.PCAP)))
            .toList();
    if (captured.isEmpty()) {
      return;
    }
    try (ResultTable table =
        folder.table(
            "addresses.csv", summaries.campaign().sweep().keys(), "node", "address", "index")) {
      for (Entry entry : captured) {
        var addresses = new Addresses(entry.first.topology());
        entry
            .first
            .topology()
            .nodes()
            .forEach(
                node ->
                    table.row(
                        entry.key.subList(0, entry.key.size() - 1),
                        node,
                        addresses.dotted(node),
                        addresses.node(node)));
      }
    }
  }

  private void writeSummary() throws IOException {
    Instance first = entries.get(0).first;
    folder.writeSummary(
        "run",
        new JsonObject()
            .put("name", first.scenario().name())
            .putAll(
                LinkColumns.network(
                    first.scenario().agent().model(), first.topology(), first.probes()))
            .put("runs", summaries.campaign().numbers().count())
            .put("failed", summaries.failures())
            .put("schedulers", entries.stream().map(this::summary).toList())
            .put("warnings", Warnings.of(summaries))
            .put(
                "confounded",
                LinkColumns.groups(
                    first.topology(), first.designer().inference().learnable().confounded())));
  }

  private JsonObject summary(Entry entry) {
    var json = new JsonObject();
    List<String> swept = summaries.campaign().sweep().keys();
    IntStream.range(0, swept.size()).forEach(i -> json.put(swept.get(i), entry.key.get(i)));
    MetricSamples end = entry.summary.end();
    json.put("scheduler", entry.summary.scheduler()).put("runs", end.runs());
    for (Metric metric : Metric.values()) {
      json.put(metric.column(), end.get(metric).mean());
    }
    for (String column : end.columns()) {
      json.put(column, end.get(column).mean()).put(column + "_ci", end.get(column).margin());
    }
    entry
        .summary
        .firstFaults()
        .ifPresent(
            faults ->
                json.put("f1", entry.summary.faults().f1())
                    .put("faults", FaultTable.summary(entry.first.topology(), faults)));
    if (entry.summary.detail().filter(RunResult.Detail::sampledVariances).isPresent()) {
      json.put("variances", "sampled");
    }
    return json.put("mse_ci", end.get(Metric.MSE).margin())
        .put("budget_ratio", entry.summary.budgetRatio().mean());
  }
}
