package opal.benchmark;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Probes per second beside ns-3: the same job and count, one thread, the whole process from start
 * to exit.
 */
final class Speed {
  private static final int REPEATS = 3;

  /** The targets are for this many probes. A tenth is timed too, to show what start-up costs. */
  private static final long PROBES = 10_000_000;

  private Speed() {}

  /** Times a job under each scheduler, which is given with its target. */
  static void measure(Bench bench, String name, List<Map.Entry<String, Integer>> targets)
      throws IOException {
    Ns3Job job = Ns3Job.of(bench, name);
    // ns-3 starts at once, so its faster run gives its rate, and a slow spell cannot flatter us.
    long[] counts = {PROBES / 10, PROBES};
    double perProbe = Double.POSITIVE_INFINITY;
    for (long probes : counts) {
      perProbe =
          Math.min(
              perProbe, bench.ns3("probes", job.file(), probes, 1).seconds() / (double) probes);
    }
    for (long probes : counts) {
      compare(bench, name, job, probes, perProbe * (double) probes, targets);
    }
  }

  private static void compare(
      Bench bench,
      String name,
      Ns3Job job,
      long probes,
      double theirs,
      List<Map.Entry<String, Integer>> targets)
      throws IOException {
    for (Map.Entry<String, Integer> target : targets) {
      double[] times = new double[REPEATS];
      for (int i = 0; i < REPEATS; i++) {
        times[i] =
            bench
                .opal(
                    "",
                    "run",
                    job.scenario(),
                    "--threads",
                    1,
                    "agent.budget=" + probes,
                    "schedulers=" + target.getKey())
                .seconds();
      }
      Arrays.sort(times);
      double ours = times[REPEATS / 2];
      String work = name + ", " + target.getKey();
      String figure =
          String.format(
              Locale.ROOT,
              "%,d probes in %.2f s, ns-3 in %.1f s: %.1fx",
              probes,
              ours,
              theirs,
              theirs / ours);
      if (probes == PROBES) {
        bench.report(work, figure, target.getValue() + "x", theirs / ours >= target.getValue());
      } else {
        bench.report(work, figure);
      }
    }
  }

  static void memory(Bench bench) throws IOException {
    double seconds =
        bench.opal("-Xmx256m", "run", "benchmarks/jobs/star.yaml", "agent.budget=1e8").seconds();
    bench.report(
        "100 million probes in a 256 MB heap",
        String.format(Locale.ROOT, "%.1f s", seconds),
        "to finish",
        bench.column("runs.csv", "probes").equals(List.of("100000000")));
  }
}
