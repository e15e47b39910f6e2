package opal.agent.schedule;

import java.util.Optional;

/**
 * Chases shares that it is given. Given the optimum for the true links, it is the paper's ideal.
 */
public final class Oracle implements Scheduler {
  private final double[] shares;
  private final Chase chase = new Chase();

  public Oracle(double[] shares) {
    this.shares = shares.clone();
  }

  @Override
  public int next(AgentView agent) {
    return chase.next(agent, shares);
  }

  @Override
  public Optional<double[]> target() {
    return Optional.of(shares.clone());
  }
}
