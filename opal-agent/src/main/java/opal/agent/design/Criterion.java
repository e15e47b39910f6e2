package opal.agent.design;

/** What an allocation of probes should minimise, for Fisher information I. */
public enum Criterion {
  /** tr I⁻¹: the weighted sum of the links' variances. */
  A,
  /** −ln det I: the logarithm of the confidence ellipsoid's squared volume. */
  D
}
