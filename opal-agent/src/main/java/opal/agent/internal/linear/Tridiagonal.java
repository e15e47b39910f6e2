package opal.agent.internal.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;

/** The symmetric tridiagonal matrix that Lanczos's method reduces a larger one to. */
public final class Tridiagonal {
  /** A Krylov space is complete once a new vector is this small beside the matrix. */
  private static final double COMPLETE = 1e-9;

  private final List<double[]> rows = new ArrayList<>();

  /** Adds a diagonal entry, and the one that would follow it in its row. */
  void add(double diagonal, double beside) {
    rows.add(new double[] {diagonal, beside});
  }

  private EigenDecomposition decompose() {
    return new EigenDecomposition(
        rows.stream().mapToDouble(row -> row[0]).toArray(),
        rows.stream().limit(rows.size() - 1L).mapToDouble(row -> row[1]).toArray());
  }

  /** The first entry of a function of this matrix. */
  double firstEntryOf(DoubleUnaryOperator function) {
    EigenDecomposition eigen = decompose();
    return IntStream.range(0, rows.size())
        .mapToDouble(i -> {
          double first = eigen.getEigenvector(i).getEntry(0);
          return first * first * function.applyAsDouble(eigen.getRealEigenvalue(i));
        })
        .sum();
  }

  /**
   * The largest eigenvalue of a positive semi-definite matrix, by Lanczos's method. It is exact if
   * the steps exceed the rank, and otherwise slightly low.
   */
  public static double largestEigenvalue(UnaryOperator<double[]> matrix, int size, int steps) {
    var reduced = new Tridiagonal();
    List<double[]> basis = new ArrayList<>();
    double[] next = new SplittableRandom(0).doubles(size, -1, 1).toArray();
    double norm = Math.sqrt(Dense.dot(next, next));
    double scale = 0;
    while (basis.size() < Math.min(steps, size) && norm > COMPLETE * scale) {
      double[] unit = new double[size];
      Dense.add(unit, 1 / norm, next);
      basis.add(unit);
      next = matrix.apply(unit);
      double diagonal = Dense.dot(unit, next);
      // Once is not enough to keep the basis orthogonal under rounding.
      for (int pass = 0; pass < 2; pass++) {
        for (double[] earlier : basis) {
          Dense.add(next, -Dense.dot(earlier, next), earlier);
        }
      }
      norm = Math.sqrt(Dense.dot(next, next));
      scale = Math.max(scale, diagonal);
      reduced.add(diagonal, norm);
    }
    return scale > 0
        ? Arrays.stream(reduced.decompose().getRealEigenvalues()).max().orElseThrow()
        : 0;
  }
}
