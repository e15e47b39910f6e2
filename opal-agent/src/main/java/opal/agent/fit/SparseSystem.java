package opal.agent.fit;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.decomposition.chol.CholeskyUpLooking_DSCC;
import org.ejml.sparse.csc.misc.TriangularSolver_DSCC;

/** A symmetric matrix that is summed from one block per probe, and solved by sparse Cholesky. */
public final class SparseSystem {
  /**
   * Added to the diagonal in proportion, so that rounding cannot make a semi-definite sum
   * indefinite.
   */
  private static final double RIDGE = 1e-13;

  private final Sparsity sparsity;
  private final double[] values;
  private final DMatrixSparseCSC matrix;
  private final CholeskyUpLooking_DSCC cholesky = new CholeskyUpLooking_DSCC();
  private final boolean[] free;

  /** A zero matrix. Links that are not free are left out of every solution. */
  public SparseSystem(Sparsity sparsity, IntPredicate isFree) {
    this.sparsity = sparsity;
    free = new boolean[sparsity.size];
    for (int link = 0; link < free.length; link++) {
      free[sparsity.position[link]] = isFree.test(link);
    }
    values = new double[sparsity.rows.length];
    matrix = new DMatrixSparseCSC(sparsity.size, sparsity.size, 0);
    matrix.col_idx = sparsity.columnStart;
    matrix.nz_rows = sparsity.rows;
    matrix.nz_values = values;
    matrix.nz_length = values.length;
    matrix.indicesSorted = true;
  }

  /** Adds weight · v vᵀ on a block. */
  public void addRankOne(int block, double[] v, double weight) {
    int[] slots = sparsity.slots[block];
    for (int i = 0, k = 0; i < v.length; i++) {
      for (int j = 0; j <= i; j++) {
        values[slots[k++]] += weight * v[i] * v[j];
      }
    }
  }

  /** Adds a symmetric matrix on a block. */
  public void addBlock(int block, double[][] entries) {
    int[] slots = sparsity.slots[block];
    for (int i = 0, k = 0; i < entries.length; i++) {
      for (int j = 0; j <= i; j++) {
        values[slots[k++]] += entries[i][j];
      }
    }
  }

  void clear() {
    Arrays.fill(values, 0);
  }

  boolean isFree(int link) {
    return free[sparsity.position[link]];
  }

  double diagonal(int link) {
    return values[sparsity.diagonal(link)];
  }

  void addDiagonal(int link, double value) {
    values[sparsity.diagonal(link)] += value;
  }

  /** Factors the matrix. Returns false if it is not positive definite. */
  public boolean factor() {
    for (int column = 0; column < free.length; column++) {
      int diagonal = sparsity.columnStart[column + 1] - 1;
      for (int k = sparsity.columnStart[column]; k < diagonal; k++) {
        values[k] = free[column] && free[sparsity.rows[k]] ? values[k] : 0;
      }
      values[diagonal] = free[column] ? values[diagonal] * (1 + RIDGE) : 1;
    }
    boolean definite = cholesky.decompose(matrix);
    cholesky.setStructureLocked(true);
    return definite;
  }

  /** Solves with the factor. Links that are not free get 0. */
  public double[] solve(double[] right) {
    double[] ordered = new double[right.length];
    for (int link = 0; link < right.length; link++) {
      ordered[sparsity.position[link]] = isFree(link) ? right[link] : 0;
    }
    TriangularSolver_DSCC.solveL(cholesky.getL(), ordered);
    TriangularSolver_DSCC.solveTranL(cholesky.getL(), ordered);
    double[] solution = new double[right.length];
    Arrays.setAll(solution, link -> ordered[sparsity.position[link]]);
    return solution;
  }

  /** The entries of the inverse between links that share a block, from the factor. */
  SelectedInverse inverse() {
    return new SelectedInverse(cholesky.getL(), sparsity.position);
  }
}
