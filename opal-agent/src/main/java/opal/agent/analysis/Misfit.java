package opal.agent.analysis;

import java.util.List;
import opal.agent.model.RouteResidual;

/**
 * Routes that no values of the links explain, with the likely cause.
 *
 * @param routes the routes, worst first
 * @param cause what would explain them
 * @param asymmetric for {@link Cause#DIRECTIONS}, the indices of the links whose two directions
 *     clearly differ, as far as the routes can tell
 */
public record Misfit(List<RouteResidual> routes, Cause cause, List<Integer> asymmetric) {
  /** What would explain the routes. */
  public enum Cause {
    /** They fit once each direction of a link has its own value. */
    DIRECTIONS,
    /**
     * They do not: the packets took other routes than the topology's, or are not all treated alike.
     */
    ROUTES,
    /** Some one-way delays are negative, so the clocks are not synchronised. */
    NEGATIVE_DELAYS,
    /** One-way delays rise or fall in a straight line, as they do between drifting clocks. */
    CLOCK_DRIFT,
    /** They fit once each clock has an offset. */
    CLOCK_OFFSETS;

    /** {@return whether it lies in clocks that were taken to be synchronised} */
    public boolean isOfClocks() {
      return this == NEGATIVE_DELAYS || this == CLOCK_DRIFT || this == CLOCK_OFFSETS;
    }
  }
}
