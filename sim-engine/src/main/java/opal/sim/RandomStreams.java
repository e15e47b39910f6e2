package opal.sim;

import java.util.SplittableRandom;

/**
 * The random streams of one run. A stream depends only on the seed, the instance, the replication
 * and its own name, so adding a component disturbs no other's draws.
 */
public record RandomStreams(long seed, int instance, int replication) {
  /** The streams that draw an instance's network, shared by all its replications. */
  public static RandomStreams ofInstance(long seed, int instance) {
    return new RandomStreams(seed, instance, -1);
  }

  /** Returns a new generator at the start of the named stream. */
  public SplittableRandom stream(String name) {
    long hash = mix(mix(mix(0, seed), instance), replication);
    for (int i = 0; i < name.length(); i++) {
      hash = mix(hash, name.charAt(i));
    }
    // Splitting gives the stream its own increment, so two streams are not shifts of one sequence.
    return new SplittableRandom(hash).split();
  }

  private static long mix(long hash, long value) {
    return new SplittableRandom(new SplittableRandom(hash).nextLong() ^ value).nextLong();
  }
}
