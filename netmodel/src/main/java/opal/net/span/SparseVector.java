package opal.net.span;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import opal.net.internal.Require;

/** An immutable vector that stores its non-zero entries in order of index. */
public final class SparseVector {
  private final int[] indices;
  private final double[] values;

  SparseVector(int[] indices, double[] values) {
    this.indices = indices;
    this.values = values;
  }

  /**
   * {@return the vector that counts how often each index occurs}
   *
   * @param occurrences indices in any order, such as the links of a route
   * @throws IllegalArgumentException if an index is negative
   */
  public static SparseVector counting(int... occurrences) {
    for (int index : occurrences) {
      Require.atLeast("an index in occurrences", index, 0);
    }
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

  /** {@return the number of stored entries} */
  public int size() {
    return indices.length;
  }

  /**
   * {@return the index of the k-th stored entry}
   *
   * @param k a position among the stored entries, from 0
   * @throws IndexOutOfBoundsException unless k is from 0 to {@code size() - 1}
   */
  public int index(int k) {
    return indices[k];
  }

  /**
   * {@return the value of the k-th stored entry}
   *
   * @param k a position among the stored entries, from 0
   * @throws IndexOutOfBoundsException unless k is from 0 to {@code size() - 1}
   */
  public double value(int k) {
    return values[k];
  }

  /** {@return a copy of the stored indices, in increasing order} */
  public int[] indices() {
    return indices.clone();
  }

  /** {@return a copy of the stored values, in order of index} */
  public double[] values() {
    return values.clone();
  }

  /**
   * {@return the entry at an index, or 0 if none is stored} Takes O(log size).
   *
   * @param index any index
   */
  public double get(int index) {
    int k = Arrays.binarySearch(indices, index);
    return k < 0 ? 0 : values[k];
  }

  /**
   * {@return the inner product with a dense vector} Takes O(size).
   *
   * @param dense the other vector
   * @throws IndexOutOfBoundsException if it is too short for a stored index
   */
  public double dot(double[] dense) {
    double sum = 0;
    for (int k = 0; k < indices.length; k++) {
      sum += values[k] * dense[indices[k]];
    }
    return sum;
  }

  /**
   * {@return this vector less another} Takes O(size log size).
   *
   * @param other the vector to subtract
   */
  public SparseVector minus(SparseVector other) {
    int[] kept =
        IntStream.concat(Arrays.stream(indices), Arrays.stream(other.indices))
            .filter(index -> get(index) != other.get(index))
            .sorted()
            .distinct()
            .toArray();
    return new SparseVector(
        kept, Arrays.stream(kept).mapToDouble(index -> get(index) - other.get(index)).toArray());
  }

  /**
   * {@return the vector with only the entries whose index passes the test}
   *
   * @param keep tests an index
   */
  public SparseVector filter(IntPredicate keep) {
    int[] kept = new int[indices.length];
    double[] keptValues = new double[indices.length];
    int size = 0;
    for (int k = 0; k < indices.length; k++) {
      if (keep.test(indices[k])) {
        kept[size] = indices[k];
        keptValues[size++] = values[k];
      }
    }
    return size == indices.length
        ? this
        : new SparseVector(Arrays.copyOf(kept, size), Arrays.copyOf(keptValues, size));
  }
}
