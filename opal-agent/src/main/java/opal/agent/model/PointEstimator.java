package opal.agent.model;

import opal.net.input.InputException;
import opal.net.route.ProbeSet;

/**
 * A way to turn evidence into one value per link. {@link Estimator} has those that come with the
 * product. Intervals and identifiability always come from the model's likelihood.
 *
 * <pre>{@code
 * PointEstimator smoothed = (inference, evidence) -> inference.smoothed(evidence);
 * Assessment links = smoothed.bind(new LossModel(), probes).assess(evidence);
 * }</pre>
 */
@FunctionalInterface
public interface PointEstimator {
  /**
   * Estimates every link. It may be called from several threads at once.
   *
   * @param inference the model's maximum-likelihood inference for the probes
   * @param evidence the outcomes of those probes, which must not be changed
   * @return one value per link. That of an identified link must not be NaN, and is not clipped to
   *     the model's range; the others are ignored
   */
  double[] estimate(Inference inference, Evidence evidence);

  /**
   * Prepares a model's inference with this estimator.
   *
   * @param model what is unknown about each link
   * @param probes the probes that the evidence will be of
   * @return the inference, whose point estimates are this estimator's
   * @throws InputException if the model or the estimator cannot use these probes
   */
  default Inference bind(ObservationModel model, ProbeSet probes) {
    return replaceIn(model.bind(probes, Estimator.MLE));
  }

  /**
   * Puts this estimator in the place of an inference's own.
   *
   * @param inference a model's maximum-likelihood inference
   * @return an inference that differs only in its point estimates
   */
  default Inference replaceIn(Inference inference) {
    return new ReestimatedInference(inference, this);
  }
}
