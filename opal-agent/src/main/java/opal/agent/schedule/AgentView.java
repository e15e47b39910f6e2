package opal.agent.schedule;

import java.util.List;
import java.util.random.RandomGenerator;
import opal.agent.design.DesignProblem;
import opal.agent.design.ProbeInformation;
import opal.agent.model.Assessment;
import opal.net.route.Probe;

/**
 * All that a scheduler may know. It holds nothing from which the true link values could be had. A
 * probe is <em>sent</em> when chosen, and <em>resolved</em> one timeout later, whether or not it
 * arrived.
 */
public interface AgentView {
  /** The probes to choose from. */
  List<Probe> probes();

  /** The number of links. */
  int links();

  /** The index of the link on each hop of a probe. */
  int[] crossed(int probe);

  /** Probes that together identify as much as all do. */
  int[] spanning();

  /** What a probe takes from the budget. */
  double cost(int probe);

  /** The budget of the run. Where only a precision ends it, this doubles whenever it is reached. */
  double horizon();

  /** The budget spent so far. */
  double spent();

  /** The simulated time in nanoseconds. */
  long now();

  /** How many probes have been sent. */
  long sent();

  /** How often a probe has been sent. */
  long sent(int probe);

  /** The budget spent on a probe, faded as the evidence is if the agent forgets. */
  double remembered(int probe);

  /** That, summed over the probes. */
  double remembered();

  /** How many packets of a probe are unresolved. */
  long inFlight(int probe);

  /** How many packets of a probe are in the evidence. */
  double resolved(int probe);

  /** How many of those reached every receiver. */
  double received(int probe);

  /** Each link's estimate, smoothed so that none is 0 or 1. Each call is a new fit. */
  double[] estimates();

  /** Each link's estimate with its interval and status. Each call is a new fit. */
  Assessment assessment();

  /** The Fisher information of each probe about the links, at the smoothed estimates. */
  List<ProbeInformation> information();

  /** The scenario's design problem at the smoothed estimates. */
  DesignProblem problem();

  /** That problem's optimal shares of the budget, in an array that the next call may overwrite. */
  double[] optimalShares();

  /** Whether {@link #optimalShares} is a closed form, cheap enough to call for every probe. */
  boolean hasClosedForm();

  /** The scheduler's own random stream. */
  RandomGenerator random();
}
