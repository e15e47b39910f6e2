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

  /**
   * A row is passed over if each of its columns is already in this many rows that are no longer.
   */
  private static final int ENOUGH = 8;

  /** The entries of row r stand from {@code start[r]} up to {@code start[r + 1]}. */
  private final int[] start;

  private final int[] indices;
  private final double[] values;

  private ShortRows(List<SparseVector> rows) {
    start = new int[rows.size() + 1];
    Arrays.setAll(start, r -> r == 0 ? 0 : start[r - 1] + rows.get(r - 1).size());
    indices = new int[start[rows.size()]];
    values = new double[indices.length];
    for (int r = 0; r < rows.size(); r++) {
      SparseVector row = rows.get(r);
      for (int k = 0; k < row.size(); k++) {
        indices[start[r] + k] = row.index(k);
        values[start[r] + k] = row.value(k);
      }
    }
  }

  /**
   * The shortest rows over each column. They span nearly as much as all do, and take fewer and
   * cheaper steps: many long rows would drown the few short ones that alone fix some directions.
   */
  private static List<SparseVector> shortest(List<SparseVector> rows, int columns) {
    List<SparseVector> bySize = new ArrayList<>(rows);
    bySize.sort(Comparator.comparingInt(SparseVector::size));
    int[] counts = new int[columns];
    List<SparseVector> kept = new ArrayList<>();
    for (SparseVector row : bySize) {
      boolean needed = false;
      for (int k = 0; k < row.size(); k++) {
        needed |= counts[row.index(k)] < ENOUGH;
      }
      if (needed) {
        kept.add(row);
        for (int k = 0; k < row.size(); k++) {
          counts[row.index(k)]++;
        }
      }
    }
    return kept;
  }

  /** Single columns, and sums or differences of two. None if the rows are too ill-conditioned. */
  static List<SparseVector> in(List<SparseVector> rows, int columns) {
    var random = new SplittableRandom(0);
    double[] first =
        DoubleStream.generate(() -> 2 * random.nextDouble() - 1).limit(columns).toArray();
    double[] second =
        DoubleStream.generate(() -> 2 * random.nextDouble() - 1).limit(columns).toArray();
    var matrix = new ShortRows(shortest(rows, columns));
    if (!matrix.makeNull(first) || !matrix.makeNull(second)) {
      return List.of();
    }
    List<Integer> bySize =
        IntStream.range(0, columns)
            .boxed()
            .sorted(Comparator.comparingDouble(column -> Math.abs(first[column])))
            .toList();
    List<SparseVector> found = new ArrayList<>();
    List<Integer> alike = new ArrayList<>();
    for (int column : bySize) {
      if (Math.abs(first[column]) < EQUAL && Math.abs(second[column]) < EQUAL) {
        found.add(SparseVector.counting(column));
        continue;
      }
      if (!alike.isEmpty()) {
        SparseVector pair = pair(alike.get(0), column, first);
        if (Math.abs(pair.dot(first)) >= EQUAL || Math.abs(pair.dot(second)) >= EQUAL) {
          addPairs(alike, first, found);
        }
      }
      alike.add(column);
    }
    addPairs(alike, first, found);
    return List.copyOf(found);
  }

  /**
   * Pairs each of some columns with the last, which no pair takes as its pivot, and empties their
   * list.
   */
  private static void addPairs(List<Integer> alike, double[] vector, List<SparseVector> found) {
    int last = alike.stream().max(Comparator.naturalOrder()).orElse(-1);
    alike.stream()
        .filter(column -> column != last)
        .forEach(column -> found.add(pair(column, last, vector)));
    alike.clear();
  }

  /** The sum or difference of two columns, whichever is less in a vector. */
  private static SparseVector pair(int one, int other, double[] vector) {
    return new SparseVector(
        new int[] {Math.min(one, other), Math.max(one, other)},
        new double[] {1, vector[one] * vector[other] > 0 ? -1 : 1});
  }

  /**
   * Projects a vector on the null space by conjugate gradients (CGLS). Returns whether they
   * converged.
   */
  private boolean makeNull(double[] x) {
    double[] residual = new double[start.length - 1];
    double[] image = new double[residual.length];
    double[] direction = new double[x.length];
    double[] gradient = new double[x.length];
    times(x, residual);
    double previous = Double.POSITIVE_INFINITY;
    for (int step = 0; step < MOST_STEPS; step++) {
      if (squares(residual) < RESIDUAL) {
        return true;
      }
      transposeTimes(residual, gradient);
      double norm = squares(gradient);
      combine(direction, norm / previous, 1, gradient);
      times(direction, image);
      double length = norm / squares(image);
      combine(x, 1, -length, direction);
      combine(residual, 1, -length, image);
      previous = norm;
    }
    return false;
  }

  private void times(double[] x, double[] product) {
    for (int r = 0; r < product.length; r++) {
      double sum = 0;
      for (int p = start[r]; p < start[r + 1]; p++) {
        sum += values[p] * x[indices[p]];
      }
      product[r] = sum;
    }
  }

  private void transposeTimes(double[] y, double[] product) {
    Arrays.fill(product, 0);
    for (int r = 0; r < y.length; r++) {
      for (int p = start[r]; p < start[r + 1]; p++) {
        product[indices[p]] += values[p] * y[r];
      }
    }
  }

  /** y = keep · y + factor · x. */
  private static void combine(double[] y, double keep, double factor, double[] x) {
    for (int i = 0; i < y.length; i++) {
      y[i] = keep * y[i] + factor * x[i];
    }
  }

  private static double squares(double[] vector) {
    double sum = 0;
    for (double entry : vector) {
      sum += entry * entry;
    }
    return sum;
  }
}
