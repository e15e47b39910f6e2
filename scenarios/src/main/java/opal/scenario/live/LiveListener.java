package opal.scenario.live;

import opal.net.route.Route;

/** Hears what happens in a live run. Calls come one at a time. */
public interface LiveListener {
  /** Hears nothing. */
  LiveListener NONE = _ -> {};

  /** The trace is in place, with this many probes of an earlier run. */
  default void started(long restored) {}

  /** A sender failed. Its round is discarded, and it will be tried again. */
  default void senderFailed(String sender, String cause) {}

  /** A sender that had failed has finished a round. */
  default void senderRecovered(String sender) {}

  /** A sender that works has begun to refuse the packets to one target. They are discarded. */
  default void cannotSend(Route route) {}

  /** The data show that a target limits its replies. */
  default void targetLimits(String target) {}

  /** A fault has appeared, been narrowed down, or cleared. */
  default void faultChanged(FaultEvent event) {}

  /**
   * Takes the state after each round, and at the end. Its estimates and faults lag if they take
   * long to find.
   */
  void update(LiveState state);
}
