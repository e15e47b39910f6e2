package opal.trace.log.hop;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * Finds the hops at which each probe of a traceroute takes its own equal-cost path. A trace's few
 * probes may all show one router there, yet its later probes may have passed any of them.
 */
final class Forks {
  /** Fewer rows with several routers, or a smaller share of all, may each be a route change. */
  private static final int FEWEST = 3;

  private static final double LEAST_SHARE = 0.1;

  private record Place(List<Object> series, int index) {}

  private final Map<List<Object>, Long> traces = new HashMap<>();
  private final Map<Place, Long> mixed = new HashMap<>();
  private final Map<Place, Set<Set<String>>> together = new HashMap<>();
  private final Map<List<Object>, SortedSet<String>> alternatives = new HashMap<>();

  private Forks() {}

  /** Gives each such hop all of its routers. Takes the route of each sample, in order of time. */
  static void widen(List<HopRoute> inOrder) {
    var forks = new Forks();
    List<HopRoute> traced =
        inOrder.stream().filter(route -> route.probing.method() == Probing.Method.TRACE).toList();
    Map<List<Object>, HopRoute> latest = new HashMap<>();
    for (HopRoute route : traced) {
      HopRoute before = latest.put(List.of(route.series(), route.probing.flow()), route);
      // With one probe to a hop, only the trace before can show another router.
      boolean single =
          HopRoute.width(route.total) == route.total.reports() && route.probing.flow().isEmpty();
      forks.add(
          route, single && before != null && routers(before) == routers(route) ? before : route);
    }
    forks.mixed.forEach((place, count) -> {
      if (count >= Math.max(FEWEST, LEAST_SHARE * forks.traces.getOrDefault(place.series, 0L))) {
        forks.together.getOrDefault(place, Set.of()).forEach(row -> forks.join(place.series, row));
      }
    });
    traced.stream().distinct().forEach(forks::widen);
  }

  private static int routers(HopRoute route) {
    return route.hops.size() - (route.arrived() ? 1 : 0);
  }

  private void add(HopRoute route, HopRoute other) {
    List<Object> series = route.series();
    traces.merge(series, 1L, Long::sum);
    for (int i = 0; i < routers(route); i++) {
      Set<String> row = new HashSet<>(route.hops.get(i));
      row.addAll(other.hops.get(i));
      if (row.size() > 1) {
        mixed.merge(new Place(series, i), 1L, Long::sum);
        together.computeIfAbsent(new Place(series, i), _ -> new HashSet<>()).add(row);
      }
    }
  }

  private SortedSet<String> withAlternatives(List<Object> series, Iterable<String> nodes) {
    SortedSet<String> all = new TreeSet<>();
    for (String node : nodes) {
      all.add(node);
      all.addAll(alternatives.getOrDefault(List.of(series, node), new TreeSet<>()));
    }
    return all;
  }

  private void join(List<Object> series, Set<String> row) {
    SortedSet<String> all = withAlternatives(series, row);
    all.forEach(node -> alternatives.put(List.of(series, node), all));
  }

  private void widen(HopRoute route) {
    for (int i = 0; i < routers(route) && !alternatives.isEmpty(); i++) {
      route.hops.set(i, List.copyOf(withAlternatives(route.series(), route.hops.get(i))));
    }
  }
}
