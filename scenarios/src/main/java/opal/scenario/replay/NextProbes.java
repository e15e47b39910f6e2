package opal.scenario.replay;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import opal.agent.design.Criterion;
import opal.agent.design.GreedyDesign;
import opal.agent.model.Designer;
import opal.agent.model.Evidence;
import opal.agent.model.Goal;
import opal.agent.model.Learnable;
import opal.agent.model.LinkEstimate;
import opal.net.route.Probe;
import opal.net.route.ProbeGenerator;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.route.ShortestPaths;
import opal.net.span.RowSpace;
import opal.net.topology.Topology;
import opal.scenario.plan.MonitorAdvice;

/**
 * What to send after a recording.
 *
 * @param fresh routes between its monitors that would tell something new
 * @param monitor a node to probe from or to, if that would identify more links
 * @param repeats the recorded probes most worth repeating, each with its part of the next probes
 */
public record NextProbes(
    List<Route> fresh, Optional<MonitorAdvice> monitor, List<Map.Entry<Probe, Double>> repeats) {
  private static final int SHOWN = 5;

  /**
   * Beyond this many links the advice would take longer than the estimates, so only the widest
   * intervals guide it.
   */
  private static final int LARGE = 1000;

  /** Works out the advice. */
  public static NextProbes after(Replay replay) {
    if (replay.probes().links() > LARGE) {
      return new NextProbes(List.of(), Optional.empty(), overWidest(replay));
    }
    Topology topology = replay.topology();
    Evidence evidence = replay.ledger().evidence();
    Learnable learnable = replay.inference().learnable();
    RowSpace space = learnable.space();
    List<Route> fresh = new ArrayList<>();
    Optional<MonitorAdvice> monitor = Optional.empty();
    if (!replay.model().quantum() && space.determined() < topology.links().size()) {
      var paths = new ShortestPaths(topology);
      Set<String> monitors = MonitorAdvice.monitors(replay.probes());
      monitors.forEach(
          sender ->
              paths.tree(sender, monitors).stream()
                  .filter(
                      route ->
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
        new Designer(replay.inference(), new Goal(replay.probes(), Criterion.A, Goal.Cost.PROBES));
    double[] spent =
        IntStream.range(0, replay.probes().size()).mapToDouble(evidence::count).toArray();
    long count = Math.max(20, replay.sent() / 10);
    long[] picks =
        GreedyDesign.extend(designer.problem(replay.inference().smoothed(evidence)), spent, count);
    return new NextProbes(
        fresh,
        monitor,
        IntStream.range(0, picks.length)
            .filter(m -> 100 * picks[m] >= count || (picks[m] > 0 && picks.length > 100))
            .boxed()
            .sorted(Comparator.comparingLong(m -> -picks[m]))
            .limit(SHOWN)
            .map(m -> Map.entry(replay.probes().get(m), (double) picks[m] / count))
            .toList());
  }

  /** The shortest probe over each of the links with the widest intervals, without shares. */
  private static List<Map.Entry<Probe, Double>> overWidest(Replay replay) {
    List<LinkEstimate> links = replay.assessment().links();
    int[] shortestFirst = replay.probes().shortestFirst();
    return IntStream.range(0, links.size())
        .filter(link -> links.get(link).isIdentified())
        .boxed()
        .sorted(Comparator.comparingDouble(link -> -links.get(link).precision()))
        .limit(SHOWN)
        .flatMap(
            link ->
                Arrays.stream(shortestFirst)
                    .filter(
                        m ->
                            Arrays.stream(replay.probes().crossed(m))
                                .anyMatch(crossed -> crossed == link))
                    .limit(1)
                    .boxed())
        .distinct()
        .map(m -> Map.entry(replay.probes().get(m), Double.NaN))
        .toList();
  }
}
