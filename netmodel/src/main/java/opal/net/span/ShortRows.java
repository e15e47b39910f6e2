package opal.net.span;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds the rows of one or two entries that lie in the span of some rows, without elimination. A
 * row is in the span just if it is orthogonal to a random vector of the null space. Two such
 * vectors are used, so that a chance agreement in one does not count.
 */
final class ShortRows {
  /** Entries of a null vector that differ by less than this are equal. They start between ±1. */
  private static final double EQUAL = 1e-8;

  /** A vector is null when its products with the rows have this sum of squares. */
  private static final double RESIDUAL = 1e-20;

  private static final int MOST_STEPS = 3000;

  private ShortRows() {}

  /** Single columns, and sums or differences of two. None if the rows are too ill-conditioned. */
  static List<SparseVector> in(List<SparseVector> rows, int columns) {
    var random = new SplittableRandom(0);
    double[] first =
        DoubleStream.generate(() -> 2 * random.nextDouble() - 1).limit(columns).toArray();
    double[] second =
        DoubleStream.generate(() -> 2 * random.nextDouble() - 1).limit(columns).toArray();
    if (!makeNull(first, rows) || !makeNull(second, rows)) {
      return List.of();
    }
    List<Integer> bySize =
        IntStream.range(0, columns)
            .boxed()
            .sorted(Comparator.comparingDouble(column -> Math.abs(first[column])))
            .toList();
    List<SparseVector> found = new ArrayList<>();
    int leader = -1;
    for (int column : bySize) {
      if (Math.abs(first[column]) < EQUAL && Math.abs(second[column]) < EQUAL) {
        found.add(SparseVector.counting(column));
        continue;
      }
      if (leader >= 0) {
        var pair =
            new SparseVector(
                new int[] {Math.min(leader, column), Math.max(leader, column)},
                new double[] {1, first[leader] * first[column] > 0 ? -1 : 1});
        if (Math.abs(pair.dot(first)) < EQUAL && Math.abs(pair.dot(second)) < EQUAL) {
          found.add(pair);
          continue;
        }
      }
      leader = column;
    }
    return found;
  }

  /**
   * Projects a vector on the null space by conjugate gradients (CGLS). Returns whether they
   * converged.
   */
  private static boolean makeNull(double[] x, List<SparseVector> rows) {
    double[] residual = rows.stream().mapToDouble(row -> row.dot(x)).toArray();
    double[] direction = new double[x.length];
    double previous = Double.POSITIVE_INFINITY;
    for (int step = 0; step < MOST_STEPS; step++) {
      if (squares(residual) < RESIDUAL) {
        return true;
      }
      double[] gradient = new double[x.length];
      for (int i = 0; i < residual.length; i++) {
        SparseVector row = rows.get(i);
        for (int k = 0; k < row.size(); k++) {
          gradient[row.index(k)] += row.value(k) * residual[i];
        }
      }
      double norm = squares(gradient);
      double keep = norm / previous;
      Arrays.setAll(direction, column -> gradient[column] + keep * direction[column]);
      double[] image = rows.stream().mapToDouble(row -> row.dot(direction)).toArray();
      double length = norm / squares(image);
      Arrays.setAll(x, column -> x[column] - length * direction[column]);
      Arrays.setAll(residual, i -> residual[i] - length * image[i]);
      previous = norm;
    }
    return false;
  }

  private static double squares(double[] vector) {
    return Arrays.stream(vector).map(entry -> entry * entry).sum();
  }
}
