package opal.agent.internal.linear;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import opal.net.span.RowSpace;
import opal.net.span.SparseVector;
import org.jspecify.annotations.Nullable;

/** A symmetric matrix over the links that is summed from one block per probe. */
public final class SparseSystem {
  /** The entries of an inverse between links that share a block. */
  @FunctionalInterface
  public interface SelectedInverse {
    /** One entry. */
    double get(int link, int other);

    /** The variance of a weighted sum of links that share a block, if this is their covariance. */
    default double variance(SparseVector sum) {
      double variance = 0;
      for (int i = 0; i < sum.size(); i++) {
        for (int j = 0; j < sum.size(); j++) {
          variance += sum.value(i) * sum.value(j) * get(sum.index(i), sum.index(j));
        }
      }
      return variance;
    }
  }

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

  /** The same for a solution that takes the place of an exact one. */
  private static final double FINE_RESIDUAL = 1e-14;

  /** The most steps of conjugate gradients on a matrix that is too large to factor. */
  private static final int MOST_STEPS = 1000;

  private final SparsityPattern sparsity;
  private final double[] values;
  private final boolean[] free;
  private @Nullable SparseCholesky cholesky;
  private double affordableSteps;

  /** The span of the blocks, if the free links are its pivots. */
  private @Nullable RowSpace space;

  /** With a span, the entries as they were before the other links were left out. */
  private double @Nullable [] unmasked;

  /** A zero matrix. Links that are not free are left out of every solution. */
  public SparseSystem(SparsityPattern sparsity, IntPredicate isFree) {
    this.sparsity = sparsity;
    free = new boolean[sparsity.size];
    for (int link = 0; link < free.length; link++) {
      free[sparsity.position[link]] = isFree.test(link);
    }
    values = new double[sparsity.rows.length];
    affordableSteps = sparsity.elimination.cost() / (2.0 * values.length);
  }

  /**
   * A zero matrix whose blocks will span a space. That space's pivots are free, and stand for its
   * reduced rows.
   */
  public SparseSystem(SparsityPattern sparsity, RowSpace space) {
    this(sparsity, space::isPivot);
    this.space = space;
  }

  /** Adds weight · v vᵀ on a block. */
  public void addRankOne(int block, double[] v, double weight) {
    int[] slots = sparsity.slots[block];
    for (int i = 0, k = 0; i < v.length; i++) {
      for (int j = 0; j <= i; j++) {
        values[slots[k++]] += weight * v[i] * v[j];
      }
    }
  }

  /** Adds a symmetric matrix on a block. */
  public void addBlock(int block, double[][] entries) {
    int[] slots = sparsity.slots[block];
    for (int i = 0, k = 0; i < entries.length; i++) {
      for (int j = 0; j <= i; j++) {
        values[slots[k++]] += entries[i][j];
      }
    }
  }

  /** Sets every entry to 0. */
  public void clear() {
    Arrays.fill(values, 0);
    unmasked = null;
  }

  public boolean isFree(int link) {
    return free[sparsity.position[link]];
  }

  public double diagonal(int link) {
    return values[sparsity.start[sparsity.position[link]]];
  }

  public void addDiagonal(int link, double value) {
    values[sparsity.start[sparsity.position[link]]] += value;
  }

  /**
   * Solves exactly, or gives nothing if the matrix is not positive definite. Links that are not
   * free get 0.
   */
  public Optional<double[]> solve(double[] right) {
    return solver().map(solver -> solver.apply(right));
  }

  /**
   * Factors once, for many exact solutions. The result is valid until this system is next solved or
   * inverted.
   */
  public Optional<UnaryOperator<double[]>> solver() {
    if (sparsity.tooLargeToFactor()) {
      mask();
      return IntStream.range(0, free.length).allMatch(i -> values[sparsity.start[i]] > 0)
          ? Optional.of(fineSolver())
          : Optional.empty();
    }
    return exactSolver();
  }

  /** Solves by iteration or, once that has failed to converge, by one factor after all. */
  UnaryOperator<double[]> fineSolver() {
    return new UnaryOperator<>() {
      private @Nullable UnaryOperator<double[]> exact;

      @Override
      public double[] apply(double[] right) {
        double[] x = new double[right.length];
        if (exact == null && iterate(iterated(), spread(right), x, FINE_RESIDUAL, 5 * MOST_STEPS)) {
          return byLink(reduced(x));
        }
        exact = exact == null ? exactSolver().orElseThrow() : exact;
        return exact.apply(right);
      }
    };
  }

  /**
   * Iterations converge several times faster on all links, though they are dependent, than on the
   * pivots.
   */
  private double[] iterated() {
    return unmasked == null ? values : unmasked;
  }

  /**
   * Turns a right side by link into one for {@link #iterated}, giving each pivot's entry to its
   * reduced row.
   */
  private double[] spread(double[] right) {
    RowSpace rows = space;
    if (rows == null) {
      return ordered(right);
    }
    double[] spread = new double[right.length];
    for (int link = 0; link < right.length; link++) {
      for (int k = 0; rows.isPivot(link) && k < rows.row(link).size(); k++) {
        spread[sparsity.position[rows.row(link).index(k)]] += right[link] * rows.row(link).value(k);
      }
    }
    return spread;
  }

  private Optional<UnaryOperator<double[]>> exactSolver() {
    return factor()
        .map(
            factor ->
                right -> {
                  double[] x = ordered(right);
                  factor.solve(x);
                  return byLink(x);
                });
  }

  /**
   * Solves well enough for a Newton step: Σ r²/d, for the residual r and the diagonal d, is at most
   * 1e-7 of that sum for the right side. It uses conjugate gradients where the factor would fill
   * in, and otherwise solves exactly.
   */
  public Optional<double[]> solveRoughly(double[] right) {
    if (sparsity.tooLargeToFactor()) {
      mask();
      double[] x = new double[right.length];
      // Steps that stop short still give a direction of descent.
      boolean done = iterate(values, ordered(right), x, RESIDUAL, MOST_STEPS);
      return Optional.of(byLink(x)).filter(found -> done || dot(found, right) > 0);
    }
    if (affordableSteps >= WORTHWHILE_STEPS) {
      mask();
      double[] x = new double[right.length];
      if (iterate(values, ordered(right), x, RESIDUAL, affordableSteps)) {
        return Optional.of(byLink(x));
      }
      affordableSteps = 0;
    }
    return solve(right);
  }

  /**
   * The inverse's entries, or nothing if the matrix is not positive definite. They are {@linkplain
   * SampledInverse sampled} if it is too large to factor.
   */
  public Optional<SelectedInverse> invert() {
    return sparsity.tooLargeToFactor() ? sample().or(this::invertExactly) : invertExactly();
  }

  Optional<SelectedInverse> sample() {
    mask();
    double[] diagonal = diagonal(values);
    if (!Arrays.stream(diagonal).allMatch(entry -> entry > 0)) {
      return Optional.empty();
    }
    var draws = new NormalDraws(x -> times(iterated(), x), diagonal(iterated()));
    return SampledInverse.of(
        x -> times(values, x), diagonal, sparsity.position, () -> draws.next().map(this::reduced));
  }

  private double[] diagonal(double[] entries) {
    return IntStream.range(0, free.length).mapToDouble(i -> entries[sparsity.start[i]]).toArray();
  }

  /** Gives each pivot the value of its reduced row. */
  private double[] reduced(double[] x) {
    RowSpace rows = space;
    if (rows == null) {
      return x;
    }
    double[] all = byLink(x);
    return ordered(
        IntStream.range(0, x.length)
            .mapToDouble(link -> rows.isPivot(link) ? rows.row(link).dot(all) : 0)
            .toArray());
  }

  private Optional<SelectedInverse> invertExactly() {
    int[] position = sparsity.position;
    return factor()
        .map(
            factor -> {
              factor.invert();
              return (link, other) ->
                  factor.inverse(
                      Math.max(position[link], position[other]),
                      Math.min(position[link], position[other]));
            });
  }

  /** Whether any solution so far has needed a factorisation. */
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
    unmasked = space != null && unmasked == null ? values.clone() : unmasked;
    for (int column = 0; column < free.length; column++) {
      int diagonal = sparsity.start[column];
      for (int p = diagonal + 1; p < sparsity.start[column + 1]; p++) {
        values[p] = free[column] && free[sparsity.rows[p]] ? values[p] : 0;
      }
      values[diagonal] = free[column] ? values[diagonal] * (1 + RIDGE) : 1;
    }
  }

  /** Conjugate gradients with the diagonal as preconditioner. Returns whether they converged. */
  private boolean iterate(
      double[] entries, double[] residual, double[] x, double share, double steps) {
    double[] direction = new double[x.length];
    double[] scaled = new double[x.length];
    double previous = Double.POSITIVE_INFINITY;
    double target = 0;
    for (int step = 0; step < steps; step++) {
      Arrays.setAll(scaled, i -> residual[i] == 0 ? 0 : residual[i] / entries[sparsity.start[i]]);
      double norm = dot(residual, scaled);
      target = step == 0 ? share * norm : target;
      if (norm <= target) {
        return norm >= 0;
      }
      double keep = norm / previous;
      Arrays.setAll(direction, i -> scaled[i] + keep * direction[i]);
      double[] image = times(entries, direction);
      double length = norm / dot(direction, image);
      if (!(length > 0)) {
        return false;
      }
      Dense.add(x, length, direction);
      Dense.add(residual, -length, image);
      previous = norm;
    }
    return false;
  }

  private double[] times(double[] entries, double[] x) {
    int[] start = sparsity.start;
    int[] rows = sparsity.rows;
    double[] product = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      double own = x[j];
      double sum = entries[start[j]] * own;
      for (int p = start[j] + 1, end = start[j + 1]; p < end; p++) {
        sum += entries[p] * x[rows[p]];
        product[rows[p]] += entries[p] * own;
      }
      product[j] += sum;
    }
    return product;
  }

  private static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
  }

  private double[] ordered(double[] byLink) {
    double[] ordered = new double[byLink.length];
    for (int link = 0; link < byLink.length; link++) {
      ordered[sparsity.position[link]] = isFree(link) ? byLink[link] : 0;
    }
    return ordered;
  }

  private double[] byLink(double[] ordered) {
    return Arrays.stream(sparsity.position).mapToDouble(place -> ordered[place]).toArray();
  }
}
