package opal.net.failover;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.net.route.PathCost;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.route.ShortestPaths;
import opal.net.span.SparseVector;
import opal.net.topology.Generators;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import org.jgrapht.alg.shortestpath.BFSShortestPath;
import org.jgrapht.graph.MaskSubgraph;
import org.junit.jupiter.api.Test;

/** Routes around failed links, against a search of what is left of the network. */
class DetoursTest {
  private static Topology topology(String... links) {
    return new Topology(
        Stream.of(links)
            .map(Route::parse)
            .map(hop -> new Link(hop.source(), hop.target()))
            .toList(),
        false);
  }

  private static Detours without(Topology topology, int... links) {
    var down = new BitSet();
    IntStream.of(links).forEach(down::set);
    return new Detours(topology, PathCost.HOPS, false).avoiding(down);
  }

  @Test
  void aRoundTripKeepsItsFarEnd() {
    Detours detours = without(topology("a>r", "r>b", "a>x", "x>y", "y>b"), 1);
    assertThat(detours.of(Route.parse("a>r>b>r>a"), 0)).hasToString("a>x>y>b>y>x>a");
  }

  @Test
  void aRouteThatIsWholeOrHasNoOtherWayStays() {
    Detours detours = without(topology("a>b", "b>c", "a>c", "c>d"), 3);
    assertThat(detours.of(Route.parse("a>b>c"), 0)).hasToString("a>b>c");
    assertThat(detours.of(Route.parse("a>b>c>d"), 0)).hasToString("a>b>c>d");
  }

  @Test
  void onRandomFailuresEveryReceiverThatCanBeReachedIs() {
    Topology grid = Generators.grid(4, 4);
    var random = new SplittableRandom(1);
    Set<String> others = new HashSet<>(grid.nodes());
    String source = grid.links().get(0).source();
    others.remove(source);
    var tree = new Probe("tree", new ShortestPaths(grid).tree(source, others));
    for (int trial = 0; trial < 200; trial++) {
      Set<Integer> down =
          random.ints(7, 0, grid.links().size()).boxed().collect(Collectors.toSet());
      Detours detours = without(grid, down.stream().mapToInt(link -> link).toArray());
      var left =
          new BFSShortestPath<>(new MaskSubgraph<>(grid.graph(), node -> false, down::contains));
      Probe routed = detours.of(tree, trial);
      var crossed = new ProbeSet(grid, List.of(tree, routed));
      for (int receiver = 0; receiver < tree.receivers(); receiver++) {
        Route usual = tree.routes().get(receiver);
        var shortest = left.getPath(source, usual.target());
        assertThat(routed.routes().get(receiver).target()).isEqualTo(usual.target());
        assertThat(crosses(crossed.paths(1).get(receiver), down)).isEqualTo(shortest == null);
        if (!crosses(crossed.paths(0).get(receiver), down)) {
          assertThat(routed.routes().get(receiver)).isEqualTo(usual);
        } else if (shortest != null) {
          assertThat(detours.of(usual, trial).hops()).isEqualTo(shortest.getLength());
        }
      }
    }
  }

  private static boolean crosses(SparseVector path, Set<Integer> links) {
    return links.stream().anyMatch(link -> path.get(link) > 0);
  }
}
