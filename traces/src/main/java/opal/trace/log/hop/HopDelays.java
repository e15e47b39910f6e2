package opal.trace.log.hop;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import opal.sim.Time;
import opal.text.Names;
import opal.trace.Delays;
import opal.trace.log.scan.LogRecorder;

/**
 * Decides whose round-trip times are used. A hop's time is that of the links, plus the router's own
 * time to answer, and its reply may take another way back. So it counts only if later hops have it
 * too: none of them may be clearly faster, or wait clearly less above its least time.
 */
final class HopDelays {
  /** The standard errors by which a later hop must be faster. */
  private static final double SIGNIFICANT = 3;

  /** Any two routers may differ by so much in their time to answer. */
  private static final double TOLERANCE = 0.5 * Time.MILLISECOND;

  private final Map<Prefix, Timings> totals = new HashMap<>();
  private final Set<Prefix> confirmed = new HashSet<>();
  private final Set<Prefix> contradicted = new LinkedHashSet<>();

  /** Adds a hop's times in one report. */
  void add(Prefix hop, Timings timings) {
    totals.merge(hop, timings, Timings::plus);
  }

  /**
   * Compares the hops of a route, once all times have been added. Takes the target if it answered.
   */
  void compare(List<Prefix> route, String target) {
    List<Prefix> timed = route.stream().filter(hop -> total(hop).pooled().isPresent()).toList();
    List<Delays> delays = timed.stream().map(hop -> total(hop).pooled().orElseThrow()).toList();
    for (int i = 0; i < timed.size(); i++) {
      Delays own = delays.get(i);
      List<Delays> later = delays.subList(i + 1, delays.size());
      if (later.stream().anyMatch(other -> exceeds(own, other))) {
        contradicted.add(timed.get(i));
      } else if (!later.isEmpty() || timed.get(i).end().equals(target)) {
        confirmed.add(timed.get(i));
      }
    }
  }

  private Timings total(Prefix hop) {
    return totals.getOrDefault(hop, Timings.NONE);
  }

  /** If the links alone made a hop's times, they would vary no more than a later hop's do. */
  private static boolean exceeds(Delays own, Delays later) {
    double error = later.deviation() * Math.sqrt(1.0 / own.count() + 1.0 / later.count());
    double margin = TOLERANCE + SIGNIFICANT * error;
    double excess = own.mean() - later.mean();
    return excess > margin || excess - (own.least() - later.least()) > margin;
  }

  /** Whether a hop's times are used. */
  boolean uses(Prefix hop) {
    return confirmed.contains(hop) && !contradicted.contains(hop);
  }

  /** Says whose times are left out. */
  void report(LogRecorder log) {
    if (!contradicted.isEmpty()) {
      log.notice(
          "the delays to "
              + Names.some(contradicted.stream().map(Prefix::end).distinct().toList(), 3)
              + " are left out, as later hops do not share them: that is a router slow to answer,"
              + " or another way back, not a slow link");
    }
  }
}
