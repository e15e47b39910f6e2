package opal.benchmark;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Probes per second beside ns-3: the same job and count, one simulating thread, the whole process
 * from start to exit.
 */
final class Speed {
  private static final long LONG_JOB = 10_000_000;
  private static final long SHORT_JOB = 1_000_000;

  /** One way to run a job, and how many times as fast as ns-3 it should be. */
  private record Entrant(String label, Bench.Launcher launcher, String scheduler, int target) {}

  private Speed() {}

  static void star(Bench bench) throws IOException {
    race(
        bench,
        "star",
        LONG_JOB,
        new Entrant("uniform", Bench.CHECKOUT, "uniform", 100),
        new Entrant("opal", Bench.CHECKOUT, "opal", 10));
  }

  /** A short job, in which starting and writing the results take most of the time. */
  static void start(Bench bench) throws IOException {
    Bench.Launcher archive = bench.unpackArchive();
    bench.report(
        "the archive's first command, which makes its class archive",
        String.format(
            Locale.ROOT,
            "%.1f s",
            bench.opal(archive, "", "run", "mesh", "replications=1").seconds()));
    race(
        bench,
        "star",
        SHORT_JOB,
        new Entrant("from the checkout", Bench.CHECKOUT, "uniform", 20),
        new Entrant("from the archive", archive, "uniform", 20));
  }

  static void ring(Bench bench) throws IOException {
    race(bench, "ring", LONG_JOB, new Entrant("opal", Bench.CHECKOUT, "opal", 30));
  }

  /** ns-3 and the entrants take turns, and each one's median counts. */
  private static void race(Bench bench, String name, long probes, Entrant... entrants)
      throws IOException {
    Ns3Job job = Ns3Job.of(bench, name);
    List<Bench.Timing> timings = new ArrayList<>();
    timings.add(() -> bench.ns3("probes", job.file(), probes, 1));
    for (Entrant entrant : entrants) {
      timings.add(timing(bench, job, probes, entrant));
    }
    double[] seconds = bench.medians(timings);
    for (int i = 0; i < entrants.length; i++) {
      report(bench, name, probes, entrants[i], seconds[i + 1], seconds[0]);
    }
  }

  /** A job that takes ns-3 many minutes, and which it therefore runs only once. */
  static void slowJob(Bench bench, String name) throws IOException {
    Ns3Job job = Ns3Job.of(bench, name);
    var entrant = new Entrant("uniform", Bench.CHECKOUT, "uniform", 40);
    // ns-3 starts at once, so a tenth of the job also gives its rate. The faster rate counts, so
    // that a slow spell cannot flatter us.
    double theirs =
        Math.min(
            bench.ns3("probes", job.file(), SHORT_JOB, 1).seconds() * LONG_JOB / SHORT_JOB,
            bench.ns3("probes", job.file(), LONG_JOB, 1).seconds());
    report(
        bench,
        name,
        LONG_JOB,
        entrant,
        bench.median(timing(bench, job, LONG_JOB, entrant)),
        theirs);
  }

  private static Bench.Timing timing(Bench bench, Ns3Job job, long probes, Entrant entrant) {
    return () ->
        bench.opal(
            entrant.launcher,
            "",
            "run",
            job.scenario(),
            "--threads",
            1,
            "agent.budget=" + probes,
            "schedulers=" + entrant.scheduler);
  }

  private static void report(
      Bench bench, String name, long probes, Entrant entrant, double ours, double theirs) {
    bench.report(
        name + ", " + entrant.label,
        String.format(
            Locale.ROOT,
            "%,d probes in %.2f s, ns-3 in %.1f s: %.1fx",
            probes,
            ours,
            theirs,
            theirs / ours),
        entrant.target + "x",
        theirs / ours >= entrant.target);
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
