package opal.trace.log.hop;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.stream.IntStream;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.sim.Time;
import opal.text.Limits;
import opal.text.Names;
import opal.trace.Delivery;
import opal.trace.log.scan.LogRecorder;

/**
 * Gathers the reports of one or more logs, each a route with the probes sent to its hops, and
 * records them as round trips once all are known. Memory is bounded: when too many are held, those
 * of one route that are near in time are added together.
 */
public final class HopReports {
  private static final int MOST_ROWS = 500_000;

  /** One or more reports of a path, with a tally for each of its hops. */
  private record Sample(Path path, long time, List<Tally> tallies, List<Timings> timings) {
    Sample plus(Sample other) {
      return new Sample(
          path,
          time,
          sum(tallies, other.tallies),
          IntStream.range(0, timings.size())
              .mapToObj(i -> timings.get(i).plus(other.timings.get(i)))
              .toList());
    }
  }

  final ReplyOrder order = new ReplyOrder();
  private final PrivateAddresses addresses = new PrivateAddresses();
  private final Map<Path, Path> paths = new HashMap<>();
  private final Map<Path, Long> reports = new LinkedHashMap<>();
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
    return addresses.node(log, sender, aliases);
  }

  /**
   * Adds a report.
   *
   * @param sender the node that sent the probes
   * @param target what the tool was aimed at, or empty if it does not say
   * @param time when it began, or {@link Delivery#UNKNOWN}
   * @param hops its lines; a place that has none was not probed
   */
  public void add(String sender, String target, long time, List<Hop> hops) {
    add(sender, target, Path.Kind.REPORT, time, hops);
  }

  void add(String sender, String target, Path.Kind kind, long time, List<Hop> hops) {
    int length = hops.stream().mapToInt(Hop::place).max().orElse(0);
    if (length == 0) {
      return;
    }
    List<Hop.Name> names = new ArrayList<>(Collections.nCopies(length, Hop.Name.SILENT));
    List<Tally> tallies = new ArrayList<>(Collections.nCopies(length, Tally.NONE));
    List<Timings> timings = new ArrayList<>(Collections.nCopies(length, Timings.NONE));
    for (Hop hop : hops) {
      timings.set(hop.place() - 1, hop.name().silent() ? Timings.NONE : hop.timings());
      long sent = hop.tally().sent();
      names.set(hop.place() - 1, hop.name());
      tallies.set(hop.place() - 1, hop.name().silent() ? Tally.exact(sent, sent) : hop.tally());
    }
    Path path =
        paths.computeIfAbsent(
            new Path(sender, target, target.isEmpty() ? logs : 0, kind, names), key -> key);
    if (reports.merge(path, 1L, Long::sum) == 1) {
      hopsHeld += length;
      Limits.check(hopsHeld, Limits.HOPS / 4, "hops in all distinct routes");
    }
    samples.add(new Sample(path, time, tallies, timings));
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
            List.of(sample.path, Math.floorDiv(sample.time, resolution)), sample, Sample::plus);
      }
      samples = new ArrayList<>(merged.values());
      rows = samples.stream().mapToLong(sample -> sample.tallies.size()).sum();
      if (rows <= MOST_ROWS / 2 + 2 * hopsHeld || resolution > Long.MAX_VALUE / 2) {
        return;
      }
    }
  }

  private static List<Tally> sum(List<Tally> one, List<Tally> other) {
    return IntStream.range(0, one.size()).mapToObj(i -> one.get(i).plus(other.get(i))).toList();
  }

  /** Records all that was added. */
  public void finish(LogRecorder log) {
    Map<Path, List<Tally>> totals = new LinkedHashMap<>();
    samples.forEach(sample -> totals.merge(sample.path, sample.tallies, HopReports::sum));
    var known = new KnownPaths(reports, totals);
    var prefixes = new Prefixes(log, addresses);
    var limits = new RateLimits(order);
    Set<List<Object>> targets = new HashSet<>();
    totals.keySet().stream()
        .filter(path -> path.kind() == Path.Kind.REACHED)
        .forEach(path -> targets.add(List.of(path.target(), last(path.names()))));
    Map<Path, NavigableMap<Integer, Prefix>> routes = new LinkedHashMap<>();
    Map<String, Long> unanswered = new LinkedHashMap<>();
    totals.forEach((path, tallies) -> {
      List<Hop.Name> names = known.complete(path).names();
      NavigableMap<Integer, Prefix> along = prefixes.along(path.sender(), names);
      routes.put(path, along);
      if (along.isEmpty() || path.kind() == Path.Kind.UNCOUNTED) {
        return;
      }
      List<Tally> onward = along.keySet().stream().map(i -> at(path, tallies, i)).toList();
      boolean toTarget = targets.contains(List.of(path.target(), last(names)));
      int passed = 0;
      for (Prefix prefix : along.values()) {
        limits.add(prefix, path.kind(), onward.subList(passed++, onward.size()), toTarget);
      }
      if (along.lastKey() >= path.answered() && last(onward).sent() > 0) {
        unanswered.merge(
            names.get(along.lastKey()).aliases().get(0), reports.getOrDefault(path, 0L), Long::sum);
      }
    });
    prefixes.reportDeadEnds();
    log.notices(unanswered.entrySet().stream().map(HopReports::outage).toList(), "route");
    limits.judge(prefixes.all(), log);
    samples.forEach(sample -> record(log, sample, requireNonNull(routes.get(sample.path))));
    recordDelays(log, routes);
    routes.values().stream()
        .filter(along -> !along.isEmpty())
        .forEach(along -> along.lastEntry().getValue().recordRoute(log));
    prefixes.all().forEach(prefix -> prefix.finish(log));
    if (resolution > Time.SECOND) {
      log.notice(
          "it has so many reports that their times are kept only to "
              + resolution / Time.SECOND
              + " s");
    }
  }

  private void recordDelays(LogRecorder log, Map<Path, NavigableMap<Integer, Prefix>> routes) {
    var delays = new HopDelays();
    samples.forEach(sample ->
        requireNonNull(routes.get(sample.path))
            .headMap(sample.timings.size())
            .forEach((index, hop) -> delays.add(hop, sample.timings.get(index))));
    routes.forEach(
        (path, along) -> delays.compare(List.copyOf(along.values()), path.endsAtTarget()));
    delays.report(log);
    Map<Prefix, Probe> probes = new HashMap<>();
    for (Sample sample : samples) {
      requireNonNull(routes.get(sample.path))
          .headMap(sample.timings.size())
          .forEach((index, hop) -> {
            if (delays.uses(hop)) {
              Probe probe =
                  probes.computeIfAbsent(hop, key -> LogRecorder.andBack(new Route(key.nodes)));
              sample
                  .timings
                  .get(index)
                  .parts()
                  .forEach(each -> log.delays(probe, sample.time, each));
            }
          });
    }
  }

  private static <T> T last(List<T> items) {
    return items.get(items.size() - 1);
  }

  private static String outage(Map.Entry<String, Long> reportsByEnd) {
    return "the route that other reports show to "
        + reportsByEnd.getKey()
        + " is taken to have lost the probes of "
        + Names.count(reportsByEnd.getValue(), "report")
        + " that ended unanswered";
  }

  /**
   * The probes to a hop. A tool gives up at its first silent hop or soon after, and then the hops
   * beyond would have lost as many.
   */
  private static Tally at(Path path, List<Tally> tallies, int index) {
    if (path.kind() == Path.Kind.REPORT) {
      return tallies.get(index < tallies.size() ? index : path.answered());
    }
    Tally listed = index < tallies.size() ? tallies.get(index) : Tally.NONE;
    if (listed.sent() > 0 || index < path.answered() || path.kind() != Path.Kind.FAILED) {
      return listed;
    }
    long sent = tallies.stream().mapToLong(Tally::sent).max().orElse(0);
    return new Tally(sent, sent, sent, sent);
  }

  private static void record(LogRecorder log, Sample sample, NavigableMap<Integer, Prefix> along) {
    along.forEach((index, prefix) -> {
      Tally tally = at(sample.path, sample.tallies, index);
      if (sample.path.kind() == Path.Kind.UNCOUNTED) {
        prefix.setAside(tally);
      } else {
        prefix.record(log, sample.time, tally);
      }
    });
    for (int i = 0; i < sample.tallies.size(); i++) {
      if (!along.containsKey(i)) {
        log.discard(sample.tallies.get(i).sent(), sample.tallies.get(i).received());
      }
    }
  }
}
