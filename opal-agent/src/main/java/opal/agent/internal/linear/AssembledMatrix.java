package opal.agent.internal.linear;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A matrix whose entries are summed and stored, so that it can be factored. */
final class AssembledMatrix extends SparseSystem {
  /**
   * Added to the diagonal in proportion, so that rounding cannot make a semi-definite sum
   * indefinite.
   */
  private static final double RIDGE = 1e-13;

  /**
   * Conjugate gradients are tried where a factorisation costs at least this many of their steps.
   */
  private static final int WORTHWHILE_STEPS = 100;

  /** Conjugate gradients stop when the residual's squared norm has fallen to this fraction. */
  private static final double RESIDUAL = 1e-7;

  private final LowerTriangle sparsity;
  private final int links;
  private final double[] values;
  private final boolean[] free;
  private @Nullable SparseCholesky cholesky;
  private double affordableSteps;

  AssembledMatrix(SparsityPattern pattern, boolean[] isFree) {
    super(isFree);
    sparsity = pattern.triangle();
    links = pattern.links;
    free = new boolean[sparsity.size];
    for (int link = 0; link < free.length; link++) {
      free[sparsity.position[link]] = isFree[link];
    }
    values = new double[sparsity.rows.length];
    affordableSteps = sparsity.elimination.cost() / (2.0 * values.length);
  }

  @Override
  public void addRankOne(int block, double[] v, double weight) {
    int[] slots = sparsity.slots[block];
    for (int i = 0, k = 0; i < v.length; i++) {
      for (int j = 0; j <= i; j++) {
        values[slots[k++]] += weight * v[i] * v[j];
      }
    }
  }

  @Override
  public void addBlock(int block, double[][] entries) {
    int[] slots = sparsity.slots[block];
    for (int i = 0, k = 0; i < entries.length; i++) {
      for (int j = 0; j <= i; j++) {
        values[slots[k++]] += entries[i][j];
      }
    }
  }

  @Override
  public void clear() {
    Arrays.fill(values, 0);
  }

  @Override
  public double diagonal(int link) {
    return values[sparsity.start[sparsity.position[link]]];
  }

  @Override
  public void addDiagonal(int link, double value) {
    values[sparsity.start[sparsity.position[link]]] += value;
  }

  @Override
  public Optional<UnaryOperator<double[]>> solver() {
    return factor()
        .map(factor ->
            right -> {
              double[] x = ordered(right);
              factor.solve(x);
              return byLink(x);
            });
  }

  /** Uses conjugate gradients where the factor would fill in, and otherwise solves exactly. */
  @Override
  public Optional<double[]> solveRoughly(double[] right) {
    if (affordableSteps >= WORTHWHILE_STEPS) {
      mask();
      double[] x = new double[sparsity.size];
      if (iterate(ordered(right), x)) {
        return Optional.of(byLink(x));
      }
      affordableSteps = 0;
    }
    return solver().map(solver -> solver.apply(right));
  }

  @Override
  public Optional<SelectedInverse> invert() {
    return factor().map(Inverse::new);
  }

  /** Takahashi's entries. Any other takes a solution, and a second factor for that. */
  private final class Inverse implements SelectedInverse {
    private final SparseCholesky selected;
    private @Nullable SparseCholesky second;

    Inverse(SparseCholesky factor) {
      selected = factor;
      selected.invert();
    }

    @Override
    public double get(int link, int other) {
      int row = Math.max(sparsity.position[link], sparsity.position[other]);
      int column = Math.min(sparsity.position[link], sparsity.position[other]);
      double entry = selected.inverse(row, column);
      return Double.isNaN(entry) ? solved(row, column) : entry;
    }

    private double solved(int row, int column) {
      if (second == null) {
        second = new SparseCholesky(sparsity.elimination);
        second.factor(sparsity, values);
      }
      double[] x = new double[sparsity.size];
      x[column] = 1;
      second.solve(x);
      return x[row];
    }
  }

  @Override
  boolean hasFactored() {
    return cholesky != null;
  }

  private Optional<SparseCholesky> factor() {
    mask();
    cholesky = cholesky == null ? new SparseCholesky(sparsity.elimination) : cholesky;
    return cholesky.factor(sparsity, values) ? Optional.of(cholesky) : Optional.empty();
  }

  /** Makes the rows and columns of links that are not free those of the identity. */
  private void mask() {

    for (int column = 0; column < free.length; column++) {
      int diagonal = sparsity.start[column];
      for (int p = diagonal + 1; p < sparsity.start[column + 1]; p++) {
        values[p] = free[column] && free[sparsity.rows[p]] ? values[p] : 0;
      }
      values[diagonal] = free[column] ? values[diagonal] * (1 + RIDGE) : 1;
    }
  }

  /** Conjugate gradients with the diagonal as preconditioner. Returns whether they converged. */
  private boolean iterate(double[] residual, double[] x) {
    return new ConjugateGradients(this::times, this::divideByDiagonal)
        .iterate(residual, x, RESIDUAL, 0, (int) Math.ceil(affordableSteps));
  }

  private void divideByDiagonal(double[] x, double[] quotient) {
    Arrays.setAll(quotient, i -> x[i] == 0 ? 0 : x[i] / values[sparsity.start[i]]);
  }

  private void times(double[] x, double[] product) {
    int[] start = sparsity.start;
    int[] rows = sparsity.rows;
    Arrays.fill(product, 0);
    for (int j = 0; j < x.length; j++) {
      double own = x[j];
      double sum = values[start[j]] * own;
      for (int p = start[j] + 1, end = start[j + 1]; p < end; p++) {
        sum += values[p] * x[rows[p]];
        product[rows[p]] += values[p] * own;
      }
      product[j] += sum;
    }
  }

  private double[] ordered(double[] byLink) {
    double[] ordered = new double[sparsity.size];
    for (int link = 0; link < byLink.length; link++) {
      ordered[sparsity.position[link]] = isFree(link) ? byLink[link] : 0;
    }
    return ordered;
  }

  private double[] byLink(double[] ordered) {
    return Arrays.stream(sparsity.position, 0, links)
        .mapToDouble(place -> ordered[place])
        .toArray();
  }
}
