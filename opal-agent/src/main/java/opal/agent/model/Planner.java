package opal.agent.model;

/** Follows the estimated optimal allocation through one run. It may keep state between calls. */
@FunctionalInterface
public interface Planner {
  /** The optimal shares at the smoothed estimates, in an array that the next call may overwrite. */
  double[] plan(Evidence evidence);
}
