package opal.agent.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import opal.agent.Lab;
import opal.agent.family.Bernoulli;
import opal.agent.family.Normal;
import opal.agent.family.OutcomeFamily;
import opal.agent.family.SquaredNormal;
import opal.agent.model.Learnable;
import opal.net.route.ProbeSet;
import opal.sim.Draws;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The one fit, on each scale, against calculus, brute force and least squares. */
class AdditiveLikelihoodTest {
  /** A scale, its family, and the mean of a trial on a route whose x sum to y. */
  record Case(Scale scale, OutcomeFamily family, DoubleUnaryOperator mean) {}

  /** Two links, each probed alone, together, and the first there and back. */
  private static final ProbeSet TWO = new Lab("ab bc", new double[2], "ab bc abc aba").probes;

  private static final int[][] CROSSED = {{0}, {1}, {0, 1}, {0, 0}};

  static Stream<Case> cases() {
    return Stream.of(
        new Case(new Survival(), new Bernoulli(), y -> 1 - StrictMath.exp(-y)),
        new Case(
            new Decay(0.75, 0.75, 2),
            new Bernoulli(),
            y -> 0.75 * (1 - StrictMath.exp(-2 * y / 0.75))),
        new Case(Scale.of(new SquaredNormal()), new SquaredNormal(), y -> y),
        new Case(Scale.of(new Normal()), new Normal(), y -> y));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theDerivativesAreThoseOfHalfTheDeviance(Case each) {
    double y = 0.2;
    double h = 1e-4;
    DoubleUnaryOperator half = at -> each.family.deviance(50, 12, each.mean.applyAsDouble(at)) / 2;
    double below = half.applyAsDouble(y - h);
    double above = half.applyAsDouble(y + h);
    Scale.Local local = each.scale.at(y);

    assertThat(each.scale.cost(y + h, 50, 12) - each.scale.cost(y - h, 50, 12))
        .isCloseTo(above - below, withinPercentage(1e-4));
    assertThat(local.score(50, 12)).isCloseTo((above - below) / (2 * h), withinPercentage(1e-2));
    assertThat(local.curvature(50, 12))
        .isCloseTo((above - 2 * half.applyAsDouble(y) + below) / (h * h), withinPercentage(1e-2));
    double slope = (each.mean.applyAsDouble(y + h) - each.mean.applyAsDouble(y - h)) / (2 * h);
    assertThat(local.variance())
        .isCloseTo(
            each.family.variance(each.mean.applyAsDouble(y)) / (slope * slope),
            withinPercentage(1e-3));
  }

  /** The second link's own route is perfect in the last data, which puts it on the boundary. */
  @ParameterizedTest
  @MethodSource("cases")
  void noPointOfAGridFitsBetterThanTheMaximum(Case each) {
    for (double[] totals : new double[][] {{10, 22, 25, 21}, {30, 0.01, 12, 35}}) {
      double[][] counts =
          Arrays.stream(totals)
              .mapToObj(total -> new double[] {100, total})
              .toArray(double[][]::new);
      double[] x = new AdditiveLikelihood(new AdditiveRoutes(TWO, each.scale), counts).maximum();
      double found = deviance(each, totals, each.scale.value(x[0]), each.scale.value(x[1]));
      double best = Double.POSITIVE_INFINITY;
      for (double one = 0.001; one < 0.5; one += 0.002) {
        for (double other = 0.0001; other < 0.5; other += 0.002) {
          best = Math.min(best, deviance(each, totals, one, other));
        }
      }
      assertThat(found).isBetween(best - 0.5, best + 1e-9);
    }
  }

  private static double deviance(Case each, double[] totals, double... values) {
    double sum = 0;
    for (int m = 0; m < totals.length; m++) {
      sum += each.family.deviance(100, totals[m], each.scale.mean(CROSSED[m], values));
    }
    return sum;
  }

  @Test
  void normalOutcomesGiveWeightedLeastSquaresAndItsIntervalsInAnyUnit() {
    RealMatrix routing =
        MatrixUtils.createRealMatrix(new double[][] {{1, 0}, {0, 1}, {1, 1}, {2, 0}});
    for (double unit : new double[] {1e-6, 1, 1e6}) {
      double[] means =
          Arrays.stream(new double[] {3.1, 5.2, 7.9, 6.4}).map(m -> m * unit).toArray();
      double[] weights =
          Arrays.stream(new double[] {10, 40, 25, 5}).map(w -> w / (unit * unit)).toArray();
      RealMatrix weighted =
          routing.transpose().multiply(MatrixUtils.createRealDiagonalMatrix(weights));
      RealMatrix covariance = MatrixUtils.inverse(weighted.multiply(routing));
      double[] expected = covariance.multiply(weighted).operate(means);

      double[][] counts = new double[4][];
      Arrays.setAll(counts, m -> new double[] {weights[m], weights[m] * means[m]});
      var data = new AdditiveLikelihood(new AdditiveRoutes(TWO, Scale.of(new Normal())), counts);
      var learned = new Learnable(TWO, TWO::segments);
      var intervals =
          new LinkIntervals(
              new UnclippedFit(data, data.maximum(), learned.space()),
              learned.rows(),
              l -> 1,
              l -> 0);
      for (int link = 0; link < 2; link++) {
        double radius = 1.959964 * Math.sqrt(covariance.getEntry(link, link));
        LinkIntervals.Interval found = intervals.of(link);
        assertThat(new double[] {found.low(), found.value(), found.high()})
            .containsExactly(
                new double[] {expected[link] - radius, expected[link], expected[link] + radius},
                within(1e-5 * unit));
      }
    }
  }

  @Test
  void linksInSeriesAreKnownOnlyTogether() {
    ProbeSet series = new Lab("ab bc", new double[2], "abc").probes;
    var data =
        new AdditiveLikelihood(
            new AdditiveRoutes(series, Scale.of(new Normal())), new double[][] {{100, 700}});
    var learned = new Learnable(series, series::segments);
    var intervals =
        new LinkIntervals(
            new UnclippedFit(data, data.maximum(), learned.space()),
            learned.rows(),
            l -> 1,
            l -> 0);

    assertThat(intervals.of(0).value()).isNaN();
    assertThat(intervals.of(0).high()).isCloseTo(7.196, within(1e-3));
    LinkIntervals.Group group = intervals.groups(learned.confounded()).get(0);
    assertThat(group.links()).isEqualTo(List.of(0, 1));
    assertThat(group.together().value()).isCloseTo(7, within(1e-6));
    assertThat(group.least()).isCloseTo(6.804 / 2, within(1e-3));
  }

  @Test
  void dispersionsAddUpAlongRoutes() {
    double[] variances = {9, 1};
    var random = new SplittableRandom(1);
    double[][] sums = new double[4][];
    for (int m = 0; m < 3; m++) {
      double spread = Math.sqrt(Arrays.stream(CROSSED[m]).mapToDouble(l -> variances[l]).sum());
      var delays = new SummaryStatistics();
      for (int i = 0; i < 5000; i++) {
        delays.addValue(100 + spread * Draws.normal(random));
      }
      sums[m] = new double[] {5000, delays.getSum(), delays.getSumsq()};
    }
    // Two trials that agree exactly do not make a route exact.
    sums[3] = new double[] {2, 14, 98};
    double[] found =
        Dispersions.estimate(new Normal(), new AdditiveRoutes(TWO, Scale.of(new Normal())), sums, 0)
            .fitted();
    double[] expected = {9, 1, 10, 18};
    for (int m = 0; m < 4; m++) {
      assertThat(found[m]).isCloseTo(expected[m], within(4 * expected[m] * Math.sqrt(2.0 / 5000)));
    }
  }
}
