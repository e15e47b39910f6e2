package opal.agent.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.topology.Generators;
import opal.net.topology.Topology;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Designs without a matrix, against dense algebra on the same problems. */
class SampledDesignTest {
  private static final int LINKS = 60;

  /**
   * Routes of one to four links, whose noise differs a hundredfold; and some probes of other forms.
   */
  private static List<ProbeInformation> probes() {
    var random = new SplittableRandom(1);
    List<ProbeInformation> probes = new ArrayList<>();
    for (int m = 0; m < 5 * LINKS; m++) {
      int[] links =
          IntStream.concat(IntStream.of(m % LINKS), random.ints(random.nextInt(4), 0, LINKS))
              .distinct()
              .toArray();
      double[] v = new double[links.length];
      Arrays.fill(v, StrictMath.pow(10, random.nextDouble()));
      probes.add(ProbeInformation.rankOne(links, v));
    }
    probes.add(ProbeInformation.diagonal(new int[] {3, 9}, new double[] {40, 70}));
    probes.add(
        ProbeInformation.block(
            new int[] {5, 1, 7}, new double[][] {{90, 30, 30}, {30, 50, 10}, {30, 10, 10}}));
    probes.add(ProbeInformation.sum(probes.subList(20, 23)));
    return probes;
  }

  private static DesignProblem problem(Objective objective) {
    List<ProbeInformation> probes = probes();
    double[] weights = new SplittableRandom(2).doubles(LINKS, 1, 3).toArray();
    double[] costs = new SplittableRandom(3).doubles(probes.size(), 1, 2).toArray();
    return new DesignProblem(
        probes,
        costs,
        objective,
        Targets.unknowns(weights, weights),
        ShareCaps.none(probes.size()));
  }

  /** The links are those of a star, so that all meet at one node. */
  private static DesignProblem sampled(DesignProblem exact) {
    Topology star = Generators.star(LINKS);
    var network =
        new ProbeSet(
            star,
            star.links().stream()
                .map(link ->
                    new Probe(
                        link.toString(), List.of(new Route(List.of(link.source(), link.target())))))
                .toList());
    return exact.sampled(network, exact.probes, () -> List.of(exact.targets.gradients));
  }

  @Test
  void theTermsOfEachFormSumToIt() {
    for (ProbeInformation probe : probes()) {
      double[][] whole = new double[LINKS][LINKS];
      probe.addTo(whole, 1);
      probe.terms().forEach(term -> term.addTo(whole, -1));
      assertThat(
              Arrays.stream(whole)
                  .flatMapToDouble(Arrays::stream)
                  .map(Math::abs)
                  .max()
                  .orElseThrow())
          .isLessThan(1e-9);
    }
  }

  @ParameterizedTest
  @EnumSource(Criterion.class)
  void aSampledDesignIsNearTheOptimumAndDoesNotOverstateThat(Criterion criterion) {
    DesignProblem exact = problem(criterion);
    Design sampled = sampled(exact).solve(NewtonDesign.EFFICIENCY);
    Design best = exact.solve(NewtonDesign.EFFICIENCY);
    assertThat(List.of(sampled.proven(), best.proven())).containsExactly(false, true);
    assertThat(best.efficiency()).isGreaterThan(0.99);
    double value = exact.value(sampled.shares());
    boolean volume = criterion == Criterion.D;
    double efficiency =
        volume ? StrictMath.exp((best.value() - value) / LINKS) : best.value() / value;
    assertThat(efficiency).isGreaterThan(criterion == Criterion.WORST ? 0.8 : 0.97);
    assertThat(sampled.efficiency()).isLessThan(efficiency + 0.02);
    // Sixteen draws give a logarithm of a determinant to about sqrt(2 LINKS / 16).
    assertThat(sampled.value())
        .isCloseTo(value, volume ? within(4 * Math.sqrt(LINKS / 8.0)) : within(0.03 * value));
  }

  @Test
  void singularInformationHasNoValue() {
    DesignProblem sampled = sampled(problem(Criterion.A));
    double[] shares = new double[probes().size()];
    Arrays.fill(shares, 0, LINKS - 1, 1);
    assertThat(sampled.value(shares)).isInfinite();
  }

  @Test
  void theLargestEigenvalueOfTwoLinksIsTheClosedForms() {
    // The information is [[2, 1], [1, 1]] / 2, whose least eigenvalue is (3 - sqrt 5) / 4.
    double[] ones = {1, 1};
    var problem =
        new DesignProblem(
            List.of(
                ProbeInformation.rankOne(new int[] {0}, new double[] {1}),
                ProbeInformation.rankOne(new int[] {0, 1}, ones)),
            ones,
            Criterion.E,
            ones);
    assertThat(problem.value(problem.roundRobin()))
        .isCloseTo(4 / (3 - Math.sqrt(5)), withinPercentage(1e-8));
  }

  @Test
  void capsCutTheSendersThatExceedThemAndScaleTheRest() {
    var caps = new ShareCaps(new int[] {0, 0, 1, 2}, new double[] {0.4, 0.35, 1});
    assertThat(caps.impose(new double[] {6, 2, 1.5, 0.5}))
        .containsExactly(new double[] {0.3, 0.1, 0.35, 0.25}, within(1e-9));
    assertThat(caps.steepest(new double[] {1, 5, 3, 2}))
        .isCloseTo(0.4 * 5 + 0.35 * 3 + 0.25 * 2, within(1e-12));
  }
}
