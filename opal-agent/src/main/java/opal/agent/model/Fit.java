package opal.agent.model;

import java.util.List;
import java.util.Optional;

/**
 * All that an inference makes of some evidence.
 *
 * @param assessment each link's estimate
 * @param shared for groups of confounded links, the largest sum that is known of each
 * @param diagnostics how far the evidence bears out the model
 * @param solution what {@link Inference#estimate} gives for the same evidence, if the fit has kept
 *     it
 * @param sampledVariances whether the network was too large for exact variances, so that the
 *     intervals rest on ones estimated from random draws
 * @param clockConflict what shows that clocks, which were taken to be synchronised, are not.
 *     One-way probes then identify no link
 */
public record Fit(
    Assessment assessment,
    List<SharedValue> shared,
    Diagnostics diagnostics,
    Optional<List<Double>> solution,
    boolean sampledVariances,
    Optional<ClockConflict> clockConflict) {
  /**
   * Creates a fit that has found nothing wrong with the clocks.
   *
   * @param assessment each link's estimate
   * @param shared for groups of confounded links, the largest sum that is known of each
   * @param diagnostics how far the evidence bears out the model
   * @param solution the point estimates, if they are kept
   * @param sampledVariances whether the variances were estimated from random draws
   */
  public Fit(
      Assessment assessment,
      List<SharedValue> shared,
      Diagnostics diagnostics,
      Optional<List<Double>> solution,
      boolean sampledVariances) {
    this(assessment, shared, diagnostics, solution, sampledVariances, Optional.empty());
  }

  /**
   * Creates a fit with exact variances that keeps no solution.
   *
   * @param assessment each link's estimate
   * @param shared for groups of confounded links, the largest sum that is known of each
   * @param diagnostics how far the evidence bears out the model
   */
  public Fit(Assessment assessment, List<SharedValue> shared, Diagnostics diagnostics) {
    this(assessment, shared, diagnostics, Optional.empty(), false);
  }
}
