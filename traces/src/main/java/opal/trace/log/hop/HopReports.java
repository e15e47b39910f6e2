package opal.trace.log.hop;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import opal.sim.Time;
import opal.text.Limits;
import opal.trace.log.scan.LogRecorder;

/**
 * Gathers the reports of one or more logs, so that they can be judged together. Memory is bounded:
 * when too many are held, those of one path that are near in time are added together.
 */
public final class HopReports {
  private static final int MOST_ROWS = 500_000;

  final ReplyOrder order = new ReplyOrder();
  private final Routers routers = new Routers();
  private final Map<Path, Path> paths = new HashMap<>();
  private final Map<List<Hop.Name>, List<Hop.Name>> responders = new HashMap<>();
  private List<Sample> samples = new ArrayList<>();
  private int logs;
  private long added;
  private long hopsHeld;
  private long rows;
  private long resolution;

  /** Begins another log. */
  public void nextLog() {
    logs++;
  }

  /** The number of reports so far. */
  public long added() {
    return added;
  }

  /** The node that a sender knows by these aliases, which may be private to it. */
  public String node(LogRecorder log, String sender, List<String> aliases) {
    return routers.node(log, sender, aliases);
  }

  /**
   * Adds a report.
   *
   * @param time when it began, or {@code Delivery.UNKNOWN}
   * @param hops its lines; a place that has none was not probed
   * @param refusal the error with which a router answered
   */
  public void add(Probing probing, long time, List<Hop> hops, Refusal refusal) {
    int length = hops.stream().mapToInt(Hop::place).max().orElse(0);
    if (length == 0) {
      return;
    }
    List<List<Hop.Name>> names = new ArrayList<>(Collections.nCopies(length, List.of()));
    List<Tally> tallies = new ArrayList<>(Collections.nCopies(length, Tally.NONE));
    List<Timings> timings = new ArrayList<>(Collections.nCopies(length, Timings.NONE));
    for (Hop hop : hops) {
      long sent = hop.tally().sent();
      boolean silent = hop.names().isEmpty();
      names.set(hop.place() - 1, responders.computeIfAbsent(hop.names(), key -> key));
      tallies.set(hop.place() - 1, silent ? Tally.exact(sent, sent) : hop.tally());
      timings.set(hop.place() - 1, silent ? Timings.NONE : hop.timings());
    }
    var seen = new Path(probing, probing.target().silent() ? logs : 0, names, refusal);
    Path earlier = paths.putIfAbsent(seen, seen);
    if (earlier == null) {
      hopsHeld += length;
      Limits.check(hopsHeld, Limits.HOPS / 2, "hops in all distinct routes");
    }
    samples.add(new Sample(earlier == null ? seen : earlier, time, 1, tallies, timings));
    added++;
    rows += length;
    if (rows > MOST_ROWS + 2 * hopsHeld) {
      coarsen();
    }
  }

  private void coarsen() {
    for (resolution = Math.max(resolution, Time.SECOND); ; resolution *= 2) {
      Map<List<Object>, Sample> merged = new LinkedHashMap<>();
      for (Sample sample : samples) {
        merged.merge(
            List.of(sample.path(), Math.floorDiv(sample.time(), resolution)), sample, Sample::plus);
      }
      samples = new ArrayList<>(merged.values());
      rows = samples.stream().mapToLong(sample -> sample.tallies().size()).sum();
      if (rows <= MOST_ROWS / 2 + 2 * hopsHeld || resolution > Long.MAX_VALUE / 2) {
        return;
      }
    }
  }

  /** Records what all the reports prove. */
  public void finish(LogRecorder log) {
    new HopModel(log, samples).record(routers, order);
    if (resolution > Time.SECOND) {
      log.notice(
          "it has so many reports that their times are kept only to "
              + resolution / Time.SECOND
              + " s");
    }
  }
}
