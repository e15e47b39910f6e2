package opal.benchmark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import opal.agent.fault.FaultFinder;
import opal.agent.fault.Faults;
import opal.agent.fault.UnroutedFlow;
import opal.agent.model.Evidence;
import opal.agent.model.loss.LossModel;
import opal.net.packet.ErrorModel;
import opal.net.packet.GilbertElliott;
import opal.net.route.EqualCostPaths;
import opal.net.route.PathCost;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.net.topology.Generators;
import opal.net.topology.Topology;

/**
 * How well faulty links are named from flows between random hosts of a fat tree with directed
 * links.
 */
final class FaultAccuracy {
  private static final int NETWORKS = 50;
  private static final int PACKETS = 100;
  private static final double HEALTHY = 1e-4;

  /**
   * A kind of network, whose faulty links lose from {@code least} to {@code most}.
   *
   * @param burst the mean packets in a burst on every link; 0 for independent loss
   */
  private record Fabric(
      int k, int faults, double least, double most, int flows, double burst, boolean pathsKnown) {
    Fabric(int k, int faults, int flows) {
      this(k, faults, 0.002, 0.02, flows, 0, true);
    }

    String describe() {
      return String.format(
              Locale.ROOT,
              "k = %d, %d faults of %.2g%% to %.2g%%, %,d flows",
              k,
              faults,
              100 * least,
              100 * most,
              flows)
          + (burst > 0 ? String.format(Locale.ROOT, ", bursts of %.0f", burst) : "")
          + (pathsKnown ? "" : ", paths unknown");
    }
  }

  private FaultAccuracy() {}

  /** The targets are 0.02 below the best F1 of Flock, NetBouncer and 007. */
  static void known(Bench bench) {
    FaultCounts all = new FaultCounts();
    score(bench, new Fabric(8, 4, 12_000), 0.98, all);
    score(bench, new Fabric(8, 4, 3_000), 0.95, all);
    score(bench, new Fabric(4, 2, 600), 0.94, all);
    score(bench, new Fabric(8, 16, 8_000), 0.96, all);
    score(bench, new Fabric(8, 4, 0.0015, 0.003, 40_000, 0, true), 0.98, all);
    all.reportCalibration(bench, "those five");
    int named = run(new Fabric(8, 0, 12_000), 20, new FaultCounts()).named();
    bench.report("20 healthy fabrics", named + " links named", "at most 1", named <= 1);
  }

  static void unknown(Bench bench) {
    score(bench, new Fabric(8, 4, 0.002, 0.02, 12_000, 0, false), 0.45, new FaultCounts());
  }

  static void calibration(Bench bench) {
    for (Fabric fabric :
        List.of(
            new Fabric(8, 4, 0.002, 0.02, 12_000, 4, true),
            new Fabric(8, 4, 0.002, 0.02, 12_000, 20, true),
            new Fabric(8, 16, 0.0003, 0.0017, 40_000, 0, true))) {
      run(fabric, NETWORKS, new FaultCounts()).reportCalibration(bench, fabric.describe());
    }
  }

  private static void score(Bench bench, Fabric fabric, double target, FaultCounts all) {
    FaultCounts tally = run(fabric, NETWORKS, all);
    bench.report(fabric.describe(), tally.describe(), String.valueOf(target), tally.f1() >= target);
  }

  private static FaultCounts run(Fabric fabric, int networks, FaultCounts all) {
    var tally = new FaultCounts();
    Topology topology = Generators.fatTree(fabric.k).bothWays();
    var paths = new EqualCostPaths(topology, PathCost.HOPS);
    IntStream.range(0, networks)
        .parallel()
        .forEach(network -> {
          var random =
              new SplittableRandom(31L * fabric.flows + 1_000_003L * network + fabric.faults);
          double[] loss = random.doubles(topology.links().size(), 0, HEALTHY).toArray();
          random
              .ints(0, loss.length)
              .distinct()
              .limit(fabric.faults)
              .forEach(link -> loss[link] = random.nextDouble(fabric.least, fabric.most));
          Faults answer = answer(fabric, topology, paths, loss, random);
          tally.add(answer, loss);
          all.add(answer, loss);
        });
    return tally;
  }

  private static Faults answer(
      Fabric fabric,
      Topology topology,
      EqualCostPaths paths,
      double[] loss,
      SplittableRandom random) {
    List<ErrorModel> links =
        Arrays.stream(loss)
            .<ErrorModel>mapToObj(each ->
                fabric.burst > 0
                    ? new GilbertElliott(each, fabric.burst, random)
                    : now -> random.nextDouble() < each)
            .toList();
    int hosts = fabric.k * fabric.k * fabric.k / 4;
    var evidence = new Evidence(new LossModel(), List.of());
    List<UnroutedFlow> flows = new ArrayList<>();
    for (int flow = 0; flow < fabric.flows; flow++) {
      int from = random.nextInt(hosts);
      String source = "host" + from;
      String target = "host" + (from + 1 + random.nextInt(hosts - 1)) % hosts;
      long count = paths.count(source, target);
      long path = random.nextLong(count);
      int received = send(paths.links(source, target, path), links);
      if (fabric.pathsKnown || count == 1) {
        evidence.add(
            evidence.declare(new Probe("", List.of(paths.path(source, target, path)))),
            PACKETS,
            received);
      } else {
        flows.add(new UnroutedFlow(source, target, PACKETS, received));
      }
    }
    return new FaultFinder(new ProbeSet(topology, evidence.probes()), Faults.DEFAULT_THRESHOLD)
        .with(topology, PathCost.HOPS, flows)
        .find(evidence);
  }

  private static int send(int[] path, List<ErrorModel> links) {
    int received = 0;
    for (int packet = 0; packet < PACKETS; packet++) {
      int hop = 0;
      while (hop < path.length && !links.get(path[hop]).drops(0)) {
        hop++;
      }
      received += hop == path.length ? 1 : 0;
    }
    return received;
  }
}
