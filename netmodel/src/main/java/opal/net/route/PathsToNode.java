package opal.net.route;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * The shortest paths from every node to one node of the core, by Dijkstra's algorithm. It keeps
 * each node's distance and number of paths, from which the next hops follow.
 */
final class PathsToNode {
  /** Costs that differ by less than this share are equal, so that 0.1 + 0.2 ties with 0.3. */
  private static final double TOLERANCE = 1e-12;

  private record Reached(int node, double distance) {}

  private final Arcs arcs;
  private final double[] costs;
  private final BitSet closed;
  private final int root;
  private final double[] distances;
  private final long[] counts;
  private final int[] nearestFirst;

  /** Paths through a closed node are not counted, and no longer path takes their place. */
  PathsToNode(Arcs arcs, double[] costs, BitSet closed, int root) {
    this.arcs = arcs;
    this.costs = costs;
    this.closed = closed;
    this.root = root;
    distances = new double[arcs.core()];
    counts = new long[arcs.core()];
    Arrays.fill(distances, Double.POSITIVE_INFINITY);
    distances[root] = 0;
    var queue = new PriorityQueue<Reached>(Comparator.comparingDouble(Reached::distance));
    queue.add(new Reached(root, 0));
    IntStream.Builder settled = IntStream.builder();
    while (!queue.isEmpty()) {
      Reached next = queue.remove();
      if (next.distance() == distances[next.node()]) {
        settle(next.node(), queue);
        settled.add(next.node());
      }
    }
    nearestFirst = settled.build().toArray();
  }

  private void settle(int node, PriorityQueue<Reached> queue) {
    long count = node == root ? 1 : 0;
    for (int arc : arcs.leaving(node)) {
      count += countVia(arc);
      count = count < 0 ? Long.MAX_VALUE : count;
    }
    counts[node] = count;
    for (int arc : arcs.entering(node)) {
      double distance = distanceVia(arc);
      if (distance < distances[arcs.tail(arc)]) {
        distances[arcs.tail(arc)] = distance;
        queue.add(new Reached(arcs.tail(arc), distance));
      }
    }
  }

  private double distanceVia(int arc) {
    double rest = distances[arcs.head(arc)];
    return Math.max(rest + costs[Arcs.link(arc)], Math.nextUp(rest));
  }

  /** The nodes that reach the root, each after its next hops. The array must not be changed. */
  int[] nearestFirst() {
    return nearestFirst;
  }

  int root() {
    return root;
  }

  /** The number of paths from a node of the core, or {@link Long#MAX_VALUE} if there are more. */
  long count(int node) {
    return counts[node];
  }

  /** How many of the paths from an arc's tail begin with it. Both its ends are in the core. */
  long countVia(int arc) {
    int head = arcs.head(arc);
    double distance = distances[arcs.tail(arc)];
    boolean onPath =
        distances[head] < distance
            && distanceVia(arc) <= distance * (1 + TOLERANCE)
            && (head == root || !closed.get(head));
    return onPath ? counts[head] : 0;
  }
}
