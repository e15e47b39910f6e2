package opal.agent.design;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The choice of shares of a budget for a set of probes, whose information together must have full
 * rank. A share buys {@code share / cost} of its probe.
 */
public final class DesignProblem {
  final ProbeInformation[] probes;
  final double[] costs;
  final Criterion criterion;
  final double[] weights;

  /** There is one cost per probe and one positive weight per coordinate. D ignores the weights. */
  public DesignProblem(
      List<ProbeInformation> probes, double[] costs, Criterion criterion, double[] weights) {
    this.probes = probes.toArray(ProbeInformation[]::new);
    this.costs = costs.clone();
    this.criterion = criterion;
    this.weights = weights.clone();
  }

  /** The number of coordinates. */
  public int dimension() {
    return weights.length;
  }

  /** The shares of round robin, which sends every probe equally often. */
  public double[] roundRobin() {
    return normalised(costs);
  }

  /**
   * The criterion for one unit of budget, or +∞ if the shares leave something unlearnable. Takes
   * O(L³).
   */
  public double value(double[] shares) {
    return new Evaluation(this, information(shares)).value;
  }

  /** The Cramér–Rao bound on each coordinate's variance, for one unit of budget. */
  public double[] variances(double[] shares) {
    var evaluation = new Evaluation(this, information(shares));
    return IntStream.range(0, dimension())
        .mapToDouble(
            i -> evaluation.singular() ? Double.POSITIVE_INFINITY : evaluation.covariance[i][i])
        .toArray();
  }

  /** The shares with their criterion and the equivalence theorem's proof of their efficiency. */
  public Design certify(double[] shares) {
    var evaluation = new Evaluation(this, information(shares));
    return new Design(shares, evaluation.value, evaluation.efficiency());
  }

  double[][] information(double[] shares) {
    double[][] sum = new double[dimension()][dimension()];
    for (int m = 0; m < probes.length; m++) {
      if (shares[m] > 0) {
        probes[m].addTo(sum, shares[m] / costs[m]);
      }
    }
    return sum;
  }

  /** A copy scaled to sum to 1. */
  public static double[] normalised(double[] amounts) {
    double total = Arrays.stream(amounts).sum();
    return Arrays.stream(amounts).map(amount -> amount / total).toArray();
  }
}
