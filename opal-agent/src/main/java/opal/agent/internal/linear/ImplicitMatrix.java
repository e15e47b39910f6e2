package opal.agent.internal.linear;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import opal.net.span.RowSpace;
import opal.net.span.SparseVector;
import org.jspecify.annotations.Nullable;

/**
 * A matrix that is too large to factor. It is solved by preconditioned conjugate gradients, and
 * factored after all only if they fail to converge.
 */
final class ImplicitMatrix extends SparseSystem {
  /** A rough solution leaves this fraction of the residual's squared norm. */
  private static final double ROUGH = 1e-7;

  /** The same for a solution that takes the place of an exact one. */
  private static final double FINE = 1e-14;

  /**
   * The squared norm that is left of a draw's residual. Each direction starts with about its
   * eigenvalue, so only those with a smaller one can be missed.
   */
  private static final double DRAWN = 1e-4;

  private static final int MOST_STEPS = 1000;

  private final SparsityPattern sparsity;
  private final boolean[] free;
  private final BlockSum terms;

  /**
   * The span of the blocks, if the free links are its pivots. Iterations then run on all links:
   * though those are dependent, they converge several times faster than on the pivots.
   */
  private final @Nullable RowSpace space;

  private boolean factored;

  ImplicitMatrix(SparsityPattern sparsity, boolean[] free, @Nullable RowSpace space) {
    super(free);
    this.sparsity = sparsity;
    this.free = free;
    this.space = space;
    terms = new BlockSum(sparsity);
  }

  @Override
  public void addRankOne(int block, double[] v, double weight) {
    terms.addRankOne(block, v, weight);
  }

  @Override
  public void addBlock(int block, double[][] entries) {
    terms.addBlock(block, entries);
  }

  @Override
  public void addDiagonal(int link, double value) {
    terms.addDiagonal(link, value);
  }

  @Override
  public void clear() {
    terms.clear();
  }

  @Override
  public double diagonal(int link) {
    return terms.diagonal[link];
  }

  @Override
  boolean hasFactored() {
    return factored;
  }

  @Override
  public Optional<UnaryOperator<double[]>> solver() {
    return preconditioner().map(this::solver);
  }

  private UnaryOperator<double[]> solver(GroupInverses inverses) {
    return new UnaryOperator<>() {
      private @Nullable UnaryOperator<double[]> exact;

      @Override
      public double[] apply(double[] right) {
        double[] x = new double[right.length];
        if (exact == null
            && gradients(inverses).iterate(spread(right), x, FINE, 0, 5 * MOST_STEPS)) {
          return reduced(x);
        }
        exact = exact == null ? assembled().solver().orElseThrow() : exact;
        return exact.apply(right);
      }
    };
  }

  @Override
  public Optional<double[]> solveRoughly(double[] right) {
    return preconditioner()
        .flatMap(inverses -> {
          double[] x = new double[right.length];
          double[] spread = spread(right);
          boolean done = gradients(inverses).iterate(spread.clone(), x, ROUGH, 0, MOST_STEPS);
          // Steps that stop short still give a direction of descent.
          return done || Dense.dot(x, spread) > 0 ? Optional.of(reduced(x)) : Optional.empty();
        });
  }

  @Override
  public Optional<SelectedInverse> invert() {
    return preconditioner().flatMap(inverses -> sample(inverses).or(() -> assembled().invert()));
  }

  /** If b has the covariance A, then the solution of A x = b has the covariance A⁻¹. */
  private Optional<SelectedInverse> sample(GroupInverses inverses) {
    var random = new SplittableRandom(0);
    var sampled = new SampledInverse(sparsity.groups(), inverses, this::row);
    for (int wanted = SampledInverse.FEWEST_DRAWS; sampled.draws() < wanted; ) {
      double[] right = terms.draw(random);
      double[] x = new double[right.length];
      if (!gradients(inverses).iterate(right.clone(), x, 0, DRAWN, MOST_STEPS)) {
        return Optional.empty();
      }
      sampled.add(right, x);
      if (sampled.draws() == SampledInverse.FEWEST_DRAWS) {
        wanted = sampled.drawsNeeded();
      }
    }
    return Optional.of(sampled);
  }

  private AssembledMatrix assembled() {
    factored = true;
    var matrix = new AssembledMatrix(sparsity, free);
    terms.addTo(matrix);
    return matrix;
  }

  /** Nothing if the matrix is plainly not positive definite. */
  private Optional<GroupInverses> preconditioner() {
    boolean[] active = new boolean[free.length];
    for (int link = 0; link < free.length; link++) {
      active[link] = free[link] || (space != null && terms.diagonal[link] > 0);
    }
    return GroupInverses.of(sparsity.groups(), terms, active);
  }

  /** The sum of links that a link stands for, which is empty if it is not free. */
  private SparseVector row(int link) {
    if (!free[link]) {
      return SparseVector.counting();
    }
    return space == null ? SparseVector.counting(link) : space.row(link);
  }

  /** Gives each free link's entry of a right side to the links that it stands for. */
  private double[] spread(double[] right) {
    double[] spread = new double[right.length];
    for (int link = 0; link < right.length; link++) {
      SparseVector row = row(link);
      for (int k = 0; k < row.size(); k++) {
        spread[row.index(k)] += right[link] * row.value(k);
      }
    }
    return spread;
  }

  private double[] reduced(double[] x) {
    return IntStream.range(0, x.length).mapToDouble(link -> row(link).dot(x)).toArray();
  }

  private ConjugateGradients gradients(GroupInverses inverses) {
    double[] byEnd = new double[2 * free.length];
    return new ConjugateGradients(
        terms::times,
        (residual, scaled) -> {
          inverses.solve(residual, byEnd);
          Arrays.setAll(scaled, link -> byEnd[2 * link] + byEnd[2 * link + 1]);
        });
  }
}
