package opal.agent.internal.dependence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import opal.sim.Draws;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Batch means against series whose variance is known. */
class BatchMeansTest {
  private static final int BATCHES = 100;
  private static final int RUNS = 4000;

  private static double[] equalWeights() {
    return IntStream.range(0, BATCHES).mapToDouble(b -> 1).toArray();
  }

  /** Each residual is one draw plus a multiple of the one before, and then any step. */
  private static BatchMeans movingAverage(RandomGenerator random, double multiple, double step) {
    double[] residuals = new double[BATCHES];
    double previous = Draws.normal(random);
    for (int b = 0; b < BATCHES; b++) {
      double draw = Draws.normal(random);
      residuals[b] = (draw + multiple * previous + (b < 50 ? 0 : step)) / Math.sqrt(BATCHES);
      previous = draw;
    }
    return new BatchMeans(residuals, equalWeights());
  }

  private static void assertMean(ToDoubleFunction<RandomGenerator> figure, double expected) {
    var random = new SplittableRandom(1);
    var found = new SummaryStatistics();
    IntStream.range(0, RUNS).forEach(run -> found.addValue(figure.applyAsDouble(random)));
    assertThat(found.getMean())
        .isCloseTo(expected, within(4 * Math.sqrt(found.getVariance() / RUNS)));
  }

  @Test
  void theRatioWithItsLagsIsTheLongRunVariance() {
    assertMean(random -> movingAverage(random, 0, 0).ratio(0), 1);
    assertMean(random -> movingAverage(random, 0, 0).pairRatio(), 1);
    assertMean(random -> movingAverage(random, 0.5, 0).ratio(1), 1.5 * 1.5);
  }

  @Test
  void aStepAddsOneTermToTheLocalRatio() {
    assertMean(random -> movingAverage(random, 0, 6).localRatio(), 1 + 36 / 2.0 / (BATCHES - 1));
  }

  @Test
  void unequalBatchesGiveAnUnbiasedRatio() {
    assertMean(
        random -> {
          double[] weights = {50, 25, 15, 6, 4};
          return new BatchMeans(
                  Arrays.stream(weights)
                      .map(w -> Math.sqrt(w / 100) * Draws.normal(random))
                      .toArray(),
                  weights)
              .ratio(0);
        },
        1);
  }

  /** Copies of one link move together as fully as links can. */
  @ParameterizedTest
  @ValueSource(ints = {1, 20})
  void theTestKeepsItsLevelOnLinksThatMoveTogether(int copies) {
    var random = new SplittableRandom(2);
    int rejected = 0;
    for (int run = 0; run < RUNS; run++) {
      var series = new BatchMeans[copies];
      Arrays.fill(series, movingAverage(random, 0, 0));
      rejected += new Dependence(series, link -> 0, link -> 0).chance() < 0.1 ? 1 : 0;
    }
    // With several links, half the level goes to the worst of them, which adds nothing here.
    double errors = 4 * Math.sqrt(0.1 * 0.9 / RUNS);
    assertThat((double) rejected / RUNS)
        .isBetween((copies == 1 ? 0.1 : 0.05) - errors, 0.1 + errors);
  }

  /** All of k events fall in one of 100 batches with the chance 100^(1 − k). */
  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void aFewEventsInOneBatchAreAboutAsSurprisingAsTheyShouldBe(int events) {
    double[] residuals = new double[BATCHES];
    residuals[40] = Math.sqrt(events);
    var series = new BatchMeans[] {new BatchMeans(residuals, equalWeights())};
    double exact = StrictMath.pow(BATCHES, 1 - events);
    assertThat(new Dependence(series, link -> 0, link -> 1.0 / events).chance())
        .isBetween(exact / 3, 5 * exact);
  }

  @Test
  void studentsPointsAreThoseOfTheTables() {
    assertThat(1.959964 * Math.sqrt(BatchMeans.studentFactor(3))).isCloseTo(3.182, within(1e-3));
    assertThat(1.959964 * Math.sqrt(BatchMeans.studentFactor(30))).isCloseTo(2.042, within(1e-3));
  }
}
