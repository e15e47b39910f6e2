package opal.agent.internal.linear;

import static opal.agent.internal.linear.GramMatrix.WIDTH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Solves systems in a {@link GramMatrix} by preconditioned conjugate gradients, a bundle at a time.
 */
public final class GramSolver {
  private static final int MOST_STEPS = 2000;

  private final GramMatrix matrix;
  private final BiConsumer<double[], double[]> product;
  private final double[] weights;
  private final double[] diagonal;

  /** The step lengths of the last solution, and the ratios of successive residuals' norms. */
  private final List<double[]> lengths = new ArrayList<>();

  private final List<double[]> ratios = new ArrayList<>();
  private final BiConsumer<double[], double[]> preconditioner;
  private boolean failed;

  /**
   * Takes the weight of each row, and a better preconditioner than the diagonal if there is one.
   */
  public GramSolver(
      GramMatrix matrix, double[] weights, Optional<BiConsumer<double[], double[]>> better) {
    preconditioner = better.orElse(this::divideByDiagonal);
    product = matrix.product(weights);
    this.matrix = matrix;
    this.weights = weights;
    diagonal = matrix.diagonal(weights);
    failed = !Arrays.stream(diagonal).allMatch(entry -> entry > 0);
  }

  /** Whether the matrix has shown itself singular, by its diagonal or by a solution that failed. */
  public boolean failed() {
    return failed;
  }

  public double diagonal(int index) {
    return diagonal[index];
  }

  /** A bundle whose covariance is the matrix. */
  public double[] draw(RandomGenerator random) {
    return matrix.draw(weights, random);
  }

  /** Solves for a bundle, until each residual's norm is a share of what it was. */
  public double[] solve(double[] right, double tolerance) {
    return solve(right, tolerance, preconditioner, MOST_STEPS);
  }

  /** Whether a right side of random signs is solved within some steps. */
  public boolean converges(RandomGenerator random, double tolerance, int steps) {
    solve(signs(random), tolerance, preconditioner, steps);
    return !failed;
  }

  /** A bundle of random signs, on the scale of the diagonal. */
  private double[] signs(RandomGenerator random) {
    double[] signs = new double[WIDTH * diagonal.length];
    Arrays.setAll(signs, at -> (random.nextBoolean() ? 1 : -1) * Math.sqrt(diagonal[at / WIDTH]));
    return signs;
  }

  private double[] solve(
      double[] right, double tolerance, BiConsumer<double[], double[]> scale, int mostSteps) {
    double[] x = new double[right.length];
    double[] residual = right.clone();
    double[] direction = new double[right.length];
    double[] image = new double[right.length];
    double[] scaled = new double[right.length];
    scale.accept(residual, scaled);
    double[] norms = dots(residual, scaled);
    double[] targets = Arrays.stream(norms).map(norm -> norm * tolerance * tolerance).toArray();
    double[] keep = new double[WIDTH];
    lengths.clear();
    ratios.clear();
    while (!failed && !within(norms, targets)) {
      for (int i = 0; i < x.length; i += WIDTH) {
        for (int k = 0; k < WIDTH; k++) {
          direction[i + k] = scaled[i + k] + keep[k] * direction[i + k];
        }
      }
      product.accept(direction, image);
      double[] length = quotients(norms, dots(direction, image));
      for (int i = 0; i < x.length; i += WIDTH) {
        for (int k = 0; k < WIDTH; k++) {
          x[i + k] += length[k] * direction[i + k];
          residual[i + k] -= length[k] * image[i + k];
        }
      }
      scale.accept(residual, scaled);
      double[] next = dots(residual, scaled);
      keep = quotients(next, norms);
      norms = next;
      lengths.add(length);
      ratios.add(keep);
      failed = lengths.size() == mostSteps || !Double.isFinite(Arrays.stream(norms).sum());
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException();
      }
    }
    return x;
  }

  private static boolean within(double[] norms, double[] targets) {
    return IntStream.range(0, WIDTH).allMatch(k -> norms[k] <= targets[k]);
  }

  /** A vector that is already solved takes no further step. */
  private static double[] quotients(double[] above, double[] below) {
    return IntStream.range(0, WIDTH)
        .mapToDouble(k -> below[k] > 0 ? above[k] / below[k] : 0)
        .toArray();
  }

  private void divideByDiagonal(double[] residual, double[] scaled) {
    for (int i = 0; i < diagonal.length; i++) {
      double inverse = 1 / diagonal[i];
      for (int at = WIDTH * i; at < WIDTH * (i + 1); at++) {
        scaled[at] = inverse * residual[at];
      }
    }
  }

  /** The inner product of each vector of one bundle with that of another. */
  public static double[] dots(double[] x, double[] y) {
    double[] dots = new double[WIDTH];
    for (int i = 0; i < x.length; i += WIDTH) {
      for (int k = 0; k < WIDTH; k++) {
        dots[k] += x[i + k] * y[i + k];
      }
    }
    return dots;
  }

  /**
   * Estimates the logarithm of the determinant from one bundle, by stochastic Lanczos quadrature
   * (Ubaru, Chen and Saad, 2017). The steps of conjugate gradients give Lanczos's matrix.
   */
  public double logDeterminant(RandomGenerator random, double tolerance) {
    // The diagonal alone is the preconditioner here, as its determinant is known.
    solve(signs(random), tolerance, this::divideByDiagonal, MOST_STEPS);
    double sum = Arrays.stream(diagonal).map(StrictMath::log).sum();
    for (int k = 0; k < WIDTH && !failed; k++) {
      var lanczos = new Tridiagonal();
      double carried = 0;
      for (int step = 0; step < lengths.size() && lengths.get(step)[k] > 0; step++) {
        double length = lengths.get(step)[k];
        lanczos.add(1 / length + carried, Math.sqrt(ratios.get(step)[k]) / length);
        carried = ratios.get(step)[k] / length;
      }
      sum += lanczos.firstEntryOf(StrictMath::log) * diagonal.length / WIDTH;
    }
    return sum;
  }
}
