package opal.benchmark;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import opal.scenario.config.Extensions;
import opal.scenario.config.ScenarioSource;
import opal.scenario.experiment.Campaign;
import opal.scenario.experiment.CampaignListener;
import opal.scenario.experiment.Checkpoint;
import opal.scenario.experiment.Instance;
import opal.scenario.experiment.LocalExecutor;
import opal.scenario.experiment.MemoryStore;
import opal.scenario.experiment.RunIndex;
import opal.scenario.experiment.RunResult;
import opal.scenario.experiment.Sample;
import opal.scenario.output.table.Columns;
import opal.scenario.output.text.TextTable;

/**
 * How the schedulers and {@code agent.memory} fare on a radio testbed whose loss moves for 48
 * hours.
 */
final class MovingTruth {
  private static final String JOB = "benchmarks/jobs/grenoble.yaml";

  /**
   * Links that hop over the channels; links on one channel; and fewer monitors, with longer routes.
   */
  private static final List<List<String>> SETTINGS =
      List.of(
          List.of("network.channels=all"),
          List.of("network.channels=11"),
          List.of("network.directed=false", "probes.routing=source", "probes.max_hops=2"));

  /** A run has a checkpoint after each hundredth of its probes. */
  private static final int CHECKPOINTS = 100;

  /** The first of them that counts. Those before it would score how an agent starts. */
  private static final int FIRST_SCORED = 11;

  private MovingTruth() {}

  static void measure(Bench bench) throws IOException {
    for (Path file : bench.shared("moving", "data/k7/grenoble.k7.gz").stream().toList()) {
      ScenarioSource job =
          ScenarioSource.load(JOB, notice -> {}).with(List.of("network.file=" + file));
      for (List<String> setting : SETTINGS) {
        measure(
            bench,
            String.join(" ", setting),
            Campaign.checked(job.with(setting), Extensions.NONE, notice -> {}));
      }
    }
  }

  private static void measure(Bench bench, String setting, Campaign campaign) throws IOException {
    var store = new MemoryStore();
    new LocalExecutor(Runtime.getRuntime().availableProcessors())
        .simulate(campaign, campaign.numbers(), store, CampaignListener.NONE);
    Instance instance = campaign.firsts().get(0);
    int links = instance.topology().links().size();
    var columns = new Columns<List<String>>();
    List<String> headings =
        List.of("memory", "scheduler", "error, points", "beside uniform", "coverage at the end");
    headings.forEach(heading -> columns.text(heading, row -> row.get(headings.indexOf(heading))));
    List<List<String>> rows = new ArrayList<>();
    Map<RunIndex, RunResult> runs = new HashMap<>();
    campaign
        .numbers()
        .forEach(number -> runs.put(campaign.index(number), store.load(number).orElseThrow()));
    for (int point = 0; point < campaign.firsts().size(); point++) {
      for (int scheduler = 0; scheduler < instance.scenario().schedulers().size(); scheduler++) {
        var error = new Sample();
        var change = new Sample();
        var coverage = new Sample();
        for (int replication = 0; replication < instance.scenario().replications(); replication++) {
          RunResult run = requireNonNull(runs.get(new RunIndex(0, replication, point, scheduler)));
          RunResult uniform = requireNonNull(runs.get(new RunIndex(0, replication, point, 0)));
          error.add(0, 100 * error(run, links));
          change.add(0, 100 * (error(run, links) / error(uniform, links) - 1));
          coverage.add(0, 100 * run.coverage());
        }
        rows.add(
            List.of(
                campaign.sweep().points().get(point).values().get(0),
                instance.scenario().schedulers().get(scheduler).label(),
                String.format(Locale.ROOT, "%.2f ± %.2f", error.mean(), error.margin()),
                scheduler == 0
                    ? ""
                    : String.format(
                        Locale.ROOT, "%+.1f%% ± %.1f%%", change.mean(), change.margin()),
                String.format(Locale.ROOT, "%.0f%%", coverage.mean())));
      }
    }
    bench.report(
        "moving, " + setting,
        links
            + " links, "
            + instance.probes().size()
            + " probes\n"
            + String.join("\n", TextTable.lines(columns.over(rows))));
  }

  /** The root of the mean squared error, over the links and the evenly spaced checkpoints. */
  private static double error(RunResult run, int links) {
    long stride = run.end().probes() / CHECKPOINTS;
    double[] errors =
        run.checkpoints().stream()
            .filter(checkpoint ->
                checkpoint.probes() % stride == 0 && checkpoint.probes() >= FIRST_SCORED * stride)
            .mapToDouble(Checkpoint::mse)
            .toArray();
    if (errors.length != CHECKPOINTS - FIRST_SCORED + 1) {
      throw new IllegalStateException(
          "a run has only " + errors.length + " even checkpoints, so runs cannot be compared");
    }
    return Math.sqrt(DoubleStream.of(errors).average().orElseThrow() / links);
  }
}
