package opal.net.route;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import opal.net.topology.Attribute;
import opal.net.topology.Generators;
import opal.net.topology.Topology;
import org.junit.jupiter.api.Test;

class EqualCostPathsTest {
  @Test
  void aFatTreeHasAPathThroughEachCore() {
    var paths = new EqualCostPaths(Generators.fatTree(24), PathCost.HOPS);
    assertThat(paths.count("host0", "host1")).isEqualTo(1);
    assertThat(paths.count("host0", "host12")).isEqualTo(12);
    assertThat(paths.count("host0", "host3455")).isEqualTo(144);
    assertThat(paths.count("host0", "host0")).isZero();
    assertThat(
            paths.all("host0", "host3455").stream().map(route -> route.nodes().get(3)).distinct())
        .hasSize(144);
  }

  @Test
  void aGridsPathsAreCountedWithoutListingThem() {
    var paths = new EqualCostPaths(Generators.grid(21, 21), PathCost.HOPS);
    assertThat(paths.count("n0", "n440")).isEqualTo(137_846_528_820L); // 40 choose 20
    assertThat(paths.path("n0", "n440", 137_846_528_819L).hops()).isEqualTo(40);
    var larger = new EqualCostPaths(Generators.grid(40, 40), PathCost.HOPS);
    assertThat(larger.count("n0", "n1599")).isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void thePathsAreTheCheapestOfAllLoopFreeOnes() {
    var random = new SplittableRandom(1);
    for (int draw = 0; draw < 60; draw++) {
      Topology drawn = Generators.erdosRenyi(7, 6 + draw % 6, random);
      Topology network =
          (draw % 2 == 0 ? drawn : drawn.bothWays())
              .map(link -> link.with(Attribute.DELAY, 0.1 * random.nextInt(1, 4)));
      int down = random.nextInt(network.links().size());
      Set<String> monitors = draw % 4 < 2 ? Set.of() : Set.of("n1", "n2");
      var paths = new EqualCostPaths(network, PathCost.DELAY).avoiding(link -> link == down);
      for (String source : network.nodes()) {
        for (String target : network.nodes()) {
          List<Route> found = new ArrayList<>();
          paths.routes(source, Set.of(target), monitors, found::add);
          List<Route> expected = cheapest(network, source, target, down);
          expected.removeIf(
              route -> !Collections.disjoint(route.nodes().subList(1, route.hops()), monitors));
          assertThat(found).containsExactlyInAnyOrderElementsOf(expected);
        }
      }
    }
  }

  private static List<Route> cheapest(Topology network, String source, String target, int down) {
    List<Route> all = new ArrayList<>();
    new SimplePaths(network, 7).routes(source, Set.of(target), Set.of(), all::add);
    all.removeIf(route -> links(network, route).anyMatch(link -> link == down));
    ToLongFunction<Route> tenths =
        route ->
            links(network, route)
                .mapToLong(link -> Math.round(10 * network.links().get(link).get(Attribute.DELAY)))
                .sum();
    long least = all.stream().mapToLong(tenths).min().orElse(0);
    all.removeIf(route -> tenths.applyAsLong(route) > least);
    return all;
  }

  private static IntStream links(Topology network, Route route) {
    return Arrays.stream(new ProbeSet(network, List.of(new Probe("p", List.of(route)))).crossed(0));
  }

  @Test
  void linksWithoutDelayMakeNoLoop() {
    Topology grid = Generators.grid(3, 3).map(link -> link.with(Attribute.DELAY, 0));
    assertThat(new EqualCostPaths(grid, PathCost.DELAY).count("n0", "n8")).isEqualTo(6);
  }

  @Test
  void flowsSpreadEvenlyAndOnlyThoseOnAFailedLinkMove() {
    Topology fabric = Generators.fatTree(8);
    var paths = new EqualCostPaths(fabric, PathCost.HOPS);
    int failed = fabric.requireLink("agg0", "core0");
    EqualCostPaths after = paths.avoiding(link -> link == failed);
    Map<Route, Integer> flows = new HashMap<>();
    for (int flow = 0; flow < 8000; flow++) {
      Route route = paths.hashed("host0", "host127", flow).orElseThrow();
      flows.merge(route, 1, Integer::sum);
      assertThat(after.hashed("host0", "host127", flow).orElseThrow().equals(route))
          .isEqualTo(!route.nodes().contains("core0"));
    }
    // Each count is binomial, with a mean of 500 and a standard deviation of 21.7.
    assertThat(flows).hasSize(16).allSatisfy((route, n) -> assertThat(n).isBetween(413, 587));
  }
}
