package opal.trace.log.hop;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import opal.sim.Time;
import opal.text.Limits;
import opal.trace.Delivery;
import opal.trace.log.scan.LogRecorder;
import opal.trace.table.NodesTable;

/** One traceroute, probe by probe, whatever tool made it. */
public final class Trace {
  /** After so many silent hops, a trace has given up on its target. */
  private static final int GIVES_UP = 5;

  private static final int MOST_PROBES = 100_000;

  private final LogRecorder log;
  private final String sender;
  private final List<String> target;
  private final long time;

  /** By place, who answered each probe. */
  private final NavigableMap<Integer, List<Hop.Name>> rows = new TreeMap<>();

  /** By place, the routers that were probed by address, whether or not they answered. */
  private final Map<Integer, Hop.Name> addressed = new HashMap<>();

  /** By place, each probe's round-trip time. */
  private final Map<Integer, List<Long>> times = new HashMap<>();

  private final Map<Integer, Timings> summaries = new HashMap<>();
  private long step;
  private int probes;
  private boolean blocked;
  private boolean counted = true;

  /**
   * Begins one.
   *
   * @param target its address and name, or none if the log does not say
   * @param time when it began, or {@link Delivery#UNKNOWN}
   */
  public Trace(LogRecorder log, String sender, List<String> target, long time) {
    this.log = log;
    this.sender = sender;
    this.target = target.stream().map(NodesTable::key).toList();
    this.time = time;
  }

  /** The furthest place that was probed, or 0. */
  public int length() {
    return rows.isEmpty() ? 0 : rows.lastKey();
  }

  /** Adds a probe, and who answered it. */
  public void add(int place, Hop.Name name) {
    add(place, name, Delivery.UNKNOWN);
  }

  /** Says that the tool prints times in whole milliseconds. */
  public void roundsTimes() {
    step = Time.MILLISECOND;
  }

  /** Adds a probe, who answered it, and after how many nanoseconds if that is known. */
  public void add(int place, Hop.Name name, long roundTrip) {
    times
        .computeIfAbsent(place, key -> new ArrayList<>())
        .add(name.silent() ? Delivery.UNKNOWN : roundTrip);
    Limits.check(++probes, MOST_PROBES, "probes in one traceroute");
    rows.computeIfAbsent(place, key -> new ArrayList<>()).add(name);
  }

  /**
   * Adds a probe that met an error such as "host unreachable". From a router at an earlier place,
   * that is no answer from this one.
   */
  public void refuse(int place, Hop.Name name) {
    blocked |= !isTarget(name);
    add(place, isBefore(place, name) ? Hop.Name.SILENT : name);
  }

  /** Whether a router answered at an earlier place. */
  public boolean isBefore(int place, Hop.Name name) {
    return rows.headMap(place).values().stream().anyMatch(row -> row.contains(name));
  }

  /** Adds the totals of probes to one router, whose order is not known. */
  public void addTotals(int place, Hop.Name name, int sent, int lost) {
    addressed.put(place, name);
    for (int i = 0; i < sent; i++) {
      add(place, i < lost ? Hop.Name.SILENT : name);
    }
  }

  /** Gives the mean time of a router's replies to {@link #addTotals}. */
  public void addSummary(int place, Timings timings) {
    summaries.put(place, timings);
  }

  /** Says that the tool does not tell every probe that it lost. */
  public void hidesLosses() {
    counted = false;
  }

  private boolean isTarget(Hop.Name name) {
    return name.aliases().stream().map(NodesTable::key).anyMatch(target::contains);
  }

  /** Adds it to the reports, as one for each route that its probes took. */
  public void end(HopReports reports) {
    log.countTrace();
    if (log.isOneLink(sender, target)) {
      log.notice(
          "the traceroute to "
              + target.get(0)
              + " is left out, as the ping before it made that path one link; put it in a file of"
              + " its own, or give the network",
          "network");
      return;
    }
    cutAtLoop();
    if (rows.isEmpty()) {
      return;
    }
    Map<Integer, List<Hop.Name>> routers = new TreeMap<>();
    int width = 0;
    for (Map.Entry<Integer, List<Hop.Name>> row : rows.entrySet()) {
      List<Hop.Name> replies = row.getValue();
      List<Hop.Name> names = answering(replies);
      routers.put(row.getKey(), names);
      width = Math.max(width, replies.size());
      boolean first = !replies.get(0).silent();
      if (counted && addressed.isEmpty() && names.size() == 1 && first == last(replies).silent()) {
        reports.order.add(sender, names.get(0), first);
      }
    }
    int furthest =
        routers.entrySet().stream()
            .filter(row -> !row.getValue().isEmpty())
            .mapToInt(Map.Entry::getKey)
            .max()
            .orElse(0);
    addressed.forEach((place, name) -> {
      if (place < furthest && !name.silent()) {
        routers.replace(place, List.of(), List.of(name));
      }
    });
    boolean forks = routers.values().stream().anyMatch(names -> names.size() > 1);
    if (forks) {
      log.notice(
          "some hops answered from several addresses in one trace; each hop's first probe is taken"
              + " to follow one route, its second another, and so on, which may join routers that"
              + " are not neighbours");
    }
    for (int column = 0; column < (forks ? width : 1); column++) {
      List<Hop> hops = new ArrayList<>();
      for (Map.Entry<Integer, List<Hop.Name>> row : rows.entrySet()) {
        List<Hop.Name> all = row.getValue();
        int from = forks ? Math.min(column, all.size()) : 0;
        int to = forks ? Math.min(column + 1, all.size()) : all.size();
        hops.add(
            hop(
                row.getKey(),
                all.subList(from, to),
                requireNonNull(routers.get(row.getKey())),
                timings(row.getKey(), from, to)));
      }
      report(reports, hops);
    }
  }

  private static List<Hop.Name> answering(List<Hop.Name> replies) {
    return replies.stream().filter(name -> !name.silent()).distinct().toList();
  }

  private static <T> T last(List<T> items) {
    return items.get(items.size() - 1);
  }

  private Timings timings(int place, int from, int to) {
    long[] singles =
        requireNonNull(times.get(place)).subList(from, to).stream()
            .mapToLong(Long::longValue)
            .filter(each -> each != Delivery.UNKNOWN)
            .toArray();
    return summaries.getOrDefault(place, Timings.of(singles, step));
  }

  /** A lost probe is put down to the first router that answered at its place. */
  private static Hop hop(
      int place, List<Hop.Name> replies, List<Hop.Name> routers, Timings timings) {
    return new Hop(
        place,
        Stream.concat(answering(replies).stream(), routers.stream())
            .findFirst()
            .orElse(Hop.Name.SILENT),
        Tally.exact(replies.size(), replies.stream().filter(Hop.Name::silent).count()),
        timings);
  }

  private void report(HopReports reports, List<Hop> hops) {
    int answered = 0;
    for (int i = 0; i < hops.size(); i++) {
      answered = hops.get(i).name().silent() ? answered : i + 1;
    }
    int silent = hops.size() - answered;
    boolean reached =
        answered > 0
            && (target.isEmpty()
                ? silent == 0 && !blocked
                : isTarget(hops.get(answered - 1).name()));
    if (reached) {
      hops.subList(answered, hops.size()).forEach(hop -> log.discard(hop.tally().sent(), 0));
      hops.subList(answered, hops.size()).clear();
    } else if (blocked && silent == 0 && length() < Hop.MOST) {
      hops.add(new Hop(length() + 1, Hop.Name.SILENT, Tally.NONE));
    }
    Path.Kind ending = blocked || silent >= GIVES_UP ? Path.Kind.FAILED : Path.Kind.STOPPED;
    reports.add(
        sender,
        target.isEmpty() ? "" : target.get(0),
        !counted ? Path.Kind.UNCOUNTED : reached ? Path.Kind.REACHED : ending,
        time,
        hops);
  }

  /** Unequal paths may show a router at two places. At three, the probes are going round. */
  private void cutAtLoop() {
    Map<Hop.Name, List<Integer>> places = new HashMap<>();
    for (Map.Entry<Integer, List<Hop.Name>> row : rows.entrySet()) {
      for (Hop.Name name : answering(row.getValue())) {
        List<Integer> seen = places.computeIfAbsent(name, key -> new ArrayList<>());
        seen.add(row.getKey());
        if (seen.size() == 3 && seen.get(2) - seen.get(0) > 2 && !isTarget(name)) {
          Map<Integer, List<Hop.Name>> loop = rows.tailMap(seen.get(1), true);
          loop.values()
              .forEach(replies ->
                  log.discard(
                      replies.size(), replies.stream().filter(each -> !each.silent()).count()));
          loop.clear();
          blocked = true;
          log.notice("some traces go round a routing loop, and are read only up to it");
          return;
        }
      }
    }
  }
}
