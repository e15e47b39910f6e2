package opal.scenario.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RelativeChangeTest {
  private static final double[] BASELINE = {3, 9, 4, 12, 7, 1};

  /** Student's t at 97.5%, with 5 and with 2 degrees of freedom. */
  private static final double T5 = 2.570582;

  private static final double T2 = 4.302653;

  private static Sample sample(double[] values, int perInstance) {
    var sample = new Sample();
    for (int run = 0; run < values.length; run++) {
      sample.add(run / perInstance, values[run]);
    }
    return sample;
  }

  private static RelativeChange change(double[] compared, int perInstance) {
    return RelativeChange.of(
        sample(MathArrays.ebeSubtract(compared, BASELINE), perInstance),
        sample(compared, perInstance),
        sample(BASELINE, perInstance));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 1, 50})
  void theMarginIsThatOfTheResidualsFromTheRatio(double scale) {
    double[] compared = MathArrays.scale(scale, new double[] {4, 6, 5, 9, 3, 2});
    double mean = StatUtils.mean(BASELINE);
    double ratio = StatUtils.mean(compared) / mean;
    double[] residuals = MathArrays.ebeSubtract(compared, MathArrays.scale(ratio, BASELINE));
    assertThat(change(compared, 6).value()).isCloseTo(ratio - 1, within(1e-12));
    assertThat(change(compared, 6).margin())
        .isCloseTo(T5 * Math.sqrt(StatUtils.variance(residuals) / 6) / mean, within(1e-5 * scale));

    double[] byInstance =
        IntStream.range(0, 3).mapToDouble(i -> StatUtils.mean(residuals, 2 * i, 2)).toArray();
    assertThat(change(compared, 2).margin())
        .isCloseTo(T2 * Math.sqrt(StatUtils.variance(byInstance) / 3) / mean, within(1e-5 * scale));
  }

  @Test
  void aRatioThatEveryPairHasIsExact() {
    assertThat(change(MathArrays.scale(0.3, BASELINE), 6).margin()).isCloseTo(0, within(1e-7));
  }

  @Test
  void aFailedRunLeavesTheWidestMargin() {
    Sample difference = sample(new double[] {-2, -6, -3}, 6);
    Sample baseline = sample(BASELINE, 6);
    RelativeChange change =
        RelativeChange.of(difference, sample(new double[] {1, 3, 1}, 6), baseline);
    assertThat(change.margin())
        .isCloseTo((difference.margin() + 11.0 / 18 * baseline.margin()) / 6, within(1e-12));
  }
}
