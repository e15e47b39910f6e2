package opal.agent.metric;

import opal.agent.model.Assessment;
import opal.net.route.ProbeSet;
import opal.net.topology.Topology;

/**
 * A simulated run at a checkpoint, with the truth. Links and probes are named by their indices, and
 * each array is the caller's to change.
 */
public interface RunState {
  /** {@return the links, with the attributes that they had at the start} */
  Topology topology();

  /** {@return the probes to choose from} */
  ProbeSet probes();

  /** {@return how many probes have been resolved} */
  long resolved();

  /** {@return the simulated time in seconds} */
  double seconds();

  /**
   * {@return each link's true value when the latest resolved probe was sent, in the model's unit}
   */
  double[] truth();

  /** {@return the links that the probes can identify, unless a dead link hides them} */
  int[] identifiable();

  /** {@return each link's point estimate} That of a link that is not identifiable is arbitrary. */
  double[] estimates();

  /** {@return each link's estimate with its 95% interval and status} */
  Assessment assessment();

  /** {@return each probe's share of the budget spent so far} */
  double[] allocation();
}
