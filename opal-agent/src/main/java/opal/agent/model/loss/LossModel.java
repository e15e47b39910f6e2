package opal.agent.model.loss;

import java.util.Objects;
import java.util.Optional;
import opal.agent.family.Bernoulli;
import opal.agent.internal.check.Arguments;
import opal.agent.model.AdditiveModel;
import opal.agent.model.Capability;
import opal.agent.model.ClosedForm;
import opal.agent.model.Estimator;
import opal.agent.model.Goal;
import opal.agent.model.Inference;
import opal.agent.model.RouteMeasure;
import opal.agent.model.Unit;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.trace.Delivery;

/**
 * Each link drops each packet independently, with an unknown probability. Values are probabilities
 * from 0 to 1. Probes may be unicast, multicast or a mix.
 */
public final class LossModel extends AdditiveModel {
  /** Creates the model. */
  public LossModel() {
    super(new Bernoulli(), Unit.FRACTION);
  }

  @Override
  public String name() {
    return "loss";
  }

  @Override
  public String summary() {
    return "each link's packet loss, from unicast and multicast probes";
  }

  @Override
  public String quantity() {
    return "loss";
  }

  @Override
  public double truth(Link link) {
    return link.get(Attribute.LOSS);
  }

  @Override
  public int tallySize(Probe probe) {
    return probe.receivers() == 1 ? 0 : probe.hops();
  }

  /** Counts, for each hop, the packets that reached at least one receiver below it. */
  @Override
  public void record(Probe probe, Delivery delivery, double[] tally) {
    Arguments.tally(probe, delivery, tally, probe.hops());
    // Hops are numbered in pre-order. Going backwards, a packet reached a receiver below a hop
    // if the hop ends at one that got it, or is the parent of the hop that was counted last.
    int marked = -1;
    for (int hop = probe.hops() - 1; hop >= 0; hop--) {
      int receiver = probe.receiverAt(hop);
      if ((receiver >= 0 && delivery.delivered(receiver))
          || (marked >= 0 && probe.parent(marked) == hop)) {
        tally[hop]++;
        marked = hop;
      }
    }
  }

  @Override
  public boolean can(Capability capability) {
    return capability == Capability.COUNT_BY_HOP || super.can(capability);
  }

  @Override
  public Inference bind(ProbeSet probes, Estimator estimator) {
    Objects.requireNonNull(estimator, "estimator");
    if (!isUnicast(probes)) {
      estimator.requireMle("multicast probes");
    }
    Inference inference = super.bind(probes, Estimator.MLE);
    return estimator == Estimator.MLE
        ? inference
        : new LogLinearEstimator(probes).replaceIn(inference);
  }

  @Override
  protected Optional<ClosedForm> closedForm(Inference inference, Goal goal) {
    ProbeSet probes = inference.probes();
    return probes.size() == inference.learnable().rank() && isUnicast(probes)
        ? Optional.of(new BasisAllocation(probes, inference.learnable(), goal))
        : Optional.empty();
  }

  private static boolean isUnicast(ProbeSet probes) {
    return probes.all().stream().allMatch(probe -> probe.receivers() == 1);
  }

  @Override
  public Optional<RouteMeasure> measure() {
    return Optional.of(new LossMeasure());
  }

  /**
   * A Gilbert–Elliott chain whose states have the correlation λ from packet to packet gives (1 +
   * λ)/(1 − λ).
   */
  @Override
  public double burstFactor(Link link) {
    double burst = link.get(Attribute.BURST);
    return Math.max(1, 2 * burst * (1 - link.get(Attribute.LOSS)) - 1);
  }
}
