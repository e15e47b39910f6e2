package opal.agent.analysis;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.trace.PacketKind;

/** Compares the kinds of packets that took the same routes, by the Mantel-Haenszel test. */
final class PacketKinds {
  /** Losses come in bursts, so a difference must be both clear and large. */
  private static final double SIGNIFICANT = 4;

  private static final double RATIO = 2;

  /** The standard errors by which a single route shows the difference. */
  private static final double SHOWS = 2;

  /** Only the first kinds are compared, which bounds the work on a sweep of sizes. */
  private static final int MOST_KINDS = 100;

  /** Some packets. */
  static final class Totals {
    double sent;
    double lost;

    void add(double moreSent, double moreLost) {
      sent += moreSent;
      lost += moreLost;
    }

    double loss() {
      return lost / sent;
    }
  }

  private final Map<PacketKind, Map<Route, KindHistory>> byKind = new LinkedHashMap<>();

  KindHistory history(Probe probe, PacketKind kind) {
    return byKind
        .computeIfAbsent(kind, _ -> new LinkedHashMap<>())
        .computeIfAbsent(probe.routes().getFirst(), _ -> new KindHistory());
  }

  /**
   * The differences, one for each kind that fares worse than another, at the same times or at any.
   */
  List<KindDifference> differences(boolean sameTimes) {
    List<PacketKind> kinds = byKind.keySet().stream().limit(MOST_KINDS).toList();
    List<KindDifference> found = new ArrayList<>();
    for (PacketKind worse : kinds) {
      kinds.stream()
          .filter(other ->
              worse.hasOtherProtocol(other)
                  || worse.isMuchLarger(other)
                  || other.isMuchLarger(worse))
          .flatMap(better -> compare(worse, better, sameTimes).stream())
          .findFirst()
          .ifPresent(found::add);
    }
    return found;
  }

  private List<KindDifference> compare(PacketKind worse, PacketKind better, boolean sameTimes) {
    Map<Route, KindHistory> own = byKind.getOrDefault(worse, Map.of());
    Map<Route, KindHistory> others = byKind.getOrDefault(better, Map.of());
    var bad = new Totals();
    var good = new Totals();
    Set<List<String>> links = new LinkedHashSet<>();
    double excess = 0;
    double variance = 0;
    for (Map.Entry<Route, KindHistory> route : own.entrySet()) {
      KindHistory first = route.getValue();
      KindHistory second = others.get(route.getKey());
      if (second == null) {
        continue;
      }
      // The kind that would be left out must not take with it loss that only it can show.
      if (sameTimes
          && (worse.isMuchLarger(better)
              ? second.losesWithout(first)
              : first.losesWithout(second))) {
        return List.of();
      }
      Totals one = sameTimes ? first.during(second) : first.all;
      Totals other = sameTimes ? second.during(first) : second.all;
      if (one.sent > 0 && other.sent > 0) {
        double sent = one.sent + other.sent;
        double loss = (one.lost + other.lost) / sent;
        double more = one.lost - one.sent * loss;
        double spread = one.sent * other.sent * loss * (1 - loss) / (sent - 1);
        excess += more;
        variance += spread;
        if (more > SHOWS * Math.sqrt(spread)) {
          bad.add(one.sent, one.lost);
          good.add(other.sent, other.lost);
          links.addAll(links(route.getKey()));
        }
      }
    }
    if (!(excess > SIGNIFICANT * Math.sqrt(variance) && bad.loss() > RATIO * good.loss())) {
      return List.of();
    }
    // The links of a route on which the worse kind lost far less are clear.
    Set<List<String>> clear = new HashSet<>();
    own.forEach((route, history) -> {
      if (history.all.lost + SIGNIFICANT < history.all.sent * bad.loss() / SIGNIFICANT) {
        clear.addAll(links(route));
      }
    });
    if (!clear.containsAll(links)) {
      links.removeAll(clear);
    }
    return List.of(new KindDifference(worse, bad.loss(), better, good.loss(), List.copyOf(links)));
  }

  /** Whether a probe is of a kind that the estimates of some of its links must not rest on. */
  static boolean excludes(KindDifference difference, Probe probe, PacketKind kind) {
    boolean other =
        difference.estimated().equals(difference.worse())
            ? difference.worse().isMuchLarger(kind)
            : kind.equals(difference.worse());
    return other
        && links(probe.routes().getFirst()).stream().anyMatch(difference.links()::contains);
  }

  /** A route's links, each with its ends in alphabetical order. */
  private static List<List<String>> links(Route route) {
    return IntStream.range(0, route.hops())
        .mapToObj(hop -> Stream.of(route.node(hop), route.node(hop + 1)).sorted().toList())
        .toList();
  }
}
