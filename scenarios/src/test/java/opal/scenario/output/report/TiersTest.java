package opal.scenario.output.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.net.topology.Generators;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import org.junit.jupiter.api.Test;

class TiersTest {
  private static Topology network(String links) {
    return new Topology(
        Stream.of(links.strip().split("\\s+"))
            .map(link -> new Link(link.split("-", -1)[0], link.split("-", -1)[1]))
            .toList(),
        false);
  }

  /** Every one of some nodes linked to every one of some others. */
  private static String complete(String lower, int lowers, String upper, int uppers) {
    return IntStream.range(0, lowers * uppers)
        .mapToObj(i -> lower + i / uppers + "-" + upper + i % uppers + " ")
        .collect(Collectors.joining());
  }

  private static Topology without(Topology topology, Predicate<Link> gone) {
    return new Topology(
        topology.links().stream().filter(gone.negate()).toList(), topology.directed());
  }

  /** For each tier, the names of its nodes without their numbers. */
  private static List<String> kinds(Topology topology) {
    return Tiers.of(topology, Set.of()).stream()
        .map(tier ->
            tier.stream()
                .map(node -> node.replaceAll("\\d", ""))
                .distinct()
                .collect(Collectors.joining("+")))
        .toList();
  }

  @Test
  void aFatTreeIsFoundWhateverItsNamesAndTheOrderOfItsLinks() {
    for (int k : new int[] {4, 8, 24}) {
      Topology tree = Generators.fatTree(k);
      List<String> nodes = new ArrayList<>(tree.nodes());
      Collections.shuffle(nodes, new Random(k));
      Map<String, String> alias = new HashMap<>();
      nodes.forEach(node -> alias.put(node, "x" + alias.size()));
      List<Link> links =
          new ArrayList<>(
              tree.map(link -> new Link(alias.get(link.target()), alias.get(link.source())))
                  .links());
      Collections.shuffle(links, new Random(k));
      List<List<String>> tiers =
          Tiers.of(new Topology(links, false).bothWays(), Set.of()).stream()
              .map(tier ->
                  tier.stream()
                      .map(node -> nodes.get(Integer.parseInt(node.substring(1))))
                      .toList())
              .toList();
      assertThat(tiers)
          .map(List::size)
          .containsExactly(k * k * k / 4, k * k / 2, k * k / 2, k * k / 4);
      // A node's number, over the number of its kind in a pod, is its pod.
      List<Integer> hostPods = pods(tiers.get(0), "host", k * k / 4);
      assertThat(hostPods)
          .hasSize(k)
          .isEqualTo(pods(tiers.get(1), "edge", k / 2))
          .isEqualTo(pods(tiers.get(2), "agg", k / 2));
      assertThat(pods(tiers.get(0), "host", k / 2)).isEqualTo(pods(tiers.get(1), "edge", 1));
      assertThat(pods(tiers.get(3), "core", k / 2)).hasSize(k / 2);
    }
  }

  /** The groups along a tier, one entry for each unbroken run of a group. */
  private static List<Integer> pods(List<String> tier, String kind, int perPod) {
    assertThat(tier).allMatch(node -> node.startsWith(kind));
    int[] pods =
        tier.stream()
            .mapToInt(node -> Integer.parseInt(node.substring(kind.length())) / perPod)
            .toArray();
    return IntStream.range(0, pods.length)
        .filter(i -> i == 0 || pods[i] != pods[i - 1])
        .mapToObj(i -> pods[i])
        .toList();
  }

  @Test
  void numbersInNamesSortAsNumbers() {
    assertThat(Tiers.of(Generators.fatTree(8), Set.of()).get(2))
        .isEqualTo(IntStream.range(0, 32).mapToObj(i -> "agg" + i).toList());
  }

  @Test
  void aFatTreeMayLackLinksOrHosts() {
    Topology tree = Generators.fatTree(4);
    List<String> all = List.of("host", "edge", "agg", "core");
    assertThat(kinds(without(tree, link -> link.toString().equals("core0-agg0")))).isEqualTo(all);
    assertThat(kinds(without(tree, link -> link.source().equals("edge3")))).isEqualTo(all);
    assertThat(kinds(without(tree, link -> link.source().matches("edge[23]")))).isEqualTo(all);
    assertThat(kinds(without(tree, link -> link.source().startsWith("edge"))))
        .containsExactly("edge", "agg", "core");
  }

  @Test
  void leafSpineNetworksAreFound() {
    assertThat(kinds(network(complete("leaf", 6, "spine", 2)))).containsExactly("leaf", "spine");
    assertThat(Tiers.of(network(complete("a", 4, "b", 4)), Set.of()))
        .map(List::size)
        .containsExactly(4, 4);
    String dualHomed =
        complete("leaf", 4, "spine", 3)
            + "h0-leaf0 h0-leaf1 h1-leaf0 h1-leaf1 h2-leaf2 h2-leaf3 h3-leaf2 h3-leaf3 leaf0-leaf1"
            + " leaf2-leaf3";
    assertThat(kinds(network(dualHomed))).containsExactly("h", "leaf", "spine");
    String managed =
        dualHomed
            + " "
            + complete("h", 4, "oob", 1)
            + complete("leaf", 4, "oob", 1)
            + complete("spine", 3, "oob", 1)
            + "oob0-console";
    assertThat(kinds(network(managed))).containsExactly("h", "leaf", "spine", "oob+console");
  }

  @Test
  void otherNetworksHaveNoTiers() {
    List<Topology> others =
        new ArrayList<>(
            List.of(
                Generators.star(9),
                Generators.tree(27, 3),
                Generators.grid(2, 3),
                Generators.grid(3, 3),
                Generators.grid(6, 6),
                network("a-b b-c c-d d-e e-f f-a"),
                network("a-r r-s s-b a-c c-d d-e c-s e-f"),
                network(complete("a", 3, "b", 2) + "x-y")));
    for (int seed = 0; seed < 30; seed++) {
      var random = new SplittableRandom(seed);
      others.addAll(
          List.of(
              Generators.mesh(20, 45, random),
              Generators.erdosRenyi(12, 20, random),
              Generators.barabasiAlbert(30, 2, random)));
    }
    assertThat(others).allMatch(topology -> Tiers.of(topology, Set.of()).isEmpty());
  }
}
