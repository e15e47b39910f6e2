package opal.agent.analysis;

import opal.agent.model.Forgetting;

/**
 * The part that time plays in a replay. All are in nanoseconds.
 *
 * @param from the earliest sending time taken
 * @param to the first that is not
 * @param window the length of sliding windows, or 0 for none
 * @param step between the starts of windows
 * @param memory the time constant of forgetting
 */
record Timing(long from, long to, long window, long step, long memory) {
  /** Whether a probe without a time has to be left out. */
  boolean needsTimes() {
    return from > 0 || to < Long.MAX_VALUE;
  }

  /** Whether any option depends on when the probes were sent. */
  boolean usesTimes() {
    return needsTimes() || window > 0 || memory != Forgetting.NEVER;
  }
}
