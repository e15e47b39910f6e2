package opal.benchmark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SplittableRandom;
import opal.net.route.Route;
import opal.net.topology.Generators;
import opal.net.topology.Topology;
import opal.trace.table.CountsWriter;

/**
 * How the time of a replay grows with the size of a fat tree, and whether its answer is right. Each
 * route joins two random hosts by a random one of their equal-cost paths.
 */
final class FabricScale {
  private static final int PACKETS = 1000;
  private static final int FAULTY = 5;

  /** Healthy links lose up to a fifth of the threshold, and faulty ones 5 to 20 times it. */
  private static final double MOST_HEALTHY_LOSS = 0.0002;

  private static final double LEAST_FAULTY_LOSS = 0.005;
  private static final double MOST_FAULTY_LOSS = 0.02;

  /** 95%, less two standard errors on the smallest network. */
  private static final double LEAST_COVERAGE = 0.938;

  private final int ports;
  private final int routes;
  private final Topology topology;
  private final double[] loss;
  private final SplittableRandom random = new SplittableRandom(1);
  private boolean checked;

  FabricScale(int ports, int routes) {
    this.ports = ports;
    this.routes = routes;
    topology = Generators.fatTree(ports);
    loss = random.doubles(topology.links().size(), 0, MOST_HEALTHY_LOSS).toArray();
    for (int link : random.ints(0, loss.length).distinct().limit(FAULTY).toArray()) {
      loss[link] = random.nextDouble(LEAST_FAULTY_LOSS, MOST_FAULTY_LOSS);
    }
  }

  static void measure(Bench bench) throws IOException {
    List<FabricScale> jobs =
        List.of(
            new FabricScale(12, 24_000),
            new FabricScale(24, 192_000),
            new FabricScale(48, 1_500_000));
    List<Bench.Timing> replays = new ArrayList<>();
    for (FabricScale job : jobs) {
      Path counts = bench.file("fabric-" + job.ports + ".csv");
      job.write(counts);
      replays.add(() -> job.replay(bench, counts));
    }
    double[] seconds = bench.medians(replays);
    int[] targets = {10, 15};
    for (int i = 1; i < seconds.length; i++) {
      bench.report(
          jobs.get(i).name(),
          String.format(
              Locale.ROOT,
              "%.1f s, k = %d %.1f s: %.1fx",
              seconds[i],
              jobs.get(i - 1).ports,
              seconds[i - 1],
              seconds[i] / seconds[i - 1]),
          "at most " + targets[i - 1] + "x",
          seconds[i] <= targets[i - 1] * seconds[i - 1]);
    }
  }

  private String name() {
    return String.format(Locale.ROOT, "replay of a k = %d fat tree, %,d routes", ports, routes);
  }

  /** Writes the counts of distinct routes. */
  void write(Path file) throws IOException {
    Set<Route> chosen = new HashSet<>();
    try (var writer = new CountsWriter(file)) {
      while (chosen.size() < routes) {
        Route route = randomRoute();
        if (chosen.add(route)) {
          writer.write(route, PACKETS, received(route));
        }
      }
    }
  }

  private Route randomRoute() {
    int half = ports / 2;
    int hosts = ports * half * half;
    int source = random.nextInt(hosts);
    int target = (source + 1 + random.nextInt(hosts - 1)) % hosts;
    int plane = random.nextInt(half);
    List<String> nodes = new ArrayList<>(List.of("host" + source, "edge" + source / half));
    if (source / half != target / half) {
      int sourcePod = source / (half * half);
      int targetPod = target / (half * half);
      nodes.add("agg" + (sourcePod * half + plane));
      if (sourcePod != targetPod) {
        nodes.add("core" + (plane * half + random.nextInt(half)));
        nodes.add("agg" + (targetPod * half + plane));
      }
      nodes.add("edge" + target / half);
    }
    nodes.add("host" + target);
    return new Route(nodes.stream().map(String::intern).toList());
  }

  private long received(Route route) {
    double delivery = 1;
    for (int hop = 0; hop < route.hops(); hop++) {
      delivery *= 1 - loss[topology.requireLink(route.node(hop), route.node(hop + 1))];
    }
    long received = 0;
    for (int packet = 0; packet < PACKETS; packet++) {
      received += random.nextDouble() < delivery ? 1 : 0;
    }
    return received;
  }

  /** Every replay gives the same answer, so only the first is checked. */
  private Bench.Timed replay(Bench bench, Path counts) throws IOException {
    Bench.Timed timed = bench.opal("-Xmx8g", "replay", counts);
    if (!checked) {
      checked = true;
      checkIntervals(bench);
      checkFaults(bench);
    }
    return timed;
  }

  private void checkIntervals(Bench bench) throws IOException {
    double[] truth = truth(bench, "estimates.csv");
    List<String> low = bench.column("estimates.csv", "low");
    List<String> high = bench.column("estimates.csv", "high");
    List<String> status = bench.column("estimates.csv", "status");
    int identified = 0;
    int intervals = 0;
    int ranges = 0;
    for (int row = 0; row < truth.length; row++) {
      boolean holds =
          Double.parseDouble(low.get(row)) <= truth[row]
              && truth[row] <= Double.parseDouble(high.get(row));
      boolean isIdentified = status.get(row).equals("identified");
      identified += isIdentified ? 1 : 0;
      intervals += holds && isIdentified ? 1 : 0;
      ranges += holds && !isIdentified ? 1 : 0;
    }
    int others = loss.length - identified;
    bench.report(
        name(),
        String.format(
            Locale.ROOT,
            "%,d of %,d intervals and %,d of %,d ranges hold the true loss",
            intervals,
            identified,
            ranges,
            others),
        String.format(Locale.ROOT, "at least %.1f%% of each", 100 * LEAST_COVERAGE),
        intervals >= LEAST_COVERAGE * identified && ranges >= LEAST_COVERAGE * others);
  }

  private void checkFaults(Bench bench) throws IOException {
    double[] truth = truth(bench, "faults.csv");
    List<String> probability = bench.column("faults.csv", "probability");
    int right = 0;
    int wrong = 0;
    for (int row = 0; row < truth.length; row++) {
      if (Double.parseDouble(probability.get(row)) > 0.5) {
        right += truth[row] >= LEAST_FAULTY_LOSS ? 1 : 0;
        wrong += truth[row] >= LEAST_FAULTY_LOSS ? 0 : 1;
      }
    }
    bench.report(
        name(),
        right + " of " + FAULTY + " faulty links named, and " + wrong + " others",
        "all, and no others",
        right == FAULTY && wrong == 0);
  }

  /** The true loss of the link in each row of a table. */
  private double[] truth(Bench bench, String table) throws IOException {
    List<String> sources = bench.column(table, "source");
    List<String> targets = bench.column(table, "target");
    double[] truth = new double[sources.size()];
    for (int row = 0; row < truth.length; row++) {
      truth[row] = loss[topology.requireLink(sources.get(row), targets.get(row))];
    }
    return truth;
  }
}
