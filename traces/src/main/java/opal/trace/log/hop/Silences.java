package opal.trace.log.hop;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import opal.trace.Delivery;
import opal.trace.PacketKind;
import opal.trace.TracedRoute.Outcome;
import opal.trace.log.scan.LogRecorder;

/**
 * Explains the reports that end in silence. Only a flow that arrives at other times shows loss, and
 * its probes then count as lost on the rest of its route. Any other may have met a filter.
 */
final class Silences {
  /** Only the commonest routes between two ends are consulted, which bounds the work. */
  private static final int CONSULTED = 1000;

  /** Fewer probes in a row may be lost by chance, on a link that still works. */
  private static final int OUTAGE = 5;

  private final List<Sample> samples;
  private final Map<List<Object>, List<HopRoute>> arrivals = new HashMap<>();

  /** For each log that names no targets, when each node answered as one. */
  private final Map<List<Object>, Sightings> sightings = new HashMap<>();

  /** Some reports' positions among all in order of time, and their times. */
  private record Sightings(List<Integer> positions, Set<Long> times) {}

  private Silences(List<Sample> samples) {
    this.samples = samples;
  }

  /** Gives each route its target and its final outcome. Takes the samples in order of time. */
  static void explain(Collection<HopRoute> routes, List<Sample> samples, LogRecorder log) {
    var silences = new Silences(samples);
    Map<List<Object>, List<HopRoute>> unnamed = new LinkedHashMap<>();
    routes.stream()
        .filter(HopRoute::arrived)
        .sorted(Comparator.comparingLong(route -> -route.total.reports()))
        .forEach(route ->
            silences.arrivals.computeIfAbsent(route.ends(), _ -> new ArrayList<>()).add(route));
    for (HopRoute route : routes) {
      List<HopRoute> known = silences.known(route);
      List<String> target = route.probing.target().aliases();
      if (route.arrived()) {
        route.target = route.last();
      } else if (!target.isEmpty()) {
        route.target = known.isEmpty() ? log.node(target) : known.getFirst().last();
      }
      if (route.outcome == Outcome.UNANSWERED && target.isEmpty()) {
        unnamed
            .computeIfAbsent(List.of(route.ends(), route.last()), _ -> new ArrayList<>())
            .add(route);
      } else if (route.outcome == Outcome.UNANSWERED) {
        explainNamed(route, known);
      }
    }
    unnamed.values().forEach(silences::explainUnnamed);
  }

  private List<HopRoute> known(HopRoute route) {
    List<HopRoute> known = arrivals.getOrDefault(route.ends(), List.of());
    return known.subList(0, Math.min(CONSULTED, known.size()));
  }

  private static void explainNamed(HopRoute route, List<HopRoute> known) {
    PacketKind kind = route.probing.kind();
    List<HopRoute> alike =
        known.stream()
            .filter(other -> !kind.hasOtherProtocol(other.probing.kind()))
            .filter(other -> !kind.isMuchLarger(other.probing.kind()))
            .toList();
    List<HopRoute> same =
        alike.stream().filter(other -> other.probing.flow().equals(route.probing.flow())).toList();
    if (!same.isEmpty()) {
      lose(route, same.stream().filter(other -> continues(other, route)).limit(1).toList());
    } else if (!alike.isEmpty()) {
      route.outcome = Outcome.FLOW_FILTERED;
    } else if (known.stream().anyMatch(other -> !kind.hasOtherProtocol(other.probing.kind()))) {
      route.outcome = Outcome.TOO_LARGE;
    } else if (!known.isEmpty()) {
      route.outcome = Outcome.PROTOCOL_FILTERED;
    }
  }

  private static boolean hasOtherProtocol(HopRoute route, HopRoute other) {
    return route.probing.kind().hasOtherProtocol(other.probing.kind());
  }

  private static boolean continues(HopRoute other, HopRoute route) {
    return other.hops.size() > route.names.size() && other.agrees(route, route.names.size());
  }

  /** Takes reports that name no target, and that fall silent after the same node. */
  private void explainUnnamed(List<HopRoute> routes) {
    Sightings silent = sightings(routes);
    Map<String, Boolean> mayBeTarget = new HashMap<>();
    for (HopRoute route : routes) {
      Map<String, HopRoute> byTarget = new LinkedHashMap<>();
      for (HopRoute other : known(route)) {
        if (continues(other, route)
            && !hasOtherProtocol(route, other)
            && (route.names.isEmpty()
                || mayBeTarget.computeIfAbsent(other.last(), _ -> standIn(silent, other)))) {
          byTarget.putIfAbsent(other.last(), other);
        }
      }
      if (byTarget.size() == 1) {
        route.target = byTarget.keySet().iterator().next();
      }
      if (!byTarget.isEmpty()) {
        lose(route, List.copyOf(byTarget.values()));
      } else if (known(route).stream()
          .anyMatch(other -> hasOtherProtocol(route, other) && continues(other, route))) {
        route.outcome = Outcome.PROTOCOL_FILTERED;
      }
    }
  }

  /**
   * Whether silent reports may be a target's own. They are another target's if they come at the
   * same time as its reports, or in every turn of a loop over several targets.
   */
  private boolean standIn(Sightings silent, HopRoute arrival) {
    Sightings answered =
        sightings.computeIfAbsent(
            List.of(arrival.ends(), arrival.last()),
            _ ->
                sightings(
                    known(arrival).stream()
                        .filter(other -> other.last().equals(arrival.last()))
                        .toList()));
    long turns =
        silent.positions.stream()
            .map(position -> -Collections.binarySearch(answered.positions, position) - 1)
            .filter(after -> after > 0 && after < answered.positions.size())
            .distinct()
            .count();
    return turns < answered.positions.size() - 1
        && !(silent.times.size() > 0 && answered.times.containsAll(silent.times));
  }

  private Sightings sightings(List<HopRoute> routes) {
    List<Integer> positions =
        routes.stream().flatMap(route -> route.positions.stream()).sorted().toList();
    return new Sightings(
        positions,
        positions.stream()
            .map(position -> samples.get(position).time())
            .filter(time -> time != Delivery.UNKNOWN)
            .collect(Collectors.toSet()));
  }

  /** Counts a route's probes as lost on the hops that all of its possible continuations share. */
  private static void lose(HopRoute route, List<HopRoute> onward) {
    List<Tally> rows = route.total.tallies();
    long lost = rows.stream().skip(route.names.size()).mapToLong(Tally::sent).sum();
    boolean outage = route.refused || lost >= OUTAGE * route.total.reports();
    route.outcome = outage ? Outcome.OUTAGE : Outcome.LOST;
    if (onward.isEmpty() || route.probing.method() == Probing.Method.UNCOUNTED) {
      return;
    }
    HopRoute first = onward.getFirst();
    int shared = first.hops.size();
    for (HopRoute other : onward) {
      while (shared > route.names.size() && !first.agrees(other, shared)) {
        shared--;
      }
    }
    route.hops.addAll(first.hops.subList(route.names.size(), shared));
  }
}
