package opal.net.packet;

import java.util.random.RandomGenerator;

/**
 * Loss in bursts that pass whether or not a packet is sent: the Gilbert model in continuous time.
 * Good and bad periods are exponential, and every packet in a bad period is dropped.
 *
 * <p>The state is drawn only when a packet arrives, from the chain's transition probabilities, so
 * the cost does not depend on how short the periods are.
 */
final class TimedBursts implements ErrorModel {
  private final double loss;

  /** The time in which the correlation between two states falls by the factor e. */
  private final double relaxation;

  private final RandomGenerator random;
  private boolean started;
  private boolean bad;
  private long last;

  /** Takes the share of the time that is bad, and the mean nanoseconds of a bad period. */
  TimedBursts(double loss, double burst, RandomGenerator random) {
    this.loss = loss;
    this.random = random;
    relaxation = burst * (1 - loss);
  }

  @Override
  public boolean drops(long now) {
    double correlation =
        started && relaxation > 0 ? StrictMath.exp((double) (last - now) / relaxation) : 0;
    bad = random.nextDouble() < loss + ((bad ? 1 : 0) - loss) * correlation;
    started = true;
    last = now;
    return bad;
  }
}
