package opal.agent.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import opal.agent.internal.check.Arguments;
import opal.agent.internal.linear.Dense;
import opal.net.internal.Require;

/** The Fisher information of one probe: a symmetric matrix that is zero outside a few links. */
public abstract sealed class ProbeInformation
    permits ProbeInformation.RankOne,
        ProbeInformation.Diagonal,
        ProbeInformation.Block,
        InformationSum {
  /** The indices of the rows and columns that may be non-zero. */
  final int[] links;

  /** The size of the smallest dense matrix that holds this one. */
  final int extent;

  ProbeInformation(int[] links) {
    this.links = links;
    int last = -1;
    for (int link : links) {
      Require.atLeast("an index in links", link, 0);
      last = Math.max(last, link);
    }
    extent = last + 1;
  }

  final void requireRoom(String name, int size) {
    Require.atLeast(name, size, extent);
  }

  /**
   * {@return the matrix v vᵀ} Like the other factories, it keeps the arrays, which must not be
   * changed.
   *
   * @param links the indices at which v may be non-zero
   * @param v its entry at each of them
   * @throws IllegalArgumentException if an index is negative, or there is not one finite entry per
   *     index
   */
  public static ProbeInformation rankOne(int[] links, double[] v) {
    Arguments.finite("v", v, links.length, "link");
    return new RankOne(links, v);
  }

  /**
   * {@return a diagonal matrix}
   *
   * @param links the indices at which the diagonal may be non-zero
   * @param entries its entry at each of them
   * @throws IllegalArgumentException if an index is negative, or there is not one finite entry ≥ 0
   *     per index
   */
  public static ProbeInformation diagonal(int[] links, double[] entries) {
    Arguments.amounts("entries", entries, links.length, "link");
    return new Diagonal(links, entries);
  }

  /**
   * {@return a matrix that is one full block}
   *
   * @param links the indices of the block's rows and columns
   * @param entries the block, which must be symmetric and positive semi-definite
   * @throws IllegalArgumentException if an index is negative, or the block is not a finite square
   *     of that size
   */
  public static ProbeInformation block(int[] links, double[][] entries) {
    Arguments.length("entries", entries.length, links.length, "link");
    for (double[] row : entries) {
      Arguments.finite("a row of entries", row, links.length, "link");
    }
    return new Block(links, entries);
  }

  /**
   * {@return a sum of matrices} A large design is solved in time linear in the terms' entries, so
   * this suits a matrix that is dense but is a sum of sparse ones, as a multicast tree's is.
   *
   * @param terms the matrices to add
   */
  public static ProbeInformation sum(List<ProbeInformation> terms) {
    return new InformationSum(List.copyOf(terms));
  }

  /** {@return the links whose rows and columns may be non-zero, in a new array} */
  public final int[] links() {
    return links.clone();
  }

  /** {@return the rows and columns of {@link #links}, in a new array} */
  public final double[][] matrix() {
    int[] all = IntStream.range(0, links.length).toArray();
    double[][] matrix = new double[links.length][links.length];
    select(all, all).addTo(matrix, 1);
    return matrix;
  }

  /**
   * Adds a multiple of this to a dense matrix.
   *
   * @param matrix a square matrix over all links, changed in place
   * @param weight the multiple
   * @throws IllegalArgumentException if the matrix is too small for these links
   */
  public abstract void addTo(double[][] matrix, double weight);

  /**
   * {@return tr(I B), for this information I}
   *
   * @param matrix B, a square matrix over all links
   * @throws IllegalArgumentException if the matrix is too small for these links
   */
  public abstract double trace(double[][] matrix);

  /** aᵀ I b. */
  abstract double bilinear(double[] a, double[] b);

  /** Matrices of rank one whose sum this is. */
  abstract List<RankOne> terms();

  /** An upper bound on the rank. */
  int rank() {
    return links.length;
  }

  /**
   * {@return this matrix in new coordinates}
   *
   * @param coordinate each link's new index, or -1 to drop its row and column
   * @throws IllegalArgumentException if the array is too short for these links
   */
  public final ProbeInformation restrict(int[] coordinate) {
    requireRoom("the length of coordinate", coordinate.length);
    int[] kept = new int[links.length];
    int[] renamed = new int[links.length];
    int size = 0;
    boolean same = true;
    for (int i = 0; i < links.length; i++) {
      if (coordinate[links[i]] >= 0) {
        same &= coordinate[links[i]] == links[i];
        kept[size] = i;
        renamed[size++] = coordinate[links[i]];
      }
    }
    return same && size == links.length
        ? this
        : select(Arrays.copyOf(kept, size), Arrays.copyOf(renamed, size));
  }

  abstract ProbeInformation select(int[] kept, int[] renamed);

  static double[] pick(double[] values, int[] kept) {
    double[] picked = new double[kept.length];
    for (int i = 0; i < kept.length; i++) {
      picked[i] = values[kept[i]];
    }
    return picked;
  }

  static final class RankOne extends ProbeInformation {
    final double[] v;

    RankOne(int[] links, double[] v) {
      super(links);
      this.v = v;
    }

    double dot(double[] dense) {
      return Dense.gather(v, links, dense);
    }

    void addVector(double[] dense, double factor) {
      for (int i = 0; i < links.length; i++) {
        dense[links[i]] += factor * v[i];
      }
    }

    @Override
    List<RankOne> terms() {
      return List.of(this);
    }

    /** B v, for a symmetric B. */
    double[] times(double[][] matrix) {
      double[] product = new double[matrix.length];
      for (int i = 0; i < links.length; i++) {
        Dense.add(product, v[i], matrix[links[i]]);
      }
      return product;
    }

    @Override
    public void addTo(double[][] matrix, double weight) {
      requireRoom("the size of matrix", matrix.length);
      for (int i = 0; i < links.length; i++) {
        double[] row = matrix[links[i]];
        for (int j = 0; j < links.length; j++) {
          row[links[j]] += weight * v[i] * v[j];
        }
      }
    }

    @Override
    public double trace(double[][] matrix) {
      requireRoom("the size of matrix", matrix.length);
      double sum = 0;
      for (int i = 0; i < links.length; i++) {
        sum += v[i] * dot(matrix[links[i]]);
      }
      return sum;
    }

    @Override
    double bilinear(double[] a, double[] b) {
      return dot(a) * dot(b);
    }

    @Override
    int rank() {
      return 1;
    }

    @Override
    ProbeInformation select(int[] kept, int[] renamed) {
      return new RankOne(renamed, pick(v, kept));
    }
  }

  static final class Diagonal extends ProbeInformation {
    private final double[] entries;

    Diagonal(int[] links, double[] entries) {
      super(links);
      this.entries = entries;
    }

    @Override
    public void addTo(double[][] matrix, double weight) {
      requireRoom("the size of matrix", matrix.length);
      for (int i = 0; i < links.length; i++) {
        matrix[links[i]][links[i]] += weight * entries[i];
      }
    }

    @Override
    public double trace(double[][] matrix) {
      requireRoom("the size of matrix", matrix.length);
      double sum = 0;
      for (int i = 0; i < links.length; i++) {
        sum += entries[i] * matrix[links[i]][links[i]];
      }
      return sum;
    }

    @Override
    double bilinear(double[] a, double[] b) {
      double sum = 0;
      for (int i = 0; i < links.length; i++) {
        sum += entries[i] * a[links[i]] * b[links[i]];
      }
      return sum;
    }

    @Override
    List<RankOne> terms() {
      return IntStream.range(0, links.length)
          .mapToObj(i -> new RankOne(new int[] {links[i]}, new double[] {Math.sqrt(entries[i])}))
          .toList();
    }

    @Override
    ProbeInformation select(int[] kept, int[] renamed) {
      return new Diagonal(renamed, pick(entries, kept));
    }
  }

  static final class Block extends ProbeInformation {
    private final double[][] entries;

    Block(int[] links, double[][] entries) {
      super(links);
      this.entries = entries;
    }

    private double dot(int i, double[] dense) {
      return Dense.gather(entries[i], links, dense);
    }

    @Override
    public void addTo(double[][] matrix, double weight) {
      requireRoom("the size of matrix", matrix.length);
      for (int i = 0; i < links.length; i++) {
        double[] row = matrix[links[i]];
        for (int j = 0; j < links.length; j++) {
          row[links[j]] += weight * entries[i][j];
        }
      }
    }

    @Override
    public double trace(double[][] matrix) {
      requireRoom("the size of matrix", matrix.length);
      double sum = 0;
      for (int i = 0; i < links.length; i++) {
        sum += dot(i, matrix[links[i]]);
      }
      return sum;
    }

    @Override
    double bilinear(double[] a, double[] b) {
      double sum = 0;
      for (int i = 0; i < links.length; i++) {
        sum += a[links[i]] * dot(i, b);
      }
      return sum;
    }

    /** Cholesky's elimination, which passes over what earlier rows have explained to rounding. */
    @Override
    List<RankOne> terms() {
      double[][] rest = matrix();
      List<RankOne> terms = new ArrayList<>();
      for (int i = 0; i < rest.length; i++) {
        double[] row = rest[i];
        if (row[i] > 1e-12 * entries[i][i]) {
          for (int j = i + 1; j < rest.length; j++) {
            Dense.add(rest[j], -row[j] / row[i], row, j, rest.length);
          }
          double root = Math.sqrt(row[i]);
          terms.add(
              new RankOne(
                  Arrays.copyOfRange(links, i, links.length),
                  Arrays.stream(row, i, row.length).map(entry -> entry / root).toArray()));
        }
      }
      return terms;
    }

    @Override
    ProbeInformation select(int[] kept, int[] renamed) {
      return new Block(
          renamed,
          kept.length == links.length
              ? entries
              : Arrays.stream(kept).mapToObj(i -> pick(entries[i], kept)).toArray(double[][]::new));
    }
  }
}
