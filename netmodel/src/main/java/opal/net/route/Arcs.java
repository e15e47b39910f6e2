package opal.net.route;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.net.topology.Bundles;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;

/**
 * A network as arrays, for searches. An arc is one direction of a link: 2i is link i from its
 * source to its target, and 2i + 1 the reverse, which only an undirected network has.
 *
 * <p>A stub is a node that hangs off one other node by one arc each way, as a host does. No path
 * passes through it, so searches leave it out. The other nodes, the core, are numbered first.
 */
final class Arcs {
  private final Topology topology;
  private final List<String> names;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final int core;
  private final int[] heads;
  private final int[][] leaving;
  private final int[][] entering;

  /** Leaves out the links that are down. */
  Arcs(Topology topology, IntPredicate down) {
    this.topology = topology;
    List<Link> links = topology.links();
    Map<Boolean, List<String>> byKind =
        topology.nodes().stream()
            .collect(Collectors.partitioningBy(node -> isStub(topology, node)));
    names = new ArrayList<>(byKind.getOrDefault(false, List.of()));
    core = names.size();
    names.addAll(byKind.getOrDefault(true, List.of()));
    names.forEach(name -> numbers.put(name, numbers.size()));
    int[] ends = new int[2 * links.size()];
    for (int link = 0; link < links.size(); link++) {
      ends[2 * link] = requireNonNull(numbers.get(links.get(link).targetNode()));
      ends[2 * link + 1] = requireNonNull(numbers.get(links.get(link).source()));
    }
    heads = ends;
    int[] usable =
        IntStream.range(0, ends.length)
            .filter(arc -> !down.test(link(arc)) && (arc % 2 == 0 || !topology.directed()))
            .toArray();
    leaving = byNode(usable, 1);
    entering = byNode(usable, 0);
  }

  private static boolean isStub(Topology topology, String node) {
    Graph<String, Integer> graph = topology.graph();
    return graph.inDegreeOf(node) == 1
        && graph.outDegreeOf(node) == 1
        && topology.degree(node) == 1
        && graph.outDegreeOf(Graphs.successorListOf(graph, node).get(0)) > 1;
  }

  /**
   * Lists each arc under its head or, with {@code flip} 1, its tail, unless its other end is a
   * stub.
   */
  private int[][] byNode(int[] arcs, int flip) {
    List<IntStream.Builder> lists =
        Stream.generate(IntStream::builder).limit(names.size()).toList();
    for (int arc : arcs) {
      if (heads[arc ^ flip ^ 1] < core) {
        lists.get(heads[arc ^ flip]).add(arc);
      }
    }
    return lists.stream().map(list -> list.build().toArray()).toArray(int[][]::new);
  }

  static int link(int arc) {
    return arc / 2;
  }

  int nodes() {
    return names.size();
  }

  /** How many nodes are not stubs. */
  int core() {
    return core;
  }

  /** A node's number, or an {@link opal.net.input.InputException} if there is no such node. */
  int number(String node) {
    return requireNonNull(numbers.get(topology.requireNode(node)));
  }

  String name(int node) {
    return names.get(node);
  }

  int head(int arc) {
    return heads[arc];
  }

  int tail(int arc) {
    return heads[arc ^ 1];
  }

  /** The arcs from a node into the core, in the order of their links. */
  int[] leaving(int node) {
    return leaving[node];
  }

  /** The arcs from the core to a node, in the order of their links. */
  int[] entering(int node) {
    return entering[node];
  }

  /** The route along one or more consecutive arcs. */
  Route route(int[] path) {
    List<String> nodes = new ArrayList<>(path.length + 1);
    nodes.add(name(tail(path[0])));
    for (int arc : path) {
      nodes.add(Bundles.end(name(head(arc)), topology.links().get(link(arc)).member()));
    }
    return new Route(nodes);
  }
}
