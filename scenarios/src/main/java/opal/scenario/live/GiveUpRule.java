package opal.scenario.live;

import opal.agent.model.Forgetting;
import opal.agent.schedule.StopRule;
import opal.sim.Time;

/**
 * Says when to give up on a live run that makes no progress towards its budget or precision. A run
 * that monitors the network never gives up: that is one with a duration, with no limit at all, or
 * with a memory and a budget.
 */
public final class GiveUpRule {
  /** The nanoseconds for which a run goes on without progress. */
  public static final long WAIT = 60 * Time.SECOND;

  /** An interval has narrowed if it is below this share of what it was. */
  private static final double NARROWER = 0.9;

  private final boolean watches;
  private final boolean onlyPrecision;
  private final int probes;
  private double narrowest = Double.POSITIVE_INFINITY;
  private long narrowedAt;
  private long sentThen;

  /** The rule for a run with this memory, in nanoseconds, and this many probes to choose from. */
  public GiveUpRule(StopRule stop, long memory, int probes) {
    this.probes = probes;
    onlyPrecision =
        stop.budget() == StopRule.NONE && stop.duration() == StopRule.NONE && stop.precision() > 0;
    boolean endless = stop.budget() == StopRule.NONE && stop.precision() == 0;
    watches =
        endless
            || stop.duration() != StopRule.NONE
            || (memory != Forgetting.NEVER && !onlyPrecision);
  }

  /** Whether to give up after some nanoseconds in which no probe was recorded. */
  public boolean endsAfterIdling(long idle) {
    return !watches && idle > WAIT;
  }

  /**
   * Whether to give up on the precision. Four times the probes should halve the widest interval, so
   * the run ends if they have hardly narrowed it.
   */
  public boolean endsAt(long elapsed, long sent, double widest) {
    if (widest < NARROWER * narrowest) {
      narrowest = widest;
      narrowedAt = elapsed;
      sentThen = sent;
    }
    return onlyPrecision && elapsed - narrowedAt > WAIT && sent > 4 * sentThen + 100L * probes;
  }
}
