package opal.scenario.output.table;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import opal.agent.fault.Suspect;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.text.Names;
import opal.trace.TracedRoute;

/** What links, suspects and probes are called, in tables and sentences alike. */
public final class LinkNames {
  /** A suspect's longer list of links is cut to its first, as the notes list them again. */
  private static final int WIDEST = 64;

  private LinkNames() {}

  /** A link as {@code a - b} or, if directed, {@code a > b}. */
  public static String of(Topology topology, int index) {
    Link link = topology.links().get(index);
    return of(topology, link.source(), link.target());
  }

  static String of(Topology topology, String source, String target) {
    return source + (topology.directed() ? " > " : " - ") + target;
  }

  /** The first few of some links. */
  public static String of(Topology topology, List<Integer> links) {
    return Names.some(names(topology, links), 6);
  }

  /** The links on either side of a run of silent hops are named together. */
  private static List<String> names(Topology topology, List<Integer> links) {
    return links.stream()
        .map(link ->
            silentEnd(topology, link)
                .map(node ->
                    "the silent hops between " + node.substring(TracedRoute.SILENT.length()))
                .orElseGet(() -> of(topology, link)))
        .distinct()
        .toList();
  }

  /** The end of a link that stands for a run of silent hops, if it has one. */
  public static Optional<String> silentEnd(Topology topology, int index) {
    Link link = topology.links().get(index);
    return Stream.of(link.source(), link.target())
        .filter(node -> node.startsWith(TracedRoute.SILENT))
        .findFirst();
  }

  /** A link, {@code at least one of} several, or a switch. */
  public static String of(Topology topology, Suspect suspect) {
    if (suspect.node().isPresent()) {
      return "switch " + suspect.node().get() + " (all its links)";
    }
    List<String> names = names(topology, suspect.links());
    if (names.size() == 1) {
      return names.get(0);
    }
    String all = String.join(", ", names);
    return "at least one of "
        + (all.length() <= WIDEST ? all : names.size() + " links, such as " + names.get(0));
  }

  /** A probe by its route, or by its ends if it is a round trip. */
  public static String of(Probe probe) {
    Route route = probe.routes().get(0);
    return route.isRoundTrip()
        ? route.source() + " to " + route.nodes().get(route.hops() / 2) + " and back"
        : probe.describe();
  }

  /** The probe that takes this route. */
  public static String of(Route route) {
    return of(new Probe("", List.of(route)));
  }
}
