package opal.net.route;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.net.span.RowSpace;
import opal.net.span.SparseVector;

/**
 * Chooses among equal-cost paths that are too many to list. The subset first gets a basis: every
 * other path is a linear combination of its paths. So it covers, separates and identifies the same
 * links as all paths do. It is then filled up with paths over the links that have fewest.
 */
final class PathSubset {
  /** A sum that is below this in size is rounding noise. */
  private static final double ZERO = 1e-7;

  /** A link's next path is the best of this many, found among at most so many random targets. */
  private static final int CANDIDATES = 4;

  private static final int DRAWS = 200;

  /** Failing that, this many random paths to a target that the link is known to serve are tried. */
  private static final int LAST_DRAWS = 8;

  private record Loaded(int column, int load, int tieBreak) {}

  private final Arcs arcs;
  private final PathsFromSenders paths;
  private final int[] targets;
  private final int[] columns;
  private final RandomGenerator random;
  private final RowSpace space;
  private final List<int[]> chosen = new ArrayList<>();
  private final Set<List<Integer>> seen = new HashSet<>();
  private final BitSet taken = new BitSet();

  /** By column: its number of paths, and the arc and target of the last of them. */
  private final int[] loads;

  private final int[] lastArcs;
  private final int[] lastTargets;
  private long hops;

  /**
   * Each link has a column of the routing matrix. Two that are always crossed together may share
   * one.
   */
  PathSubset(
      EqualCostPaths open, int[] senders, int[] targets, int[] columns, RandomGenerator random) {
    arcs = open.arcs();
    paths = new PathsFromSenders(open, senders);
    this.targets = targets;
    this.columns = columns;
    this.random = random;
    space = new RowSpace(columns.length);
    loads = new int[columns.length];
    lastArcs = new int[columns.length];
    lastTargets = new int[columns.length];
  }

  /** The basis and then further paths, up to a number of paths and of hops in all. */
  List<Route> choose(int mostPaths, long mostHops) {
    // Short paths come first, as they keep the elimination sparse.
    for (int length = 1; length < 2 * arcs.nodes() && !isFull(); length *= 2) {
      drawBasis(length);
    }
    completeBasis();
    fill(mostPaths, mostHops);
    return chosen.stream().map(arcs::route).toList();
  }

  private boolean isFull() {
    return space.rank() == Arrays.stream(columns).distinct().count();
  }

  /** Draws paths of at most so many hops until they have long stopped adding to the span. */
  private void drawBasis(int length) {
    int patience = 100 + targets.length / 4;
    for (int failures = 0; failures < patience; ) {
      int target = targets[random.nextInt(targets.length)];
      IntToDoubleFunction value =
          random.nextBoolean() ? this::noisyLoad : arc -> random.nextDouble();
      Optional<int[]> path = paths.to(target).flatMap(to -> to.greedy(length, value));
      failures = path.isPresent() && addIfIndependent(path.get()) ? 0 : failures + 1;
    }
  }

  /**
   * Adds what the draws have missed. Under random link values that sum to 0 on each chosen path, a
   * path is outside their span just if its sum is not 0. Only the least and greatest need be
   * checked.
   */
  private void completeBasis() {
    if (isFull()) {
      return;
    }
    double[] values = nullVector();
    for (int target : targets) {
      for (Optional<int[]> path = outside(target, values);
          path.isPresent() && addIfIndependent(path.get());
          path = outside(target, values)) {
        values = nullVector();
      }
    }
  }

  private Optional<int[]> outside(int target, double[] values) {
    return Stream.of(1, -1)
        .flatMap(sign ->
            paths.to(target).flatMap(to -> to.least(arc -> sign * values[column(arc)])).stream())
        .filter(path -> Math.abs(row(path).dot(values)) > ZERO)
        .findFirst();
  }

  private double[] nullVector() {
    double[] values = new double[columns.length];
    Arrays.setAll(values, column -> space.isPivot(column) ? 0 : random.nextDouble() - 0.5);
    // A reduced row is 0 at every other pivot, so the pivots' values do not depend on each other.
    Arrays.setAll(
        values, column -> space.isPivot(column) ? -space.row(column).dot(values) : values[column]);
    return values;
  }

  private void fill(int mostPaths, long mostHops) {
    var queue =
        new PriorityQueue<Loaded>(
            Comparator.comparingInt(Loaded::load).thenComparingInt(Loaded::tieBreak));
    IntStream.range(0, loads.length)
        .filter(column -> loads[column] > 0)
        .forEach(column -> queue.add(new Loaded(column, loads[column], random.nextInt())));
    while (chosen.size() < mostPaths && !queue.isEmpty()) {
      Loaded least = queue.remove();
      int column = least.column();
      if (least.load() == loads[column]) {
        Optional<int[]> path = newPathOver(column).filter(found -> hops + found.length <= mostHops);
        if (path.isEmpty()) {
          continue;
        }
        add(path.get());
      }
      queue.add(new Loaded(column, loads[column], random.nextInt()));
    }
  }

  private Optional<int[]> newPathOver(int column) {
    int arc = lastArcs[column];
    List<int[]> found = new ArrayList<>();
    boolean endsPath = arcs.head(arc) == lastTargets[column];
    for (int draw = 0;
        draw < (endsPath ? CANDIDATES : DRAWS) && found.size() < CANDIDATES;
        draw++) {
      int target = endsPath ? lastTargets[column] : targets[random.nextInt(targets.length)];
      newPath(arc, target, this::noisyLoad).ifPresent(found::add);
    }
    for (int draw = 0; draw < LAST_DRAWS && found.isEmpty(); draw++) {
      newPath(arc, lastTargets[column], any -> random.nextDouble()).ifPresent(found::add);
    }
    return found.stream().min(Comparator.comparingDouble(this::meanLoad));
  }

  private Optional<int[]> newPath(int arc, int target, IntToDoubleFunction value) {
    return paths
        .to(target)
        .flatMap(to -> to.over(arc, value))
        .filter(path -> !seen.contains(key(path)));
  }

  private double meanLoad(int[] path) {
    return Arrays.stream(path).map(arc -> loads[column(arc)]).average().orElseThrow();
  }

  /** The noise breaks ties. A link counts as less loaded in a direction that no path has taken. */
  private double noisyLoad(int arc) {
    return loads[column(arc)] + random.nextDouble() + (taken.get(arc) ? 2 : 0);
  }

  private boolean addIfIndependent(int[] path) {
    boolean independent = space.add(row(path));
    if (independent) {
      add(path);
    }
    return independent;
  }

  private void add(int[] path) {
    chosen.add(path);
    seen.add(key(path));
    hops += path.length;
    for (int arc : path) {
      loads[column(arc)]++;
      taken.set(arc);
      lastArcs[column(arc)] = arc;
      lastTargets[column(arc)] = arcs.head(path[path.length - 1]);
    }
  }

  private int column(int arc) {
    return columns[Arcs.link(arc)];
  }

  private SparseVector row(int[] path) {
    return SparseVector.counting(Arrays.stream(path).map(this::column).toArray());
  }

  /** Equal for a path and its reverse, where they cross the same columns. */
  private List<Integer> key(int[] path) {
    return Arrays.stream(path).map(this::column).sorted().boxed().toList();
  }
}
