package opal.agent.schedule;

import java.util.stream.IntStream;
import opal.agent.design.DesignProblem;

/** What several schedulers do with shares of the budget. */
final class Shares {
  /** Where planning is dear, it is repeated when the number of probes has grown by this part. */
  private static final double GROWTH = 0.15;

  private Shares() {}

  /** The shares of round robin. */
  static double[] even(AgentView agent) {
    return DesignProblem.normalised(
        IntStream.range(0, agent.probes().size()).mapToDouble(agent::cost).toArray());
  }

  /** The number of probes by which the remembered evidence grows 15%. */
  static long growth(AgentView agent) {
    return (long) (GROWTH * agent.sent() * agent.remembered() / Math.max(1, agent.spent()));
  }

  /** The count of sent probes at which to plan again. */
  static long nextPlan(AgentView agent) {
    return agent.hasClosedForm() ? agent.sent() + 1 : agent.sent() + 1 + growth(agent);
  }
}
