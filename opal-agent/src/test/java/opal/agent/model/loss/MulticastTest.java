package opal.agent.model.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import opal.agent.Lab;
import opal.agent.schedule.Learner;
import opal.agent.schedule.StopRule;
import opal.agent.schedule.Uniform;
import opal.net.route.Probe;
import opal.net.route.ProbeGenerator;
import opal.net.route.ShortestPaths;
import opal.net.span.SparseVector;
import opal.net.topology.Attribute;
import opal.net.topology.Generators;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.sim.Time;
import org.junit.jupiter.api.Test;

/** Holds the tree recursions against the enumeration of every pattern of link failures. */
class MulticastTest {
  /** A random tree with a receiver at each leaf and at some inner nodes. */
  private static Lab randomTree(long seed) {
    var random = new SplittableRandom(seed);
    int size = random.nextInt(3, 8);
    List<Link> links = new ArrayList<>();
    for (int node = 1; node <= size; node++) {
      links.add(
          new Link("n" + random.nextInt(node), "n" + node)
              .with(Attribute.LOSS, random.nextDouble(0.02, 0.5)));
    }
    var topology = new Topology(links, false);
    Set<String> receivers =
        topology.nodes().stream()
            .filter(node -> topology.degree(node) == 1 || random.nextInt(3) == 0)
            .collect(Collectors.toSet());
    return new Lab(
        new LossModel(),
        topology,
        List.of(new Probe("t", new ShortestPaths(topology).tree("n0", receivers))));
  }

  /** The chance of each set of receivers being the ones reached. */
  private static double[] outcomes(Lab lab, double[] loss) {
    List<SparseVector> paths = lab.probes.paths(0);
    double[] chances = new double[1 << paths.size()];
    for (int failed = 0; failed < 1 << loss.length; failed++) {
      int pattern = failed;
      double chance =
          IntStream.range(0, loss.length)
              .mapToDouble(link -> (pattern >> link & 1) == 1 ? loss[link] : 1 - loss[link])
              .reduce(1, (a, b) -> a * b);
      chances[
              IntStream.range(0, paths.size())
                  .filter(r ->
                      Arrays.stream(paths.get(r).indices())
                          .allMatch(link -> (pattern >> link & 1) == 0))
                  .map(r -> 1 << r)
                  .sum()] +=
          chance;
    }
    return chances;
  }

  /**
   * A chance is linear in each link's loss, so the difference between 1 and 0 is its exact slope.
   */
  private static double[] slopes(Lab lab, double[] loss, int link) {
    double[] moved = loss.clone();
    moved[link] = 1;
    double[] dead = outcomes(lab, moved);
    moved[link] = 0;
    double[] perfect = outcomes(lab, moved);
    return IntStream.range(0, dead.length).mapToDouble(i -> dead[i] - perfect[i]).toArray();
  }

  @Property(tries = 60, seed = "1")
  void informationIsThatOfTheEnumeratedOutcomes(@ForAll long seed) {
    Lab lab = randomTree(seed);
    int links = lab.truth.length;
    double[][] information = new double[links][links];
    lab.inference.information(lab.truth).get(0).addTo(information, 1);
    double[] chances = outcomes(lab, lab.truth);
    for (int i = 0; i < links; i++) {
      for (int j = 0; j < links; j++) {
        double[] one = slopes(lab, lab.truth, i);
        double[] other = slopes(lab, lab.truth, j);
        double expected =
            IntStream.range(0, chances.length)
                .filter(o -> chances[o] > 0)
                .mapToDouble(o -> one[o] * other[o] / chances[o])
                .sum();
        assertThat(information[i][j]).isCloseTo(expected, within(1e-9));
      }
    }
  }

  @Property(tries = 60, seed = "2")
  void theEstimateMeetsTheOptimalityConditionsOfTheEnumeratedLikelihood(@ForAll long seed) {
    Lab lab = randomTree(seed);
    int[] seen = new int[1 << lab.probes.get(0).receivers()];
    Learner learner = lab.learner(lab.designer(), new Uniform(), StopRule.budget(150), seed);
    lab.simulate(
        learner,
        Time.SECOND,
        seed,
        delivery ->
            seen[
                IntStream.range(0, delivery.receivers())
                    .filter(delivery::delivered)
                    .map(r -> 1 << r)
                    .sum()]++);
    double[] estimate = learner.estimate();
    double[] chances = outcomes(lab, estimate);
    double[] trueChances = outcomes(lab, lab.truth);
    IntPredicate occurred = outcome -> seen[outcome] > 0;
    assertThat(
            IntStream.range(0, seen.length)
                .filter(occurred)
                .mapToDouble(o -> seen[o] * StrictMath.log(chances[o] / trueChances[o]))
                .sum())
        .isPositive();
    for (int link = 0; link < estimate.length; link++) {
      double[] slopes = slopes(lab, estimate, link);
      double score =
          IntStream.range(0, seen.length)
              .filter(occurred)
              .mapToDouble(o -> seen[o] * slopes[o] / chances[o])
              .sum();
      assertThat(
              estimate[link] == 0
                  ? Math.max(0, score)
                  : estimate[link] == 1 ? Math.min(0, score) : score)
          .isCloseTo(0, within(0.01));
    }
  }

  @Test
  void aTreeOfTwoHundredReceiversIsEstimatedAtTheCramerRaoBound() {
    Topology tree = Generators.tree(200, 4).map(link -> link.with(Attribute.LOSS, 0.05));
    var lab =
        new Lab(
            new LossModel(),
            tree,
            List.of(
                new Probe("t", new ShortestPaths(tree).tree("n0", ProbeGenerator.leaves(tree)))));
    double[] estimate = lab.run(new Uniform(), 5000, 1).estimate();
    double[] variances = lab.designer().problem(lab.truth).variances(new double[] {5000});
    double meanSquare =
        IntStream.range(0, estimate.length)
            .mapToDouble(
                link -> (estimate[link] - 0.05) * (estimate[link] - 0.05) / variances[link])
            .average()
            .orElseThrow();
    assertThat(meanSquare).isCloseTo(1, within(4 * Math.sqrt(2.0 / estimate.length)));
  }
}
