package opal.agent.internal.linear;

import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import opal.net.span.SparseVector;

/**
 * Entries of the inverse of a matrix A that is too large to factor, from {@linkplain NormalDraws
 * draws} whose covariance it is.
 *
 * <p>A variance is the link's variance given all the others, 1/Aᵢᵢ, which is exact, plus the
 * variance of its mean given them, which is sampled. So its standard error is at most √(2/{@value
 * #DRAWS}) of itself, and far less where links are measured apart.
 */
final class SampledInverse implements SparseSystem.SelectedInverse {
  static final int DRAWS = 200;

  private final int[] position;

  /** By row of the matrix, its entry of each draw. */
  private final double[][] draws;

  private final double[] variances;

  private SampledInverse(int[] position, double[][] draws, double[] variances) {
    this.position = position;
    this.draws = draws;
    this.variances = variances;
  }

  /** Nothing if a draw fails. */
  static Optional<SparseSystem.SelectedInverse> of(
      UnaryOperator<double[]> times,
      double[] diagonal,
      int[] position,
      Supplier<Optional<double[]>> next) {
    double[][] draws = new double[diagonal.length][DRAWS];
    double[] variances = new double[diagonal.length];
    for (int draw = 0; draw < DRAWS; draw++) {
      double[] x = next.get().orElse(null);
      if (x == null) {
        return Optional.empty();
      }
      double[] image = times.apply(x);
      for (int i = 0; i < x.length; i++) {
        double mean = x[i] - image[i] / diagonal[i];
        draws[i][draw] = x[i];
        variances[i] += (1 / diagonal[i] + mean * mean) / DRAWS;
      }
    }
    return Optional.of(new SampledInverse(position, draws, variances));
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
