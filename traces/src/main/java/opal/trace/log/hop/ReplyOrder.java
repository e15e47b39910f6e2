package opal.trace.log.hop;

import java.util.HashMap;
import java.util.Map;

/**
 * Finds rate limiting where no later hop can show it, as at a target. A limiter answers the first
 * probes of a burst and drops the last, whereas a lossy link drops either as often.
 */
final class ReplyOrder {
  /** The standard errors by which the first probes must fare better. */
  private static final double SIGNIFICANT = 2.8;

  /** By hop, the bursts with only the first probe answered, and with only the last. */
  private final Map<Hop.Name, long[]> bursts = new HashMap<>();

  /** Notes a burst whose first and last probes fared differently. */
  void add(Hop.Name hop, boolean firstAnswered) {
    bursts.computeIfAbsent(hop, key -> new long[2])[firstAnswered ? 0 : 1]++;
  }

  /** The sign test. */
  boolean showsLimit(Hop.Name hop) {
    long[] counts = bursts.get(hop);
    return counts != null
        && (double) (counts[0] - counts[1])
            > SIGNIFICANT * Math.sqrt((double) (counts[0] + counts[1]));
  }

  /** Whether some bursts look like a limiter's, and none does not. */
  boolean allowsLimit(Hop.Name hop) {
    long[] counts = bursts.get(hop);
    return counts != null && counts[1] == 0;
  }
}
