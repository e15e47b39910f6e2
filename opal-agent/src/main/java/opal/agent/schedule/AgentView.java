package opal.agent.schedule;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import opal.agent.design.DesignProblem;
import opal.agent.design.ProbeInformation;
import opal.agent.fault.Faults;
import opal.agent.model.Assessment;
import opal.net.route.Probe;

/**
 * All that a scheduler may know. It holds nothing from which the true link values could be had. A
 * probe is <em>sent</em> when chosen, and <em>resolved</em> one timeout later, whether or not it
 * arrived. A method that takes a probe's index throws {@link IllegalArgumentException} if there is
 * no such probe.
 */
public interface AgentView {
  /** {@return the probes to choose from} */
  List<Probe> probes();

  /** {@return the number of links} */
  int links();

  /**
   * {@return the index of the link on each hop of a probe, in a new array}
   *
   * @param probe the probe's index
   */
  int[] crossed(int probe);

  /** {@return the indices of probes that together identify as much as all do} */
  int[] spanning();

  /**
   * {@return what one packet of a probe takes from the budget}
   *
   * @param probe the probe's index
   */
  double cost(int probe);

  /**
   * {@return the budget of the run} Where only a precision ends the run, this doubles whenever it
   * is reached.
   */
  double horizon();

  /** {@return the budget spent so far} */
  double spent();

  /** {@return the time of this choice, in nanoseconds} */
  long now();

  /** {@return how many probes have been sent} */
  long sent();

  /**
   * {@return how often a probe has been sent}
   *
   * @param probe the probe's index
   */
  long sent(int probe);

  /**
   * {@return the budget spent on a probe, faded as the evidence is if the agent forgets}
   *
   * @param probe the probe's index
   */
  double remembered(int probe);

  /** {@return the sum of {@link #remembered(int)} over the probes} */
  double remembered();

  /**
   * {@return how many packets of a probe are unresolved}
   *
   * @param probe the probe's index
   */
  long inFlight(int probe);

  /**
   * {@return how many packets of a probe are in the evidence, after any fading}
   *
   * @param probe the probe's index
   */
  double resolved(int probe);

  /**
   * {@return how many of a probe's resolved packets reached every receiver}
   *
   * @param probe the probe's index
   */
  double received(int probe);

  /**
   * {@return the model's own sums over a probe's resolved packets, such as the qubits that were
   * measured and that flipped, in a new array} It is empty where the counts say all.
   *
   * @param probe the probe's index
   */
  default double[] tally(int probe) {
    return new double[0];
  }

  /** {@return each link's estimate, smoothed so that none is 0 or 1} Each call is a new fit. */
  double[] estimates();

  /** {@return each link's estimate with its interval and status} Each call is a new fit. */
  Assessment assessment();

  /**
   * {@return the Fisher information of each probe about the links, at the smoothed estimates} It
   * leaves out the offsets of unknown clocks, which {@link #problem} has.
   */
  List<ProbeInformation> information();

  /** {@return the scenario's design problem at the smoothed estimates} */
  DesignProblem problem();

  /**
   * {@return the optimal shares for {@link #problem}, in an array that the next call may overwrite}
   */
  double[] optimalShares();

  /**
   * {@return whether {@link #optimalShares} is a closed form, cheap enough to call for every probe}
   */
  boolean hasClosedForm();

  /** {@return the scheduler's own random stream} */
  RandomGenerator random();

  /**
   * {@return whether the outcomes have clearly shown bursts or drift} It is a new fit only when the
   * evidence has doubled.
   */
  default boolean dependent() {
    return false;
  }

  /**
   * {@return in a run to a precision that only some quiet links still keep from stopping, the
   * shares that serve just them} The caller must not change the array.
   */
  default Optional<double[]> confirmingShares() {
    return Optional.empty();
  }

  /**
   * {@return the probability that each link loses more than the run's threshold; absent unless the
   * model is the loss model} After any new outcome it is a new inference, of a tenth of a second or
   * so.
   */
  default Optional<Faults> faults() {
    return Optional.empty();
  }

  /**
   * {@return whether a probe's sender is within its cap on the budget} A probe that is chosen
   * although it is not is held back until it is, and the scheduler is asked again.
   *
   * @param probe the probe's index
   */
  default boolean allows(int probe) {
    return true;
  }

  /**
   * {@return whether the network is so large that {@link #problem} is sampled} A plan then takes
   * many passes over all the probes, and should serve for many choices.
   */
  default boolean isSampled() {
    return false;
  }
}
