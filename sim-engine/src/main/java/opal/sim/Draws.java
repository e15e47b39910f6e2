package opal.sim;

import java.util.random.RandomGenerator;

/** Random variates by fixed algorithms. The JDK's own differ between its releases. */
public final class Draws {
  private Draws() {}

  /** An exponential time with the given mean, rounded to a nanosecond. */
  public static long exponential(RandomGenerator random, double mean) {
    return Math.round(-mean * StrictMath.log(1 - random.nextDouble()));
  }

  /** A standard normal variate, by Marsaglia's polar method. */
  public static double normal(RandomGenerator random) {
    while (true) {
      double x = 2 * random.nextDouble() - 1;
      double y = 2 * random.nextDouble() - 1;
      double square = x * x + y * y;
      if (square < 1 && square > 0) {
        return x * Math.sqrt(-2 * StrictMath.log(square) / square);
      }
    }
  }
}
