package opal.benchmark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The paper's experiments, and the parts of the gain over it. It prints the product's own tables.
 */
final class Paper {
  private Paper() {}

  static void experiments(Bench bench) throws IOException {
    for (String name :
        List.of("paper-star", "paper-er", "paper-quantum", "paper-lazy", "paper-quantum-lazy")) {
      show(bench, "run", name);
    }
    for (Path roofnet : bench.shared("paper-roofnet", "cases/roofnet").stream().toList()) {
      show(
          bench,
          "run",
          "paper-roofnet",
          "network.file=" + roofnet.resolve("links.csv"),
          "probes.file=" + roofnet.resolve("basis.csv"),
          "replications=2000");
    }
  }

  static void gain(Bench bench) throws IOException {
    for (Path roofnet : bench.shared("gain", "cases/roofnet").stream().toList()) {
      show(
          bench,
          "run",
          "mesh",
          "network.file=" + roofnet.resolve("links.csv"),
          "schedulers=uniform,opal,greedy",
          "replications=100",
          "trace=none",
          "sweep.probes.file="
              + roofnet.resolve("basis.csv")
              + ","
              + roofnet.resolve("candidates.csv"),
          "sweep.agent.estimator=log-linear,mle");
    }
  }

  /** Mean regret at two horizons, with the paper's initial phases: a fixed part, and T^(−1/3). */
  static void rates(Bench bench) throws IOException {
    for (String name : List.of("paper-star", "paper-quantum")) {
      double[] regrets = new double[2];
      for (int i = 0; i < 2; i++) {
        long horizon = i == 0 ? 10_000 : 1_000_000;
        bench.opal(
            "",
            "run",
            name,
            "instances=5",
            "replications=10",
            "agent.budget=" + horizon,
            "schedulers=[opal: {initial: "
                + (name.equals("paper-star") ? 0.1 : 1 / Math.cbrt((double) horizon))
                + "}]");
        regrets[i] =
            bench.column("runs.csv", "regret").stream()
                .mapToDouble(Double::parseDouble)
                .average()
                .orElseThrow();
      }
      bench.report(
          name,
          String.format(
              Locale.ROOT,
              "regret %.3g at 10,000 probes and %.3g at a million: T^%.2f",
              regrets[0],
              regrets[1],
              StrictMath.log10(regrets[1] / regrets[0]) / 2));
    }
  }

  private static void show(Bench bench, Object... command) throws IOException {
    bench.report(
        Stream.of(command).map(Object::toString).collect(Collectors.joining(" ")),
        "\n" + String.join("\n", bench.opal("", command).lines()));
  }
}
