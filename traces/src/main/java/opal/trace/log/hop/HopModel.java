package opal.trace.log.hop;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import opal.net.route.Probe;
import opal.trace.Delivery;
import opal.trace.TracedRoute;
import opal.trace.TracedRoute.Outcome;
import opal.trace.log.scan.LogRecorder;

/**
 * Decides what the reports of mtr, traceroute and RIPE Atlas prove, and records that as round
 * trips. It first works out each path's route, and then which counts and times are the links'.
 */
final class HopModel {
  private final LogRecorder log;
  private final List<Sample> samples;
  private final Map<Path, HopRoute> byPath = new LinkedHashMap<>();
  private final List<HopRoute> inOrder = new ArrayList<>();

  HopModel(LogRecorder log, List<Sample> unordered) {
    this.log = log;
    samples = unordered.stream().sorted(Comparator.comparingLong(Sample::time)).toList();
    Map<Path, Sample> totals = new LinkedHashMap<>();
    unordered.forEach(sample -> totals.merge(sample.path(), sample, Sample::plus));
    totals.forEach((path, total) -> byPath.put(path, new HopRoute(total)));
    for (Sample sample : samples) {
      HopRoute route = requireNonNull(byPath.get(sample.path()));
      route.positions.add(inOrder.size());
      inOrder.add(route);
    }
  }

  /** Starts again, with each told apart by its first hop, if several senders share a name. */
  void record(Routers routers, ReplyOrder order) {
    Set<String> shared = new TreeSet<>();
    Prefixes prefixes = resolve(routers, shared);
    if (shared.isEmpty()) {
      record(prefixes, order);
      return;
    }
    shared.forEach(name ->
        log.notice(
            "several hosts seem to be called "
                + name
                + ", and are told apart by their first hops; name each, as in NODE=FILE"));
    var apart =
        new HopModel(
            log,
            samples.stream()
                .map(each ->
                    shared.contains(each.path().probing().sender()) ? each.byFirstHop() : each)
                .toList());
    apart.record(apart.resolve(routers, new TreeSet<>()), order);
  }

  private Prefixes resolve(Routers routers, Set<String> shared) {
    Endings.find(byPath.values(), log);
    return new Prefixes(log, routers.resolve(byPath.values(), log, shared));
  }

  private void record(Prefixes prefixes, ReplyOrder order) {
    Collection<HopRoute> routes = byPath.values();
    Forks.widen(inOrder);
    SilentHops.name(routes);
    Silences.explain(routes, samples, log);
    routes.forEach(prefixes::follow);
    WaysBack.find(routes, prefixes.all(), log);
    Willingness.judge(routes, order, log);
    recordCounts();
    recordDelays();
    recordRoutes(prefixes);
  }

  private void recordCounts() {
    Tally all = Tally.NONE;
    Tally passed = Tally.NONE;
    for (int i = 0; i < samples.size(); i++) {
      Sample sample = samples.get(i);
      HopRoute route = inOrder.get(i);
      all = sample.tallies().stream().reduce(all, Tally::plus);
      for (HopRoute.Stop stop : route.stops) {
        Tally tally = route.at(sample, stop.index());
        passed = passed.plus(stop.prefix().record(log, sample.time(), tally));
        all = stop.index() < sample.tallies().size() ? all : all.plus(tally);
      }
    }
    // Routes whose counts are set aside still belong to the network.
    boolean counted = passed.sent() > 0;
    for (HopRoute route : byPath.values()) {
      if (!route.stops.isEmpty() && !route.stops.getLast().prefix().used()) {
        int probe = route.stops.getLast().prefix().declare(log);
        if (!counted && route.hops.size() == route.names.size()) {
          // An analysis needs some count, and one reply shows that the route works.
          log.count(probe, Delivery.UNKNOWN, 1, 1);
          passed = passed.plus(Tally.exact(1, 0));
        }
      }
    }
    log.discard(all.sent() - passed.sent(), all.received() - passed.received());
  }

  private void recordDelays() {
    var delays = new HopDelays();
    for (HopRoute route : byPath.values()) {
      timed(route)
          .forEach(stop -> delays.add(stop.prefix(), route.timings(route.total, stop.index())));
    }
    for (HopRoute route : byPath.values()) {
      List<Prefix> hops = timed(route).stream().map(HopRoute.Stop::prefix).toList();
      delays.compare(hops, route.arrived() ? route.target : "");
    }
    delays.report(log);
    Map<Prefix, Probe> probes = new HashMap<>();
    for (int i = 0; i < samples.size(); i++) {
      Sample sample = samples.get(i);
      HopRoute route = inOrder.get(i);
      for (HopRoute.Stop stop : timed(route)) {
        if (delays.uses(stop.prefix())) {
          Probe probe = probes.computeIfAbsent(stop.prefix(), Prefix::probe);
          route
              .timings(sample, stop.index())
              .parts()
              .forEach(each -> log.delays(probe, sample.time(), each));
        }
      }
    }
  }

  /** The stops whose round trip is as long as their probes' was, on average. */
  private static List<HopRoute.Stop> timed(HopRoute route) {
    return route.stops.stream()
        .filter(stop -> stop.prefix().key.routers() == 1)
        .filter(stop -> stop.prefix().key.out().size() == stop.prefix().key.other().size())
        .toList();
  }

  private void recordRoutes(Prefixes prefixes) {
    Map<HopRoute, List<String>> listed = new HashMap<>();
    for (int i = 0; i < samples.size(); i++) {
      Sample sample = samples.get(i);
      HopRoute route = inOrder.get(i);
      boolean untold =
          route.outcome == Outcome.STOPPED || route.probing.method() == Probing.Method.UNCOUNTED;
      Tally end =
          untold ? Tally.NONE : route.at(sample, route.names.size() - (route.arrived() ? 1 : 0));
      log.traced(
          new TracedRoute(
              sample.time(),
              listed.computeIfAbsent(route, key -> List.copyOf(prefixes.listed(key))),
              route.target,
              route.probing.kind(),
              route.probing.flow(),
              route.finding(),
              route.loop.stream().mapToObj(place -> Prefixes.name(route.hops.get(place))).toList(),
              sample.reports(),
              end.sent(),
              end.received()));
    }
  }
}
