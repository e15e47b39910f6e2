package opal.agent.model;

/**
 * How a fit's estimates move, to first order, when its data change, from which {@link Diagnostics}
 * takes a sandwich variance. It may be on any scale on which the model works out its intervals.
 */
public interface Linearisation {
  /**
   * Adds the score of some packets: the gradient of their log-likelihood at the estimate, or minus
   * that. It must be linear in their sums.
   *
   * @param probe the probe's index
   * @param sums as {@link Evidence#sums} lays them out
   * @param score one entry per link
   */
  void addScore(int probe, double[] sums, double[] score);

  /** {@return how many entries a score has after the links', for unknowns that are no links} */
  default int nuisances() {
    return 0;
  }

  /**
   * {@return the inverse of the Fisher information times a score, which is how far that score moves
   * each link's estimate}
   *
   * @param score one entry per link
   */
  double[] influence(double[] score);

  /**
   * {@return the variance of a link's estimate if outcomes are independent, or 0 for a link that is
   * not estimated} It is asked only after every {@link #influence}.
   *
   * @param link its index
   */
  double variance(int link);

  /**
   * {@return how far one more event, such as a loss, would move a link's estimate; 0 if the model
   * counts no events}
   *
   * @param link its index
   */
  double step(int link);
}
