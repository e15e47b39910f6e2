package opal.agent.model;

import java.util.List;
import java.util.Optional;
import opal.agent.design.ProbeInformation;
import opal.net.route.ProbeSet;

/**
 * An observation model bound to a set of probes. Arrays hold one value of the unknown per link.
 * Every method is a pure function, so one instance serves parallel runs.
 */
public interface Inference {
  ProbeSet probes();

  /** What the probes can tell apart. */
  Learnable learnable();

  /**
   * What they can tell apart at these values, of which some may hide others, as a dead link does.
   */
  default Learnable learnable(double[] values) {
    return learnable();
  }

  /** The Fisher information of each probe. A value on the boundary is moved just inside it. */
  List<ProbeInformation> information(double[] values);

  /** The factor that turns a confounded link's variance into that of the sum that stands for it. */
  default double confoundedWeight(double value) {
    return 1;
  }

  /** Point estimates. Those of links that the evidence does not identify are arbitrary. */
  double[] estimate(Evidence evidence);

  /**
   * Estimates to plan from: pulled off the boundary by a weak prior, and defined without any data.
   */
  double[] smoothed(Evidence evidence);

  /** The estimates with their intervals and status. */
  Assessment assess(Evidence evidence);

  /** The optimal allocation in closed form, where there is one. */
  default Optional<ClosedForm> closedForm(Goal goal) {
    return Optional.empty();
  }
}
