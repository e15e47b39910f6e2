package opal.agent.model;

/** An optimal allocation that is cheap enough to work out after every probe. */
public interface ClosedForm {
  /** The optimal shares at the given link values. */
  double[] shares(double[] values);

  /** A planner for one run. */
  Planner newPlanner();
}
