package opal.agent.design;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import opal.agent.linear.Dense;
import org.jspecify.annotations.Nullable;

/** The criterion and its derivatives at one information matrix. */
final class Evaluation {
  final double value;

  /** C, the inverse of the information. */
  final double[][] covariance;

  private final DesignProblem problem;
  private double @Nullable [][] sensitivity;
  private double @Nullable [] gains;

  /** Takes over the matrix. */
  Evaluation(DesignProblem problem, double[][] information) {
    this.problem = problem;
    covariance = information;
    double logDeterminant = Dense.invert(covariance);
    double trace = 0;
    for (int i = 0; i < covariance.length; i++) {
      trace += problem.weights[i] * covariance[i][i];
    }
    value =
        problem.criterion == Criterion.A && Double.isFinite(logDeterminant)
            ? trace
            : -logDeterminant;
  }

  boolean singular() {
    return !Double.isFinite(value);
  }

  /** Minus the criterion's derivative in the information: C W C for A, and C for D. */
  double[][] sensitivity() {
    if (sensitivity == null) {
      sensitivity =
          problem.criterion == Criterion.A
              ? Dense.times(covariance, problem.weights, covariance)
              : covariance;
    }
    return sensitivity;
  }

  /**
   * How fast each probe's share lowers the criterion, over the mean of that under the present
   * shares.
   */
  double[] gains() {
    if (gains == null) {
      gains = new double[problem.probes.length];
      Arrays.setAll(
          gains,
          m -> Math.max(0, problem.probes[m].trace(sensitivity())) / problem.costs[m] / meanGain());
    }
    return gains;
  }

  private double meanGain() {
    return problem.criterion == Criterion.A ? value : problem.dimension();
  }

  /** The equivalence theorem's bound. */
  double efficiency() {
    return problem.dimension() == 0
        ? 1
        : singular() ? 0 : Math.min(1, 1 / Arrays.stream(gains()).max().orElseThrow());
  }

  /** The second derivatives in the given probes' shares, on the scale of {@link #gains}. */
  double[][] hessian(int[] among) {
    double factor = (problem.criterion == Criterion.A ? 2 : 1) / meanGain();
    double[][] hessian = new double[among.length][among.length];
    for (int i = 0; i < among.length; i++) {
      ToDoubleFunction<ProbeInformation> coupling = coupling(problem.probes[among[i]]);
      for (int j = 0; j <= i; j++) {
        hessian[i][j] =
            factor
                * coupling.applyAsDouble(problem.probes[among[j]])
                / (problem.costs[among[i]] * problem.costs[among[j]]);
        hessian[j][i] = hessian[i][j];
      }
    }
    return hessian;
  }

  /** J ↦ tr(C I S J), for the sensitivity S. */
  private ToDoubleFunction<ProbeInformation> coupling(ProbeInformation probe) {
    if (probe instanceof ProbeInformation.RankOne vector) {
      double[] left = vector.times(covariance);
      double[] right = vector.times(sensitivity());
      return other -> other.bilinear(left, right);
    }
    double[][] dense = new double[covariance.length][covariance.length];
    probe.addTo(dense, 1);
    double[] ones = new double[covariance.length];
    Arrays.fill(ones, 1);
    double[][] product = Dense.times(covariance, ones, Dense.times(dense, ones, sensitivity()));
    return other -> other.trace(product);
  }
}
