package opal.agent.fault;

/**
 * What the evidence says of whether one link is faulty, which is to lose more than a threshold.
 *
 * @param probability the probability that it is; NaN if no probe has crossed the link
 * @param lossIfFaulty its expected loss if it is, and at least the threshold
 * @param lossIfHealthy its expected loss if it is not
 * @param settled whether more of the same probes are unlikely to change the answer
 */
public record LinkFault(
    double probability, double lossIfFaulty, double lossIfHealthy, boolean settled) {
  /** {@return whether the link is more likely faulty than not} */
  public boolean named() {
    return probability > 0.5;
  }

  /** {@return the link's expected loss; NaN if no probe has crossed it} */
  public double loss() {
    return probability * lossIfFaulty + (1 - probability) * lossIfHealthy;
  }
}
