package opal.net.packet;

import java.util.random.RandomGenerator;

/** Decides which packets one direction of a link drops. */
@FunctionalInterface
public interface ErrorModel {
  /** Whether the packet that reaches the far end at this time, in nanoseconds, is lost. */
  boolean drops(long now);

  /** Independent loss with a fixed probability. */
  static ErrorModel bernoulli(double loss, RandomGenerator random) {
    return now -> random.nextDouble() < loss;
  }
}
