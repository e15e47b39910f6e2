package opal.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import opal.agent.analysis.Analyser;
import opal.agent.analysis.Change;
import opal.agent.analysis.Findings;
import opal.trace.log.RecordFile;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** The latency model's intervals and steps, in simulations with a loaded link. */
final class Latency {
  private static final String JOB = "benchmarks/jobs/latency.yaml";
  private static final int RUNS = 100;
  private static final double STEP_AT = 31.3;

  private Latency() {}

  static void coverage(Bench bench) throws IOException {
    bench.opal(
        "", "run", JOB, "replications=" + RUNS, "--set", "reference_runs=" + RUNS, "estimates=all");
    Map<String, List<String>> columns = new LinkedHashMap<>();
    for (String name : List.of("variant", "scheduler", "source", "low", "high", "true_latency")) {
      columns.put(name, bench.column("run-estimates.csv", name));
    }
    List<List<String>> cells = List.copyOf(columns.values());
    Map<String, SummaryStatistics> covered = new LinkedHashMap<>();
    for (int row = 0; row < cells.getFirst().size(); row++) {
      double truth = Double.parseDouble(cells.get(5).get(row));
      boolean holds =
          Double.parseDouble(cells.get(3).get(row)) <= truth
              && truth <= Double.parseDouble(cells.get(4).get(row));
      String work = cells.get(0).get(row) + ", " + cells.get(1).get(row);
      for (String links :
          cells.get(2).get(row).equals("p") ? List.of("", ", loaded link") : List.of("")) {
        covered.computeIfAbsent(work + links, _ -> new SummaryStatistics()).addValue(holds ? 1 : 0);
      }
    }
    covered.forEach((work, holds) -> {
      String figure =
          String.format(Locale.ROOT, "%.1f%% of %d intervals", 100 * holds.getMean(), holds.getN());
      if (holds.getN() == RUNS) {
        bench.report(work, figure);
      } else {
        bench.report(work, figure, "92% to 98%", Math.abs(holds.getMean() - 0.95) <= 0.03);
      }
    });
  }

  /** Replays a minute of 100 pings a second, under each load and scheduler. */
  static void steps(Bench bench) throws IOException {
    for (String link : List.of("", "c>q", "r>x")) {
      String changes =
          link.isEmpty() ? "[]" : "[{at: " + STEP_AT + "s, link: " + link + ", delay: 4ms}]";
      Path job =
          Files.writeString(
              bench.file("steps.yaml"),
              Files.readString(Path.of(JOB)).replaceAll("interval: \\d+ms", "interval: 10ms"));
      bench.opal(
          "",
          "run",
          job,
          "agent.model=loss",
          "agent.budget=6000",
          "changes=" + changes,
          "trace=all",
          "replications=" + RUNS / 4,
          "--set",
          "reference_runs=1");
      List<String> loads = bench.column("points.csv", "variant");
      for (int point = 0; point < loads.size(); point++) {
        Path traces = bench.results().resolve(bench.column("points.csv", "traces").get(point));
        int right = 0;
        for (int run = 0; run < RUNS / 2; run++) {
          String name = (run % 2 == 0 ? "uniform" : "greedy") + "-0-" + run / 2 + ".csv.gz";
          right += isRight(traces.resolve(name), link) ? 1 : 0;
        }
        bench.report(
            loads.get(point) + (link.isEmpty() ? ", steady" : ", 3 ms more on " + link),
            right
                + " of "
                + RUNS / 2
                + (link.isEmpty() ? " show no step" : " show just that, within 1 s"),
            "95%",
            right >= 0.95 * RUNS / 2);
      }
    }
  }

  private static boolean isRight(Path trace, String link) {
    Findings findings = new Analyser().analyse(RecordFile.of(trace)).latency().orElseThrow();
    Findings.Changes changes = findings.changes().orElseThrow();
    List<Change> steps = changes.all();
    if (link.isEmpty() || steps.size() != 1) {
      return link.isEmpty() && steps.isEmpty() && changes.unexplained().isEmpty();
    }
    int index = findings.topology().requireLink(link.substring(0, 1), link.substring(2));
    double at = steps.getFirst().seconds() + changes.origin() / 1e9;
    return steps.getFirst().links().equals(List.of(index)) && Math.abs(at - STEP_AT) <= 1;
  }
}
