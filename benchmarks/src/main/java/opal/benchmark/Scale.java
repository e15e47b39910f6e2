package opal.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** How the cost of whole commands grows with threads, schedulers and the network. */
final class Scale {

  private Scale() {}

  static void threads(Bench bench) throws IOException {
    double one =
        bench.opal("", "run", "mesh", "replications=1000", "trace=none", "--threads", 1).seconds();
    double two =
        bench.opal("", "run", "mesh", "replications=1000", "trace=none", "--threads", 2).seconds();
    bench.report(
        "4,000 runs of mesh",
        String.format(
            Locale.ROOT, "%.1f s on two threads, %.1f s on one: %.2fx", two, one, one / two),
        "1.7x",
        one >= 1.7 * two);
  }

  static void greedy(Bench bench) throws IOException {
    String work = "greedy on Roofnet's candidates, 100 runs";
    for (Path roofnet : bench.shared(work, "cases/roofnet").stream().toList()) {
      double[] times = new double[2];
      for (int i = 0; i < 2; i++) {
        times[i] =
            bench
                .opal(
                    "",
                    "run",
                    "mesh",
                    "network.file=" + roofnet.resolve("links.csv"),
                    "probes.file=" + roofnet.resolve("candidates.csv"),
                    "schedulers=" + (i == 0 ? "greedy" : "uniform"),
                    "replications=100",
                    "trace=none",
                    "--threads",
                    1)
                .seconds();
      }
      bench.report(
          work,
          String.format(
              Locale.ROOT,
              "%.1f s, uniform %.1f s: %.1fx",
              times[0],
              times[1],
              times[0] / times[1]),
          "at most 15x",
          times[0] <= 15 * times[1]);
    }
  }

  static void kdl(Bench bench) throws IOException {
    for (Path kdl : bench.shared("Kdl", "data/zoo/Kdl.gml").stream().toList()) {
      Path scenario =
          Files.writeString(
              bench.file("kdl.yaml"), "network: {file: '" + kdl.toAbsolutePath() + "'}\n");
      for (String command : List.of("plan", "run")) {
        bench.report(
            command + " on Kdl in a 2 GB heap",
            String.format(Locale.ROOT, "%.1f s", bench.opal("-Xmx2g", command, scenario).seconds()),
            "to finish",
            Files.exists(bench.results().resolve("summary.json")));
      }
    }
  }

  static void trace(Bench bench) throws IOException {
    bench.opal("", "run", "benchmarks/jobs/star.yaml", "agent.budget=5e7", "trace=first");
    Path trace =
        Files.move(bench.results().resolve("traces/uniform-0-0.csv.gz"), bench.file("long.csv.gz"));
    Bench.Timed replay = bench.opal("-Xmx256m", "replay", trace);
    Files.delete(trace);
    bench.report(
        "replay of 50 million rows in a 256 MB heap",
        String.format(Locale.ROOT, "%.1f s", replay.seconds()),
        "to finish",
        replay.lines().get(0).startsWith("50,000,000 probes"));
  }
}
