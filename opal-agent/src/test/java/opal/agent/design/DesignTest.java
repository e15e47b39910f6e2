package opal.agent.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import opal.agent.Lab;
import opal.agent.internal.linear.Dense;
import opal.agent.model.Designer;
import opal.agent.model.Goal;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class DesignTest {
  private static DesignProblem random(long seed, int dimension, int probes, Criterion criterion) {
    return random(seed, dimension, probes, criterion, 1, false);
  }

  /**
   * Probe m informs on the coordinates equal to it modulo the parts, and holds zeros elsewhere if
   * padded.
   */
  private static DesignProblem random(
      long seed, int dimension, int probes, Criterion criterion, int parts, boolean padded) {
    var random = new SplittableRandom(seed);
    List<ProbeInformation> information =
        IntStream.range(0, probes)
            .mapToObj(m -> {
              int[] links =
                  IntStream.range(0, dimension)
                      .filter(i -> padded || i % parts == m % parts)
                      .toArray();
              return ProbeInformation.rankOne(
                  links,
                  IntStream.of(links)
                      .mapToDouble(i -> i % parts == m % parts ? random.nextDouble(-1, 1) : 0)
                      .toArray());
            })
            .toList();
    return new DesignProblem(
        information,
        random.doubles(probes, 1, 3).toArray(),
        criterion,
        random.doubles(dimension, 0.5, 2).toArray());
  }

  @Property(tries = 20, seed = "1")
  void solvingByPartsIsSolvingTheWhole(@ForAll long seed, @ForAll("smooth") Criterion criterion) {
    DesignProblem split = random(seed, 10, 40, criterion, 3, false);
    DesignProblem whole = random(seed, 10, 40, criterion, 3, true);
    assertThat(List.of(split.blocks().size(), whole.blocks().size())).containsExactly(3, 1);
    Design design = NewtonDesign.solve(split, 1 - 1e-7);
    assertThat(whole.value(design.shares())).isCloseTo(design.value(), within(1e-8));
    assertThat(whole.certify(design.shares()).efficiency())
        .isCloseTo(design.efficiency(), within(1e-9))
        .isGreaterThan(1 - 1e-6);
    double[] even = split.roundRobin();
    assertThat(split.certify(even).efficiency())
        .isCloseTo(whole.certify(even).efficiency(), within(1e-9));
    assertThat(split.variances(even)).containsExactly(whole.variances(even), within(1e-8));
    assertThat(GreedyDesign.extend(split, even, 500))
        .isEqualTo(GreedyDesign.extend(whole, even, 500));
  }

  @Property(tries = 20, seed = "1")
  void noPointOfAGridBeatsTheSolver(@ForAll long seed, @ForAll("smooth") Criterion criterion) {
    DesignProblem problem = random(seed, 2, 4, criterion);
    Design design = NewtonDesign.solve(problem, 1 - 1e-7);
    double best = Double.POSITIVE_INFINITY;
    for (int a = 0; a <= 30; a++) {
      for (int b = 0; a + b <= 30; b++) {
        for (int c = 0; a + b + c <= 30; c++) {
          best =
              Math.min(
                  best,
                  problem.value(DesignProblem.normalised(new double[] {a, b, c, 30 - a - b - c})));
        }
      }
    }
    assertThat(design.value())
        .isBetween(best - 0.02 * Math.max(1, best), best + 1e-6 * Math.max(1, best));
  }

  @Property(tries = 20, seed = "1")
  void theBoundOnEfficiencyIsTrue(@ForAll long seed) {
    DesignProblem problem = random(seed, 8, 100, Criterion.A);
    Design best = NewtonDesign.solve(problem, NewtonDesign.EFFICIENCY);
    Design even = problem.certify(problem.roundRobin());
    assertThat(best.efficiency()).isGreaterThanOrEqualTo(0.9999);
    assertThat(even.efficiency()).isLessThanOrEqualTo(best.value() / even.value());
  }

  @Property(tries = 30, seed = "1")
  void greedyPicksAreThoseOfTryingEveryProbe(
      @ForAll long seed, @ForAll("smooth") Criterion criterion) {
    DesignProblem problem = random(seed, 8, 12, criterion);
    double[] costs = problem.blocks().get(0).costs;
    double[] spent = costs.clone();
    long[] picks = GreedyDesign.extend(problem, spent.clone(), 4);
    long[] expected = new long[12];
    for (int step = 0; step < 4; step++) {
      int best =
          IntStream.range(0, 12)
              .boxed()
              .min(
                  Comparator.comparingDouble(m -> {
                    double[] more = spent.clone();
                    more[m] += costs[m];
                    return (problem.value(more) - problem.value(spent)) / costs[m];
                  }))
              .orElseThrow();
      spent[best] += costs[best];
      expected[best]++;
    }
    assertThat(picks).isEqualTo(expected);
  }

  @Property(tries = 20, seed = "1")
  void theInverseIsEjmls(@ForAll long seed) {
    DesignProblem problem = random(seed, 17, 40, Criterion.D);
    double[][] matrix = problem.blocks().get(0).information(problem.roundRobin());
    var expected = new DMatrixRMaj(matrix);
    assertThat(Dense.invert(matrix))
        .isCloseTo(StrictMath.log(CommonOps_DDRM.det(expected)), within(1e-9));
    CommonOps_DDRM.invert(expected);
    assertThat(new DMatrixRMaj(matrix).data).containsExactly(expected.data, within(1e-9));
  }

  @Test
  void aSingleLinkOfInterestIsProbedDirectly() {
    var lab = new Lab("ab bc cd", new double[] {0.1, 0.2, 0.3}, "ab bc cd abc bcd abcd");
    Design design =
        new Designer(
                lab.inference,
                new Goal(lab.probes, Criterion.A, Goal.Cost.PROBES, new double[] {0, 1, 0}))
            .optimum(lab.truth);
    assertThat(design.efficiency()).isGreaterThanOrEqualTo(0.9999);
    assertThat(design.value()).isCloseTo(0.2 * 0.8, withinPercentage(0.02));
  }

  /** The criteria that have second derivatives and closed forms. */
  @Provide
  Arbitrary<Criterion> smooth() {
    return Arbitraries.of(Criterion.A, Criterion.D);
  }
}
