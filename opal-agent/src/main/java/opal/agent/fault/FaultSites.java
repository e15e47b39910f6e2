package opal.agent.fault;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.topology.Topology;
import org.jspecify.annotations.Nullable;

/**
 * The places where a fault can lie. The first are the links, by index. After them come the
 * switches: the nodes with three or more neighbours, whose fault adds the same loss to each of
 * their links.
 *
 * <p>A site's value is its attenuation, −ln(1 − loss), so values add along a route.
 */
final class FaultSites {
  private static final int LEAST_NEIGHBOURS = 3;

  final int links;
  final int size;

  /**
   * For link l, the numbers of the nodes that it leaves and reaches, at 2l and 2l + 1; −1 where
   * they are not known.
   */
  final int[] nodes;

  /** In the same places, those nodes' sites, or −1 for a node that is no switch. */
  final int[] switches;

  private final List<String> switchNames = new ArrayList<>();
  private final int[][] linksOfSwitch;

  /** The nodes at which a packet starts, ends, turns back or is copied. */
  private final Set<String> measuredAt;

  /** The sites of the links that some probes cross. */
  static FaultSites of(ProbeSet probes) {
    String[] ends = new String[2 * probes.links()];
    for (int m = 0; m < probes.size(); m++) {
      Probe probe = probes.get(m);
      int[] crossed = probes.crossed(m);
      for (int hop = 0; hop < crossed.length; hop++) {
        int receiver = probe.receiverAt(hop);
        ends[2 * crossed[hop]] = probe.from(hop);
        ends[2 * crossed[hop] + 1] =
            receiver < 0 ? probe.from(hop + 1) : probe.routes().get(receiver).target();
      }
    }
    return new FaultSites(ends, measuredAt(probes));
  }

  private static Set<String> measuredAt(ProbeSet probes) {
    Set<String> nodes = new HashSet<>();
    for (Probe probe : probes.all()) {
      for (Route route : probe.routes()) {
        nodes.add(route.source());
        nodes.add(route.target());
        for (int i = 1; i < route.hops(); i++) {
          if (route.node(i - 1).equals(route.node(i + 1))) {
            nodes.add(route.node(i));
          }
        }
      }
      for (int hop = 1; hop < probe.hops(); hop++) {
        if (probe.parent(hop) != hop - 1) {
          nodes.add(probe.from(hop));
        }
      }
    }
    return nodes;
  }

  /** The sites of a whole network, which some probes and flows cross. */
  static FaultSites of(Topology topology, ProbeSet probes, List<UnroutedFlow> flows) {
    Set<String> measuredAt = measuredAt(probes);
    flows.forEach(flow -> measuredAt.addAll(List.of(flow.source(), flow.target())));
    String[] ends = new String[2 * topology.links().size()];
    for (int link = 0; link < topology.links().size(); link++) {
      ends[2 * link] = topology.graph().getEdgeSource(link);
      ends[2 * link + 1] = topology.graph().getEdgeTarget(link);
    }
    return new FaultSites(ends, measuredAt);
  }

  private FaultSites(@Nullable String[] ends, Set<String> measuredAt) {
    this.measuredAt = measuredAt;
    links = ends.length / 2;
    nodes = new int[ends.length];
    switches = new int[ends.length];
    Arrays.fill(nodes, -1);
    Arrays.fill(switches, -1);
    Map<String, List<Integer>> endsByNode = new LinkedHashMap<>();
    for (int end = 0; end < ends.length; end++) {
      String node = ends[end];
      if (node != null) {
        endsByNode.computeIfAbsent(node, key -> new ArrayList<>()).add(end);
      }
    }
    List<int[]> members = new ArrayList<>();
    int number = 0;
    for (Map.Entry<String, List<Integer>> node : endsByNode.entrySet()) {
      List<Integer> own = node.getValue();
      boolean isSwitch =
          own.stream().map(end -> ends[end ^ 1]).distinct().count() >= LEAST_NEIGHBOURS;
      for (int end : own) {
        nodes[end] = number;
        switches[end] = isSwitch ? links + members.size() : -1;
      }
      if (isSwitch) {
        switchNames.add(node.getKey());
        members.add(own.stream().mapToInt(end -> end / 2).toArray());
      }
      number++;
    }
    linksOfSwitch = members.toArray(int[][]::new);
    size = links + linksOfSwitch.length;
  }

  String name(int switchSite) {
    return switchNames.get(switchSite - links);
  }

  int[] linksOf(int switchSite) {
    return linksOfSwitch[switchSite - links];
  }

  /** What the switches at a link's ends add to its value. */
  double fromSwitches(int link, double[] values) {
    int tail = switches[2 * link];
    int head = switches[2 * link + 1];
    return (tail < 0 ? 0 : values[tail]) + (head < 0 ? 0 : values[head]);
  }

  /** Each link's value with its switches' included. */
  double[] totals(double[] values) {
    double[] totals = new double[links];
    for (int link = 0; link < links; link++) {
      totals[link] = values[link] + fromSwitches(link, values);
    }
    return totals;
  }

  /**
   * Whether a switch may have a fault of its own: only if packets just pass through it. Otherwise
   * its links are measured one by one, and a good link must not be blamed for the company it keeps.
   */
  boolean canFail(int switchSite) {
    return !measuredAt.contains(name(switchSite));
  }
}
