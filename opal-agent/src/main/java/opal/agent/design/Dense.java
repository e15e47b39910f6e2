package opal.agent.design;

import java.util.Arrays;

/** Dense kernels on arrays of rows, in which form the JIT vectorises their inner loops. */
final class Dense {
  /** A pivot below this share of its diagonal entry is rounding noise. */
  private static final double SINGULAR = 1e-13;

  private Dense() {}

  /** y += factor · x. */
  static void add(double[] y, double factor, double[] x) {
    add(y, factor, x, 0, y.length);
  }

  private static void add(double[] y, double factor, double[] x, int from, int to) {
    if (factor != 0) {
      for (int i = from; i < to; i++) {
        y[i] += factor * x[i];
      }
    }
  }

  /** The inner product of a sparse and a dense vector. */
  static double gather(double[] values, int[] indices, double[] dense) {
    double sum = 0;
    for (int i = 0; i < indices.length; i++) {
      sum += values[i] * dense[indices[i]];
    }
    return sum;
  }

  /** xᵀ W B for a diagonal W. */
  static double[] times(double[] x, double[] weights, double[][] b) {
    double[] product = new double[x.length];
    for (int k = 0; k < x.length; k++) {
      add(product, x[k] * weights[k], b[k]);
    }
    return product;
  }

  /** A W B for a diagonal W. Zeros in A cost nothing. */
  static double[][] times(double[][] a, double[] weights, double[][] b) {
    double[][] product = new double[a.length][];
    Arrays.setAll(product, i -> times(a[i], weights, b));
    return product;
  }

  /**
   * Inverts a positive definite matrix in place and returns its ln det, or −∞ if it is singular.
   * With A = UᵀU and X = U⁻ᵀ, the inverse is XᵀX. EJML's inverse sums inner products, which the JIT
   * may not vectorise.
   */
  static double invert(double[][] a) {
    int n = a.length;
    double[][] x = new double[n][n];
    double logDeterminant = 0;
    for (int i = 0; i < n; i++) {
      double diagonal = a[i][i];
      x[i][i] = 1;
      for (int k = 0; k < i; k++) {
        add(a[i], -a[k][i], a[k], i, n);
        add(x[i], -a[k][i], x[k], 0, k + 1);
      }
      if (!(a[i][i] > SINGULAR * diagonal)) {
        return Double.NEGATIVE_INFINITY;
      }
      logDeterminant += StrictMath.log(a[i][i]);
      double scale = 1 / Math.sqrt(a[i][i]);
      for (int j = 0; j < n; j++) {
        a[i][j] *= scale;
        x[i][j] *= scale;
      }
    }
    for (int i = 0; i < n; i++) {
      Arrays.fill(a[i], 0);
      for (int k = i; k < n; k++) {
        add(a[i], x[k][i], x[k], 0, i + 1);
      }
      for (int j = 0; j < i; j++) {
        a[j][i] = a[i][j];
      }
    }
    return logDeterminant;
  }
}
