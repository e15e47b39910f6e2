package opal.scenario.output.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import opal.agent.model.Assessment;
import opal.agent.model.LinkEstimate;
import opal.agent.model.ObservationModel;
import opal.agent.plan.MonitorAdvice;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.text.Names;

/** Words what is known of links, and what is not. */
public final class LinkText {
  private static final int ROWS = 10;
  private static final int GROUPS = 5;

  private LinkText() {}

  /** A link as {@code a - b} or, if directed, {@code a > b}. */
  public static String name(Topology topology, int index) {
    Link link = topology.links().get(index);
    return link.source() + (topology.directed() ? " > " : " - ") + link.target();
  }

  static String names(Topology topology, List<Integer> links) {
    return Names.some(links.stream().map(link -> name(topology, link)).toList(), 6);
  }

  /** A network's nodes, links and probes, counted. */
  public static String size(Topology topology, ProbeSet probes) {
    return Names.count(topology.nodes().size(), "node")
        + ", "
        + Names.count(topology.links().size(), topology.directed() ? "directed link" : "link")
        + ", "
        + Names.count(probes.size(), "distinct probe");
  }

  /**
   * The observed links, worst first. An ambiguous one ranks by the middle of its range, if that
   * says anything.
   */
  public static List<Integer> worstFirst(List<LinkEstimate> links) {
    ToDoubleFunction<LinkEstimate> badness =
        link ->
            link.isIdentified()
                ? link.value()
                : link.high() == 1 || Double.isInfinite(link.high())
                    ? link.low()
                    : (link.low() + link.high()) / 2;
    return IntStream.range(0, links.size())
        .filter(link -> links.get(link).status() != LinkEstimate.Status.UNOBSERVED)
        .boxed()
        .sorted(Comparator.comparingDouble(link -> -badness.applyAsDouble(links.get(link))))
        .toList();
  }

  static List<String> worst(ObservationModel model, Topology topology, Assessment assessment) {
    var table = new TextTable("link", model.quantity(), "95% interval", "").numbers(1, 3);
    List<Integer> ranked = worstFirst(assessment.links());
    for (int index : ranked.subList(0, Math.min(ROWS, ranked.size()))) {
      LinkEstimate link = assessment.links().get(index);
      table.add(
          name(topology, index),
          link.isIdentified() ? model.format(link.value()) : "?",
          model.format(link.low()) + " to " + model.format(link.high()),
          link.isIdentified() ? "" : "ambiguous");
    }
    List<String> lines = new ArrayList<>(table.lines());
    if (ranked.size() > ROWS) {
      lines.add("  and " + (ranked.size() - ROWS) + " more in estimates.csv");
    }
    return lines;
  }

  /** What the probes cannot tell, or nothing if they can tell all. */
  static List<String> blindSpots(
      Topology topology,
      List<List<Integer>> confounded,
      IntFunction<LinkEstimate.Status> status,
      List<String> untested) {
    return blindSpots(topology, confounded, status, untested, "deliver nothing");
  }

  /** The same, where the last words say what routes do that tell nothing of their links. */
  static List<String> blindSpots(
      Topology topology,
      List<List<Integer>> confounded,
      IntFunction<LinkEstimate.Status> status,
      List<String> untested,
      String dead) {
    List<String> lines = new ArrayList<>();
    confounded.stream()
        .limit(GROUPS)
        .forEach(group -> lines.add("  Cannot be told apart: " + names(topology, group)));
    if (confounded.size() > GROUPS) {
      lines.add("  and " + (confounded.size() - GROUPS) + " more such groups in summary.json");
    }
    Set<Integer> grouped = confounded.stream().flatMap(List::stream).collect(Collectors.toSet());
    Map<LinkEstimate.Status, List<Integer>> rest =
        IntStream.range(0, topology.links().size())
            .boxed()
            .filter(link -> !grouped.contains(link))
            .collect(Collectors.groupingBy(status::apply));
    Optional.ofNullable(rest.get(LinkEstimate.Status.AMBIGUOUS))
        .ifPresent(
            links -> lines.add("  Only on routes that " + dead + ": " + names(topology, links)));
    Optional.ofNullable(rest.get(LinkEstimate.Status.UNOBSERVED))
        .ifPresent(links -> lines.add("  Measured by no probe: " + names(topology, links)));
    lines.addAll(untested);
    return cannotTell(lines);
  }

  /** Some blind spots under their heading, or nothing if there are none. */
  static List<String> cannotTell(List<String> spots) {
    List<String> lines = new ArrayList<>(spots);
    if (!lines.isEmpty()) {
      lines.addAll(0, List.of("", "What the probes cannot tell:"));
    }
    return lines;
  }

  static String advice(MonitorAdvice advice) {
    return "Add a monitor at "
        + advice.node()
        + (advice.links() > 0
            ? ": it identifies " + Names.count(advice.links(), "more link") + "."
            : ": it narrows the ranges, though one is not enough to identify more links.");
  }

  /** A probe by its route, or by its ends if it is a round trip. */
  public static String describe(Probe probe) {
    Route route = probe.routes().get(0);
    return route.isRoundTrip()
        ? route.source() + " to " + route.nodes().get(route.hops() / 2) + " and back"
        : probe.describe();
  }
}
