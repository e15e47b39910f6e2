package opal.agent.schedule;

import opal.agent.design.GreedyDesign;
import org.jspecify.annotations.Nullable;

/**
 * The paper's chasing rule: send the probe whose share lags its target most. It counts probes sent,
 * not resolved, or it would choose the same probe for a whole timeout.
 *
 * <p>That takes a pass over all the probes. So where they are many, one pass chooses a block of
 * them.
 */
final class ChasingRule {
  /** More probes than these are chosen in blocks, unless the target moves with each. */
  private static final int MANY = 2000;

  private final Interleaving block = new Interleaving();
  private double @Nullable [] blockTarget;
  private int @Nullable [] spanning;
  private int covered;

  int next(AgentView agent, double[] target) {
    if (spanning == null) {
      spanning = agent.spanning();
    }
    // A route that cannot lose a packet has a share near 0, but must be sent once to be known.
    while (covered < spanning.length) {
      int probe = spanning[covered++];
      if (agent.sent(probe) == 0) {
        return probe;
      }
    }
    if ((target.length > MANY || agent.isSampled()) && !agent.hasClosedForm()) {
      return fromBlock(agent, target);
    }
    double total = agent.remembered() + 1;
    int best = 0;
    double most = Double.NEGATIVE_INFINITY;
    for (int probe = 0; probe < target.length; probe++) {
      double lag = target[probe] * total - agent.remembered(probe);
      if (lag > most && agent.allows(probe)) {
        most = lag;
        best = probe;
      }
    }
    return best;
  }

  /** A block is a twentieth of what has been sent, but has room for every probe. */
  @SuppressWarnings("ReferenceEquality") // A new target is a new array.
  private int fromBlock(AgentView agent, double[] target) {
    if (block.isEmpty() || target != blockTarget) {
      blockTarget = target;
      long size = Math.max(target.length, (long) (agent.remembered() / 20));
      block.fill(GreedyDesign.towards(target, Shares.spent(agent), Shares.costs(agent), size));
    }
    return block.next();
  }
}
