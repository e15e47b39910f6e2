package opal.agent.fault;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A direction in which some sites' values rise while others fall: site {@code sites[k]} changes at
 * the rate {@code slopes[k]}.
 */
@SuppressWarnings("ArrayRecordComponent") // The sampler's inner loops read the arrays.
record Line(int[] sites, double[] slopes) {
  /** The line that moves loss from one site to another. */
  static Line between(int one, int other) {
    return new Line(new int[] {one, other}, new double[] {1, -1});
  }

  /** The line on which some sites rise at a rate while others fall at the rate 1. */
  static Line between(int[] rising, double rate, int[] falling) {
    int[] sites = IntStream.concat(Arrays.stream(rising), Arrays.stream(falling)).toArray();
    double[] slopes = new double[sites.length];
    Arrays.setAll(slopes, k -> k < rising.length ? rate : -1);
    return new Line(sites, slopes);
  }

  /**
   * The same line, which also lists some sites that stay still. A switch's line must list all its
   * links, whose prior depends on it.
   */
  Line listing(int[] more) {
    int[] all = IntStream.concat(Arrays.stream(sites), Arrays.stream(more)).distinct().toArray();
    return new Line(all, Arrays.copyOf(slopes, all.length));
  }
}
