package opal.agent.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import opal.agent.model.loss.LossModel;
import opal.net.route.EqualCostPaths;
import opal.net.route.PathCost;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.topology.Generators;
import opal.net.topology.Topology;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Inference from long routes that overlap at random, on which elimination fills in. */
class RandomFlowsTest {
  @Test
  void flowsBetweenPodsLeaveOneUnknownAtEachSwitchThatNoFlowTurnsAt() {
    Topology fabric = Generators.fatTree(16);
    var paths = new EqualCostPaths(fabric, PathCost.HOPS);
    var random = new SplittableRandom(1);
    List<Probe> flows = new ArrayList<>();
    while (flows.size() < 12_000) {
      int source = random.nextInt(1024);
      int target = random.nextInt(1024);
      if (source / 64 != target / 64) {
        flows.add(
            new Probe(
                "p",
                List.of(
                    paths.hashed("host" + source, "host" + target, flows.size()).orElseThrow())));
      }
    }
    // This fixes the unknown at edge0, and with it the links of its eight hosts.
    flows.add(new Probe("turn", List.of(Route.parse("host0>edge0>host1"))));
    var probes = new ProbeSet(fabric, flows);
    var learnable = new Learnable(probes, probes::segments);
    assertThat(probes.uncrossed().isEmpty()).isTrue();
    assertThat(learnable.rank()).isEqualTo(3072 - 128 - 127);
    assertThat(
            IntStream.range(0, 3072)
                .filter(learnable::identifies)
                .mapToObj(link -> fabric.links().get(link).toString()))
        .hasSize(8)
        .allMatch(link -> link.startsWith("edge0-host"));
  }

  @Test
  @Tag("slow")
  void sampledVariancesGiveIntervalsThatHoldTheTruthNineteenTimesInTwenty() {
    Topology fabric = Generators.fatTree(22);
    var paths = new EqualCostPaths(fabric, PathCost.HOPS);
    var random = new SplittableRandom(1);
    List<Probe> flows = new ArrayList<>();
    while (flows.size() < 40_000) {
      // Targets come in turn, as the paths to a host are worked out once for all its sources.
      String target = "host" + flows.size() * 2662 / 40_000;
      paths
          .hashed("host" + random.nextInt(2662), target, flows.size())
          .ifPresent(route -> flows.add(new Probe("p", List.of(route))));
    }
    var probes = new ProbeSet(fabric, flows);
    double[] loss = random.doubles(probes.links(), 0.02, 0.04).toArray();
    var evidence = new Evidence(new LossModel(), flows);
    for (int m = 0; m < flows.size(); m++) {
      double delivery =
          Arrays.stream(probes.crossed(m))
              .mapToDouble(link -> 1 - loss[link])
              .reduce(1, (a, b) -> a * b);
      // With thousands of losses on every route, the count is as good as normal.
      evidence.add(
          m,
          100_000,
          Math.round(
              random.nextGaussian(1e5 * delivery, Math.sqrt(1e5 * delivery * (1 - delivery)))));
    }
    Fit fit = new LossModel().bind(probes, Estimator.MLE).fit(evidence);
    assertThat(fit.sampledVariances()).isTrue();
    List<LinkEstimate> links = fit.assessment().links();
    int[] counts = new int[2];
    int[] held = new int[2];
    for (int link = 0; link < loss.length; link++) {
      LinkEstimate estimate = links.get(link);
      int kind = estimate.isIdentified() ? 0 : 1;
      counts[kind]++;
      held[kind] += estimate.low() <= loss[link] && loss[link] <= estimate.high() ? 1 : 0;
    }
    // The errors of a switch's 22 links go together, so each 22 count as one.
    assertThat((double) held[0] / counts[0])
        .isCloseTo(0.95, within(3 * Math.sqrt(0.95 * 0.05 * 22 / counts[0])));
    assertThat(counts[1]).isPositive();
    assertThat((double) held[1] / counts[1]).isGreaterThan(0.95);
  }
}
