package opal.agent.internal.fit;

import opal.agent.internal.linear.SparseSystem;

/** Minus a log-likelihood, as a function of one non-negative value per link. */
interface Likelihood {
  /** Its value, up to a constant. */
  double value(double[] x);

  /** Adds its gradient, and its Hessian or, if {@code expected}, the Hessian's expectation. */
  void addDerivatives(double[] x, double[] gradient, SparseSystem hessian, boolean expected);
}
