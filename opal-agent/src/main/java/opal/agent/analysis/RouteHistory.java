package opal.agent.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongToDoubleFunction;
import opal.trace.TracedRoute;
import org.jspecify.annotations.Nullable;

/**
 * Finds route changes. Flows may take different equal-cost paths, so only a change within one flow
 * counts. Where a flow keeps switching, the tool's runs are taken to be different flows.
 */
final class RouteHistory {
  /** A route may change and change back, and still be steady. */
  private static final int MOST_STEADY_SWITCHES = 2;

  private static final double MOST_STEADY_SHARE = 0.25;

  /** The neighbours that some routes gave each router. A silent hop contradicts none. */
  private static final class Neighbours {
    private final Map<String, Set<String>> next = new HashMap<>();
    private final Map<String, Set<String>> previous = new HashMap<>();
    private List<String> latest = List.of();
    private boolean arrived;
    private long reports;
    private long switches;

    boolean contradict(TracedRoute route) {
      return route.links().stream()
          .anyMatch(link ->
              lacks(next.get(link.getFirst()), link.getLast())
                  || lacks(previous.get(link.getLast()), link.getFirst()));
    }

    private static boolean lacks(@Nullable Set<String> known, String node) {
      return known != null && !known.contains(node);
    }

    void add(TracedRoute route) {
      for (List<String> link : route.links()) {
        next.computeIfAbsent(link.getFirst(), _ -> new HashSet<>()).add(link.getLast());
        previous.computeIfAbsent(link.getLast(), _ -> new HashSet<>()).add(link.getFirst());
      }
      latest = route.nodes();
      arrived |= route.outcome() == TracedRoute.Outcome.ARRIVED;
      reports += route.reports();
    }

    boolean steady() {
      return switches <= Math.max(MOST_STEADY_SWITCHES, MOST_STEADY_SHARE * (double) reports);
    }
  }

  private record Event(TracedRoute route, boolean fresh, List<String> before, Neighbours flow) {}

  private final Map<List<Object>, Neighbours> pairs = new HashMap<>();
  private final Map<List<Object>, Neighbours> flows = new HashMap<>();
  private final List<Event> events = new ArrayList<>();

  /** Takes the next route in order of time. */
  void add(TracedRoute route) {
    if (route.target().isEmpty() || route.nodes().size() < 2) {
      return;
    }
    List<Object> ends = List.of(route.nodes().getFirst(), route.target());
    Neighbours pair = pairs.computeIfAbsent(ends, _ -> new Neighbours());
    Neighbours flow =
        flows.computeIfAbsent(List.of(ends, route.kind(), route.flow()), _ -> new Neighbours());
    boolean fresh =
        pair.reports == 0
            || pair.contradict(route)
            || (!pair.arrived && route.outcome() == TracedRoute.Outcome.ARRIVED);
    boolean switched = flow.contradict(route);
    if (fresh || switched) {
      events.add(new Event(route, fresh, switched ? flow.latest : List.of(), flow));
    }
    if (switched) {
      flow.switches++;
      flow.next.clear();
      flow.previous.clear();
    }
    pair.add(route);
    flow.add(route);
  }

  /** Whether any report arrived between two nodes. */
  boolean arrived(String source, String target) {
    Neighbours pair = pairs.get(List.of(source, target));
    return pair != null && pair.arrived;
  }

  List<Tracing.Sighting> sightings(LongToDoubleFunction seconds) {
    return events.stream()
        .filter(event -> event.fresh || event.flow.steady())
        .map(event ->
            new Tracing.Sighting(
                seconds.applyAsDouble(event.route.time()),
                event.route.target(),
                event.route.nodes(),
                event.flow.steady() ? event.before : List.of()))
        .toList();
  }
}
