package opal.scenario.live.fping;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import opal.net.route.Route;
import opal.scenario.live.StopSignal;
import opal.sim.Time;

/** Holds the scenario's routes against traceroute, on the senders that have it. */
final class RouteCheck {
  /** What a traceroute shows of a route. */
  enum Verdict {
    /** Every node answered from an address that is listed for it. */
    CONFIRMED,
    /** Nothing contradicts it, but some hops were silent or had addresses that are not listed. */
    POSSIBLE,
    /** The packets went another way. */
    DIFFERENT
  }

  /** Routers limit their answers to traceroute, so many routes take long. The rest go unchecked. */
  private static final long PATIENCE = 60 * Time.SECOND;

  private static final String SILENT = "*";
  private static final Pattern HOP =
      Pattern.compile("(?m)^ *\\d{1,3} +(\\*|[\\p{XDigit}.:]{3,}(?:%\\S+)?)(?: |\\r?$)");

  private final LiveScenario scenario;
  private final Pinger pinger;
  private final Map<String, Deque<Integer>> waiting = new LinkedHashMap<>();

  /** The senders that may not trace with ICMP, which takes privileges, and so use UDP. */
  private final Set<String> unprivileged = new HashSet<>();

  private final Map<Route, List<String>> different = new LinkedHashMap<>();
  private final List<String> unable = new ArrayList<>();
  private int confirmed;
  private int possible;

  RouteCheck(LiveScenario scenario, Pinger pinger) {
    this.scenario = scenario;
    this.pinger = pinger;
  }

  /** Traces some probes' routes, one at a time from each sender. */
  PreflightResult.Routes check(List<Integer> probes, StopSignal stop) {
    probes.forEach(probe ->
        waiting
            .computeIfAbsent(scenario.route(probe).source(), key -> new ArrayDeque<>())
            .add(probe));
    long deadline = pinger.now() + PATIENCE;
    while (!waiting.isEmpty() && pinger.now() < deadline && !stop.raised()) {
      List<Integer> wave = waiting.values().stream().map(Deque::element).toList();
      long gap = wave.size() * scenario.agent().interval();
      int most =
          wave.stream().mapToInt(probe -> mostHops(scenario.route(probe))).max().orElseThrow();
      List<Subprocess.Exit> exits =
          pinger.run(
              wave.stream()
                  .map(probe ->
                      command(
                          scenario,
                          probe,
                          gap,
                          !unprivileged.contains(scenario.route(probe).source())))
                  .toList(),
              wave.size(),
              most * (gap + Time.SECOND));
      for (int i = 0; i < exits.size(); i++) {
        take(scenario.route(wave.get(i)), exits.get(i));
      }
      waiting.values().removeIf(Deque::isEmpty);
    }
    return new PreflightResult.Routes(
        confirmed,
        possible,
        different,
        scenario.probes().size() - confirmed - possible - different.size(),
        unable);
  }

  /** The command that traces a probe's route, with one packet at a time, some nanoseconds apart. */
  static List<String> command(LiveScenario scenario, int probe, long gap, boolean icmp) {
    Route route = scenario.route(probe);
    // traceroute reads a pause of up to 10 as seconds, and a larger one as milliseconds.
    BigDecimal pause = BigDecimal.valueOf(gap, gap > 10 * Time.SECOND ? 6 : 9);
    List<String> words =
        new ArrayList<>(icmp ? List.of("traceroute", "-I") : List.of("traceroute"));
    words.addAll(
        List.of(
            "-n",
            "-q",
            "1",
            "-N",
            "1",
            "-w",
            "1",
            "-z",
            pause.stripTrailingZeros().toPlainString()));
    words.addAll(List.of("-m", Integer.toString(mostHops(route)), scenario.address(probe)));
    return scenario.on(route.source(), words);
  }

  private static int mostHops(Route route) {
    return Math.min(255, route.hops() + 2);
  }

  private void take(Route route, Subprocess.Exit exit) {
    Deque<Integer> own = requireNonNull(waiting.get(route.source()));
    List<String> hops = HOP.matcher(exit.output()).results().map(hop -> hop.group(1)).toList();
    if (exit.status() != 0 || hops.isEmpty()) {
      if (!unprivileged.add(route.source())) {
        unable.add(route.source());
        own.clear();
      }
      return;
    }
    own.remove();
    AddressBook nodes = scenario.nodes();
    switch (compare(route, hops, nodes)) {
      case CONFIRMED -> confirmed++;
      case POSSIBLE -> possible++;
      case DIFFERENT ->
          different.put(route, hops.stream().map(hop -> nodes.owner(hop).orElse(hop)).toList());
    }
  }

  /**
   * Aligns the hops that answered with a route. A silent hop, or an address that is not listed, may
   * be any node. A node without an address may be a switch, which no traceroute shows.
   */
  static Verdict compare(Route route, List<String> hops, AddressBook nodes) {
    List<String> expected = route.nodes().subList(1, route.nodes().size());
    if (hops.stream().map(hop -> nodes.owner(hop).orElse("")).toList().equals(expected)) {
      return Verdict.CONFIRMED;
    }
    int last = expected.size() - 1;
    // Bit n is set if the hops so far can stand for the first n nodes.
    var matched = new BitSet();
    matched.set(0);
    for (int place = 0; place < hops.size(); place++) {
      Optional<String> owner = nodes.owner(hops.get(place));
      boolean silent = hops.get(place).equals(SILENT);
      var next = new BitSet();
      for (int node = 0; node <= last; node++) {
        if (!matched.get(node)) {
          continue;
        }
        if (!nodes.has(expected.get(node)) && node < last) {
          matched.set(node + 1);
        }
        if (owner.isEmpty() || owner.get().equals(expected.get(node))) {
          next.set(node + 1);
        }
        // If the packet that should have reached the target was lost, a later one does.
        if (node == last && silent) {
          next.set(node);
        }
      }
      matched = next;
    }
    return matched.get(expected.size()) ? Verdict.POSSIBLE : Verdict.DIFFERENT;
  }
}
