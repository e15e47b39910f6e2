package opal.agent.analysis;

import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import opal.agent.fault.Faults;
import opal.agent.fault.LinkFault;
import opal.agent.fault.Suspect;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.sim.Time;
import opal.trace.Assumption;
import opal.trace.Delivery;
import opal.trace.TracedRoute;
import opal.trace.TracedRoute.Outcome;

/** Gathers what traceroutes and mtr reports show of their routes. */
final class TracedRoutes {
  private record Run(TracedRoute first, long last, long reports) {}

  private final Timing timing;
  private final RouteHistory history = new RouteHistory();
  private final Map<List<Object>, Run> silences = new LinkedHashMap<>();
  private final Map<Set<String>, Set<Assumption>> assumed = new HashMap<>();
  private final Set<Set<String>> beforeOutages = new HashSet<>();
  private long origin = Long.MAX_VALUE;
  private long reports;
  private long sent;
  private long answered;

  TracedRoutes(Timing timing) {
    this.timing = timing;
  }

  void add(TracedRoute route) {
    boolean timed = route.time() != Delivery.UNKNOWN;
    origin = timed ? Math.min(origin, route.time()) : origin;
    if (timed ? !timing.holds(route.time()) : timing.needsTimes()) {
      return;
    }
    reports += route.reports();
    sent += route.sent();
    answered += route.answered();
    history.add(route);
    if (route.outcome() == Outcome.OUTAGE || route.outcome() == Outcome.UNREACHABLE) {
      for (int i = 1; i < route.nodes().size(); i++) {
        beforeOutages.add(Set.copyOf(route.nodes().subList(i - 1, i + 1)));
      }
    }
    if (route.outcome() != Outcome.ARRIVED && route.outcome() != Outcome.LOST) {
      String end = route.target().isEmpty() ? route.nodes().getLast() : route.target();
      silences.merge(
          List.of(route.outcome(), route.nodes().getFirst(), end),
          new Run(route, route.time(), route.reports()),
          (one, other) -> new Run(one.first, other.last, one.reports + other.reports));
    }
  }

  /** The links that carried a trace's probes and their replies while all beyond was dead. */
  Set<Integer> beforeOutages(Topology topology) {
    List<Link> links = topology.links();
    return IntStream.range(0, beforeOutages.isEmpty() ? 0 : links.size())
        .filter(i -> beforeOutages.contains(Set.of(links.get(i).source(), links.get(i).target())))
        .boxed()
        .collect(Collectors.toSet());
  }

  void assume(String from, String to, Assumption assumption) {
    assumed
        .computeIfAbsent(Set.of(from, to), _ -> EnumSet.noneOf(Assumption.class))
        .add(assumption);
  }

  Set<Assumption> assumptions(Link link) {
    return Set.copyOf(assumed.getOrDefault(Set.of(link.source(), link.target()), Set.of()));
  }

  /** The prior probability that an assumption holds, which no number of such probes can raise. */
  private static double prior(Assumption assumption) {
    return switch (assumption) {
      case SAME_WAY_BACK -> 0.9;
      case WILLING_ROUTERS, WILLING_TARGET -> 0.75;
    };
  }

  /** The findings, with times counted from the first probe of these or of any other records. */
  Optional<Tracing> tracing(long otherOrigin) {
    long start = Math.min(origin, otherOrigin);
    LongToDoubleFunction seconds =
        time -> time == Delivery.UNKNOWN ? Double.NaN : Time.seconds((double) (time - start));
    List<Tracing.Silence> found =
        silences.values().stream()
            .sorted(Comparator.comparingLong(run -> -run.reports))
            .map(run ->
                new Tracing.Silence(
                    run.first.outcome(),
                    run.first.nodes().getFirst(),
                    run.first.target(),
                    run.first.nodes().getLast(),
                    run.first.loop(),
                    run.first.kind(),
                    run.reports,
                    seconds.applyAsDouble(run.first.time()),
                    seconds.applyAsDouble(run.last)))
            .filter(each ->
                each.cause() != Outcome.STOPPED || !history.arrived(each.source(), each.target()))
            .toList();
    return reports == 0
        ? Optional.empty()
        : Optional.of(new Tracing(reports, sent, answered, found, history.sightings(seconds)));
  }

  /** The same faults, with no more confidence than their assumptions allow. */
  Faults lower(Faults faults, Topology topology) {
    List<LinkFault> links =
        IntStream.range(0, faults.links().size())
            .mapToObj(link -> {
              LinkFault fault = faults.links().get(link);
              return new LinkFault(
                  lower(fault.probability(), List.of(link), topology),
                  fault.lossIfFaulty(),
                  fault.lossIfHealthy(),
                  fault.settled());
            })
            .toList();
    List<Suspect> suspects =
        faults.suspects().stream()
            .map(each ->
                new Suspect(
                    each.links(),
                    lower(each.probability(), each.links(), topology),
                    each.node(),
                    each.separator()))
            .toList();
    return new Faults(
        faults.threshold(), links, suspects, faults.burstFactor(), faults.converged());
  }

  /** A group of links already allows for the routers among them. */
  private double lower(double probability, List<Integer> links, Topology topology) {
    return links.stream()
        .flatMap(link -> assumptions(topology.links().get(link)).stream())
        .filter(assumption -> links.size() == 1 || assumption != Assumption.WILLING_ROUTERS)
        .mapToDouble(TracedRoutes::prior)
        .reduce(probability, Math::min);
  }
}
