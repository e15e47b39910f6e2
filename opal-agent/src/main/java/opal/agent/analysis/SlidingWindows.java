package opal.agent.analysis;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import opal.agent.model.Evidence;
import opal.agent.model.ObservationModel;
import opal.net.input.InputException;
import opal.net.route.Probe;
import opal.text.Names;

/**
 * The evidence in sliding windows of time. Probes may come in any order, as from one file after
 * another.
 */
final class SlidingWindows {
  private static final int MOST_WINDOWS = 5000;
  private static final int MOST_CELLS = 2_000_000;

  private final Timing timing;
  private final NavigableMap<Long, Evidence> byStart = new TreeMap<>();
  private long cells;

  SlidingWindows(Timing timing) {
    this.timing = timing;
  }

  /** Gives the evidence of each window that holds the time, with room for all the probes. */
  void at(long time, ObservationModel model, List<Probe> probes, Consumer<Evidence> each) {
    for (long start = time - time % timing.step();
        start > time - timing.window();
        start -= timing.step()) {
      each.accept(
          filled(byStart.computeIfAbsent(start, key -> new Evidence(model, List.of())), probes));
    }
  }

  private Evidence filled(Evidence evidence, List<Probe> probes) {
    for (int next = evidence.probes().size(); next < probes.size(); next++) {
      evidence.declare(probes.get(next));
      if (++cells > MOST_CELLS || byStart.size() > MOST_WINDOWS) {
        throw new InputException(
                "more than the limit of "
                    + Names.count(MOST_WINDOWS, "window")
                    + ", or of 2 million windows times probes; lengthen the window and its step, or"
                    + " narrow the range of time")
            .see("window", "step", "from", "to");
      }
    }
    return evidence;
  }

  /**
   * The windows by their start, leaving out those that add nothing at either end of the recording.
   */
  Map<Long, Evidence> within(long earliest, long latest, List<Probe> probes) {
    long first = earliest - earliest % timing.step();
    NavigableMap<Long, Evidence> kept =
        byStart.subMap(
            first, true, Math.max(first, latest - timing.window() + timing.step()), true);
    kept.values().forEach(evidence -> filled(evidence, probes));
    return kept;
  }
}
