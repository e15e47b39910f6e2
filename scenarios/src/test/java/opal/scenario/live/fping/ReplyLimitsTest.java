package opal.scenario.live.fping;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The marks of a limit on replies, against simulated token buckets and lossy links. */
class ReplyLimitsTest {
  /** The rounds of 200 packets until a target is found to be limited, or -1. */
  private static int roundsToFind(int most, IntPredicate lostAtPlace) {
    var limits = new ReplyLimits(probe -> "t", List.of());
    for (int round = 1; round <= most; round++) {
      if (!limits
          .add(
              IntStream.range(0, 200)
                  .mapToObj(
                      place -> new Ping(place % 2, place, lostAtPlace.test(place) ? Fping.LOST : 1))
                  .toList())
          .isEmpty()) {
        return round;
      }
    }
    return -1;
  }

  @ParameterizedTest
  @CsvSource({"0.5, 5", "0.9, 5", "0.1, 50", "0.63, 1", "0, 50"})
  void findsATokenBucket(double refill, double depth) {
    double[] tokens = {0};
    assertThat(
            roundsToFind(
                30,
                place -> {
                  tokens[0] = place == 0 ? depth : Math.min(depth + refill, tokens[0] + refill);
                  boolean lost = tokens[0] < 1;
                  tokens[0] -= lost ? 0 : 1;
                  return lost;
                }))
        .isPositive();
  }

  @ParameterizedTest
  @CsvSource({"0.002, 1", "0.3, 1.43", "0.9, 10", "0.03, 20", "0.3, 300"})
  void neverMistakesLossForALimit(double loss, double burst) {
    var random = new SplittableRandom(1);
    boolean[] bad = {false};
    assertThat(
            roundsToFind(
                3000,
                place ->
                    bad[0] =
                        random.nextDouble() < (bad[0] ? 1 - 1 / burst : loss / (1 - loss) / burst)))
        .isEqualTo(-1);
  }

  @Test
  void neverMistakesSpellsOfCongestionForALimit() {
    var random = new SplittableRandom(1);
    boolean[] congested = {false};
    assertThat(
            roundsToFind(
                3000,
                place -> {
                  congested[0] ^= random.nextDouble() < 0.005;
                  return congested[0] && random.nextBoolean();
                }))
        .isEqualTo(-1);
  }
}
