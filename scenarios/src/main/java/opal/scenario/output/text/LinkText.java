package opal.scenario.output.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import opal.agent.model.Assessment;
import opal.agent.model.LinkEstimate;
import opal.agent.plan.MonitorAdvice;
import opal.net.route.ProbeSet;
import opal.net.topology.Topology;
import opal.scenario.output.table.LinkNames;
import opal.scenario.output.table.LinkResults;
import opal.text.Names;

/** Words the size of a network, and what its probes cannot tell. */
final class LinkText {
  static final String CANNOT_TELL = "What the probes cannot tell:";
  static final String NO_DELIVERY = "deliver nothing";

  private static final String UNOBSERVED = "Measured by no probe";
  private static final int GROUPS = 5;

  private LinkText() {}

  /** A network's nodes, links and probes, counted. */
  static String size(Topology topology, ProbeSet probes) {
    return Names.count(topology.nodes().size(), "node")
        + ", "
        + Names.count(topology.links().size(), topology.directed() ? "directed link" : "link")
        + ", "
        + Names.count(probes.size(), "distinct probe");
  }

  /**
   * The links that the probes do not identify, by cause.
   *
   * @param dead what routes do that tell nothing of their links
   */
  static List<String> unidentified(
      Topology topology,
      List<List<Integer>> confounded,
      IntFunction<LinkEstimate.Status> status,
      String dead) {
    return unidentified(topology, confounded, status, dead, UNOBSERVED);
  }

  private static List<String> unidentified(
      Topology topology,
      List<List<Integer>> confounded,
      IntFunction<LinkEstimate.Status> status,
      String dead,
      String unmeasured) {
    List<String> items = new ArrayList<>();
    confounded.stream()
        .limit(GROUPS)
        .forEach(group -> items.add("Cannot be told apart: " + LinkNames.of(topology, group)));
    if (confounded.size() > GROUPS) {
      items.add("and " + (confounded.size() - GROUPS) + " more such groups in summary.json");
    }
    Set<Integer> grouped = confounded.stream().flatMap(List::stream).collect(Collectors.toSet());
    IntPredicate alone = link -> !grouped.contains(link);
    IntPredicate ambiguous = link -> status.apply(link) == LinkEstimate.Status.AMBIGUOUS;
    IntPredicate unobserved = link -> status.apply(link) == LinkEstimate.Status.UNOBSERVED;
    items.addAll(item("Only on routes that " + dead, topology, ambiguous.and(alone)));
    items.addAll(item(unmeasured, topology, unobserved.and(alone)));
    return items;
  }

  /** The same, as some estimates have it. */
  static List<String> unidentified(LinkResults links) {
    Assessment found = links.assessment();
    return unidentified(
        links.topology(),
        found.confounded(),
        link -> found.links().get(link).status(),
        links.model().measuresLatency() ? ClockText.ONE_WAY : NO_DELIVERY,
        links.model().measuresLatency() ? "Crossed by no probe that arrived" : UNOBSERVED);
  }

  /** Only the links that no probe has measured. */
  static List<String> unobserved(LinkResults links) {
    List<LinkEstimate> found = links.assessment().links();
    return item(
        UNOBSERVED,
        links.topology(),
        link -> found.get(link).status() == LinkEstimate.Status.UNOBSERVED);
  }

  /** Names the links that pass a test, if any do. */
  private static List<String> item(String title, Topology topology, IntPredicate test) {
    List<Integer> links = IntStream.range(0, topology.links().size()).filter(test).boxed().toList();
    return links.isEmpty() ? List.of() : List.of(title + ": " + LinkNames.of(topology, links));
  }

  static String advice(MonitorAdvice advice) {
    return "Add a monitor at "
        + advice.node()
        + (advice.links() > 0
            ? ": it identifies " + Names.count(advice.links(), "more link") + "."
            : ": it narrows the ranges, though one is not enough to identify more links.");
  }
}
