package opal.agent.model;

import java.util.List;
import java.util.Optional;
import opal.agent.design.ProbeInformation;
import opal.net.route.ProbeSet;
import opal.net.topology.Link;

/**
 * An observation model bound to a set of probes. Arrays hold one value of the unknown per link.
 * Every method is a pure function, so one instance serves parallel runs. Values are in the model's
 * unit: a probability for loss and bit flips, and ms² for delay variance.
 *
 * <pre>{@code
 * Inference inference = new LossModel().bind(probes, Estimator.MLE);
 * LinkEstimate first = inference.assess(evidence).links().get(0);
 * }</pre>
 */
public interface Inference {
  /** {@return the probes that the model is bound to} */
  ProbeSet probes();

  /** {@return what the probes can identify} */
  Learnable learnable();

  /**
   * {@return what the probes can identify at some link values} A dead link hides those beyond it.
   *
   * @param values one value per link
   * @throws IllegalArgumentException if the model reads the values, and they are too few, too many
   *     or impossible
   */
  default Learnable learnable(double[] values) {
    return learnable();
  }

  /**
   * Computes the Fisher information of one packet of each probe. A value on the boundary, such as a
   * loss of 0, is moved just inside it.
   *
   * @param values one value per link
   * @return one matrix for each probe, over the links and any further {@link Learnable#coordinates}
   * @throws IllegalArgumentException if the values are too few, too many or impossible
   */
  List<ProbeInformation> information(double[] values);

  /**
   * {@return this inference, with its {@link #information} taken at the noise that some evidence
   * shows} That matters where the link values alone do not fix the noise, as mean delays do not fix
   * the jitter.
   *
   * @param evidence the outcomes of these probes
   */
  default Inference given(Evidence evidence) {
    return this;
  }

  /**
   * {@return the same at the noise of a simulated or planned network}
   *
   * @param links the network's links, in order
   */
  default Inference given(List<Link> links) {
    return this;
  }

  /**
   * {@return the factor that turns a confounded link's variance into that of the sum that it
   * represents}
   *
   * @param value the link's value
   * @throws IllegalArgumentException if the model reads the value, and it is impossible
   */
  default double confoundedWeight(double value) {
    return 1;
  }

  /**
   * Computes point estimates.
   *
   * @param evidence the outcomes of these probes
   * @return one value per link; those of links that the evidence does not identify are arbitrary
   * @throws IllegalArgumentException if the evidence fails {@link Evidence#requireFor}
   */
  double[] estimate(Evidence evidence);

  /**
   * Computes estimates to plan from. A weak prior keeps them off the boundary, and defines them
   * without any data.
   *
   * @param evidence the outcomes of these probes
   * @return one value per link
   * @throws IllegalArgumentException if the evidence fails {@link Evidence#requireFor}
   */
  double[] smoothed(Evidence evidence);

  /**
   * Computes the estimates with their approximate 95% confidence intervals.
   *
   * @param evidence the outcomes of these probes
   * @return each link's estimate and status, and the groups that cannot be told apart
   * @throws IllegalArgumentException if the evidence fails {@link Evidence#requireFor}
   */
  Assessment assess(Evidence evidence);

  /**
   * Computes what {@link #assess} does, with the checks of the model behind its intervals.
   *
   * @param evidence the outcomes of these probes
   * @return the estimates and the diagnostics; by default, that independence is assumed
   * @throws IllegalArgumentException if the evidence fails {@link Evidence#requireFor}
   */
  default Fit fit(Evidence evidence) {
    return new Fit(assess(evidence), List.of(), new Diagnostics(probes().links()));
  }

  /**
   * {@return the optimal allocation in closed form, if there is one for these probes}
   *
   * @param goal what to minimise
   * @throws IllegalArgumentException if the model reads the goal, and it fails {@link
   *     Goal#requireFor}
   */
  default Optional<ClosedForm> closedForm(Goal goal) {
    return Optional.empty();
  }
}
