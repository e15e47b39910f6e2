package opal.agent.design;

import java.util.Arrays;
import java.util.stream.IntStream;
import opal.net.input.InputException;

/**
 * Holds a user's objective to its word. A proof of efficiency rests on the sensitivity alone, so a
 * wrong one would prove what is not so.
 */
final class DerivativeCheck {
  private static final int PROBES = 8;

  /** The part by which one probe's share is raised. */
  private static final double STEP = 1e-4;

  private static final double TOLERANCE = 0.01;

  private DerivativeCheck() {}

  /**
   * Throws an {@link InputException} unless, under round robin, the value is a number and falls
   * with some probes in proportion to their gains.
   */
  static void of(DesignProblem problem) {
    double[] shares = problem.roundRobin();
    Evaluation at = problem.exactly(shares);
    if (at.singular()) {
      return;
    }
    double value = problem.objective.value(at);
    if (!Double.isFinite(value)) {
      throw new InputException(problem.objective + " gave the value " + value);
    }
    double[] all = at.gains(problem.sensitivity(at));
    int tried = Math.min(PROBES, shares.length);
    double[] gains = new double[tried];
    double[] falls = new double[tried];
    for (int i = 0; i < tried; i++) {
      int probe = (int) ((long) i * shares.length / tried);
      double[] more = shares.clone();
      more[probe] += STEP * shares[probe];
      gains[i] = all[probe] / problem.costs[probe];
      falls[i] = (value - problem.objective.value(problem.exactly(more))) / shares[probe];
    }
    double sumOfGains = Arrays.stream(gains).sum();
    double sumOfFalls = Arrays.stream(falls).sum();
    boolean agree =
        sumOfGains > 0
            && sumOfFalls > 0
            && IntStream.range(0, tried)
                .allMatch(i ->
                    Math.abs(gains[i] / sumOfGains - falls[i] / sumOfFalls) <= TOLERANCE / tried);
    // The probes that were tried may bear next to nothing on the objective.
    boolean negligible = sumOfGains < 1e-6 * Arrays.stream(all).max().orElse(0);
    if (!agree && !negligible) {
      throw new InputException(
          problem.objective
              + " has a sensitivity that is not the derivative of its value, or a value that does"
              + " not fall as probes are added");
    }
  }
}
