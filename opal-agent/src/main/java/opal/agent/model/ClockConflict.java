package opal.agent.model;

import java.util.List;

/**
 * One-way delays that synchronised clocks would not have given.
 *
 * @param sign what shows it
 * @param routes those that show it, worst first. For {@link Sign#NEGATIVE}, what was observed is
 *     the least delay
 */
public record ClockConflict(Sign sign, List<RouteResidual> routes) {
  /** What shows that clocks disagree. */
  public enum Sign {
    /** A packet arrived before it was sent. */
    NEGATIVE,
    /** Delays rise or fall in a straight line. */
    DRIFT,
    /** Neither the mean nor the least delays add up along routes, unless clocks have offsets. */
    OFFSET
  }
}
