package opal.scenario.experiment;

/**
 * The paper's metrics after some number of resolved probes. A metric that does not exist yet is NaN
 * or +∞.
 *
 * @param probes how many were resolved
 * @param seconds the simulated time
 * @param mse the squared error, summed over the identifiable links
 * @param criterion at the true values, for the allocation so far
 * @param optimum the least that the criterion can be
 * @param actualDistance of the allocation so far from the optimal one
 * @param estimatedDistance of the scheduler's target from the optimal allocation
 */
public record Checkpoint(
    long probes,
    double seconds,
    double mse,
    double criterion,
    double optimum,
    double actualDistance,
    double estimatedDistance,
    boolean designed) {
  /** A checkpoint on a network that is small enough for its optimum to be found. */
  public Checkpoint(
      long probes,
      double seconds,
      double mse,
      double criterion,
      double optimum,
      double actualDistance,
      double estimatedDistance) {
    this(probes, seconds, mse, criterion, optimum, actualDistance, estimatedDistance, true);
  }

  /** A checkpoint on one that is not, after a packet has arrived. */
  static Checkpoint withoutDesign(long probes, double seconds, double mse) {
    return new Checkpoint(
        probes, seconds, mse, Double.NaN, Double.NaN, Double.NaN, Double.NaN, false);
  }

  /** A checkpoint before any packet has arrived, when there is no estimate to judge. */
  static Checkpoint undelivered(long probes, double seconds) {
    return new Checkpoint(
        probes, seconds, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
  }

  /** Whether no packet had arrived yet. Only then has a design no optimum. */
  boolean isUndelivered() {
    return designed && Double.isNaN(optimum);
  }

  /** The criterion's excess over the optimum. */
  public double regret() {
    return criterion - optimum;
  }
}
