package opal.trace.capture;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import opal.net.internal.Require;
import opal.net.packet.Flow;
import opal.net.packet.PacketEvent;
import opal.net.topology.Topology;
import org.jgrapht.Graphs;

/** Numbers for a network's nodes, devices and multicast groups, as captures need them. */
public final class Addresses {
  /** The UDP ports: probes go to discard, and cross traffic to a port that no protocol claims. */
  static final int SOURCE_PORT = 49_153;

  /** The bytes of headers. */
  static final int ETHERNET = 14;

  static final int IP_AND_UDP = 28;
  static final int LARGEST_FRAME = 65_535;

  private static final int PROBE_PORT = 9;
  private static final int TRAFFIC_PORT = 49_154;

  final boolean directed;
  private final Map<String, Integer> nodes = new HashMap<>();
  private final Map<String, List<String>> neighbours = new HashMap<>();
  private final Map<Flow, Integer> groups = new HashMap<>();

  /**
   * Numbers the nodes from 0 in the topology's order. Node n has the address 10.0.0.0 + n + 1.
   *
   * @param topology the network
   */
  public Addresses(Topology topology) {
    directed = topology.directed();
    for (String node : topology.nodes()) {
      nodes.put(node, nodes.size());
      neighbours.put(node, List.copyOf(Graphs.neighborSetOf(topology.graph(), node)));
    }
  }

  /**
   * {@return a node's number, from 0}
   *
   * @param name the node's name
   * @throws IllegalArgumentException if there is no such node
   */
  public int node(String name) {
    Require.node("name", name, nodes.keySet());
    return requireNonNull(nodes.get(name));
  }

  /**
   * {@return a node's IPv4 address, such as {@code 10.0.0.1}}
   *
   * @param name the node's name
   * @throws IllegalArgumentException if there is no such node
   */
  public String dotted(String name) {
    return dotted(address(name));
  }

  static String dotted(int address) {
    return (address >>> 24)
        + "."
        + (address >> 16 & 255)
        + "."
        + (address >> 8 & 255)
        + "."
        + (address & 255);
  }

  int device(String node, String towards) {
    return requireNonNull(neighbours.get(node)).indexOf(towards);
  }

  int address(String name) {
    return (10 << 24) + node(name) + 1;
  }

  /** The receiver's address or, for a tree, a group in 239.0.0.0/8. */
  int destination(Flow flow) {
    return flow.path().receivers() == 1
        ? address(flow.path().routes().get(0).target())
        : (239 << 24) + groups.computeIfAbsent(flow, key -> groups.size() + 1);
  }

  /**
   * The length of a flow's IP packets. Its size is taken as that of the Ethernet frame, but leaves
   * room for the headers and the packet's number, and fits a pcap record.
   */
  static int ipLength(Flow flow) {
    return Math.max(IP_AND_UDP + Long.BYTES, Math.min(LARGEST_FRAME, flow.bytes()) - ETHERNET);
  }

  static int port(Flow flow) {
    return flow.isProbe() ? PROBE_PORT : TRAFFIC_PORT;
  }

  static int timeToLive(PacketEvent event) {
    return Math.max(1, 64 - event.depth());
  }
}
