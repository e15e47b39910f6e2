package opal.scenario.live;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import opal.scenario.config.AgentConfig;
import opal.sim.Time;

/**
 * Sends rounds of probes. In a round every sender runs one fping, and spreads its packets evenly
 * over the time that the whole round takes at one probe per interval. Rounds do not overlap, so the
 * senders together keep to the interval however late one of them starts.
 */
final class Pinger {
  /**
   * What came of a round.
   *
   * @param pings the packets of the senders that did not fail, in order of time
   * @param failures each other sender, with the cause
   */
  record Round(List<Ping> pings, Map<String, String> failures) {}

  /** One sender's part of a round: its probes in order, and the nanoseconds between them. */
  record Batch(
      String sender,
      List<Integer> probes,
      List<String> addresses,
      long gap,
      List<String> command) {}

  /** A packet's place in a round, from 0 to 1. */
  private record Slot(int probe, double place) {}

  /** How much longer than it should a command may take, beside what reaching the senders takes. */
  private static final long GRACE = 5 * Time.SECOND;

  private final LiveScenario scenario;
  private final StopSignal stop;
  private final RandomGenerator random;
  private long clockOffset =
      ChronoUnit.NANOS.between(Instant.EPOCH, Instant.now()) - System.nanoTime();
  private long nextRound = now();
  private long grace = GRACE;

  Pinger(LiveScenario scenario, StopSignal stop) {
    this.scenario = scenario;
    this.stop = stop;
    random = scenario.random("rounds");
  }

  /** The nanoseconds since 1970, on a clock that never steps back. */
  long now() {
    return clockOffset + System.nanoTime();
  }

  /** Moves the clock on, if need be, so that it is past a recorded time. */
  void skipTo(long time) {
    clockOffset += Math.max(0, time + 1 - now());
  }

  /** Allows for senders that take some nanoseconds to reach. */
  void allowFor(long startUp) {
    grace = GRACE + 3 * startUp;
  }

  /** The nanoseconds after which a command that should end at once has hung. */
  long grace() {
    return grace;
  }

  /** Waits until the interval allows another packet. */
  void awaitTurn() {
    stop.await(nextRound - now());
  }

  /** Runs commands that together send some packets, and keeps the next ones to the interval. */
  List<Child.Exit> run(List<List<String>> commands, long packets, long duration) {
    awaitTurn();
    long interval = scenario.agent().interval();
    long start = now();
    List<Child.Exit> exits =
        Child.runAll(stop.raised() ? List.of() : commands, duration + grace, stop);
    nextRound = Math.max(start + packets * interval, now() + interval);
    return exits;
  }

  /**
   * Sends a packet for each entry of a list of probes. A round that the signal cuts short is empty.
   */
  Round send(List<Integer> probes, long timeout) {
    List<Batch> batches = plan(probes, timeout);
    awaitTurn();
    long start = now();
    long span = probes.size() * scenario.agent().interval();
    // fping counts each gap from the last packet, so its delays add up.
    long duration = span + span / 2 + probes.size() * Time.MILLISECOND + timeout;
    List<Child.Exit> exits =
        run(batches.stream().map(Batch::command).toList(), probes.size(), duration);
    List<Ping> pings = new ArrayList<>();
    Map<String, String> failures = new LinkedHashMap<>();
    for (int i = 0; i < exits.size(); i++) {
      Batch batch = batches.get(i);
      try {
        long[] times = Fping.read(exits.get(i), batch.addresses());
        for (int packet = 0; packet < times.length; packet++) {
          pings.add(
              new Ping(batch.probes().get(packet), start + packet * batch.gap(), times[packet]));
        }
      } catch (Fping.Failure e) {
        failures.put(batch.sender(), String.valueOf(e.getMessage()));
      }
    }
    // A terminal's Ctrl-C reaches the children a moment before this process hears of it.
    if (stop.await(failures.isEmpty() ? 0 : 100 * Time.MILLISECOND)) {
      return new Round(List.of(), Map.of());
    }
    pings.sort(Comparator.comparingLong(Ping::sentAt));
    return new Round(pings, failures);
  }

  /**
   * Shares a round out among its senders. Each probe's packets are evenly spaced, from a random
   * start.
   */
  List<Batch> plan(List<Integer> probes, long timeout) {
    Map<Integer, Integer> counts = new TreeMap<>();
    probes.forEach(probe -> counts.merge(probe, 1, Integer::sum));
    Map<String, List<Slot>> slots = new LinkedHashMap<>();
    counts.forEach(
        (probe, count) -> {
          List<Slot> own =
              slots.computeIfAbsent(scenario.route(probe).source(), key -> new ArrayList<>());
          double phase = random.nextDouble();
          for (int packet = 0; packet < count; packet++) {
            own.add(new Slot(probe, (packet + phase) / count));
          }
        });
    AgentConfig agent = scenario.agent();
    List<Batch> batches = new ArrayList<>();
    slots.forEach(
        (sender, own) -> {
          List<Integer> order =
              own.stream()
                  .sorted(Comparator.comparingDouble(Slot::place))
                  .map(Slot::probe)
                  .toList();
          List<String> addresses = order.stream().map(scenario::address).toList();
          long gap = (long) Math.ceil((double) agent.interval() * probes.size() / order.size());
          batches.add(
              new Batch(
                  sender,
                  order,
                  addresses,
                  gap,
                  scenario.on(sender, Fping.command(addresses, gap, timeout, agent.bytes()))));
        });
    return batches;
  }
}
