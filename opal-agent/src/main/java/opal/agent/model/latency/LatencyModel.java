package opal.agent.model.latency;

import java.util.Map;
import java.util.Objects;
import opal.agent.family.Normal;
import opal.agent.model.AdditiveModel;
import opal.agent.model.Clocks;
import opal.agent.model.ObservationModel;
import opal.agent.model.Unit;
import opal.net.internal.Require;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.sim.Time;
import opal.trace.Delivery;

/**
 * A link's latency is the mean time of one crossing, in milliseconds: waiting in its queue, being
 * sent, and propagating.
 */
public final class LatencyModel extends AdditiveModel {
  private final int bytes;
  private final Clocks clocks;

  /** Creates the model, for probes that take no time to send. */
  public LatencyModel() {
    this(0, Clocks.SYNCHRONISED);
  }

  private LatencyModel(int bytes, Clocks clocks) {
    super(new Normal(), Unit.MILLISECONDS);
    this.bytes = bytes;
    this.clocks = clocks;
  }

  @Override
  public ObservationModel sending(int probeBytes) {
    Require.atLeast("probeBytes", probeBytes, 0);
    return new LatencyModel(probeBytes, clocks);
  }

  @Override
  public Clocks clocks() {
    return clocks;
  }

  @Override
  public ObservationModel withClocks(Clocks known) {
    return new LatencyModel(bytes, Objects.requireNonNull(known, "known"));
  }

  @Override
  public String name() {
    return "latency";
  }

  @Override
  public String summary() {
    return "each link's mean delay and its floor in ms, from unicast delays";
  }

  @Override
  public String quantity() {
    return "latency";
  }

  @Override
  public boolean timed() {
    return true;
  }

  @Override
  public boolean measuresLatency() {
    return true;
  }

  @Override
  public double outcome(Delivery delivery, int receiver) {
    return delivery.delay(receiver) / Time.MILLISECOND;
  }

  @Override
  public double truth(Link link) {
    return (link.get(Attribute.DELAY) + sendingTime(link)) / Time.MILLISECOND;
  }

  @Override
  protected double noise(Link link) {
    double jitter = link.get(Attribute.JITTER) / Time.MILLISECOND;
    return jitter * jitter;
  }

  @Override
  public Link stating(Link link, double latency) {
    return link.with(Attribute.DELAY, Math.max(0, latency * Time.MILLISECOND - sendingTime(link)));
  }

  @Override
  public boolean isStated(Link link) {
    return link.states(Attribute.DELAY);
  }

  @Override
  public Map<Attribute, String> defaults() {
    return Map.of(Attribute.LOSS, "0", Attribute.JITTER, "{uniform: [20us, 200us]}");
  }

  private double sendingTime(Link link) {
    return 8.0 * Time.SECOND * bytes / link.get(Attribute.RATE);
  }
}
