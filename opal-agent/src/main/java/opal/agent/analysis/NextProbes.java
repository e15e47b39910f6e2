package opal.agent.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import opal.agent.design.Criterion;
import opal.agent.design.GreedyDesign;
import opal.agent.model.Capability;
import opal.agent.model.Clocks;
import opal.agent.model.Designer;
import opal.agent.model.Evidence;
import opal.agent.model.Goal;
import opal.agent.model.Learnable;
import opal.agent.model.LinkEstimate;
import opal.agent.plan.MonitorAdvice;
import opal.net.route.Probe;
import opal.net.route.ProbeGenerator;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.route.ShortestPaths;
import opal.net.span.RowSpace;
import opal.net.topology.Topology;

/**
 * What to send after a recording.
 *
 * @param fresh routes between its monitors that would tell something new
 * @param monitor a node to probe from or to, if that would identify more links
 * @param repeats the recorded probes most worth repeating
 */
public record NextProbes(List<Route> fresh, Optional<MonitorAdvice> monitor, List<Repeat> repeats) {
  /**
   * A probe to repeat.
   *
   * @param probe the probe
   * @param share its part of the next probes, or NaN on a network too large to work that out
   */
  public record Repeat(Probe probe, double share) {}

  private static final int SHOWN = 5;

  /**
   * Beyond this many links the advice would take longer than the estimates, so only the widest
   * intervals guide it.
   */
  private static final int LARGE = 1000;

  static NextProbes after(Findings findings) {
    if (findings.unroutedFlows() > 0 || findings.clocksConflict()) {
      return new NextProbes(List.of(), Optional.empty(), List.of());
    }
    if (findings.probes().links() > LARGE) {
      return new NextProbes(List.of(), Optional.empty(), overWidest(findings));
    }
    Topology topology = findings.topology();
    Evidence evidence = findings.records().evidence();
    Learnable learnable = findings.inference().learnable();
    RowSpace space = learnable.space();
    List<Route> fresh = new ArrayList<>();
    Optional<MonitorAdvice> monitor = Optional.empty();
    // Between unknown clocks a route tells nothing without the way back.
    boolean back = findings.model().clocks() == Clocks.UNKNOWN;
    if (findings.model().can(Capability.USE_ANY_ROUTE)
        && !(back && topology.directed())
        && space.determined() < topology.links().size()) {
      var paths = new ShortestPaths(topology);
      Set<String> monitors = MonitorAdvice.monitors(findings.probes());
      monitors.forEach(sender ->
          paths.tree(sender, monitors).stream()
              .map(route -> back ? route.andBack() : route)
              .filter(route ->
                  space.add(
                      new ProbeSet(topology, List.of(new Probe("", List.of(route))))
                          .segments(0)
                          .get(0)))
              .forEach(fresh::add));
      monitor =
          MonitorAdvice.best(
              topology,
              monitors,
              space,
              new ProbeGenerator(topology, paths, ProbeGenerator.Kind.UNICAST));
    }
    var designer =
        new Designer(
            findings.inference(), new Goal(findings.probes(), Criterion.A, Goal.Cost.PROBES));
    double[] spent =
        IntStream.range(0, findings.probes().size()).mapToDouble(evidence::count).toArray();
    long count = Math.max(20, findings.sent() / 10);
    long[] picks =
        GreedyDesign.extend(
            designer.given(evidence).problem(findings.inference().smoothed(evidence)),
            spent,
            count);
    return new NextProbes(
        fresh,
        monitor,
        IntStream.range(0, picks.length)
            .filter(m -> 100 * picks[m] >= count || (picks[m] > 0 && picks.length > 100))
            .boxed()
            .sorted(Comparator.comparingLong(m -> -picks[m]))
            .limit(SHOWN)
            .map(m -> new Repeat(findings.probes().get(m), (double) picks[m] / count))
            .toList());
  }

  /** The shortest probe over each of the links with the widest intervals, without shares. */
  private static List<Repeat> overWidest(Findings findings) {
    List<LinkEstimate> links = findings.assessment().links();
    int[] shortestFirst = findings.probes().shortestFirst();
    return IntStream.range(0, links.size())
        .filter(link -> links.get(link).isIdentified())
        .boxed()
        .sorted(Comparator.comparingDouble(link -> -links.get(link).precision()))
        .limit(SHOWN)
        .flatMap(link ->
            Arrays.stream(shortestFirst)
                .filter(m ->
                    Arrays.stream(findings.probes().crossed(m))
                        .anyMatch(crossed -> crossed == link))
                .limit(1)
                .boxed())
        .distinct()
        .map(m -> new Repeat(findings.probes().get(m), Double.NaN))
        .toList();
  }
}
