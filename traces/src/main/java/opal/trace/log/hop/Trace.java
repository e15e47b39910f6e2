package opal.trace.log.hop;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import opal.sim.Time;
import opal.text.Limits;
import opal.trace.Delivery;
import opal.trace.log.scan.LogRecorder;

/** One traceroute, probe by probe, whatever tool made it. */
public final class Trace {
  private static final int MOST_PROBES = 100_000;

  private record Reply(Hop.Name from, long roundTrip) {}

  private final LogRecorder log;
  private final long time;

  /** By place, who answered each probe. */
  private final NavigableMap<Integer, List<Reply>> rows = new TreeMap<>();

  /** The places of which only totals are known. */
  private final NavigableMap<Integer, Hop> totals = new TreeMap<>();

  private Probing probing;
  private long step;
  private int probes;
  private Refusal refusal = Refusal.NONE;

  /** Begins one at a time that may be {@link Delivery#UNKNOWN}. */
  public Trace(LogRecorder log, Probing probing, long time) {
    this.log = log;
    this.probing = probing;
    this.time = time;
  }

  /** The furthest place that was probed, or 0. */
  public int length() {
    return Math.max(rows.isEmpty() ? 0 : rows.lastKey(), totals.isEmpty() ? 0 : totals.lastKey());
  }

  /** Whether it names a target that has not answered yet. */
  public boolean awaitsTarget() {
    List<String> target = probing.target().aliases();
    return !target.isEmpty()
        && rows.values().stream()
            .flatMap(List::stream)
            .noneMatch(reply -> reply.from.aliases().contains(target.getFirst()));
  }

  /** Adds a probe, and who answered it. */
  public void add(int place, Hop.Name name) {
    add(place, name, Delivery.UNKNOWN);
  }

  /** Adds a probe, who answered it, and after how many nanoseconds if that is known. */
  public void add(int place, Hop.Name name, long roundTrip) {
    Limits.check(++probes, MOST_PROBES, "probes in one traceroute");
    rows.computeIfAbsent(place, key -> new ArrayList<>()).add(new Reply(name, roundTrip));
  }

  /**
   * Adds a probe that met an error such as "host unreachable". From a router at an earlier place,
   * that is no answer from this one.
   */
  public void refuse(int place, Hop.Name name, Refusal error) {
    refusal = refusal == Refusal.PROHIBITED ? refusal : error;
    add(place, isBefore(place, name) ? Hop.Name.SILENT : name);
  }

  /** Whether a router answered at an earlier place. */
  public boolean isBefore(int place, Hop.Name name) {
    return rows.headMap(place).values().stream()
        .flatMap(List::stream)
        .anyMatch(reply -> reply.from.equals(name));
  }

  /** Adds the totals of the probes to one place. */
  public void addTotals(Hop hop) {
    totals.put(hop.place(), hop);
  }

  /** Says that the tool prints times in whole milliseconds. */
  public void roundsTimes() {
    step = Time.MILLISECOND;
  }

  /** Says that the tool does not tell every probe that it lost. */
  public void hidesLosses() {
    probing = probing.with(Probing.Method.UNCOUNTED);
  }

  /** Adds it to the reports. */
  public void end(HopReports reports) {
    log.countTrace();
    List<String> target = probing.target().aliases();
    if (log.isOneLink(probing.sender(), target)) {
      log.notice(
          "the traceroute to "
              + target.get(0)
              + " is left out, as the ping before it made that path one link; put it in a file of"
              + " its own, or give the network",
          "network");
      return;
    }
    List<Hop> hops = new ArrayList<>(totals.values());
    // pathping lists the routers that it could not reach, too.
    while (!hops.isEmpty() && hops.getLast().tally().received() == 0) {
      hops.removeLast();
    }
    totals.values().stream()
        .skip(hops.size())
        .forEach(hop -> hops.add(new Hop(hop.place(), Hop.Name.SILENT, hop.tally())));
    rows.forEach((place, replies) -> hops.add(hop(place, replies, reports.order)));
    reports.add(probing, time, hops, refusal);
  }

  private Hop hop(int place, List<Reply> replies, ReplyOrder order) {
    List<Reply> answers = replies.stream().filter(reply -> !reply.from.silent()).toList();
    long[] times =
        answers.stream().mapToLong(Reply::roundTrip).filter(t -> t != Delivery.UNKNOWN).toArray();
    var hop =
        new Hop(
            place,
            answers.stream().map(Reply::from).toList(),
            Tally.exact(replies.size(), replies.size() - answers.size()),
            Timings.of(times, step));
    boolean first = !replies.getFirst().from.silent();
    if (hop.names().size() == 1 && first == replies.getLast().from.silent()) {
      order.add(hop.names().getFirst(), first);
    }
    return hop;
  }
}
