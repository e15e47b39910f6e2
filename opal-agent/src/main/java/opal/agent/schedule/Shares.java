package opal.agent.schedule;

import java.util.stream.IntStream;
import opal.agent.design.DesignProblem;

/** What several schedulers do with shares of the budget. */
final class Shares {
  /** Where planning is dear, it is repeated when the number of probes has grown by this factor. */
  static final double GROWTH = 1.15;

  private Shares() {}

  /** The shares of round robin. */
  static double[] even(AgentView agent) {
    return DesignProblem.normalised(
        IntStream.range(0, agent.probes().size()).mapToDouble(agent::cost).toArray());
  }

  /** The count of sent probes at which to plan again. */
  static long nextPlan(AgentView agent) {
    return agent.hasClosedForm() ? agent.sent() + 1 : (long) Math.ceil(agent.sent() * GROWTH);
  }
}
