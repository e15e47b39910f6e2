package opal.benchmark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import opal.scenario.experiment.Sample;
import opal.text.Numbers;

/**
 * The probes that {@code opal probe} needs for a precision on a lab of network namespaces, beside
 * what the simulator predicts for the same round trips. Real drops cannot be seeded, so the live
 * figures are means over several runs.
 */
final class LiveLab {
  private static final String LAB = "examples/lab/lab";
  private static final String SCENARIO = "examples/lab/lab.yaml";
  private static final String PRECISION = "agent.precision=1%";
  private static final int LIVE_RUNS = 10;
  private static final int SIMULATED_RUNS = 200;

  private LiveLab() {}

  static void measure(Bench bench) throws IOException {
    String name = "opal-" + UUID.randomUUID().toString().substring(0, 8);
    Path nodes = bench.file("lab-nodes.csv");
    try {
      if (!script(nodes, "up", name)) {
        bench.report("lab", "skipped, as it needs root, iproute2 and nftables");
        return;
      }
      for (String scheduler : List.of("uniform", "greedy")) {
        compare(bench, scheduler, nodes, "ip netns exec " + name + "-{node}");
      }
    } finally {
      script(bench.file("lab-down.txt"), "down", name);
    }
  }

  private static boolean script(Path output, String command, String name) throws IOException {
    return new ProcessBuilder(LAB, command, name)
            .redirectOutput(output.toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start()
            .onExit()
            .join()
            .exitValue()
        == 0;
  }

  private static void compare(Bench bench, String scheduler, Path nodes, String via)
      throws IOException {
    bench.opal(
        "",
        "run",
        SCENARIO,
        PRECISION,
        "schedulers=" + scheduler,
        "replications=" + SIMULATED_RUNS,
        "trace=none");
    var simulated = new Sample();
    bench
        .column("runs.csv", "probes")
        .forEach(probes -> simulated.add(0, Double.parseDouble(probes)));
    List<String> truth = bench.column("estimates.csv", "true_loss");
    var live = new Sample();
    int covered = 0;
    for (int run = 0; run < LIVE_RUNS; run++) {
      bench.opal(
          "",
          "probe",
          SCENARIO,
          "--nodes",
          nodes,
          "--via",
          via,
          PRECISION,
          "schedulers=" + scheduler);
      List<String> course = bench.column("convergence.csv", "probes");
      live.add(0, Double.parseDouble(course.get(course.size() - 1)));
      List<String> low = bench.column("estimates.csv", "low");
      List<String> high = bench.column("estimates.csv", "high");
      for (int link = 0; link < truth.size(); link++) {
        double loss = Double.parseDouble(truth.get(link));
        covered +=
            Double.parseDouble(low.get(link)) <= loss && loss <= Double.parseDouble(high.get(link))
                ? 1
                : 0;
      }
    }
    double ratio = live.mean() / simulated.mean();
    bench.report(
        "lab, " + scheduler,
        String.format(
            Locale.ROOT,
            "%s probes live and %s simulated, a ratio of %.2f; %d of %d intervals hold the set"
                + " rate",
            Numbers.withMargin(live.mean(), live.margin()),
            Numbers.withMargin(simulated.mean(), simulated.margin()),
            ratio,
            covered,
            LIVE_RUNS * truth.size()),
        "0.75 to 1.25",
        Math.abs(ratio - 1) <= 0.25);
  }
}
