package opal.net.span;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** An immutable vector that stores its non-zero entries in order of index. */
public final class SparseVector {
  private final int[] indices;
  private final double[] values;

  SparseVector(int[] indices, double[] values) {
    this.indices = indices;
    this.values = values;
  }

  /** The vector that counts how often each index occurs. */
  public static SparseVector counting(int... occurrences) {
    int[] sorted = occurrences.clone();
    Arrays.sort(sorted);
    double[] counts = new double[sorted.length];
    int size = 0;
    for (int index : sorted) {
      if (size == 0 || sorted[size - 1] != index) {
        sorted[size++] = index;
      }
      counts[size - 1]++;
    }
    return new SparseVector(Arrays.copyOf(sorted, size), Arrays.copyOf(counts, size));
  }

  /** The number of stored entries. */
  public int size() {
    return indices.length;
  }

  /** The index of the k-th stored entry. */
  public int index(int k) {
    return indices[k];
  }

  /** The value of the k-th stored entry. */
  public double value(int k) {
    return values[k];
  }

  /** A copy of the stored indices. */
  public int[] indices() {
    return indices.clone();
  }

  /** A copy of the stored values. */
  public double[] values() {
    return values.clone();
  }

  /** The entry at an index, in O(log size). */
  public double get(int index) {
    int k = Arrays.binarySearch(indices, index);
    return k < 0 ? 0 : values[k];
  }

  /** The inner product with a dense vector. */
  public double dot(double[] dense) {
    double sum = 0;
    for (int k = 0; k < indices.length; k++) {
      sum += values[k] * dense[indices[k]];
    }
    return sum;
  }

  /** The vector with only the entries whose index passes the test. */
  public SparseVector filter(IntPredicate keep) {
    int[] kept = Arrays.stream(indices).filter(keep).toArray();
    return new SparseVector(kept, Arrays.stream(kept).mapToDouble(this::get).toArray());
  }
}
