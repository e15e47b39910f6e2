package opal.agent.design;

import java.util.Arrays;
import opal.agent.linear.Dense;

/**
 * Extends the probes already spent, each time by the probe that lowers the criterion most per unit
 * of cost. A unicast pick updates the covariance by rank one, in O(L² + all probes' hops). A pick
 * is repeated while the repeats add under a tenth to what is known along it, so the number of picks
 * grows with the logarithm of the budget.
 */
public final class GreedyDesign {
  private static final double STEP = 0.1;

  /** The prior's information, as a part of one probe's. It only makes the start invertible. */
  private static final double PRIOR = 1e-3;

  private final DesignProblem problem;
  private final boolean trace;
  private final double[][] information;

  /** For each probe, tr(C I): how much it adds relative to what is known. */
  private final double[] leverage;

  /** For each probe, tr(C W C I). */
  private final double[] reduction;

  private double[][] covariance = new double[0][];

  private GreedyDesign(DesignProblem problem, double[] spent) {
    this.problem = problem;
    trace = problem.criterion == Criterion.A;
    leverage = new double[spent.length];
    reduction = new double[spent.length];
    double[][] typical = problem.information(problem.roundRobin());
    information = problem.information(spent);
    for (int i = 0; i < information.length; i++) {
      information[i][i] += PRIOR * typical[i][i] + 1e-10 * information[i][i];
    }
    refresh();
  }

  /**
   * How often to send each probe in the next {@code count} probes, given the budget spent on each.
   */
  public static long[] extend(DesignProblem problem, double[] spent, long count) {
    var greedy = new GreedyDesign(problem, spent);
    long[] picks = new long[spent.length];
    for (long left = count; left > 0; ) {
      int best = greedy.best();
      ProbeInformation probe = problem.probes[best];
      long repeats =
          Math.min(
              left,
              Math.max(1, (long) (STEP * Math.max(1, probe.rank() / 4.0) / greedy.leverage[best])));
      picks[best] += repeats;
      left -= repeats;
      if (left > 0) {
        greedy.add(probe, repeats);
      }
    }
    return picks;
  }

  /** The gain is exact for rank one, and otherwise takes the probe's eigenvalues to be equal. */
  private int best() {
    int best = 0;
    double most = -1;
    for (int m = 0; m < leverage.length; m++) {
      double bound = (trace ? reduction[m] : leverage[m]) / problem.costs[m];
      if (bound > most && leverage[m] > 0) {
        double each = leverage[m] / problem.probes[m].rank();
        double gain = bound * (trace ? 1 / (1 + each) : StrictMath.log1p(each) / each);
        if (gain > most) {
          most = gain;
          best = m;
        }
      }
    }
    return best;
  }

  private void add(ProbeInformation probe, long repeats) {
    probe.addTo(information, (double) repeats);
    if (!(probe instanceof ProbeInformation.RankOne v)) {
      refresh();
      return;
    }
    double[] u = v.times(covariance);
    double shrink = repeats / (1 + repeats * v.dot(u));
    double[] w = trace ? Dense.times(u, problem.weights, covariance) : u;
    // With C' = C − shrink·u uᵀ, each C W C score falls by uᵀ I (2·shrink·w − shrink²·(uᵀWu)·u).
    double[] direction = new double[u.length];
    Dense.add(direction, 2 * shrink, w);
    Dense.add(direction, -shrink * shrink * v.dot(w), u);
    for (int m = 0; m < leverage.length; m++) {
      leverage[m] -= shrink * problem.probes[m].bilinear(u, u);
      reduction[m] -= problem.probes[m].bilinear(u, direction);
    }
    for (int i = 0; i < u.length; i++) {
      Dense.add(covariance[i], -shrink * u[i], u);
    }
  }

  private void refresh() {
    var evaluation =
        new Evaluation(
            problem, Arrays.stream(information).map(double[]::clone).toArray(double[][]::new));
    covariance = evaluation.covariance;
    Arrays.setAll(leverage, m -> problem.probes[m].trace(covariance));
    Arrays.setAll(reduction, m -> problem.probes[m].trace(evaluation.sensitivity()));
  }
}
