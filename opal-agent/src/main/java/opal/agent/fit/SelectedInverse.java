package opal.agent.fit;

import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;

/**
 * The entries of a sparse matrix's inverse on the pattern of its Cholesky factor, by Takahashi's
 * recurrence. It costs about twice the factorisation, where the whole inverse would take O(L³).
 */
final class SelectedInverse {
  private final int[] position;
  private final int[] start;
  private final int[] rows;
  private final double[] inverse;

  /** The factor's columns hold their rows in order, the diagonal first. */
  SelectedInverse(DMatrixSparseCSC factor, int[] position) {
    this.position = position;
    start = factor.col_idx;
    rows = factor.nz_rows;
    inverse = new double[start[position.length]];
    double[] column = new double[position.length];
    double[] product = new double[position.length];
    for (int j = position.length - 1; j >= 0; j--) {
      double pivot = factor.nz_values[start[j]];
      for (int p = start[j] + 1; p < start[j + 1]; p++) {
        column[rows[p]] = factor.nz_values[p] / pivot;
        product[rows[p]] = 0;
      }
      for (int p = start[j] + 1; p < start[j + 1]; p++) {
        int k = rows[p];
        double sum = inverse[start[k]] * column[k];
        for (int q = start[k] + 1; q < start[k + 1]; q++) {
          sum += inverse[q] * column[rows[q]];
          product[rows[q]] += inverse[q] * column[k];
        }
        product[k] += sum;
      }
      inverse[start[j]] = 1 / (pivot * pivot);
      for (int p = start[j] + 1; p < start[j + 1]; p++) {
        inverse[p] = -product[rows[p]];
        inverse[start[j]] -= inverse[p] * column[rows[p]];
        column[rows[p]] = 0;
      }
    }
  }

  double get(int link, int other) {
    int j = Math.min(position[link], position[other]);
    return inverse[
        Arrays.binarySearch(
            rows, start[j], start[j + 1], Math.max(position[link], position[other]))];
  }
}
