package opal.benchmark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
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

/** How the time of a replay grows from 500 links and 5,000 routes to ten times both. */
final class ReplayScale {
  private static final int PACKETS = 1000;

  /** A kind of network by its number of links, and the most hops between the ends of a route. */
  private record Family(String name, IntFunction<Topology> network, int reach) {}

  private ReplayScale() {}

  /**
   * The cost depends on how many links share routes, so the families run from local routes to
   * global ones.
   */
  static void measure(Bench bench) throws IOException {
    IntFunction<Topology> grid =
        links ->
            Generators.grid(
                (int) Math.sqrt(links / 2.0) + 1, (int) Math.round(Math.sqrt(links / 2.0)));
    for (Family family :
        List.of(
            new Family("grid, routes of up to 6 hops", grid, 6),
            new Family(
                "scale-free graph, routes between any nodes",
                links -> Generators.barabasiAlbert(links / 2 + 2, 2, new SplittableRandom(1)),
                Integer.MAX_VALUE),
            new Family("grid, routes between any nodes", grid, Integer.MAX_VALUE))) {
      double[] times = new double[2];
      for (int i = 0; i < 2; i++) {
        times[i] =
            bench
                .opal(
                    "-Xmx2g",
                    "replay",
                    counts(
                        bench,
                        family.network.apply(i == 0 ? 500 : 5000),
                        i == 0 ? 5000 : 50_000,
                        family.reach))
                .seconds();
      }
      bench.report(
          "replay of 5,000 links and 50,000 routes, " + family.name,
          String.format(
              Locale.ROOT,
              "%.1f s, a tenth of both %.1f s: %.1fx",
              times[1],
              times[0],
              times[1] / times[0]),
          "at most 20x",
          times[1] <= 20 * times[0]);
    }
  }

  /** Shortest routes between random pairs of nodes. */
  private static Path counts(Bench bench, Topology topology, int routes, int reach)
      throws IOException {
    var random = new SplittableRandom(1);
    double[] loss = random.doubles(topology.links().size(), 0, 0.02).toArray();
    List<String> nodes = List.copyOf(topology.nodes());
    int draws = reach == Integer.MAX_VALUE ? 10 : nodes.size() / 5;
    Set<Route> chosen = new LinkedHashSet<>();
    while (chosen.size() < routes) {
      Set<String> targets =
          random.ints(draws, 0, nodes.size()).mapToObj(nodes::get).collect(Collectors.toSet());
      new ShortestPaths(topology)
          .tree(nodes.get(random.nextInt(nodes.size())), targets).stream()
              .filter(route -> route.hops() <= reach)
              .limit(routes - chosen.size())
              .forEach(chosen::add);
    }
    try (var writer = new CountsWriter(bench.file("counts.csv"))) {
      for (Route route : chosen) {
        double delivery =
            IntStream.range(0, route.hops())
                .mapToDouble(hop ->
                    1 - loss[topology.link(route.nodes().get(hop), route.nodes().get(hop + 1))])
                .reduce(1, (a, b) -> a * b);
        writer.write(
            route, PACKETS, random.doubles(PACKETS).filter(draw -> draw < delivery).count());
      }
    }
    return bench.file("counts.csv");
  }
}
