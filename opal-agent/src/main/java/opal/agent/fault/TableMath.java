package opal.agent.fault;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The logarithm and the exponential, from a table and a short series. They take most of the
 * sampler's time. {@link StrictMath}'s are several times slower, and {@link Math}'s may differ
 * between processors, which would change a seed's answer.
 */
final class TableMath {
  private static final int BITS = 8;
  private static final int SIZE = 1 << BITS;
  private static final int MANTISSA = 52;
  private static final int BIAS = 1023;
  private static final double LN2 = StrictMath.log(2);

  /**
   * For the middles of equal parts of [1, 2): their inverses, and the logarithms of what those
   * invert.
   */
  private static final double[] INVERSES =
      IntStream.range(0, SIZE).mapToDouble(i -> 1 / (1 + (i + 0.5) / SIZE)).toArray();

  private static final double[] LOGS =
      Arrays.stream(INVERSES).map(inverse -> -StrictMath.log(inverse)).toArray();
  private static final double[] POWERS =
      IntStream.range(0, SIZE).mapToDouble(i -> StrictMath.pow(2, (double) i / SIZE)).toArray();

  private TableMath() {}

  /** The natural logarithm, to within 10⁻¹⁵ times the larger of itself and 1. */
  static double log(double x) {
    if (!(x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE)) {
      return x == 0 ? Double.NEGATIVE_INFINITY : StrictMath.log(x);
    }
    long bits = Double.doubleToRawLongBits(x);
    long exponent = (bits >>> MANTISSA) - BIAS;
    int part = (int) (bits >>> (MANTISSA - BITS)) & (SIZE - 1);
    double r = Double.longBitsToDouble(bits - (exponent << MANTISSA)) * INVERSES[part] - 1;
    return (double) exponent * LN2
        + LOGS[part]
        + r * (1 + r * (-0.5 + r * (1.0 / 3 + r * (-0.25 + r * 0.2))));
  }

  /** The exponential, to a relative 10⁻¹⁵ times the larger of |x| and 1. Below −700 it is 0. */
  static double exp(double x) {
    if (!(Math.abs(x) <= 700)) {
      return x < 0 ? 0 : StrictMath.exp(x);
    }
    double steps = Math.rint(x * (SIZE / LN2));
    double r = x - steps * (LN2 / SIZE);
    long whole = (long) steps;
    return Double.longBitsToDouble(((whole >> BITS) + BIAS) << MANTISSA)
        * POWERS[(int) whole & (SIZE - 1)]
        * (1 + r * (1 + r * (0.5 + r * (1.0 / 6 + r / 24))));
  }
}
