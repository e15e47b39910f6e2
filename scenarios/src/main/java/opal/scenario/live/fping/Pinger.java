package opal.scenario.live.fping;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import opal.scenario.config.AgentConfig;
import opal.scenario.live.StopSignal;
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

  /** The timeout of a packet that only shows whether it can be sent. */
  private static final long TRIAL = 50 * Time.MILLISECOND;

  private final Set<Integer> unsendable = new TreeSet<>();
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

  /** Checks fping on some hosts side by side, and returns those that fail, each with the cause. */
  Map<String, String> check(List<String> hosts, long limit) {
    List<Subprocess.Exit> exits = Subprocess.runAll(scenario.versions(hosts), limit, stop);
    Map<String, String> causes = new LinkedHashMap<>();
    for (int i = 0; i < hosts.size(); i++) {
      String host = hosts.get(i);
      Fping.fault(exits.get(i)).ifPresent(cause -> causes.put(host, cause));
    }
    return causes;
  }

  /** Waits until the interval allows another packet. */
  void awaitTurn() {
    stop.await(nextRound - now());
  }

  /** Runs commands that together send some packets, and keeps the next ones to the interval. */
  List<Subprocess.Exit> run(List<List<String>> commands, long packets, long duration) {
    awaitTurn();
    long interval = scenario.agent().interval();
    long start = now();
    List<Subprocess.Exit> exits =
        Subprocess.runAll(stop.raised() ? List.of() : commands, duration + grace, stop);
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
    List<Subprocess.Exit> exits =
        run(batches.stream().map(Batch::command).toList(), probes.size(), duration);
    List<Ping> pings = new ArrayList<>();
    Map<String, String> failures = new LinkedHashMap<>();
    Map<Batch, Fping.Unsent> refused = new LinkedHashMap<>();
    for (int i = 0; i < exits.size(); i++) {
      Batch batch = batches.get(i);
      try {
        pings.addAll(pings(batch, start, Fping.read(exits.get(i), batch.addresses()), Set.of()));
      } catch (Fping.Unsent e) {
        refused.put(batch, e);
      } catch (Fping.Failure e) {
        failures.put(batch.sender(), String.valueOf(e.getMessage()));
      }
    }
    // Senders that sent something come first, as they show which targets cannot be sent to.
    for (boolean sentNothing : List.of(false, true)) {
      refused.forEach((batch, unsent) -> {
        if (sentNothing == (unsent.packets == unsent.times.length)) {
          Set<Integer> causes = sentNothing ? knownCauses(batch) : findCauses(batch, unsent);
          if (causes.isEmpty()) {
            failures.put(batch.sender(), String.valueOf(unsent.getMessage()));
          } else {
            unsendable.addAll(causes);
            pings.addAll(pings(batch, start, unsent.times, causes));
          }
        }
      });
    }
    pings.forEach(ping -> unsendable.remove(ping.probe()));
    // A terminal's Ctrl-C reaches the children a moment before this process hears of it.
    if (stop.await(failures.isEmpty() ? 0 : 100 * Time.MILLISECOND)) {
      return new Round(List.of(), Map.of());
    }
    pings.sort(Comparator.comparingLong(Ping::sentAt));
    return new Round(pings, failures);
  }

  /**
   * The probes whose packets a working sender refuses, as it does without a route to the target.
   */
  Set<Integer> unsendable() {
    return new TreeSet<>(unsendable);
  }

  private static List<Ping> pings(Batch batch, long start, long[] times, Set<Integer> unsent) {
    return IntStream.range(0, times.length)
        .filter(packet -> !unsent.contains(batch.probes().get(packet)))
        .mapToObj(packet ->
            new Ping(batch.probes().get(packet), start + packet * batch.gap(), times[packet]))
        .toList();
  }

  /**
   * The probes that explain why a batch sent nothing: all of them if every target is already known
   * to be unsendable. Otherwise none do, and the sender itself is at fault.
   */
  private Set<Integer> knownCauses(Batch batch) {
    Set<String> known = unsendable.stream().map(scenario::address).collect(Collectors.toSet());
    return known.containsAll(batch.addresses()) ? Set.copyOf(batch.probes()) : Set.of();
  }

  /**
   * The probes that account for all of a batch's unsent packets, or none. fping does not say which
   * those are, so each probe that got no reply is tried alone, unless it is known already.
   */
  private Set<Integer> findCauses(Batch batch, Fping.Unsent unsent) {
    Set<Integer> causes = new TreeSet<>(batch.probes());
    for (int packet = 0; packet < unsent.times.length; packet++) {
      if (unsent.times[packet] != Fping.LOST) {
        causes.remove(batch.probes().get(packet));
      }
    }
    Predicate<Set<Integer>> explain =
        probes -> batch.probes().stream().filter(probes::contains).count() == unsent.packets;
    Set<Integer> known = causes.stream().filter(unsendable::contains).collect(Collectors.toSet());
    if (explain.test(known)) {
      return known;
    }
    causes.removeIf(probe -> !isRefused(batch.sender(), scenario.address(probe)));
    return explain.test(causes) ? causes : Set.of();
  }

  private boolean isRefused(String sender, String address) {
    List<String> command =
        Fping.command(
            List.of(address), scenario.agent().interval(), TRIAL, scenario.agent().bytes());
    try {
      for (Subprocess.Exit exit : run(List.of(scenario.on(sender, command)), 1, TRIAL)) {
        Fping.read(exit, List.of(address));
      }
      return false;
    } catch (Fping.Failure e) {
      return e instanceof Fping.Unsent;
    }
  }

  /**
   * Shares a round out among its senders. Each probe's packets are evenly spaced, from a random
   * start.
   */
  List<Batch> plan(List<Integer> probes, long timeout) {
    Map<Integer, Integer> counts = new TreeMap<>();
    probes.forEach(probe -> counts.merge(probe, 1, Integer::sum));
    Map<String, List<Slot>> slots = new LinkedHashMap<>();
    counts.forEach((probe, count) -> {
      List<Slot> own =
          slots.computeIfAbsent(scenario.route(probe).source(), key -> new ArrayList<>());
      double phase = random.nextDouble();
      for (int packet = 0; packet < count; packet++) {
        own.add(new Slot(probe, (packet + phase) / count));
      }
    });
    AgentConfig agent = scenario.agent();
    List<Batch> batches = new ArrayList<>();
    slots.forEach((sender, own) -> {
      List<Integer> order =
          own.stream().sorted(Comparator.comparingDouble(Slot::place)).map(Slot::probe).toList();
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
