package opal.agent.schedule;

import java.util.Optional;
import java.util.function.LongFunction;
import opal.agent.internal.check.Arguments;

/**
 * Tracks an allocation that it is given, by sending the probe that lags its share most. Given the
 * optimum for the true link values, it is the baseline that regret is measured against.
 */
public final class Oracle implements Scheduler {
  private final LongFunction<double[]> optimum;
  private final ChasingRule chase = new ChasingRule();
  private double[] shares = new double[0];

  /**
   * Creates the scheduler for one run.
   *
   * @param optimum gives each probe's share of the budget at a time in nanoseconds; {@link #next}
   *     throws {@link IllegalArgumentException} unless that is one finite share ≥ 0 per probe
   */
  public Oracle(LongFunction<double[]> optimum) {
    this.optimum = optimum;
  }

  @Override
  @SuppressWarnings(
      "ReferenceEquality") // Comparing the shares would cost as much as checking them.
  public int next(AgentView agent) {
    double[] present = optimum.apply(agent.now());
    // The same array comes back until the network changes, so each is checked once.
    if (present != shares) {
      Arguments.amounts("optimum", present, agent.probes().size(), "probe");
      shares = present;
    }
    return chase.next(agent, agent.confirmingShares().orElse(shares));
  }

  @Override
  public Optional<double[]> target() {
    return Optional.of(shares.clone());
  }
}
