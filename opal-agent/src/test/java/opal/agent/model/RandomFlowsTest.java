package opal.agent.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import opal.net.route.EqualCostPaths;
import opal.net.route.PathCost;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.topology.Generators;
import opal.net.topology.Topology;
import org.junit.jupiter.api.Test;

/** Identifiability from long routes that overlap at random, on which plain elimination fills in. */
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
}
