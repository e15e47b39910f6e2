package opal.agent.analysis;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import opal.agent.model.Clocks;
import opal.agent.model.latency.LatencyModel;
import opal.net.route.Route;
import opal.sim.Time;
import opal.trace.Records;

/** Records of probes between nodes named by single letters, stamped by the nodes' own clocks. */
final class ClockedNetwork {
  /** The true time of the first probe: a day in 2027. */
  static final long START = 1_800_000_000L * Time.SECOND;

  static final double JITTER = 0.05;

  /** What a crossing takes beyond its link's latency, in ms. */
  interface Wait {
    double of(String from, String to, double seconds);
  }

  private record Clock(long offset, double drift) {}

  final Records records = new Records();
  final SplittableRandom random;
  private final Map<String, Clock> clocks = new HashMap<>();
  Wait wait;

  ClockedNetwork(long seed) {
    random = new SplittableRandom(seed);
    wait = (_, _, _) -> JITTER * random.nextGaussian();
  }

  /** From 1 to 7 ms, and the same both ways. */
  static double latency(String one, String other) {
    return 1 + (one.charAt(0) + other.charAt(0)) % 7;
  }

  static Route route(String letters) {
    return new Route(List.of(letters.split("")));
  }

  ClockedNetwork clock(String node, double offsetMs, double ppm) {
    clocks.put(node, new Clock(Math.round(offsetMs * Time.MILLISECOND), ppm * 1e-6));
    return this;
  }

  private long reading(String node, long time) {
    Clock clock = clocks.getOrDefault(node, new Clock(0, 0));
    return START + time + clock.offset + Math.round(clock.drift * time);
  }

  /** Sends one probe, and returns its two stamps. */
  long[] send(String letters, double seconds) {
    Route route = route(letters);
    double delay = 0;
    for (int hop = 0; hop < route.hops(); hop++) {
      String from = route.node(hop);
      String to = route.node(hop + 1);
      delay += latency(from, to) + wait.of(from, to, seconds);
    }
    long time = Math.round(seconds * Time.SECOND);
    long sent = reading(route.source(), time);
    long received = reading(route.target(), time + Math.round(delay * Time.MILLISECOND));
    records.arrival(route.toString(), sent, received);
    return new long[] {sent, received};
  }

  /** Sends some probes over the routes in turn, evenly through a range of seconds. */
  ClockedNetwork send(String routes, int probes, double from, double to) {
    String[] each = routes.split(" ");
    for (int i = 0; i < probes; i++) {
      send(each[i % each.length], from + (to - from) * i / probes);
    }
    return this;
  }

  Findings analyse(Clocks known) {
    return new Analyser().model(new LatencyModel()).clocks(known).analyse(records);
  }
}
