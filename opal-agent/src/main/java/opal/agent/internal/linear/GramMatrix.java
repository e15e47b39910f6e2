package opal.agent.internal.linear;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;

/**
 * The matrix Σ w v vᵀ over some sparse rows v, for any weights w. It is never formed: a product
 * with it is one pass over the rows. It works on {@link #WIDTH} vectors at once, stored entry by
 * entry, so that each entry of a row fetches one cache line.
 */
public final class GramMatrix {
  /** How many vectors make a bundle. Entry i of vector k is at {@code WIDTH * i + k}. */
  public static final int WIDTH = 8;

  /** From this many entries on, a product is shared between two cores. */
  private static final int SHARED = 100_000;

  private final int size;

  /**
   * The rows in the order in which they are stored: by length, and then by their last column. A
   * product then mispredicts fewer branches and misses the cache less, and is a third faster.
   */
  private final int[] order;

  /** Each row's place in that order. */
  private final int[] place;

  /** The entries of the row at place i stand from {@code start[i]} up to {@code start[i + 1]}. */
  private final int[] start;

  /** Each entry's column times the width. */
  private final int[] offsets;

  private final double[] values;

  /** Takes the number of columns, and for each row its columns and its entries there. */
  public GramMatrix(int size, List<int[]> columns, List<double[]> entries) {
    this.size = size;
    order =
        Ranking.of(
            columns.stream()
                .mapToDouble(row -> (double) row.length * size + Arrays.stream(row).max().orElse(0))
                .toArray());
    place = new int[order.length];
    start = new int[order.length + 1];
    Arrays.setAll(
        start, i -> i == 0 ? 0 : Math.addExact(start[i - 1], columns.get(order[i - 1]).length));
    offsets = new int[start[order.length]];
    values = new double[offsets.length];
    for (int i = 0; i < order.length; i++) {
      place[order[i]] = i;
      System.arraycopy(columns.get(order[i]), 0, offsets, start[i], start[i + 1] - start[i]);
      System.arraycopy(entries.get(order[i]), 0, values, start[i], start[i + 1] - start[i]);
    }
    Arrays.setAll(offsets, p -> WIDTH * offsets[p]);
  }

  public int size() {
    return size;
  }

  public int rows() {
    return start.length - 1;
  }

  /** The diagonal under some weights. */
  public double[] diagonal(double[] weights) {
    double[] diagonal = new double[size];
    for (int r = 0; r < weights.length; r++) {
      for (int p = start[place[r]]; p < start[place[r] + 1]; p++) {
        diagonal[offsets[p] / WIDTH] += weights[r] * values[p] * values[p];
      }
    }
    return diagonal;
  }

  /**
   * What writes the product of a bundle and the matrix under some weights. It serves one caller.
   */
  BiConsumer<double[], double[]> product(double[] weights) {
    double[] stored = Arrays.stream(order).mapToDouble(row -> weights[row]).toArray();
    if (values.length < SHARED) {
      return (x, product) -> multiply(stored, 0, stored.length, x, product);
    }
    // The halves are the same whatever cores there are, and so is the result.
    int middle = Math.abs(Arrays.binarySearch(start, values.length / 2) + 1);
    double[] second = new double[WIDTH * size];
    return (x, product) -> {
      ForkJoinTask<?> task =
          ForkJoinTask.adapt(() -> multiply(stored, middle, stored.length, x, second)).fork();
      multiply(stored, 0, middle, x, product);
      task.join();
      Dense.add(product, 1, second, 0, second.length);
    };
  }

  private void multiply(double[] weights, int from, int to, double[] x, double[] product) {
    Arrays.fill(product, 0);
    double[] sums = new double[WIDTH];
    for (int i = from; i < to; i++) {
      if (weights[i] != 0) {
        gatherAt(i, x, sums);
        scatterAt(i, weights[i], sums, product);
      }
    }
  }

  /** Writes the inner products of a row with the vectors of a bundle. */
  public void gather(int row, double[] x, double[] sums) {
    gatherAt(place[row], x, sums);
  }

  private void gatherAt(int i, double[] x, double[] sums) {
    // The eight sums are written out so that they stay in registers, which is twice as fast.
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    double s4 = 0;
    double s5 = 0;
    double s6 = 0;
    double s7 = 0;
    for (int p = start[i], end = start[i + 1]; p < end; p++) {
      double v = values[p];
      int at = offsets[p];
      s0 += v * x[at];
      s1 += v * x[at + 1];
      s2 += v * x[at + 2];
      s3 += v * x[at + 3];
      s4 += v * x[at + 4];
      s5 += v * x[at + 5];
      s6 += v * x[at + 6];
      s7 += v * x[at + 7];
    }
    sums[0] = s0;
    sums[1] = s1;
    sums[2] = s2;
    sums[3] = s3;
    sums[4] = s4;
    sums[5] = s5;
    sums[6] = s6;
    sums[7] = s7;
  }

  /** Adds a row to each vector of a bundle, times a factor and that vector's own multiple. */
  public void scatter(int row, double factor, double[] multiples, double[] y) {
    scatterAt(place[row], factor, multiples, y);
  }

  private void scatterAt(int i, double factor, double[] multiples, double[] y) {
    for (int p = start[i], end = start[i + 1]; p < end; p++) {
      double v = factor * values[p];
      int at = offsets[p];
      for (int k = 0; k < WIDTH; k++) {
        y[at + k] += v * multiples[k];
      }
    }
  }

  /** A bundle of sums of the rows with random signs, whose covariance is the matrix. */
  public double[] draw(double[] weights, RandomGenerator random) {
    double[] bundle = new double[WIDTH * size];
    double[] signs = new double[WIDTH];
    for (int r = 0; r < weights.length; r++) {
      int bits = random.nextInt();
      for (int k = 0; k < WIDTH; k++) {
        signs[k] = ((bits >> k) & 1) * 2 - 1;
      }
      scatter(r, Math.sqrt(weights[r]), signs, bundle);
    }
    return bundle;
  }

  /** Adds, for each row, the sum of its squared inner products with a bundle's vectors. */
  public void addSquares(double[] x, double[] squares) {
    double[] sums = new double[WIDTH];
    for (int i = 0; i < squares.length; i++) {
      gatherAt(i, x, sums);
      for (double sum : sums) {
        squares[order[i]] += sum * sum;
      }
    }
  }
}
