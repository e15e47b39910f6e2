package opal.agent.schedule;

import java.util.Optional;

/** Chooses probes. One instance serves one run, on one thread. */
@FunctionalInterface
public interface Scheduler {
  /** Returns the index, in {@link AgentView#probes}, of the probe to send now. */
  int next(AgentView agent);

  /**
   * The shares of the budget that the scheduler now takes to be best, for {@code
   * estimated_distance}.
   */
  default Optional<double[]> target() {
    return Optional.empty();
  }
}
