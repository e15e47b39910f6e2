package opal.net.route;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.StringLength;
import opal.net.span.RowSpace;
import opal.net.span.SparseVector;
import opal.net.topology.Generators;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProbeTest {
  @TempDir Path folder;

  private static Topology network(String... links) {
    return new Topology(
        Stream.of(links).map(link -> new Link(link.substring(0, 1), link.substring(1))).toList(),
        false);
  }

  @Property(tries = 200, seed = "1")
  void routeTextKeepsAnyNames(
      @ForAll
          @net.jqwik.api.constraints.Chars({'a', '>', '\\', ','})
          @StringLength(min = 1, max = 6)
          String name) {
    var route = new Route(List.of(name, "x", name));
    assertThat(Route.parse(route.toString())).isEqualTo(route);
  }

  @Test
  void segmentsRunBetweenBranchPointsAndReceivers() {
    var tree =
        new Probe("t", Stream.of("a>b>c>e", "a>b>c>d>f", "a>b>c>d").map(Route::parse).toList());
    var probes = new ProbeSet(network("ab", "bc", "cd", "ce", "df"), List.of(tree));
    assertThat(probes.segments(0))
        .map(SparseVector::indices)
        .containsExactly(new int[] {0, 1}, new int[] {2}, new int[] {4}, new int[] {3});
    assertThat(probes.segments(0, link -> link == 3))
        .map(SparseVector::indices)
        .containsExactly(new int[] {0, 1, 2}, new int[] {4});
  }

  @Test
  void aRoundTripCrossesEachLinkTwice() {
    var probes =
        new ProbeSet(
            network("ab", "bc"), List.of(new Probe("p", List.of(Route.parse("a>b>c>b>a")))));
    assertThat(probes.segments(0).get(0).values()).containsExactly(2, 2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "q,a>d|:3: route: the network has no link from a to d",
        "q,a>x|:3: route: the network has no node 'x'",
        "p,a>c>d|:3: probe 'p' is not a tree",
        "p,b>d|its routes start at both a and b",
        "q,a|two or more node names"
      })
  void refusesABadRowAtItsLine(String row, String message) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("probes.csv"), "probe,route\np,a>b>d\n" + row + "\np,a>b\n");
    assertThatThrownBy(() -> ProbesTable.read(file, network("ab", "ac", "bd", "cd"), notice -> {}))
        .hasMessageContaining(message);
  }

  @Test
  void sourceRoutingFindsEverySimplePathThatAvoidsMonitors() {
    Topology complete = network("ab", "ac", "ad", "ae", "bc", "bd", "be", "cd", "ce", "de");
    Set<String> monitors = new TreeSet<>(Set.of("a", "b"));
    // 1 direct, then 3, 3·2 and 3·2·1 by way of the other three nodes.
    assertThat(
            new ProbeGenerator(complete, new SimplePaths(complete, 4), ProbeGenerator.Kind.UNICAST)
                .probes(monitors, monitors))
        .hasSize(16);
    assertThat(
            new ProbeGenerator(complete, new SimplePaths(complete, 2), ProbeGenerator.Kind.UNICAST)
                .probes(monitors, monitors))
        .hasSize(4);
  }

  @Property(tries = 30, seed = "1")
  void placedMonitorsIdentifyEveryLink(
      @ForAll long seed, @ForAll ProbeGenerator.Kind kind, @ForAll boolean sourceRouted) {
    Topology topology = Generators.erdosRenyi(15, 28, new SplittableRandom(seed));
    var generator =
        new ProbeGenerator(
            topology,
            sourceRouted ? new SimplePaths(topology, 4) : new ShortestPaths(topology),
            kind);
    Set<String> monitors = generator.placeMonitors(Set.of());
    var space = new RowSpace(28);
    List<Probe> basis = new ProbeSet(topology, generator.probes(monitors, monitors)).basis();
    new ProbeSet(topology, basis).span(space);
    assertThat(space.determined()).isEqualTo(28);
    assertThat(basis).hasSizeLessThanOrEqualTo(28);
  }

  @Test
  void aHubBecomesAMonitorWhereItsLeavesWouldGiveTooManyPairs() {
    for (int leaves : new int[] {200, 201}) {
      Topology star = Generators.star(leaves);
      var generator =
          new ProbeGenerator(star, new ShortestPaths(star), ProbeGenerator.Kind.UNICAST);
      Set<String> monitors = generator.placeMonitors(Set.of());
      // 200 leaves have 19,900 pairs, and 201 have 20,100.
      assertThat(generator.probes(monitors, monitors)).hasSize(leaves == 200 ? 19_900 : 201);
    }
  }

  @Property(tries = 10, seed = "1")
  void nearestFirstTakesTheProbeWithFewestNewCrossingsAndThenFewestHops(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    Topology grid = Generators.grid(8, 8);
    var paths = new ShortestPaths(grid);
    List<Probe> all = new ArrayList<>();
    while (all.size() < 500) {
      int source = random.nextInt(64);
      Route route = paths.route("n" + source, "n" + (source + 1 + random.nextInt(63)) % 64);
      all.add(new Probe("p", List.of(random.nextBoolean() ? route : route.andBack())));
    }
    var probes = new ProbeSet(grid, all);
    List<Integer> left = new ArrayList<>(IntStream.range(0, all.size()).boxed().toList());
    var met = new BitSet();
    Comparator<Integer> nearest =
        Comparator.<Integer>comparingLong(
                m -> Arrays.stream(probes.crossed(m)).filter(link -> !met.get(link)).count())
            .thenComparingInt(m -> all.get(m).hops())
            .thenComparingInt(m -> m);
    for (int next : probes.nearestFirst()) {
      assertThat(next).isEqualTo(left.stream().min(nearest).orElseThrow());
      left.remove(Integer.valueOf(next));
      Arrays.stream(probes.crossed(next)).forEach(met::set);
    }
    assertThat(left).isEmpty();
  }
}
