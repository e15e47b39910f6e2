package opal.scenario.live.fping;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import opal.net.route.Route;
import opal.scenario.live.LiveListener;
import opal.scenario.live.LiveState;
import opal.scenario.live.StopSignal;
import opal.sim.Time;
import org.jspecify.annotations.Nullable;

/**
 * Knows which senders work, and tries the others again.
 *
 * <p>A sender is often a target too. If its host has died, the probes to it are lost, and its link
 * would be blamed. So while a sender is broken, probes to it are set aside like its own.
 */
final class Senders implements AutoCloseable {
  private static final long FIRST_WAIT = Time.SECOND;
  private static final long LONGEST_WAIT = 60 * Time.SECOND;

  private static final class Sender {
    boolean usable = true;

    /** Whether it has failed since it last finished a round. */
    boolean failing;

    long wait;
    long retryAt;
    long failures;
    @Nullable Subprocess retry;
  }

  private final LiveScenario scenario;

  /** The senders that never have a round to prove themselves in. */
  private final List<String> spare;

  private final Pinger pinger;
  private final StopSignal stop;
  private final LiveListener listener;
  private final Map<String, Sender> senders = new LinkedHashMap<>();

  /** Starts with the senders that failed their checks out of the rounds. */
  Senders(Preflight preflight, PreflightResult checks, LiveListener listener) {
    this.listener = listener;
    scenario = preflight.scenario;
    pinger = preflight.pinger;
    stop = preflight.stop;
    spare = checks.spare();
    Stream.concat(scenario.senders().stream(), spare.stream())
        .forEach(name -> senders.put(name, new Sender()));
    checks.broken().forEach(this::fail);
  }

  /** Whether neither end of a probe is a broken sender. */
  boolean allow(int probe) {
    Route route = scenario.route(probe);
    return isUsable(route.source()) && isUsable(route.target());
  }

  private Sender sender(String name) {
    return requireNonNull(senders.get(name));
  }

  private boolean isUsable(String node) {
    Sender sender = senders.get(node);
    return sender == null || sender.usable;
  }

  /** Takes a sender out of the rounds until it passes a later check. */
  private void fail(String name, String cause) {
    Sender sender = sender(name);
    sender.failures++;
    sender.failing = true;
    postpone(sender);
    listener.senderFailed(name, cause);
  }

  private void postpone(Sender sender) {
    sender.usable = false;
    sender.wait = Math.min(LONGEST_WAIT, Math.max(FIRST_WAIT, 2 * sender.wait));
    sender.retryAt = pinger.now() + sender.wait;
  }

  /** Starts the checks that are due and reads those that have ended, without waiting for any. */
  void retry() {
    senders.forEach((name, sender) -> {
      if (!sender.usable && sender.retry == null && pinger.now() >= sender.retryAt) {
        sender.retry = new Subprocess(scenario.on(name, Fping.VERSION), pinger.grace());
      }
      Optional<Subprocess.Exit> exit = Optional.ofNullable(sender.retry).flatMap(Subprocess::poll);
      if (exit.isPresent()) {
        sender.retry = null;
        sender.usable = Fping.fault(exit.get()).isEmpty();
        if (!sender.usable) {
          postpone(sender);
        } else if (spare.contains(name)) {
          recover(name);
        }
      }
    });
  }

  /** Notes who failed in a round, and returns the pings that say something of the links. */
  List<Ping> usablePings(Pinger.Round round) {
    round.failures().forEach(this::fail);
    Set<String> finished = new LinkedHashSet<>();
    Map<String, Ping> lastTo = new LinkedHashMap<>();
    for (Ping ping : round.pings()) {
      finished.add(scenario.route(ping.probe()).source());
      lastTo.put(scenario.route(ping.probe()).target(), ping);
    }
    // A sender that missed its last ping may have died since it sent, or had nothing to send.
    List<String> quiet =
        senders.keySet().stream()
            .filter(name -> isUsable(name) && lastTo.containsKey(name) && lastTo.get(name).lost())
            .toList();
    Map<String, String> broken = pinger.check(quiet, pinger.grace());
    if (stop.raised()) {
      return List.of();
    }
    broken.forEach(this::fail);
    List<String> unproven =
        quiet.stream().filter(name -> sender(name).failing && !finished.contains(name)).toList();
    finished.stream().filter(this::isUsable).forEach(this::recover);
    return round.pings().stream()
        .filter(ping ->
            allow(ping.probe()) && !unproven.contains(scenario.route(ping.probe()).target()))
        .toList();
  }

  private void recover(String name) {
    Sender sender = sender(name);
    if (sender.failing) {
      sender.failing = false;
      sender.wait = 0;
      listener.senderRecovered(name);
    }
  }

  /** How each sender stands. */
  List<LiveState.Sender> states() {
    return senders.entrySet().stream()
        .map(entry ->
            new LiveState.Sender(
                entry.getKey(), entry.getValue().usable, entry.getValue().failures))
        .toList();
  }

  /** Ends the checks that are still running. */
  @Override
  public void close() {
    senders
        .values()
        .forEach(sender -> Optional.ofNullable(sender.retry).ifPresent(Subprocess::abandon));
  }
}
