package opal.agent.internal.linear;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * A minimum-degree order for a sparse symmetric matrix, and the pattern of its Cholesky factor. The
 * factor has a sparse head, by columns, and a dense tail from where the remaining unknowns are
 * mostly linked.
 */
final class MinimumDegreeOrdering {
  /** The tail starts where an unknown touches more than one in this many of the rest. */
  private static final int DENSE = 5;

  /** The place of each unknown in the order. */
  final int[] position;

  /** The number of sparse columns. */
  final int head;

  /** The head's columns: their rows in order, the diagonal first. */
  final int[] start;

  final int[] rows;

  /**
   * By row, the head's entries left of the diagonal: their column, and their index in {@link
   * #rows}.
   */
  final int[] rowStart;

  final int[] rowColumns;
  final int[] rowEntries;

  /** The neighbour sets, which include the unknown itself, are used up. */
  MinimumDegreeOrdering(BitSet[] neighbours) {
    int n = neighbours.length;
    position = new int[n];
    List<BitSet> columns = order(neighbours);
    head = columns.size();
    start = new int[head + 1];
    Arrays.setAll(start, j -> j == 0 ? 0 : start[j - 1] + columns.get(j - 1).cardinality());
    rows =
        columns.stream()
            .flatMapToInt(column -> column.stream().map(unknown -> position[unknown]).sorted())
            .toArray();
    int[] counts = new int[n];
    Arrays.stream(rows).forEach(row -> counts[row]++);
    rowStart = new int[n + 1];
    Arrays.setAll(
        rowStart, i -> i == 0 ? 0 : rowStart[i - 1] + counts[i - 1] - (i - 1 < head ? 1 : 0));
    rowColumns = new int[rowStart[n]];
    rowEntries = new int[rowStart[n]];
    int[] next = rowStart.clone();
    for (int j = 0; j < head; j++) {
      for (int p = start[j] + 1; p < start[j + 1]; p++) {
        rowColumns[next[rows[p]]] = j;
        rowEntries[next[rows[p]]++] = p;
      }
    }
  }

  /**
   * Fills in the positions, and returns the head's columns: each unknown's neighbours as it is
   * eliminated.
   */
  private List<BitSet> order(BitSet[] neighbours) {
    int[] degree = Arrays.stream(neighbours).mapToInt(BitSet::cardinality).toArray();
    var left =
        new TreeSet<Integer>(
            Comparator.<Integer>comparingInt(i -> degree[i]).thenComparingInt(i -> i));
    IntStream.range(0, degree.length).forEach(left::add);
    List<BitSet> columns = new ArrayList<>();
    while (!left.isEmpty() && (long) DENSE * degree[left.first()] <= left.size()) {
      int next = requireNonNull(left.pollFirst());
      position[next] = columns.size();
      BitSet clique = neighbours[next];
      columns.add(clique);
      clique.stream()
          .filter(other -> other != next)
          .forEach(other -> {
            left.remove(other);
            neighbours[other].or(clique);
            neighbours[other].clear(next);
            degree[other] = neighbours[other].cardinality();
            left.add(other);
          });
    }
    int place = columns.size();
    for (int unknown : new TreeSet<>(List.copyOf(left))) {
      position[unknown] = place++;
    }
    return columns;
  }

  /**
   * The approximate time of a factorisation, in units of one sparse multiply-add. Those of the
   * dense tail count less, as they are vectorised.
   */
  double cost() {
    double tail = (double) position.length - head;
    return IntStream.range(0, head)
            .mapToDouble(j -> (double) (start[j + 1] - start[j]) * (start[j + 1] - start[j]) / 2)
            .sum()
        + tail * tail * tail / 30;
  }
}
