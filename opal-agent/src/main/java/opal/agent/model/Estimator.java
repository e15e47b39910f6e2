package opal.agent.model;

import opal.net.input.InputException;

/** How point estimates are made. */
public enum Estimator {
  /** The maximum of the likelihood within the possible values. */
  MLE,
  /** The paper's least-squares fit to the logarithms of unicast delivery rates. */
  LOG_LINEAR;

  /** Refuses any estimator but the MLE. */
  public void requireMle(String subject) {
    if (this != MLE) {
      throw new InputException(
          "the log-linear estimator fits only unicast loss; use mle for " + subject);
    }
  }
}
