package opal.agent.fault;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.model.Assessment;
import opal.agent.model.LinkEstimate;
import opal.net.route.PathCost;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.topology.Generators;
import opal.trace.Delivery;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FaultFinderTest {
  private static Fixture fabric(int k) {
    return new Fixture(Generators.fatTree(k).bothWays(), 1e-4);
  }

  @Test
  void namesFaultsInAFabricWhoseLinksNoEstimatorIdentifies() {
    Fixture fabric = fabric(4).lose("core3>agg1", 0.01).lose("edge2>host5", 0.004).flows(2000, 100);
    Faults faults = fabric.find();
    assertThat(faults.named())
        .containsExactlyInAnyOrderElementsOf(fabric.links("core3>agg1", "edge2>host5"));
    assertThat(faults.links().get(fabric.link("core3>agg1")).lossIfFaulty())
        .isCloseTo(0.01, within(0.003));
    assertThat(faults.burstFactor()).isEqualTo(1);
    assertThat(faults.unsettled()).isEmpty();
    assertThat(fabric.find()).isEqualTo(faults);
  }

  @Test
  void hugeCountsBlameNeitherNeighboursNorALinkBelowTheThreshold() {
    Fixture fabric =
        fabric(4).lose("core3>agg1", 0.0537).lose("agg0>edge1", 0.0006).lose("agg4>core0", 0.0013);
    fabric.hostPaths(600).forEach(route -> fabric.expect(route.toString(), 1_000_000_000L));
    assertThat(fabric.find().named())
        .containsExactlyInAnyOrderElementsOf(fabric.links("core3>agg1", "agg4>core0"));
  }

  @ParameterizedTest
  @CsvSource({"true,0.01,0.01", "true,0.003,0.02", "false,0.003,0.02"})
  void aSwitchWhoseLinksAreAllBadIsOneSuspect(boolean directed, double least, double most) {
    Fixture fabric = directed ? fabric(6) : new Fixture(Generators.fatTree(6), 1e-4);
    fabric
        .topology
        .graph()
        .edgesOf("agg3")
        .forEach(link -> fabric.loss[link] = least + (most - least) * fabric.random.nextDouble());
    List<Suspect> suspects = fabric.flows(4000, 100).find().suspects();
    assertThat(suspects).hasSize(1);
    assertThat(suspects.get(0).node()).contains("agg3");
    assertThat(suspects.get(0).links())
        .containsExactlyInAnyOrderElementsOf(fabric.topology.graph().edgesOf("agg3"));
  }

  @Test
  void linksInSeriesAreAGroupThatAPingBetweenThemWouldSplit() {
    Fixture line = Fixture.of("a>r", "r>s", "s>t", "t>b", "r>c", "r>d", "r>e").lose("s>t", 0.05);
    Stream.of("a>r>s>t>b>t>s>r>a", "a>r>c>r>a", "a>r>d>r>a", "a>r>e>r>a")
        .forEach(route -> line.expect(route, 100_000));
    Faults faults = line.find();
    assertThat(faults.suspects()).hasSize(1);
    Suspect group = faults.suspects().get(0);
    assertThat(group.links()).containsExactlyInAnyOrderElementsOf(line.links("r>s", "s>t", "t>b"));
    assertThat(group.probability()).isEqualTo(1);
    assertThat(group.separator().orElseThrow().toString()).isIn("a>r>s>r>a", "a>r>s>t>s>r>a");
    assertThat(faults.unsettled()).as("no probe of these can tell more").isEmpty();
  }

  @Test
  void aDeadLinkDoesNotTakeThoseBehindItAlong() {
    Fixture fabric = fabric(4).lose("edge0>agg0", 1).lose("agg5>edge4", 0.01).flows(1500, 100);
    assertThat(fabric.find().named())
        .containsExactlyInAnyOrderElementsOf(fabric.links("edge0>agg0", "agg5>edge4"));
  }

  @Test
  void oneBurstIsNoFaultThoughAsManySingleLossesAre() {
    for (boolean burst : new boolean[] {true, false}) {
      Fixture fabric = new Fixture(Generators.fatTree(4), 0);
      int link = fabric.link("core3>agg1");
      int crossings = 0;
      List<Probe> probes =
          fabric.hostPaths(200).stream().map(route -> new Probe("", List.of(route))).toList();
      probes.forEach(fabric.evidence::declare);
      var set = new ProbeSet(fabric.topology, probes);
      var delivery = new Delivery();
      for (int seq = 0; seq < 40_000; seq++) {
        boolean crosses = Arrays.stream(set.crossed(seq % 200)).anyMatch(each -> each == link);
        crossings += crosses ? 1 : 0;
        delivery.start(seq, seq % 200, 1, seq);
        boolean lost =
            crosses
                && (burst
                    ? crossings > 1000 && crossings <= 1014
                    : crossings % 200 == 0 && crossings <= 2800);
        fabric.evidence.accept(lost ? delivery : delivery.arrive(0, seq, false));
      }
      assertThat(crossings).isBetween(2800, 6000);
      double probability = fabric.find().links().get(link).probability();
      assertThat(probability).as("burst: " + burst).isBetween(burst ? 0 : 0.95, burst ? 0.8 : 1);
    }
  }

  @Test
  void multicastDoesNotBlameALinkForWhatAllItsBranchesLose() {
    Fixture tree =
        Fixture.of("s>r", "r>u", "u>a", "u>b", "r>c", "r>d", "r>e")
            .lose("u>a", 0.2)
            .lose("u>b", 0.1);
    var probe =
        new Probe(
            "tree",
            Stream.of("s>r>u>a", "s>r>u>b", "s>r>c", "s>r>d", "s>r>e").map(Route::parse).toList());
    tree.evidence.declare(probe);
    var delivery = new Delivery();
    // Exactly as many of each outcome as are expected, since 2% of the packets reach neither a nor
    // b.
    for (int seq = 0; seq < 500_000; seq++) {
      delivery.start(seq, 0, 5, seq);
      for (int receiver = 0; receiver < 5; receiver++) {
        if (receiver > 1 || (receiver == 0 ? seq % 5 : seq / 5 % 10) != 0) {
          delivery.arrive(receiver, seq, false);
        }
      }
      tree.evidence.accept(delivery);
    }
    Faults faults = tree.find();
    assertThat(faults.named()).isEqualTo(tree.links("u>a", "u>b"));
    assertThat(faults.links().get(tree.link("u>a")).loss()).isCloseTo(0.2, within(0.002));
    assertThat(faults.links().get(tree.link("r>u")).probability()).isLessThan(0.05);
  }

  @Test
  void flowsOnUnknownPathsNameAHostsLinkAndGroupASwitchsUplinks() {
    Fixture fabric = fabric(4).lose("host3>edge1", 0.01).lose("edge5>agg4", 0.02);
    List<UnroutedFlow> flows =
        fabric.hostPaths(1200).stream()
            .map(route ->
                new UnroutedFlow(route.source(), route.target(), 100, fabric.received(route, 100)))
            .toList();
    Faults faults =
        fabric.finder().with(fabric.topology, PathCost.HOPS, flows).findRoughly(fabric.evidence);
    assertThat(faults.suspects().stream().map(suspect -> Set.copyOf(suspect.links())))
        .containsExactlyInAnyOrder(
            Set.of(fabric.link("host3>edge1")),
            Set.copyOf(fabric.links("edge5>agg4", "edge5>agg5")));
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(doubles = {0.0015, 0.1})
  void saysWhenMostLinksAreFaulty(double loss) {
    var mesh = new Fixture(Generators.fatTree(4), 0);
    Arrays.setAll(mesh.loss, link -> loss * (1 + mesh.random.nextDouble()));
    Faults faults = mesh.flows(2000, 100).find();
    assertThat(faults.widespread()).isTrue();
    assertThat(faults.suspects()).allMatch(suspect -> suspect.node().isEmpty());
  }

  @Test
  void fewProbesSettleNothingAndAnUnprobedLinkHasNoProbability() {
    Fixture star = Fixture.of("a>r", "b>r", "c>r").count("a>r>b", 20, 20);
    Faults faults = star.find();
    assertThat(faults.named()).isEmpty();
    assertThat(faults.unsettled()).containsExactly(0, 1);
    assertThat(faults.links().get(2).probability()).isNaN();
  }

  @Test
  void aGoodLinkIsNotBlamedForItsBadNeighbours() {
    Fixture node =
        Fixture.of("a>r", "r>b", "r>c", "r>d", "r>e", "r>f", "r>g").count("a>r>a", 100, 100);
    Stream.of("b", "c", "d", "e", "f", "g")
        .forEach(target -> node.count("a>r>" + target + ">r>a", 20, 14));
    Faults faults = node.find();
    assertThat(faults.suspects()).allMatch(suspect -> suspect.node().isEmpty());
    assertThat(faults.links().get(0).lossIfFaulty()).isLessThan(0.01);
  }

  @Test
  void cleanLinksAmongAsManyLossyOnesAreNotNamedOnFewProbes() {
    int named = 0;
    for (int network = 0; network < 8; network++) {
      var star = new Fixture(Generators.star(10), 0);
      star.random.doubles(network).sum();
      Arrays.setAll(star.loss, link -> link < 5 ? star.random.nextDouble(0.02, 0.08) : 0);
      for (int one = 1; one <= 10; one++) {
        for (int other = 1; other < one; other++) {
          Route route = Route.parse("n" + one + ">n0>n" + other);
          star.count(route.toString(), 30, star.received(route, 30));
        }
      }
      named +=
          star.finder().findRoughly(star.evidence).named().stream()
              .filter(link -> link >= 5)
              .count();
    }
    assertThat(named).as("of 40 clean links").isLessThanOrEqualTo(4);
  }

  @Test
  void flowsOnUnknownPathsNeverPickAPlaneOfTheFabric() {
    var fabric = new Fixture(Generators.fatTree(4), 0).lose("agg5>edge4", 0.1);
    fabric.topology.graph().edgesOf("core1").forEach(link -> fabric.loss[link] = 0.05);
    List<UnroutedFlow> flows =
        fabric.hostPaths(600).stream()
            .map(route ->
                new UnroutedFlow(route.source(), route.target(), 500, fabric.received(route, 500)))
            .toList();
    Faults faults =
        fabric.finder().with(fabric.topology, PathCost.HOPS, flows).findRoughly(fabric.evidence);
    assertThat(fabric.links("agg5>edge4", "agg4>edge4"))
        .allSatisfy(
            link -> assertThat(faults.links().get(link).probability()).isCloseTo(0.5, within(0.1)));
    assertThat(faults.suspects()).allMatch(Suspect::competing);
  }

  private static Faults ofFlows(Fixture fabric, UnroutedFlow... flows) {
    return fabric
        .finder()
        .with(fabric.topology, PathCost.HOPS, List.of(flows))
        .find(fabric.evidence);
  }

  private static Fixture fourSpines() {
    return Fixture.of(
        "a>l", "l>s0", "l>s1", "l>s2", "l>s3", "m>s0", "m>s1", "m>s2", "m>s3", "m>b", "n>s0",
        "n>s1", "n>s2", "n>s3", "n>c");
  }

  @Test
  void twoLongFlowsDoNotClearFourUplinks() {
    Fixture fabric = fourSpines();
    var flow = new UnroutedFlow("a", "b", 1_000_000, 1_000_000);
    assertThat(ofFlows(fabric, flow, flow).unsettled())
        .containsExactlyElementsOf(IntStream.rangeClosed(1, 8).boxed().toList());
  }

  @Test
  void twoBadUplinksOfOneSwitchAreOneGroupWithEqualProbabilities() {
    Fixture fabric = fourSpines();
    List<UnroutedFlow> flows = new ArrayList<>();
    for (long lost : new long[] {0, 200, 0, 50, 0, 200, 0, 50, 0, 200, 0, 50}) {
      flows.add(new UnroutedFlow("a", "b", 10_000, 10_000 - lost));
      flows.add(new UnroutedFlow("a", "c", 10_000, 10_000));
      flows.add(new UnroutedFlow("c", "b", 10_000, 10_000 - lost));
    }
    Faults faults = ofFlows(fabric, flows.toArray(UnroutedFlow[]::new));
    List<Integer> uplinks = fabric.links("m>s0", "m>s1", "m>s2", "m>s3");
    assertThat(faults.suspects()).extracting(Suspect::links).containsExactly(uplinks);
    assertThat(uplinks.stream().map(faults.links()::get).distinct()).hasSize(1);
  }

  @Test
  void noRouteOverADeadLinkIsOfferedToSplitAGroup() {
    Fixture line =
        Fixture.of("a>r", "r>s", "s>b", "r>x", "x>c", "c>d", "d>e", "c>f", "c>g")
            .lose("r>s", 0.05)
            .lose("r>x", 1);
    Stream.of("a>r", "a>r>x", "a>r>s>b", "x>r>s", "x>c>d", "c>d>e", "f>c>g")
        .forEach(route -> line.expect(route, 10_000));
    assertThat(line.find().suspects())
        .filteredOn(Suspect::competing)
        .singleElement()
        .satisfies(group -> assertThat(group.separator()).contains(Route.parse("a>r>s")));
  }

  @Test
  void chainsSideBySideGiveTheAnswerOfOneThread() {
    Fixture fabric =
        new Fixture(Generators.fatTree(4), 2e-4).lose("core0>agg0", 0.002).flows(200, 200);
    var noStart =
        new Assessment(
            Collections.nCopies(fabric.loss.length, LinkEstimate.range(0, 1, true)), List.of());
    var pool = new ForkJoinPool(4);
    try {
      assertThat(pool.submit(() -> fabric.finder().find(fabric.evidence, noStart)).join())
          .isEqualTo(fabric.finder().find(fabric.evidence));
    } finally {
      pool.shutdown();
    }
  }
}
