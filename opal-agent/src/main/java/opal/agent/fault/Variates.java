package opal.agent.fault;

import java.util.SplittableRandom;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.random.MersenneTwister;

/** One chain's random numbers. */
final class Variates {
  private final SplittableRandom random;

  /** The source of gamma variates, which Commons Math draws. */
  private final MersenneTwister twister;

  Variates(int seed) {
    random = new SplittableRandom(seed).split();
    twister = new MersenneTwister(random.nextLong());
  }

  double uniform() {
    return random.nextDouble();
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  double exponential(double mean) {
    return -mean * TableMath.log(1 - uniform());
  }

  double logUniform(double low, double high) {
    return low * TableMath.exp(uniform() * TableMath.log(high / low));
  }

  double gamma(double shape) {
    return new GammaDistribution(twister, shape, 1).sample();
  }

  /**
   * The logarithm of a random factor. It is symmetric about 0, and its size is log-uniform from the
   * least up to 2.
   */
  double logFactor(double least) {
    return (random.nextBoolean() ? 1 : -1) * logUniform(least, 2);
  }

  /** The Metropolis–Hastings rule. A ratio that is not a number is refused. */
  boolean accepts(double logRatio) {
    double drawn = uniform();
    return drawn < 1 + logRatio || (logRatio > -40 && drawn < TableMath.exp(logRatio));
  }

  static double exponentialDensity(double value, double mean) {
    return TableMath.exp(-value / mean) / mean;
  }

  static double logUniformDensity(double value, double low, double high) {
    return value < low || value > high ? 0 : 1 / (value * TableMath.log(high / low));
  }
}
