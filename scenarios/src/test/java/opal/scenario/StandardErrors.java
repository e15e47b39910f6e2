package opal.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;

/**
 * Bounds for figures that vary with the seed. Each lies four standard errors from the right value,
 * which a normal figure passes on a given side once in 30,000 seeds.
 */
final class StandardErrors {
  static final double ALLOWED = 4;

  private StandardErrors() {}

  /** The least share of so many independent 95% intervals that must hold the truth. */
  static double leastCoverage(int intervals) {
    return 0.95 - ALLOWED * Math.sqrt(0.95 * 0.05 / intervals);
  }

  /** Asserts that independent runs, whose own intervals may err together, cover 95% on average. */
  static void assertCovers(String what, double[] shares) {
    assertThat(mean(shares)).as(what).isGreaterThanOrEqualTo(0.95 - ALLOWED * ofMean(shares));
  }

  /**
   * Asserts that independent runs' squared errors, each over its Cramér–Rao bound, have a mean from
   * {@code least} to 1. Such a ratio is a weighted mean of χ² variables, so its variance is at most
   * 2. That cap keeps a wild run from widening the bounds to fit itself.
   */
  static void assertEfficient(String what, double[] ratios, double least) {
    double margin = ALLOWED * Math.min(ofMean(ratios), Math.sqrt(2.0 / ratios.length));
    assertThat(mean(ratios))
        .as("mse over the Cramér-Rao bound, for %s", what)
        .isBetween(least - margin, 1 + margin);
  }

  private static double mean(double[] sample) {
    return Arrays.stream(sample).average().orElseThrow();
  }

  private static double ofMean(double[] sample) {
    double mean = mean(sample);
    double squares = Arrays.stream(sample).map(value -> (value - mean) * (value - mean)).sum();
    return Math.sqrt(squares / (sample.length - 1) / sample.length);
  }
}
