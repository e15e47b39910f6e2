package opal.scenario.live.fping;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import opal.net.route.Route;
import opal.scenario.live.StopSignal;
import opal.sim.Time;

/**
 * Checks the senders, the targets and the routes before a live run. Its packets keep to the
 * interval, and are not evidence.
 */
public final class Preflight {
  /**
   * The timeout if the scenario gives none, unless replies are slow. It is also fping's own
   * default.
   */
  private static final long LEAST_TIMEOUT = 500 * Time.MILLISECOND;

  /**
   * The timeout is at least this many times the slowest reply, as a late one would count as lost.
   */
  public static final int TIMEOUT_FACTOR = 4;

  /** A first login may be slow. */
  private static final long LOGIN = 20 * Time.SECOND;

  /**
   * How many packets each attempt sends to a target that has not answered yet. A route with 50%
   * loss drops all 20 only once in a million.
   */
  private static final List<Integer> TRIES = List.of(2, 18);

  /**
   * The commands of a run, each as its words.
   *
   * @param checks what each sender runs first
   * @param traces the traceroute of each probe
   * @param round a round in which each probe is sent once
   */
  public record Commands(
      List<List<String>> checks, List<List<String>> traces, List<List<String>> round) {}

  final LiveScenario scenario;
  final Pinger pinger;
  final StopSignal stop;
  private final Map<String, String> broken = new LinkedHashMap<>();
  private final Set<Integer> answered = new TreeSet<>();
  private long slowest;

  /** Prepares the checks of a run that a signal can end. */
  public Preflight(LiveScenario scenario, StopSignal stop) {
    this.scenario = scenario;
    this.stop = stop;
    pinger = new Pinger(scenario, stop);
  }

  /** The commands that a run would give. None is run. */
  public static Commands commands(LiveScenario scenario) {
    List<Integer> probes = IntStream.range(0, scenario.probes().size()).boxed().toList();
    long gap = scenario.senders().size() * scenario.agent().interval();
    return new Commands(
        scenario.versions(scenario.hosts()),
        probes.stream().map(probe -> RouteCheck.command(scenario, probe, gap, true)).toList(),
        new Pinger(scenario, new StopSignal())
            .plan(probes, scenario.agent().timeout().orElse(LEAST_TIMEOUT)).stream()
                .map(Pinger.Batch::command)
                .toList());
  }

  /**
   * Runs the checks. Unless the run is to start in any case, the first kind that fails ends them.
   */
  public PreflightResult run(boolean keepGoing) {
    long start = pinger.now();
    broken.putAll(pinger.check(scenario.hosts(), LOGIN));
    List<String> spare =
        scenario.spare().stream().filter(host -> !broken.containsKey(host)).toList();
    broken.keySet().removeAll(scenario.spare());
    pinger.allowFor(Math.min(pinger.now() - start, LOGIN / 4));
    List<Route> silent = List.of();
    if (broken.isEmpty() || keepGoing) {
      TRIES.forEach(this::ping);
      silent = unanswered().stream().map(scenario::route).toList();
    }
    List<Route> unsendable = pinger.unsendable().stream().map(scenario::route).toList();
    boolean starts = keepGoing || (broken.isEmpty() && silent.isEmpty() && unsendable.isEmpty());
    PreflightResult.Routes routes =
        new RouteCheck(scenario, pinger).check(starts ? List.copyOf(answered) : List.of(), stop);
    long milliseconds = TIMEOUT_FACTOR * slowest / Time.MILLISECOND + 1;
    long timeout =
        scenario.agent().timeout().orElse(Math.max(LEAST_TIMEOUT, milliseconds * Time.MILLISECOND));
    return new PreflightResult(broken, spare, silent, unsendable, slowest, timeout, routes);
  }

  private List<Integer> unanswered() {
    Set<Integer> unsendable = pinger.unsendable();
    return IntStream.range(0, scenario.probes().size())
        .filter(probe -> !unsendable.contains(probe))
        .filter(this::awaitsReply)
        .boxed()
        .toList();
  }

  /** Whether a probe's target has yet to answer, and its sender works. */
  private boolean awaitsReply(int probe) {
    return !answered.contains(probe) && !broken.containsKey(scenario.route(probe).source());
  }

  private void ping(int tries) {
    List<Integer> packets =
        Collections.nCopies(tries, unanswered()).stream().flatMap(List::stream).toList();
    int most = scenario.limits().probesPerRound(scenario.agent());
    long timeout = Math.max(2 * LEAST_TIMEOUT, scenario.agent().timeout().orElse(0L));
    for (int from = 0; from < packets.size() && !stop.raised(); from += most) {
      List<Integer> open =
          packets.subList(from, Math.min(packets.size(), from + most)).stream()
              .filter(this::awaitsReply)
              .toList();
      Pinger.Round round = pinger.send(open, timeout);
      broken.putAll(round.failures());
      for (Ping ping : round.pings()) {
        if (!ping.lost()) {
          answered.add(ping.probe());
          slowest = Math.max(slowest, ping.roundTrip());
        }
      }
    }
  }
}
