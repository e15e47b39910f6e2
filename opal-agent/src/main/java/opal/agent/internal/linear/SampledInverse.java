package opal.agent.internal.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import opal.net.span.SparseVector;
import org.apache.commons.math3.linear.EigenDecomposition;

/**
 * Entries of the inverse of a matrix A that is too large to factor, from draws of the normal
 * distribution whose covariance it is. A draw is A^(−1/2) z for white noise z, by Lanczos's method.
 *
 * <p>A variance is the link's variance given all the others, 1/Aᵢᵢ, which is exact, plus the
 * variance of its mean given them, which is sampled. So its standard error is at most √(2/{@value
 * #DRAWS}) of itself, and far less where links are measured apart. The draws are the same on every
 * call.
 */
final class SampledInverse implements SparseSystem.SelectedInverse {
  static final int DRAWS = 200;

  /** A draw is done when conjugate gradients would have left this share of the residual. */
  private static final double RESIDUAL = 1e-4;

  private static final int MOST_STEPS = 1000;

  private final int[] position;

  /** By row of the matrix, its entry of each draw. */
  private final double[][] draws;

  private final double[] variances;

  private SampledInverse(int[] position, double[][] draws, double[] variances) {
    this.position = position;
    this.draws = draws;
    this.variances = variances;
  }

  /**
   * Nothing if the matrix is not positive definite, or too ill-conditioned for the draws to
   * converge.
   */
  static Optional<SparseSystem.SelectedInverse> of(
      UnaryOperator<double[]> times, double[] diagonal, int[] position) {
    int size = diagonal.length;
    double[] scale = Arrays.stream(diagonal).map(entry -> 1 / Math.sqrt(entry)).toArray();
    UnaryOperator<double[]> scaled = x -> product(scale, times.apply(product(scale, x)));
    double[][] draws = new double[size][DRAWS];
    double[] variances = new double[size];
    var random = new SplittableRandom(0);
    for (int draw = 0; draw < DRAWS; draw++) {
      double[] noise =
          DoubleStream.generate(() -> random.nextBoolean() ? 1 : -1).limit(size).toArray();
      double[] x = inverseRoot(scaled, noise).orElse(null);
      if (x == null) {
        return Optional.empty();
      }
      double[] image = scaled.apply(x);
      for (int i = 0; i < size; i++) {
        double mean = x[i] - image[i];
        draws[i][draw] = scale[i] * x[i];
        variances[i] += (1 + mean * mean) / diagonal[i] / DRAWS;
      }
    }
    return Optional.of(new SampledInverse(position, draws, variances));
  }

  /** A^(−1/2) z is about ‖z‖ V T^(−1/2) e₁, for Lanczos's basis V and tridiagonal T. */
  private static Optional<double[]> inverseRoot(UnaryOperator<double[]> times, double[] z) {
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
      next = times.apply(unit);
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
    var eigen =
        new EigenDecomposition(Arrays.copyOf(main, steps), Arrays.copyOf(beside, steps - 1));
    double[] weights = new double[steps];
    for (int j = 0; j < steps; j++) {
      double[] vector = eigen.getEigenvector(j).toArray();
      Dense.add(weights, length * vector[0] / Math.sqrt(eigen.getRealEigenvalue(j)), vector);
    }
    double[] x = new double[z.length];
    for (int k = 0; k < steps; k++) {
      Dense.add(x, weights[k], basis.get(k));
    }
    return Optional.of(x).filter(found -> Arrays.stream(found).allMatch(Double::isFinite));
  }

  private static double[] product(double[] a, double[] b) {
    double[] product = new double[a.length];
    Arrays.setAll(product, i -> a[i] * b[i]);
    return product;
  }

  @Override
  public double get(int link, int other) {
    return link == other
        ? variances[position[link]]
        : Dense.dot(draws[position[link]], draws[position[other]]) / DRAWS;
  }

  /** A sum is taken within each draw, as the errors of separate entries would not cancel. */
  @Override
  public double variance(SparseVector sum) {
    if (sum.size() == 1) {
      return sum.value(0) * sum.value(0) * get(sum.index(0), sum.index(0));
    }
    double[] sums = new double[DRAWS];
    for (int k = 0; k < sum.size(); k++) {
      Dense.add(sums, sum.value(k), draws[position[sum.index(k)]]);
    }
    return Dense.dot(sums, sums) / DRAWS;
  }
}
