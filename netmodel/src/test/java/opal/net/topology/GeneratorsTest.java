package opal.net.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import opal.net.route.ProbeGenerator;
import org.junit.jupiter.api.Test;

class GeneratorsTest {
  @Property(tries = 30, seed = "1")
  void randomNetworksAreConnectedAndOfTheSizeAsked(
      @ForAll long seed, @ForAll @IntRange(min = 6, max = 40) int nodes) {
    for (Topology topology :
        List.of(
            Generators.erdosRenyi(nodes, 2 * nodes, new SplittableRandom(seed)),
            Generators.mesh(nodes, 2 * nodes, new SplittableRandom(seed)))) {
      assertThat(topology.nodes()).hasSize(nodes);
      assertThat(topology.links()).hasSize(2 * nodes);
      assertThat(topology.components()).isOne();
    }
  }

  @Property(tries = 50, seed = "1")
  void treesHaveTheirReceiversAndNoLinksInSeries(
      @ForAll @IntRange(min = 1, max = 200) int receivers,
      @ForAll @IntRange(min = 2, max = 5) int fanout) {
    Topology tree = Generators.tree(receivers, fanout);
    assertThat(ProbeGenerator.leaves(tree)).hasSize(receivers + 1).contains("n0");
    assertThat(tree.nodes())
        .allMatch(node -> tree.degree(node) != 2 && tree.degree(node) <= fanout + 1);
  }

  @Test
  void theHubOfAStarIsNodeZero() {
    assertThat(Generators.star(39).degree("n0")).isEqualTo(39);
  }

  @Test
  void refusesSizesThatCannotBe() {
    assertThatThrownBy(() -> Generators.erdosRenyi(5, 11, new SplittableRandom(1)))
        .hasMessageContaining("from 4 to 10 links");
  }

  @Test
  void gridsFatTreesAndScaleFreeGraphsHaveTheirKnownSizes() {
    assertThat(
            List.of(
                Generators.grid(3, 5),
                Generators.fatTree(4),
                Generators.barabasiAlbert(30, 2, new SplittableRandom(1))))
        .map(topology ->
            topology.nodes().size() + " " + topology.links().size() + " " + topology.components())
        .containsExactly("15 22 1", "36 48 1", "30 57 1");
    Topology tree = Generators.fatTree(6);
    assertThat(tree.nodes())
        .allMatch(node -> tree.degree(node) == (node.startsWith("host") ? 1 : 6));
  }
}
