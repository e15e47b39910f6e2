package opal.scenario.run;

import java.util.Arrays;
import java.util.stream.IntStream;
import opal.agent.design.Design;
import opal.agent.design.DesignProblem;
import opal.agent.model.Designer;

/**
 * The true link values, and the paper's metrics against them. No scheduler but the oracle sees
 * this.
 */
public final class Truth {
  private final double[] values;
  private final DesignProblem problem;
  private final Design optimum;
  private final int[] scored;

  Truth(Designer designer, double[] values) {
    this.values = values;
    problem = designer.problem(values);
    optimum = designer.optimum(values);
    scored =
        IntStream.range(0, values.length)
            .filter(designer.inference().learnable(values)::identifies)
            .toArray();
  }

  /** Each link's value, in a new array. */
  public double[] values() {
    return values.clone();
  }

  public DesignProblem problem() {
    return problem;
  }

  public Design optimum() {
    return optimum;
  }

  /**
   * The squared error, summed over the links that the probes can identify. NaN if there is none.
   */
  double squaredError(double[] estimate) {
    return scored.length == 0
        ? Double.NaN
        : Arrays.stream(scored)
            .mapToDouble(link -> (estimate[link] - values[link]) * (estimate[link] - values[link]))
            .sum();
  }

  /** The Euclidean distance of some shares from the optimal ones. */
  double distance(double[] shares) {
    double[] best = optimum.shares();
    return Math.sqrt(
        IntStream.range(0, best.length)
            .mapToDouble(m -> (shares[m] - best[m]) * (shares[m] - best[m]))
            .sum());
  }
}
