package opal.net.route;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The equal-cost paths from a set of senders, seen from their targets. The paths to one target form
 * an acyclic graph, which is walked here without listing them. A path is an array of {@link Arcs}.
 */
final class PathsFromSenders {
  private final EqualCostPaths paths;
  private final Arcs arcs;
  private final BitSet senders = new BitSet();

  /** By node, the arcs by which a path may come: from the core, or from a stub that sends. */
  private final int[][] entering;

  /** By a search's root, each node's fewest hops from a sender. */
  private final Map<Integer, double[]> hopsByRoot = new HashMap<>();

  /** The paths must pass through no sender. */
  PathsFromSenders(EqualCostPaths paths, int[] senders) {
    this.paths = paths;
    arcs = paths.arcs();
    Arrays.stream(senders).forEach(this.senders::set);
    entering = IntStream.range(0, arcs.nodes()).mapToObj(arcs::entering).toArray(int[][]::new);
    for (int sender : senders) {
      for (int arc : sender < arcs.core() ? new int[0] : arcs.leaving(sender)) {
        int[] known = entering[arcs.head(arc)];
        entering[arcs.head(arc)] = Arrays.copyOf(known, known.length + 1);
        entering[arcs.head(arc)][known.length] = arc;
      }
    }
  }

  /** The paths to one node, unless it is cut off. */
  Optional<To> to(int target) {
    int root = paths.exit(target);
    return root < 0 ? Optional.empty() : Optional.of(new To(target, paths.search(root)));
  }

  /** The paths from the senders to one target. */
  final class To {
    private final int target;
    private final PathsToNode search;

    private To(int target, PathsToNode search) {
      this.target = target;
      this.search = search;
    }

    /**
     * Whether an arc is a shortest way on from its tail, given that a path goes on from its head.
     */
    private boolean leadsOn(int arc) {
      return arcs.head(arc) >= arcs.core()
          || arcs.tail(arc) >= arcs.core()
          || search.countVia(arc) > 0;
    }

    /** The least sum of the arcs' values on a path from a sender up to each node of the core. */
    private double[] leastSums(IntToDoubleFunction value) {
      double[] sums = new double[arcs.core()];
      Arrays.fill(sums, Double.POSITIVE_INFINITY);
      int[] order = search.nearestFirst();
      for (int i = order.length - 1; i >= 0; i--) {
        for (int arc : entering[order[i]]) {
          if (leadsOn(arc)) {
            sums[order[i]] = Math.min(sums[order[i]], before(arc, sums) + value.applyAsDouble(arc));
          }
        }
      }
      return sums;
    }

    /** The least sum up to an arc's tail, on a path that goes on from there. */
    private double before(int arc, double[] sums) {
      int tail = arcs.tail(arc);
      if (senders.get(tail)) {
        return 0;
      }
      return tail >= arcs.core() || paths.isClosed(tail) ? Double.POSITIVE_INFINITY : sums[tail];
    }

    /** The path with the least sum of its arcs' values. Takes O(links). */
    Optional<int[]> least(IntToDoubleFunction value) {
      IntToDoubleFunction notFromTarget =
          arc -> arcs.tail(arc) == target ? Double.POSITIVE_INFINITY : value.applyAsDouble(arc);
      double[] sums = leastSums(notFromTarget);
      return backFrom(
          target, Integer.MAX_VALUE, arc -> before(arc, sums) + value.applyAsDouble(arc));
    }

    /** A path of at most so many hops, which takes the arc of least value back from each node. */
    Optional<int[]> greedy(int mostHops, IntToDoubleFunction value) {
      return backFrom(target, mostHops, value);
    }

    /** A path over an arc, which takes the arc of least value at each node before and after it. */
    Optional<int[]> over(int arc, IntToDoubleFunction value) {
      int head = arcs.head(arc);
      int tail = arcs.tail(arc);
      boolean goesOn =
          head == target
              || (head < arcs.core() && !paths.isClosed(head) && paths.count(head, target) > 0);
      if (!goesOn || tail == target || !leadsOn(arc) || Double.isInfinite(before(arc, hops()))) {
        return Optional.empty();
      }
      Optional<int[]> first =
          senders.get(tail) ? Optional.of(new int[0]) : backFrom(tail, Integer.MAX_VALUE, value);
      int[] last =
          paths.walk(
              head,
              target,
              (node, _) -> cheapest(arcs.leaving(node), next -> search.countVia(next) > 0, value));
      return first.map(start ->
          Stream.of(start, new int[] {arc}, head == target ? new int[0] : last)
              .flatMapToInt(Arrays::stream)
              .toArray());
    }

    private double[] hops() {
      if ((long) hopsByRoot.size() * arcs.core() > EqualCostPaths.KEPT_NODES) {
        hopsByRoot.clear();
      }
      return hopsByRoot.computeIfAbsent(search.root(), root -> leastSums(arc -> 1));
    }

    private Optional<int[]> backFrom(int end, int mostHops, IntToDoubleFunction value) {
      double[] hops = hops();
      Deque<Integer> path = new ArrayDeque<>();
      int node = end;
      do {
        int left = mostHops - path.size();
        int arc =
            cheapest(
                entering[node],
                last -> arcs.tail(last) != target && leadsOn(last) && before(last, hops) < left,
                value);
        if (arc < 0) {
          return Optional.empty();
        }
        path.addFirst(arc);
        node = arcs.tail(arc);
      } while (!senders.get(node));
      return Optional.of(path.stream().mapToInt(arc -> arc).toArray());
    }
  }

  /** The allowed arc of least finite value, or -1. */
  private static int cheapest(int[] choices, IntPredicate allowed, IntToDoubleFunction value) {
    int best = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int arc : choices) {
      double own = allowed.test(arc) ? value.applyAsDouble(arc) : least;
      if (own < least) {
        best = arc;
        least = own;
      }
    }
    return best;
  }
}
