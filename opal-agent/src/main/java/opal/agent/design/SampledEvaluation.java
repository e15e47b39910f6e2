package opal.agent.design;

import static opal.agent.internal.linear.GramMatrix.WIDTH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import opal.agent.internal.linear.GramMatrix;
import opal.agent.internal.linear.GramSolver;
import opal.agent.internal.linear.Ranking;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.jspecify.annotations.Nullable;

/**
 * An evaluation without a matrix (Hutchinson's estimator). If z has the covariance W and the
 * information M gives M u = z, then u has the covariance C W C. So the mean of uᵀ I u over a few
 * draws estimates every probe's gain at once.
 */
final class SampledEvaluation extends Evaluation {
  /**
   * How closely to work.
   *
   * @param tolerance the share of a residual's norm that a solution leaves
   * @param varianceBundles the bundles of draws for the targets' separate variances
   * @param exactBundles the bundles of those that are then solved for, largest first
   */
  record Effort(double tolerance, int varianceBundles, int exactBundles) {
    /** For one step of a solver, whose errors average out. */
    static final Effort STEP = new Effort(0.02, 4, 0);

    /** For leverages, which are drawn as variances are. */
    static final Effort LEVERAGE = new Effort(DRAWN_TOLERANCE, 0, 0);

    /** For a figure that is reported. */
    static final Effort FIGURE = new Effort(0.005, 8, 2);
  }

  private static final int BUNDLES = 2;

  /**
   * A total variance is drawn until its standard error is this part of it, or for so many bundles.
   */
  private static final double TOTAL_ERROR = 0.005;

  private static final int MOST_BUNDLES = 32;

  /**
   * A draw for variances has least of the directions that are known least, so it is solved closely.
   */
  private static final double DRAWN_TOLERANCE = 0.002;

  private static final int DEPTH = 24;

  private final SparseProblem problem;
  private final GramMatrix gradients;
  private final GramSolver information;
  private final Effort effort;
  private final RandomGenerator random;
  private double @Nullable [] variances;

  SampledEvaluation(
      SparseProblem problem,
      Targets targets,
      double[] packets,
      Effort effort,
      RandomGenerator random) {
    super(targets);
    this.problem = problem;
    this.effort = effort;
    this.random = random;
    gradients = targets.matrix();
    information = problem.information(packets);
  }

  @Override
  boolean singular() {
    return information.failed();
  }

  @Override
  int depth() {
    return DEPTH;
  }

  private double[] solve(double[] bundle) {
    return information.solve(bundle, effort.tolerance);
  }

  @Override
  double logDeterminant() {
    return -IntStream.range(0, BUNDLES)
            .mapToDouble(bundle -> information.logDeterminant(random, effort.tolerance))
            .sum()
        / BUNDLES;
  }

  @Override
  public double totalVariance() {
    var draws = new SummaryStatistics();
    for (int bundle = 0; bundle < MOST_BUNDLES && !singular(); bundle++) {
      double[] right = gradients.draw(targets.weights, random);
      Arrays.stream(GramSolver.dots(right, solve(right))).forEach(draws::addValue);
      double error = draws.getStandardDeviation() / Math.sqrt((double) draws.getN());
      if (bundle + 1 >= BUNDLES && error <= TOTAL_ERROR * draws.getMean()) {
        break;
      }
    }
    return draws.getMean();
  }

  @Override
  public double[] variances() {
    variances = variances == null ? refined(drawnVariances()) : variances;
    return variances.clone();
  }

  /**
   * If z has the covariance M, then u has the covariance C. For a target that is one unknown, the
   * variance that it would have if all others were known is exact, and only the rest is drawn.
   */
  private double[] drawnVariances() {
    double[] whole = new double[size()];
    double[] rest = new double[targets.dimension];
    for (int bundle = 0; bundle < effort.varianceBundles; bundle++) {
      double[] right = information.draw(random);

      double[] u = information.solve(right, DRAWN_TOLERANCE);
      gradients.addSquares(u, whole);
      for (int at = 0; at < u.length; at++) {
        double unexplained = u[at] - right[at] / information.diagonal(at / WIDTH);
        rest[at / WIDTH] += unexplained * unexplained;
      }
    }
    int draws = effort.varianceBundles * WIDTH;
    for (int t = 0; t < whole.length; t++) {
      ProbeInformation.RankOne gradient = targets.gradients[t];
      whole[t] =
          targets.weights[t]
              * (gradient.links.length == 1
                  ? gradient.v[0]
                      * gradient.v[0]
                      * (1 / information.diagonal(gradient.links[0])
                          + rest[gradient.links[0]] / draws)
                  : whole[t] / draws);
    }
    return whole;
  }

  /**
   * The largest of many noisy variances is too large, so the largest are solved for. The others
   * were drawn smaller, and are held to the largest of those.
   */
  private double[] refined(double[] drawn) {
    if (effort.exactBundles == 0) {
      return drawn;
    }
    int[] largest =
        Arrays.stream(Ranking.of(drawn)).limit((long) effort.exactBundles * WIDTH).toArray();
    double[][] units = new double[largest.length][drawn.length];
    IntStream.range(0, largest.length).forEach(k -> units[k][largest[k]] = 1);
    double[][] columns = times(units);
    double most =
        IntStream.range(0, largest.length).mapToDouble(k -> columns[k][largest[k]]).max().orElse(0);
    double[] refined = Arrays.stream(drawn).map(variance -> Math.min(variance, most)).toArray();
    IntStream.range(0, largest.length).forEach(k -> refined[largest[k]] = columns[k][largest[k]]);
    return refined;
  }

  /** C times the gradients of some combinations of targets, in bundles. */
  private List<double[]> solve(double[][] combinations) {
    List<double[]> solutions = new ArrayList<>();
    double[] multiples = new double[WIDTH];
    for (int first = 0; first < combinations.length; first += WIDTH) {
      double[] right = new double[WIDTH * targets.dimension];
      for (int t = 0; t < size(); t++) {
        for (int k = 0; k < WIDTH; k++) {
          multiples[k] = first + k < combinations.length ? combinations[first + k][t] : 0;
        }
        gradients.scatter(t, Math.sqrt(targets.weights[t]), multiples, right);
      }
      solutions.add(solve(right));
    }
    return solutions;
  }

  @Override
  double[][] times(double[][] combinations) {
    List<double[]> solutions = solve(combinations);
    double[][] products = new double[combinations.length][size()];
    double[] sums = new double[WIDTH];
    for (int first = 0; first < products.length; first += WIDTH) {
      for (int t = 0; t < size(); t++) {
        gradients.gather(t, solutions.get(first / WIDTH), sums);
        for (int k = 0; k < WIDTH && first + k < products.length; k++) {
          products[first + k][t] = Math.sqrt(targets.weights[t]) * sums[k];
        }
      }
    }
    return products;
  }

  @Override
  double[] gains(Sensitivity sensitivity) {
    boolean drawn = sensitivity.combinations.length == 0;
    List<double[]> solutions =
        drawn
            ? IntStream.range(0, BUNDLES).mapToObj(bundle -> solve(draw(sensitivity))).toList()
            : solve(sensitivity.combinations);
    double[] squares = new double[problem.owners.length];
    solutions.forEach(solution -> problem.rows.addSquares(solution, squares));
    double[] gains = new double[problem.probes];
    for (int row = 0; row < squares.length; row++) {
      gains[problem.owners[row]] += drawn ? squares[row] / (BUNDLES * WIDTH) : squares[row];
    }
    return gains;
  }

  /** A bundle whose covariance is W. */
  private double[] draw(Sensitivity sensitivity) {
    if (sensitivity.equals(Sensitivity.TO_VOLUME)) {
      return information.draw(random);
    }
    double[] weights = new double[size()];
    Arrays.setAll(weights, t -> targets.weights[t] * sensitivity.diagonal[t]);
    return gradients.draw(weights, random);
  }
}
