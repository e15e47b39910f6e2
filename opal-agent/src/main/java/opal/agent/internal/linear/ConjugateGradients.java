package opal.agent.internal.linear;

import java.util.function.BiConsumer;

/**
 * Solves a positive semi-definite system by preconditioned conjugate gradients.
 *
 * @param matrix writes the product of the matrix and its first argument into its second
 * @param preconditioner does the same for an approximate inverse of the matrix
 */
record ConjugateGradients(
    BiConsumer<double[], double[]> matrix, BiConsumer<double[], double[]> preconditioner) {
  /**
   * Improves x, and its residual with it, until the residual's squared norm is a share of what it
   * was, or else a given size. Returns whether it got there within the steps.
   */
  boolean iterate(double[] residual, double[] x, double share, double size, int steps) {
    double[] scaled = new double[x.length];
    double[] direction = new double[x.length];
    double[] image = new double[x.length];
    double previous = Double.POSITIVE_INFINITY;
    double target = 0;
    for (int step = 0; step < steps; step++) {
      preconditioner.accept(residual, scaled);
      double norm = Dense.dot(residual, scaled);
      target = step == 0 ? Math.max(size, share * norm) : target;
      if (norm <= target) {
        return norm >= 0;
      }
      double keep = norm / previous;
      for (int i = 0; i < x.length; i++) {
        direction[i] = scaled[i] + keep * direction[i];
      }
      matrix.accept(direction, image);
      double length = norm / Dense.dot(direction, image);
      if (!(length > 0)) {
        return false;
      }
      Dense.add(x, length, direction);
      Dense.add(residual, -length, image);
      previous = norm;
    }
    return false;
  }
}
