package opal.net.span;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import opal.net.internal.Require;
import org.jspecify.annotations.Nullable;

/**
 * The span of the rows added so far, kept in sparse reduced row echelon form by Gauss–Jordan
 * elimination with partial pivoting. A link is determined when its unit vector lies in the span.
 * The form stays sparse if each row brings few new columns. For a routing matrix, the determined
 * links are the <em>identifiable</em> ones. Entries below 1e-9 count as 0. An instance belongs to
 * one thread.
 *
 * <pre>{@code
 * var space = new RowSpace(2);
 * space.add(SparseVector.counting(0, 1)); // a route over links 0 and 1
 * space.add(SparseVector.counting(0));
 * System.out.println(space.determines(1)); // true
 * }</pre>
 */
public final class RowSpace {
  private static final double ZERO = 1e-9;

  /** For each pivot column its reduced row, which is 1 there and 0 at every other pivot. */
  private final @Nullable SparseVector[] rows;

  private final BitSet undetermined = new BitSet();
  private final double[] sum;

  /** A bit for each column of {@link #sum} that is in use, and one for each word that has any. */
  private final long[] touched;

  private final BitSet touchedWords = new BitSet();

  /** For each column that is no pivot, how many reduced rows have an entry there. */
  private final int[] uses;

  private int rank;
  private long entries;

  /**
   * Creates the span of no rows.
   *
   * @param columns the number of links
   * @throws IllegalArgumentException if it is negative
   */
  public RowSpace(int columns) {
    this(noRows(columns));
  }

  private static @Nullable SparseVector[] noRows(int columns) {
    Require.atLeast("columns", columns, 0);
    return new SparseVector[columns];
  }

  private RowSpace(@Nullable SparseVector[] rows) {
    this.rows = rows;
    sum = new double[rows.length];
    touched = new long[rows.length / Long.SIZE + 1];
    uses = new int[rows.length];
  }

  /** {@return an independent copy, made in O(columns)} */
  public RowSpace copy() {
    var copy = new RowSpace(rows.clone());
    copy.undetermined.or(undetermined);
    System.arraycopy(uses, 0, copy.uses, 0, uses.length);
    copy.rank = rank;
    copy.entries = entries;
    return copy;
  }

  /**
   * Adds a row to the span.
   *
   * @param row how often a measurement crosses each link
   * @return whether it was independent of the earlier rows
   * @throws IllegalArgumentException if it has an index beyond the last column
   */
  public boolean add(SparseVector row) {
    if (row.size() > 0) {
      Require.index("the row's last index", row.index(row.size() - 1), rows.length);
    }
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
        other >= 0 && uses[pivot] > 0;
        other = undetermined.nextSetBit(other + 1)) {
      double factor = row(other).get(pivot);
      if (factor != 0) {
        accumulate(row(other), 1);
        accumulate(row, -factor);
        count(row(other), -1);
        rows[other] = collect();
        count(row(other), 1);
        undetermined.set(other, row(other).size() > 1);
      }
    }
    rows[pivot] = row;
    count(row, 1);
    undetermined.set(pivot, row.size() > 1);
    rank++;
  }

  private void count(SparseVector row, int sign) {
    entries += (long) sign * row.size();
    for (int k = 0; k < row.size(); k++) {
      uses[row.index(k)] += sign;
    }
  }

  private void accumulate(SparseVector vector, double factor) {
    for (int k = 0; k < vector.size(); k++) {
      sum[vector.index(k)] += factor * vector.value(k);
      int word = vector.index(k) / Long.SIZE;
      if (touched[word] == 0) {
        touchedWords.set(word);
      }
      touched[word] |= 1L << vector.index(k);
    }
  }

  private SparseVector collect() {
    int most = 0;
    for (int word = touchedWords.nextSetBit(0);
        word >= 0;
        word = touchedWords.nextSetBit(word + 1)) {
      most += Long.bitCount(touched[word]);
    }
    int[] indices = new int[most];
    double[] values = new double[most];
    int size = 0;
    for (int word = touchedWords.nextSetBit(0);
        word >= 0;
        word = touchedWords.nextSetBit(word + 1)) {
      for (long bits = touched[word]; bits != 0; bits &= bits - 1) {
        int i = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
        if (Math.abs(sum[i]) > ZERO) {
          indices[size] = i;
          values[size++] = sum[i];
        }
        sum[i] = 0;
      }
      touched[word] = 0;
    }
    touchedWords.clear();
    return new SparseVector(Arrays.copyOf(indices, size), Arrays.copyOf(values, size));
  }

  /**
   * Adds the single columns, and the sums and differences of two, that some rows span. They are
   * found by iteration. Where long rows overlap at random, as flows do in a fabric, elimination
   * alone fills in; after this, it has little left to do.
   *
   * @param spanning rows that are yet to be added
   * @return whether the rank grew
   * @throws IllegalArgumentException if a row has an index past the last column
   */
  public boolean addShortRowsOf(List<SparseVector> spanning) {
    spanning.stream()
        .filter(row -> row.size() > 0)
        .forEach(
            row -> Require.index("a row's last index", row.index(row.size() - 1), rows.length));
    int before = rank;
    ShortRows.in(spanning, rows.length).forEach(this::add);
    return rank > before;
  }

  /** {@return how many entries the reduced rows hold, which shows how far they have filled in} */
  public long entries() {
    return entries;
  }

  /** {@return the dimension of the span} */
  public int rank() {
    return rank;
  }

  /**
   * {@return whether the link is one of the {@link #rank} columns that form a basis}
   *
   * @param link a column, from 0
   * @throws IllegalArgumentException if there is no such column
   */
  public boolean isPivot(int link) {
    Require.index("link", link, rows.length);
    return rows[link] != null;
  }

  /**
   * {@return the reduced row of a pivot: the combination of links that is known in its place}
   *
   * @param pivot a column for which {@link #isPivot} holds
   * @throws IllegalArgumentException if the column is not a pivot
   */
  public SparseVector row(int pivot) {
    if (!isPivot(pivot)) {
      throw Require.refused("pivot", pivot, "a column for which isPivot holds");
    }
    return requireNonNull(rows[pivot]);
  }

  /**
   * {@return whether the rows fix this link's value on its own}
   *
   * @param link a column, from 0
   * @throws IllegalArgumentException if there is no such column
   */
  public boolean determines(int link) {
    return isPivot(link) && !undetermined.get(link);
  }

  /** {@return how many links are determined} */
  public int determined() {
    return rank - undetermined.cardinality();
  }
}
