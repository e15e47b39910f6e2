package opal.agent.internal.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;

/**
 * Draws vectors with a mean of 0 whose covariance is the inverse of a matrix A, from products with
 * A alone. A draw is A^(−1/2) z for white noise z, by Lanczos's method. If A is singular, only the
 * sums in its row space have meaning. The sequence of draws is always the same.
 */
final class NormalDraws {
  /** A draw is done when conjugate gradients would have left this share of the residual. */
  private static final double RESIDUAL = 1e-4;

  /** Added to the diagonal in proportion, so that a singular matrix has an inverse. */
  private static final double RIDGE = 1e-9;

  private static final int MOST_STEPS = 1000;

  private final UnaryOperator<double[]> times;
  private final double[] scale;
  private final SplittableRandom random = new SplittableRandom(0);

  /** A row whose diagonal entry is 0 is left at 0. */
  NormalDraws(UnaryOperator<double[]> times, double[] diagonal) {
    this.times = times;
    scale = Arrays.stream(diagonal).map(entry -> entry > 0 ? 1 / Math.sqrt(entry) : 0).toArray();
  }

  /** Nothing if the matrix is indefinite, or too ill-conditioned for a draw to converge. */
  Optional<double[]> next() {
    double[] noise =
        Arrays.stream(scale).map(size -> size == 0 ? 0 : random.nextBoolean() ? 1 : -1).toArray();
    return Arrays.stream(scale).allMatch(size -> size == 0)
        ? Optional.of(noise)
        : inverseRoot(noise).map(x -> product(scale, x));
  }

  /** A^(−1/2) z is about ‖z‖ V T^(−1/2) e₁, for Lanczos's basis V and tridiagonal T. */
  private Optional<double[]> inverseRoot(double[] z) {
    double length = Math.sqrt(Dense.dot(z, z));
    List<double[]> basis = new ArrayList<>();
    double[] main = new double[MOST_STEPS];
    double[] beside = new double[MOST_STEPS];
    double[] next = z;
    double norm = length;
    double pivot = Double.POSITIVE_INFINITY;
    double residual = 1;
    for (int k = 0; residual > RESIDUAL; k++) {
      if (k == MOST_STEPS) {
        return Optional.empty();
      }
      double[] unit = new double[z.length];
      Dense.add(unit, 1 / norm, next);
      basis.add(unit);
      next = product(scale, times.apply(product(scale, unit)));
      Dense.add(next, RIDGE, unit);
      if (k > 0) {
        Dense.add(next, -norm, basis.get(k - 1));
      }
      main[k] = Dense.dot(next, unit);
      Dense.add(next, -main[k], unit);
      pivot = main[k] - norm * norm / pivot;
      if (!(pivot > 0)) {
        return Optional.empty();
      }
      norm = Math.sqrt(Dense.dot(next, next));
      beside[k] = norm;
      residual *= norm / pivot;
    }
    int steps = basis.size();
    double[] weights = inverseRootColumn(Arrays.copyOf(main, steps), beside);
    double[] x = new double[z.length];
    for (int k = 0; k < steps; k++) {
      Dense.add(x, length * weights[k], basis.get(k));
    }
    return Optional.of(x).filter(found -> Arrays.stream(found).allMatch(Double::isFinite));
  }

  /**
   * T^(−1/2) e₁ for a tridiagonal T, as (2/π) ∫ (T + t²)⁻¹ e₁ dt by the trapezoid rule in ln t. It
   * is good to six digits for eigenvalues from 10⁻⁹ to 100, and far cheaper than T's eigenvectors.
   */
  private static double[] inverseRootColumn(double[] main, double[] beside) {
    double[] sum = new double[main.length];
    double[] pivots = new double[main.length];
    for (int half = -50; half <= 34; half++) {
      double t = StrictMath.exp(half / 2.0);
      for (int k = main.length - 1; k >= 0; k--) {
        pivots[k] =
            main[k] + t * t - (k + 1 < main.length ? beside[k] * beside[k] / pivots[k + 1] : 0);
      }
      double entry = t / Math.PI;
      for (int k = 0; k < main.length; k++) {
        entry *= (k == 0 ? 1 : -beside[k - 1]) / pivots[k];
        sum[k] += entry;
      }
    }
    return sum;
  }

  private static double[] product(double[] a, double[] b) {
    double[] product = new double[a.length];
    Arrays.setAll(product, i -> a[i] * b[i]);
    return product;
  }
}
