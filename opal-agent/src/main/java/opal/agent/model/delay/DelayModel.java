package opal.agent.model.delay;

import java.util.Map;
import java.util.Optional;
import opal.agent.family.SquaredNormal;
import opal.agent.internal.check.Arguments;
import opal.agent.model.AdditiveModel;
import opal.agent.model.RouteMeasure;
import opal.agent.model.Unit;
import opal.net.internal.Require;
import opal.net.route.Probe;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.sim.Time;
import opal.trace.Delivery;

/**
 * Each crossing of a link adds an independent Gaussian term of unknown variance to a packet's
 * delay.
 */
public final class DelayModel extends AdditiveModel {
  /** Creates the model. */
  public DelayModel() {
    super(new SquaredNormal(), Unit.SQUARE_MILLISECONDS);
  }

  @Override
  public String name() {
    return "delay";
  }

  @Override
  public String summary() {
    return "each link's delay variance in ms², from unicast time stamps";
  }

  @Override
  public String quantity() {
    return "variance";
  }

  @Override
  public double truth(Link link) {
    double jitter = link.get(Attribute.JITTER) / Time.MILLISECOND;
    return jitter * jitter;
  }

  @Override
  public Link stating(Link link, double variance) {
    return link.with(Attribute.JITTER, Math.sqrt(variance) * Time.MILLISECOND);
  }

  @Override
  public Map<Attribute, String> defaults() {
    return Map.of(Attribute.LOSS, "0", Attribute.JITTER, "{uniform: [20us, 200us]}");
  }

  @Override
  public double outcome(Delivery delivery, int receiver) {
    Require.index("receiver", receiver, delivery.receivers());
    boolean timed =
        delivery.delivered(receiver)
            && delivery.sentAt() != Delivery.UNKNOWN
            && delivery.receivedAt(receiver) != Delivery.UNKNOWN;
    return timed ? (double) (delivery.receivedAt(receiver) - delivery.sentAt()) : Double.NaN;
  }

  @Override
  public int tallySize(Probe probe) {
    return DelayTally.SIZE;
  }

  @Override
  public void record(Probe probe, Delivery delivery, double[] tally) {
    Arguments.tally(probe, delivery, tally, tallySize(probe));
    double delay = outcome(delivery, 0) / Time.MILLISECOND;
    if (!Double.isNaN(delay)) {
      DelayTally.add(tally, (double) delivery.sentAt() / Time.SECOND, delay);
    }
  }

  @Override
  public boolean timed() {
    return true;
  }

  @Override
  public Optional<RouteMeasure> measure() {
    return Optional.of(DelayMeasure.ABOUT_LINE);
  }

  @Override
  protected RouteMeasure fitted() {
    return DelayMeasure.ABOUT_MEAN_UNLESS_DRIFTING;
  }
}
