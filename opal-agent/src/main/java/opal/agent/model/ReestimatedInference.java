package opal.agent.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import opal.agent.design.ProbeInformation;
import opal.net.route.ProbeSet;
import opal.net.topology.Link;

/** A model's inference, with another estimator's point estimates in place of the MLE. */
record ReestimatedInference(Inference base, PointEstimator estimator) implements Inference {
  @Override
  public double[] estimate(Evidence evidence) {
    double[] values = estimator.estimate(base, evidence);
    if (values == null) {
      throw new IllegalStateException("the estimator returned null");
    }
    if (values.length != probes().links()) {
      throw new IllegalStateException(
          "the estimator gave " + values.length + " values for " + probes().links() + " links");
    }
    return values;
  }

  @Override
  public Assessment assess(Evidence evidence) {
    return fit(evidence).assessment();
  }

  @Override
  public Fit fit(Evidence evidence) {
    Fit fit = base.fit(evidence);
    Assessment likelihood = fit.assessment();
    double[] values = estimate(evidence);
    List<LinkEstimate> links = new ArrayList<>(likelihood.links());
    for (int index = 0; index < values.length; index++) {
      LinkEstimate link = links.get(index);
      // A link whose MLE is the largest possible value, as a dead link's is, keeps it.
      if (link.isIdentified() && link.value() < link.high()) {
        if (Double.isNaN(values[index])) {
          throw new IllegalStateException(
              "the estimator returned NaN for the link at index "
                  + index
                  + ", which the probes identify");
        }
        links.set(index, LinkEstimate.identified(values[index], link.low(), link.high()));
      }
    }
    return new Fit(
        new Assessment(links, likelihood.confounded()),
        fit.shared(),
        fit.diagnostics(),
        Optional.of(Arrays.stream(values).boxed().toList()),
        fit.sampledVariances(),
        fit.clockConflict());
  }

  @Override
  public ProbeSet probes() {
    return base.probes();
  }

  @Override
  public Learnable learnable() {
    return base.learnable();
  }

  @Override
  public Learnable learnable(double[] values) {
    return base.learnable(values);
  }

  @Override
  public List<ProbeInformation> information(double[] values) {
    return base.information(values);
  }

  @Override
  public Inference given(Evidence evidence) {
    return new ReestimatedInference(base.given(evidence), estimator);
  }

  @Override
  public Inference given(List<Link> links) {
    return new ReestimatedInference(base.given(links), estimator);
  }

  @Override
  public double confoundedWeight(double value) {
    return base.confoundedWeight(value);
  }

  @Override
  public double[] smoothed(Evidence evidence) {
    return base.smoothed(evidence);
  }

  @Override
  public Optional<ClosedForm> closedForm(Goal goal) {
    return base.closedForm(goal);
  }
}
