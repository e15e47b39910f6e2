package opal.net.route;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.net.span.RowSpace;
import opal.net.topology.Generators;
import opal.net.topology.Topology;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Test;

class EqualCostProbesTest {
  private static final int ALL = 200_000;

  private static ProbeSet probes(
      Topology network,
      ProbeGenerator.Kind kind,
      int most,
      Set<String> senders,
      Set<String> monitors) {
    return new ProbeSet(
        network,
        ProbeGenerator.ecmp(network, PathCost.HOPS, kind, most, 1).probes(senders, monitors));
  }

  private static ProbeSet betweenHosts(Topology network, int most, long seed) {
    Set<String> hosts = ProbeGenerator.leaves(network);
    return new ProbeSet(
        network,
        ProbeGenerator.ecmp(network, PathCost.HOPS, ProbeGenerator.Kind.UNICAST, most, seed)
            .probes(hosts, hosts));
  }

  /** By the singular values of QᵀQ, which owe nothing to {@link RowSpace}. */
  private static int rank(ProbeSet probes) {
    double[][] gram = new double[probes.links()][probes.links()];
    for (int probe = 0; probe < probes.size(); probe++) {
      for (int link : probes.crossed(probe)) {
        Arrays.stream(probes.crossed(probe)).forEach(other -> gram[link][other]++);
      }
    }
    double[] values =
        new SingularValueDecomposition(new Array2DRowRealMatrix(gram)).getSingularValues();
    return (int) Arrays.stream(values).filter(value -> value > 1e-8).count();
  }

  /** The links, grouped by the probes that cross them. */
  private static Set<List<Integer>> inseparable(ProbeSet probes) {
    List<BitSet> byLink = Stream.generate(BitSet::new).limit(probes.links()).toList();
    for (int probe = 0; probe < probes.size(); probe++) {
      for (int link : probes.crossed(probe)) {
        byLink.get(link).set(probe);
      }
    }
    return Set.copyOf(
        IntStream.range(0, probes.links())
            .boxed()
            .collect(Collectors.groupingBy(byLink::get))
            .values());
  }

  /** A path and its reverse count as one where links have no direction. */
  private static List<Set<Integer>> linkSets(ProbeSet probes) {
    return IntStream.range(0, probes.size())
        .mapToObj(probe -> Arrays.stream(probes.crossed(probe)).boxed().collect(Collectors.toSet()))
        .toList();
  }

  private static void assertSubsetTellsAsMuch(
      Topology network, Set<String> senders, Set<String> monitors) {
    for (Topology links : List.of(network, network.bothWays())) {
      for (var kind : List.of(ProbeGenerator.Kind.UNICAST, ProbeGenerator.Kind.ROUND_TRIP)) {
        ProbeSet all = probes(links, kind, ALL, senders, monitors);
        int rank = rank(all);
        for (int most : new int[] {1, Math.max(1, all.size() / 3)}) {
          ProbeSet some = probes(links, kind, most, senders, monitors);
          assertThat(some.size()).isBetween(rank, Math.max(rank, most));
          assertThat(Set.copyOf(linkSets(all)).containsAll(linkSets(some))).isTrue();
          assertThat(some.all()).allMatch(probe -> senders.contains(probe.source()));
          assertThat(some.uncrossed()).isEqualTo(all.uncrossed());
          assertThat(rank(some)).isEqualTo(rank);
          assertThat(inseparable(some)).isEqualTo(inseparable(all));
        }
      }
    }
  }

  @Test
  void everyPathOfASmallFabricIsAProbe() {
    // Of the 120 pairs of hosts, 8 have one path, 16 have two and 96 have four.
    assertThat(betweenHosts(Generators.fatTree(4), ALL, 1).size()).isEqualTo(424);
    assertThat(betweenHosts(Generators.fatTree(4).bothWays(), ALL, 1).size()).isEqualTo(848);
    // Of the 15 pairs, 3 share a leaf, and 12 have a path through each spine.
    assertThat(betweenHosts(Generators.leafSpine(4, 3, 2), ALL, 1).size()).isEqualTo(51);
  }

  @Test
  void aSubsetCoversSeparatesAndSpansAsAllPathsDo() {
    for (Topology fabric : List.of(Generators.fatTree(4), Generators.leafSpine(3, 4, 3))) {
      Set<String> hosts = ProbeGenerator.leaves(fabric);
      assertSubsetTellsAsMuch(fabric, hosts, hosts);
      assertSubsetTellsAsMuch(fabric, Set.of("host0"), hosts);
    }
    assertSubsetTellsAsMuch(
        Generators.grid(5, 5), Set.of("n0", "n4"), Set.of("n0", "n4", "n12", "n20", "n24"));
    var random = new SplittableRandom(1);
    for (int draw = 0; draw < 25; draw++) {
      Topology network = Generators.erdosRenyi(14, 16 + draw % 8, random);
      Set<String> monitors = new HashSet<>(ProbeGenerator.leaves(network));
      monitors.addAll(List.of("n0", "n1", "n2", "n3"));
      assertSubsetTellsAsMuch(network, draw % 2 == 0 ? monitors : Set.of("n0", "n1"), monitors);
    }
  }

  @Test
  void aLargeFabricIsCoveredEvenlyWithoutRepeats() {
    for (Topology fabric : List.of(Generators.fatTree(8), Generators.fatTree(8).bothWays())) {
      ProbeSet probes = betweenHosts(fabric, 5000, 1);
      assertThat(linkSets(probes)).hasSize(5000).doesNotHaveDuplicates();
      int[] loads = new int[probes.links()];
      linkSets(probes).forEach(links -> links.forEach(link -> loads[link]++));
      IntSummaryStatistics load = Arrays.stream(loads).summaryStatistics();
      assertThat(load.getMin()).isGreaterThan((int) (0.8 * load.getAverage()));
      assertThat(load.getMax()).isLessThan((int) (1.3 * load.getAverage()));
      var space = new RowSpace(probes.links());
      probes.span(space);
      // With directions, each of the 80 switches hides one quantity.
      assertThat(space.rank()).isEqualTo(fabric.directed() ? 768 - 80 : 384);
    }
  }

  @Test
  void theSeedFixesTheSubset() {
    Topology fabric = Generators.fatTree(4);
    assertThat(linkSets(betweenHosts(fabric, 100, 1)))
        .isEqualTo(linkSets(betweenHosts(fabric, 100, 1)))
        .isNotEqualTo(linkSets(betweenHosts(fabric, 100, 2)));
  }

  @Test
  void pathsPastCountingAreStillSpanned() {
    Set<String> corners = Set.of("n0", "n399");
    ProbeSet probes =
        probes(Generators.grid(20, 20), ProbeGenerator.Kind.UNICAST, 1, corners, corners);
    // The paths across an acyclic graph span links − nodes + 2 dimensions.
    assertThat(probes.size()).isEqualTo(760 - 400 + 2);
  }
}
