package opal.scenario.live.fping;

/**
 * One echo request and what came of it.
 *
 * @param probe the probe's index
 * @param sentAt when it was due to be sent, in nanoseconds since 1970
 * @param roundTrip the nanoseconds until the reply, or {@link Fping#LOST}
 */
record Ping(int probe, long sentAt, long roundTrip) {
  boolean lost() {
    return roundTrip == Fping.LOST;
  }
}
