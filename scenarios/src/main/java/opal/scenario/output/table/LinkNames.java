package opal.scenario.output.table;

import java.util.List;
import opal.agent.fault.Suspect;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.text.Names;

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
    return Names.some(links.stream().map(link -> of(topology, link)).toList(), 6);
  }

  /** A link, {@code at least one of} several, or a switch. */
  public static String of(Topology topology, Suspect suspect) {
    if (suspect.node().isPresent()) {
      return "switch " + suspect.node().get() + " (all its links)";
    }
    List<String> names = suspect.links().stream().map(link -> of(topology, link)).toList();
    if (!suspect.competing()) {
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
