package opal.net.packet;

import java.util.Locale;
import java.util.random.RandomGenerator;
import opal.net.input.InputException;

/**
 * Loss in bursts: a two-state Markov chain that steps once per packet, and drops every packet in
 * its bad state. It starts in its stationary distribution.
 */
public final class GilbertElliott implements ErrorModel {
  private final double enter;
  private final double leave;
  private final RandomGenerator random;
  private boolean bad;

  /** Takes the mean loss and the mean number of packets in a burst. */
  public GilbertElliott(double loss, double burst, RandomGenerator random) {
    check(loss, burst);
    this.random = random;
    leave = loss == 1 ? 0 : 1 / burst;
    enter = loss == 1 ? 1 : leave * loss / (1 - loss);
    bad = random.nextDouble() < loss;
  }

  /** Refuses bursts too short for the loss, as at least one packet passes between two bursts. */
  public static void check(double loss, double burst) {
    if (loss < 1 && burst < Math.max(1, loss / (1 - loss)) - 1e-9) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "a loss of %.4g needs bursts of at least %.4g packets on average",
              loss,
              Math.max(1, loss / (1 - loss))));
    }
  }

  @Override
  public boolean drops(long now) {
    bad = random.nextDouble() < (bad ? 1 - leave : enter);
    return bad;
  }
}
