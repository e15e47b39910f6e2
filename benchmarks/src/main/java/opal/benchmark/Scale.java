package opal.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import opal.net.route.Route;
import opal.net.route.ShortestPaths;
import opal.net.topology.Generators;
import opal.net.topology.Topology;
import opal.trace.table.CountsWriter;

/** How the cost of whole commands grows with threads, schedulers and the network. */
final class Scale {
  private static final int WIDTH = 10;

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

  /**
   * A grid is local, as backbones are. A scale-free graph has no small cuts, so its factor fills
   * in.
   */
  static void replay(Bench bench) throws IOException {
    Map<String, IntFunction<Topology>> families = new LinkedHashMap<>();
    families.put(
        "grid",
        links ->
            Generators.grid(
                (int) Math.round(Math.sqrt(links / 2.0) + 0.5),
                (int) Math.round(Math.sqrt(links / 2.0) + 0.5)));
    families.put(
        "scale-free graph",
        links -> Generators.barabasiAlbert(links / 2 + 2, 2, new SplittableRandom(1)));
    for (Map.Entry<String, IntFunction<Topology>> family : families.entrySet()) {
      double[] times = new double[2];
      for (int i = 0; i < 2; i++) {
        times[i] =
            bench
                .opal(
                    "-Xmx2g",
                    "replay",
                    counts(
                        bench,
                        family.getValue().apply(i == 0 ? 5000 : 500),
                        i == 0 ? 50_000 : 5000))
                .seconds();
      }
      bench.report(
          "replay of 50,000 routes over a " + family.getKey() + " of 5,000 links",
          String.format(
              Locale.ROOT,
              "%.1f s, a tenth of both %.1f s: %.1fx",
              times[0],
              times[1],
              times[0] / times[1]),
          "at most 20x",
          times[0] <= 20 * times[1]);
    }
  }

  /** Shortest routes between random pairs of nodes, with 1,000 packets on each. */
  private static Path counts(Bench bench, Topology topology, int routes) throws IOException {
    var random = new SplittableRandom(1);
    double[] loss = random.doubles(topology.links().size(), 0, 0.02).toArray();
    List<String> nodes = List.copyOf(topology.nodes());
    Set<Route> chosen = new LinkedHashSet<>();
    while (chosen.size() < routes) {
      Set<String> targets =
          random.ints(WIDTH, 0, nodes.size()).mapToObj(nodes::get).collect(Collectors.toSet());
      new ShortestPaths(topology)
          .tree(nodes.get(random.nextInt(nodes.size())), targets).stream()
              .limit(routes - chosen.size())
              .forEach(chosen::add);
    }
    try (var writer = new CountsWriter(bench.file("counts.csv"))) {
      for (Route route : chosen) {
        double delivery =
            IntStream.range(0, route.hops())
                .mapToDouble(
                    hop ->
                        1 - loss[topology.link(route.nodes().get(hop), route.nodes().get(hop + 1))])
                .reduce(1, (a, b) -> a * b);
        writer.write(route, 1000, random.doubles(1000).filter(draw -> draw < delivery).count());
      }
    }
    return bench.file("counts.csv");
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
