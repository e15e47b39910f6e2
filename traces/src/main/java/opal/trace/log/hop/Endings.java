package opal.trace.log.hop;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import opal.trace.TracedRoute.Outcome;
import opal.trace.log.scan.Addresses;
import opal.trace.log.scan.LogRecorder;
import opal.trace.table.NodesTable;

/**
 * Finds where each path ends, and whether that is its target. A router that has answered earlier is
 * not a further hop: its reply is an error, a stray, or a sign of a loop.
 */
final class Endings {
  /** After so many silent hops, a traceroute has given up on its target. */
  static final int GIVES_UP = 5;

  /** The tools stop at this time to live unless they are told otherwise. */
  private static final int LAST_TTL = 30;

  private final LogRecorder log;

  /** The hops at which reports that name no target end. */
  private final Set<List<Hop.Name>> targets = new HashSet<>();

  /** The series and places at which the target and a router answered in one row. */
  private final Set<List<Object>> sharedRows = new HashSet<>();

  private Endings(LogRecorder log) {
    this.log = log;
  }

  /** Gives each route its names and its outcome. */
  static void find(Collection<HopRoute> routes, LogRecorder log) {
    var endings = new Endings(log);
    routes.forEach(endings::cut);
    for (HopRoute route : routes) {
      List<List<Hop.Name>> rows = route.total.path().rows();
      // A target shows twice when its route shortens during a report.
      if (route.probing.target().silent()
          && endings.targets.contains(rows.getLast())
          && !route.names.isEmpty()
          && route.names.getLast().equals(rows.getLast())) {
        route.outcome = Outcome.ARRIVED;
      }
      if (route.arrived()
          && endings.sharedRows.contains(List.of(route.series(), route.names.size()))) {
        route.uncounted.set(route.names.size() - 1);
      }
    }
  }

  private void cut(HopRoute route) {
    List<List<Hop.Name>> rows = route.total.path().rows();
    Set<Hop.Name> seen = new HashSet<>();
    int length = 0;
    List<Hop.Name> target = List.of();
    for (int i = 0; i < rows.size(); i++) {
      List<Hop.Name> row = rows.get(i);
      List<Hop.Name> before = i == 0 ? List.of() : rows.get(i - 1);
      List<Hop.Name> found = row.stream().filter(name -> isTarget(route, name)).toList();
      List<Hop.Name> kept =
          row.stream()
              .filter(name -> !found.contains(name))
              .filter(name -> name.cut() || !seen.contains(name) || before.contains(name))
              .toList();
      route.names.add(kept);
      route.uncounted.set(i, kept.size() + found.size() < row.size());
      if (!found.isEmpty()) {
        target = found.subList(0, 1);
        length = i + 1;
        if (kept.isEmpty()) {
          break;
        }
        sharedRows.add(List.of(route.series(), length));
      } else if (target.isEmpty() && kept.stream().anyMatch(name -> isNew(name, seen))) {
        length = i + 1;
      }
      seen.addAll(row);
    }
    route.names.subList(length, route.names.size()).clear();
    if (target.isEmpty()) {
      end(route, rows.subList(length, rows.size()));
    } else {
      route.names.set(length - 1, target);
      route.outcome = Outcome.ARRIVED;
    }
  }

  /** Neighbours may share a name, but not an address. */
  private static boolean isNew(Hop.Name name, Set<Hop.Name> seen) {
    return !seen.contains(name) || !hasAddress(name);
  }

  private static boolean hasAddress(Hop.Name name) {
    return !name.silent() && !name.cut() && Addresses.is(name.aliases().getFirst());
  }

  private boolean isTarget(HopRoute route, Hop.Name name) {
    List<String> target = route.probing.target().aliases();
    return !target.isEmpty()
        && !name.cut()
        && (log.node(target).equals(log.node(name.aliases()))
            || name.aliases().stream()
                .map(NodesTable::key)
                .anyMatch(target.stream().map(NodesTable::key).toList()::contains));
  }

  /** Judges a path on which no hop is known to be the target, by the rows after its last hop. */
  private void end(HopRoute route, List<List<Hop.Name>> rest) {
    if (route.total.path().refusal() == Refusal.PROHIBITED) {
      route.outcome = Outcome.PROHIBITED;
      return;
    }
    Set<Hop.Name> again = new HashSet<>();
    rest.forEach(again::addAll);
    for (int i = 0; i < route.names.size(); i++) {
      route.loop.set(i, route.names.get(i).stream().anyMatch(again::contains));
    }
    if (again.size() > 1 && route.loop.cardinality() > 1 && !route.refused) {
      log.notice("some traces go round a routing loop, and are read only up to it");
      route.outcome = Outcome.LOOP;
      return;
    }
    route.loop.clear();
    route.refused |= !again.isEmpty();
    boolean report = route.probing.method() == Probing.Method.REPORT;
    if (route.refused || rest.size() >= (report ? 1 : GIVES_UP)) {
      return;
    }
    // mtr gives its target as it was typed, which need not be how it names that hop.
    Hop.Name target = route.probing.target();
    boolean mayBeTarget =
        rest.isEmpty()
            && route.names.size() != LAST_TTL
            && route.names.getLast().size() == 1
            && (target.silent()
                || (report && !(hasAddress(target) && hasAddress(route.names.getLast().get(0)))));
    route.outcome = mayBeTarget ? Outcome.ARRIVED : Outcome.STOPPED;
    if (mayBeTarget) {
      targets.add(route.names.getLast());
    }
  }
}
