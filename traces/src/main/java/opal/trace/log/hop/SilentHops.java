package opal.trace.log.hop;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Names the hops that were silent in one report, from the reports in which they answered. Otherwise
 * a hop's losses would count only when it also answered.
 */
final class SilentHops {
  /** Longer runs of silent hops are left as they are, which bounds the work. */
  private static final int LONGEST = 4;

  /** A place so far beyond some nodes, and so far before others. */
  private record Gap(List<String> from, int after, int before, List<String> to) {}

  private SilentHops() {}

  /** Completes the routes. */
  static void name(Collection<HopRoute> routes) {
    Map<List<Object>, List<HopRoute>> arrivals = new HashMap<>();
    for (HopRoute route : routes) {
      if (route.arrived() && route.probing.method() != Probing.Method.REPORT) {
        List<Object> key = List.of(route.series(), route.last(), lastRouter(route));
        arrivals.computeIfAbsent(key, _ -> new ArrayList<>()).add(route);
      }
    }
    arrivals.values().forEach(SilentHops::shortenOvershoots);
    Map<Gap, Set<List<String>>> seen = new HashMap<>();
    routes.forEach(route -> gaps(route).values().forEach(gap -> seen.put(gap, new HashSet<>())));
    routes.forEach(route -> offer(route, seen));
    for (HopRoute route : routes) {
      gaps(route)
          .forEach((index, gap) -> {
            Set<List<String>> hops = seen.getOrDefault(gap, Set.of());
            if (hops.size() == 1 && !route.hops.contains(hops.iterator().next())) {
              route.hops.set(index, hops.iterator().next());
            }
          });
    }
  }

  private static List<String> hop(HopRoute route, int index) {
    return index < 0 ? List.of(route.probing.sender()) : route.hops.get(index);
  }

  private static int answeredBefore(HopRoute route, int index) {
    int before = index - 1;
    while (hop(route, before).isEmpty()) {
      before--;
    }
    return before;
  }

  private static List<Object> lastRouter(HopRoute route) {
    int index = answeredBefore(route, route.hops.size() - 1);
    return List.of(index, hop(route, index));
  }

  private static Map<Integer, Gap> gaps(HopRoute route) {
    Map<Integer, Gap> gaps = new HashMap<>();
    for (int to = 0; to < route.hops.size(); to++) {
      int from = hop(route, to).isEmpty() ? to : answeredBefore(route, to);
      for (int i = from + 1; i < to; i++) {
        gaps.put(i, new Gap(hop(route, from), i - from, to - i, hop(route, to)));
      }
    }
    return gaps;
  }

  private static void offer(HopRoute route, Map<Gap, Set<List<String>>> seen) {
    for (int from = -1; from < route.hops.size() && !seen.isEmpty(); from++) {
      // A report may begin at any time to live.
      int end = from < 0 ? route.hops.size() : Math.min(route.hops.size(), from + LONGEST + 2);
      for (int to = from + 2; to < end; to++) {
        for (int i = from + 1; i < to; i++) {
          var hops = seen.get(new Gap(hop(route, from), i - from, to - i, hop(route, to)));
          if (hops != null && !hop(route, i).isEmpty()) {
            hops.add(hop(route, i));
          }
        }
      }
    }
  }

  /**
   * A traceroute that loses a whole row of probes to the target goes on, and finds it further away.
   * The silent row is the target's if its single losses explain that many such rows, and otherwise
   * a router's on a longer route. Takes routes that agree in the last router that answered.
   */
  private static void shortenOvershoots(List<HopRoute> routes) {
    int length = routes.stream().mapToInt(route -> route.hops.size()).min().orElseThrow();
    Tally direct = Tally.NONE;
    long traces = 0;
    long longer = 0;
    for (HopRoute route : routes) {
      if (route.hops.size() == length) {
        direct = direct.plus(route.total.tallies().get(length - 1));
        traces += route.total.reports();
      } else {
        longer += route.total.reports();
      }
    }
    double width = (double) direct.sent() / (double) traces;
    double expected = (double) (traces + longer) * StrictMath.pow(direct.loss(), width);
    if (width <= 1 || (expected > 0 && (double) longer <= 1 + expected + 3 * Math.sqrt(expected))) {
      for (HopRoute route : routes) {
        route.hops.subList(length - 1, route.hops.size() - 1).clear();
        route.names.subList(length - 1, route.names.size() - 1).clear();
      }
    }
  }
}
