package opal.trace.log.hop;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import opal.trace.Assumption;
import opal.trace.log.scan.LogRecorder;

/**
 * Finds the way that each hop's replies take. Routers forward by destination, so a trace to the
 * sender that passes a hop shows it. Without one, replies are taken to return the way they came.
 */
final class WaysBack {
  private WaysBack() {}

  /** Gives the prefixes their ways back, and tells of the links for which none was seen. */
  static void find(Collection<HopRoute> routes, Collection<Prefix> prefixes, LogRecorder log) {
    Set<String> senders =
        routes.stream().map(route -> route.probing.sender()).collect(Collectors.toSet());
    Map<List<String>, Set<List<String>>> ways = new HashMap<>();
    for (HopRoute route : routes) {
      if (route.arrived() && senders.contains(route.target) && !route.stops.isEmpty()) {
        Prefix.Key whole = route.stops.getLast().prefix().key;
        add(whole.out(), ways);
        add(whole.other(), ways);
      }
    }
    Set<Prefix> unseen = new HashSet<>(prefixes);
    Set<Set<String>> seen = new HashSet<>();
    Set<List<String>> assumed = new LinkedHashSet<>();
    for (Prefix prefix : prefixes) {
      List<String> out = prefix.key.out();
      Set<List<String>> known = ways.getOrDefault(List.of(prefix.end(), out.getFirst()), Set.of());
      boolean traced = known.size() == 1 && !prefix.forked;
      if (traced) {
        prefix.back = known.iterator().next();
        unseen.remove(prefix);
      }
      for (List<String> way : List.of(out, prefix.back)) {
        for (int i = 1; i < way.size(); i++) {
          if (traced || out.size() == 2) {
            seen.add(Set.of(way.get(i - 1), way.get(i)));
          } else {
            assumed.add(way.subList(i - 1, i + 1));
          }
        }
      }
    }
    for (HopRoute route : routes) {
      List<Prefix> hops = route.stops.stream().map(HopRoute.Stop::prefix).toList();
      if (hops.stream().anyMatch(hop -> !unseen.contains(hop) && !hop.returnsAsItCame())) {
        hops.stream().filter(unseen::contains).forEach(hop -> hop.astray = true);
      }
    }
    assumed.stream()
        .filter(link -> !seen.contains(Set.copyOf(link)))
        .forEach(link -> log.assume(link, Assumption.SAME_WAY_BACK));
  }

  private static void add(List<String> nodes, Map<List<String>, Set<List<String>>> ways) {
    for (int i = 0; i + 1 < nodes.size(); i++) {
      ways.computeIfAbsent(List.of(nodes.get(i), nodes.getLast()), _ -> new HashSet<>())
          .add(nodes.subList(i, nodes.size()));
    }
  }
}
