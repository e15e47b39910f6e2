package opal.agent.internal.fit;

import opal.agent.family.OutcomeFamily;

/**
 * The squared size of the spikes among a network's outcomes, from how unevenly its batches scatter.
 * That is their excess fourth moment over their second, and so 0 for normal outcomes.
 */
public final class SpikeSize {
  private final OutcomeFamily family;
  private final double[][] routes;
  private double excess;
  private double squares;

  /** Takes each route's trials, their total and the sum of their squares. */
  public SpikeSize(OutcomeFamily family, double[][] routes) {
    this.family = family;
    this.routes = routes;
  }

  /** Adds the same three sums for one batch of a route. */
  public void add(int route, double[] batch) {
    double[] all = routes[route];
    double mean = all[1] / all[0];
    double unit = family.variance(mean);
    if (all[0] > 1 && unit > 0) {
      double variance = Math.max(0, all[2] / all[0] - mean * mean) / unit;
      double own = Math.max(0, batch[2] - 2 * mean * batch[1] + batch[0] * mean * mean) / unit;
      double surplus = own - batch[0] * variance;
      excess += surplus * surplus - 2 * batch[0] * variance * variance;
      squares += own;
    }
  }

  /** In the unit of a dispersion. */
  public double squared() {
    return squares > 0 ? Math.max(0, excess / squares) : 0;
  }
}
