package opal.net.span;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The span of the rows added so far, kept in sparse reduced row echelon form by Gauss–Jordan
 * elimination with partial pivoting. A link is determined when its unit vector lies in the span.
 * The form stays sparse if each row brings few new columns.
 */
public final class RowSpace {
  private static final double ZERO = 1e-9;

  /** For each pivot column its reduced row, which is 1 there and 0 at every other pivot. */
  private final @Nullable SparseVector[] rows;

  private final BitSet undetermined = new BitSet();
  private final double[] sum;
  private final BitSet touched = new BitSet();
  private int rank;

  /** The zero space over this many links. */
  public RowSpace(int columns) {
    this(new SparseVector[columns]);
  }

  private RowSpace(@Nullable SparseVector[] rows) {
    this.rows = rows;
    sum = new double[rows.length];
  }

  /** An independent copy. */
  public RowSpace copy() {
    var copy = new RowSpace(rows.clone());
    copy.undetermined.or(undetermined);
    copy.rank = rank;
    return copy;
  }

  /** Adds a row, and returns whether it was independent of the earlier ones. */
  public boolean add(SparseVector row) {
    if (rank == rows.length) {
      return false;
    }
    accumulate(row, 1);
    for (int k = 0; k < row.size(); k++) {
      SparseVector reduced = rows[row.index(k)];
      if (reduced != null) {
        accumulate(reduced, -row.value(k));
      }
    }
    SparseVector rest = collect();
    if (rest.size() == 0) {
      return false;
    }
    int largest = 0;
    for (int k = 1; k < rest.size(); k++) {
      largest = Math.abs(rest.value(k)) > Math.abs(rest.value(largest)) + ZERO ? k : largest;
    }
    accumulate(rest, 1 / rest.value(largest));
    insert(rest.index(largest), collect());
    return true;
  }

  private void insert(int pivot, SparseVector row) {
    for (int other = undetermined.nextSetBit(0);
        other >= 0;
        other = undetermined.nextSetBit(other + 1)) {
      double factor = row(other).get(pivot);
      if (factor != 0) {
        accumulate(row(other), 1);
        accumulate(row, -factor);
        rows[other] = collect();
        undetermined.set(other, row(other).size() > 1);
      }
    }
    rows[pivot] = row;
    undetermined.set(pivot, row.size() > 1);
    rank++;
  }

  private void accumulate(SparseVector vector, double factor) {
    for (int k = 0; k < vector.size(); k++) {
      sum[vector.index(k)] += factor * vector.value(k);
      touched.set(vector.index(k));
    }
  }

  private SparseVector collect() {
    int[] indices = new int[touched.cardinality()];
    double[] values = new double[indices.length];
    int size = 0;
    for (int i = touched.nextSetBit(0); i >= 0; i = touched.nextSetBit(i + 1)) {
      if (Math.abs(sum[i]) > ZERO) {
        indices[size] = i;
        values[size++] = sum[i];
      }
      sum[i] = 0;
    }
    touched.clear();
    return new SparseVector(Arrays.copyOf(indices, size), Arrays.copyOf(values, size));
  }

  public int rank() {
    return rank;
  }

  /** Whether the link is one of the {@link #rank} columns that form a basis. */
  public boolean isPivot(int link) {
    return rows[link] != null;
  }

  /** The reduced row of a pivot: the combination of links that is known in its place. */
  public SparseVector row(int pivot) {
    return requireNonNull(rows[pivot]);
  }

  /** Whether the rows fix this link's value on its own. */
  public boolean determines(int link) {
    return isPivot(link) && !undetermined.get(link);
  }

  /** How many links are determined. */
  public int determined() {
    return rank - undetermined.cardinality();
  }
}
