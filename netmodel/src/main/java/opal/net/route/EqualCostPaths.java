package opal.net.route;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import opal.net.input.InputException;
import opal.net.internal.Require;
import opal.net.topology.Topology;
import opal.text.Limits;

/**
 * Equal-cost multipath (ECMP) routing: all the shortest paths between two nodes. They can be
 * counted without being listed, taken by number, or chosen by a flow's hash as routers choose them.
 *
 * <p>One search, of O(links log nodes), serves all paths to a destination and is kept. Hosts on one
 * switch share it. After that a path takes O(the links of its nodes). Threads may share an
 * instance.
 *
 * <pre>{@code
 * var paths = new EqualCostPaths(Generators.fatTree(8), PathCost.HOPS);
 * long count = paths.count("host0", "host127"); // 16
 * Route taken = paths.hashed("host0", "host127", 49152).orElseThrow();
 * }</pre>
 */
public final class EqualCostPaths implements Routing {
  /** The searches that are kept hold at most this many nodes in all, at 20 bytes each. */
  static final int KEPT_NODES = 8_000_000;

  /** Picks the arc by which a path leaves a node. */
  @FunctionalInterface
  interface NextHop {
    /** One of the arcs that leave the node, for which {@link PathsToNode#countVia} is above 0. */
    int from(int node, PathsToNode paths);
  }

  private final Topology topology;
  private final double[] costs;
  private final Arcs arcs;
  private final BitSet closed;
  private final Map<Integer, PathsToNode> searches = new ConcurrentHashMap<>();

  /**
   * Creates the routing of a network. Paths are searched when they are asked for.
   *
   * @param topology the network
   * @param cost what a shortest path has least of
   * @throws InputException if paths go by weight, and one is negative
   * @throws IllegalArgumentException if an argument is null
   */
  public EqualCostPaths(Topology topology, PathCost cost) {
    Require.nonNull("topology", topology);
    Require.nonNull("cost", cost);
    this.topology = topology;
    costs = cost.of(topology);
    arcs = new Arcs(topology, link -> false);
    closed = new BitSet();
  }

  private EqualCostPaths(EqualCostPaths base, Arcs arcs, BitSet closed) {
    topology = base.topology;
    costs = base.costs;
    this.arcs = arcs;
    this.closed = closed;
  }

  /**
   * {@return the routing of the whole network less some links} Takes O(links).
   *
   * @param down whether the link with an index is down; it is asked now, and not later
   */
  public EqualCostPaths avoiding(IntPredicate down) {
    return new EqualCostPaths(this, new Arcs(topology, down), closed);
  }

  /** Those of these paths that pass through none of the nodes. */
  EqualCostPaths notThrough(Set<String> nodes) {
    var numbers = new BitSet();
    nodes.stream()
        .filter(topology.nodes()::contains)
        .mapToInt(arcs::number)
        .filter(node -> node < arcs.core())
        .forEach(numbers::set);
    return numbers.equals(closed) ? this : new EqualCostPaths(this, arcs, numbers);
  }

  Arcs arcs() {
    return arcs;
  }

  /** Whether paths may not pass through a node. */
  boolean isClosed(int node) {
    return closed.get(node);
  }

  /**
   * {@return the number of shortest paths, or {@link Long#MAX_VALUE} if there are more} It is 0 if
   * the target cannot be reached or is the source.
   *
   * @param source the node that sends
   * @param target the node to reach
   * @throws InputException if a node is unknown
   */
  public long count(String source, String target) {
    return count(arcs.number(source), arcs.number(target));
  }

  long count(int source, int target) {
    int first = entry(source);
    int last = exit(target);
    boolean barred =
        source == target
            || first < 0
            || last < 0
            || (first != source && first != target && closed.get(first))
            || (last != source && last != target && closed.get(last));
    return barred ? 0 : search(last).count(first);
  }

  /** The first node of the core on a path from a node, or -1 for a stub that is cut off. */
  private int entry(int node) {
    if (node < arcs.core()) {
      return node;
    }
    return arcs.leaving(node).length == 0 ? -1 : arcs.head(arcs.leaving(node)[0]);
  }

  /** The last node of the core on a path to a node, or -1 for a stub that is cut off. */
  int exit(int node) {
    if (node < arcs.core()) {
      return node;
    }
    return arcs.entering(node).length == 0 ? -1 : arcs.tail(arcs.entering(node)[0]);
  }

  PathsToNode search(int root) {
    if (!searches.containsKey(root) && (long) searches.size() * arcs.core() > KEPT_NODES) {
      searches.clear();
    }
    return searches.computeIfAbsent(root, key -> new PathsToNode(arcs, costs, closed, root));
  }

  /** The arcs of one path between two nodes that have one. */
  int[] walk(int source, int target, NextHop next) {
    PathsToNode paths = search(exit(target));
    IntStream.Builder path = IntStream.builder();
    int node = entry(source);
    if (node != source) {
      path.add(arcs.leaving(source)[0]);
    }
    while (node != paths.root()) {
      int arc = next.from(node, paths);
      path.add(arc);
      node = arcs.head(arc);
    }
    if (node != target) {
      path.add(arcs.entering(target)[0]);
    }
    return path.build().toArray();
  }

  /** The arcs of the path with an index below {@link #count}. */
  int[] numbered(int source, int target, long index) {
    long[] left = {index};
    return walk(
        source,
        target,
        (node, paths) -> {
          int[] choices = arcs.leaving(node);
          int choice = 0;
          while (left[0] >= paths.countVia(choices[choice])) {
            left[0] -= paths.countVia(choices[choice++]);
          }
          return choices[choice];
        });
  }

  private int[] numbered(String source, String target, long index) {
    long count = count(source, target);
    if (index < 0 || index >= count) {
      throw Require.refused("index", index, "at least 0 and below the count of paths, " + count);
    }
    return numbered(arcs.number(source), arcs.number(target), index);
  }

  /**
   * {@return one of the shortest paths} Those that leave a node by an earlier link come first.
   *
   * @param source the node that sends
   * @param target the node to reach
   * @param index from 0 to below {@link #count}
   * @throws InputException if a node is unknown
   * @throws IllegalArgumentException if there is no such path
   */
  public Route path(String source, String target, long index) {
    return arcs.route(numbered(source, target, index));
  }

  /**
   * {@return the index of the link that each hop of a {@link #path} crosses}
   *
   * @param source the node that sends
   * @param target the node to reach
   * @param index from 0 to below {@link #count}
   * @throws InputException if a node is unknown
   * @throws IllegalArgumentException if there is no such path
   */
  public int[] links(String source, String target, long index) {
    return Arrays.stream(numbered(source, target, index)).map(Arcs::link).toArray();
  }

  /**
   * {@return all the shortest paths, in the order of {@link #path}}
   *
   * @param source the node that sends
   * @param target the node to reach
   * @throws InputException if a node is unknown, or there are more than 200,000 paths
   */
  public List<Route> all(String source, String target) {
    long count = count(source, target);
    Limits.check(count, Limits.PROBES, "equal-cost paths from " + source + " to " + target);
    return LongStream.range(0, count).mapToObj(index -> path(source, target, index)).toList();
  }

  /**
   * {@return the path of a flow, or none if the target cannot be reached or is the source} Each
   * node spreads flows evenly over its next hops, independently of the other nodes. It does so by
   * rendezvous hashing, so a flow keeps its next hop when another one is lost.
   *
   * @param source the node that sends
   * @param target the node to reach
   * @param flow what tells the flow from others between these nodes, such as its source port
   * @throws InputException if a node is unknown
   */
  public Optional<Route> hashed(String source, String target, long flow) {
    if (count(source, target) == 0) {
      return Optional.empty();
    }
    long hash = mix(mix(mix(0, flow), source.hashCode()), target.hashCode());
    NextHop highest =
        (node, paths) -> {
          int best = -1;
          for (int arc : arcs.leaving(node)) {
            if (paths.countVia(arc) > 0 && (best < 0 || mix(hash, arc) > mix(hash, best))) {
              best = arc;
            }
          }
          return best;
        };
    return Optional.of(arcs.route(walk(arcs.number(source), arcs.number(target), highest)));
  }

  private static long mix(long hash, long value) {
    return new SplittableRandom(hash ^ new SplittableRandom(value).nextLong()).nextLong();
  }

  @Override
  public void routes(
      String source, Set<String> targets, Set<String> monitors, Consumer<Route> found) {
    Require.node("source", source, topology.nodes());
    EqualCostPaths open = notThrough(monitors);
    for (String target : topology.nodes()) {
      if (targets.contains(target)) {
        open.all(source, target).forEach(found);
      }
    }
  }
}
