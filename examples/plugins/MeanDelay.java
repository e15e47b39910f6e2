import java.util.Map;
import opal.agent.family.Normal;
import opal.agent.model.AdditiveModel;
import opal.agent.model.Unit;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.sim.Time;
import opal.trace.Delivery;

/**
 * Each link's mean delay for one crossing, in ms. Delays add up along a route, so this class only
 * says what one packet measures and what one link adds. The ends' clocks must agree, unless the
 * probes are round trips.
 */
public class MeanDelay extends AdditiveModel {
  /** The default of {@code agent.size}, in bits. A model is not told of any other size. */
  private static final double PROBE_BITS = 64 * 8;

  public MeanDelay() {
    super(new Normal(), Unit.MILLISECONDS);
  }

  @Override
  public String name() {
    return "mean-delay";
  }

  @Override
  public String summary() {
    return "each link's mean delay in ms, from unicast time stamps";
  }

  @Override
  public String quantity() {
    return "delay";
  }

  @Override
  public boolean timed() {
    return true;
  }

  /** The packet's time on its route, or NaN if it was lost or lacks a time stamp. */
  @Override
  public double outcome(Delivery delivery, int receiver) {
    if (!delivery.delivered(receiver)
        || delivery.sentAt() == Delivery.UNKNOWN
        || delivery.receivedAt(receiver) == Delivery.UNKNOWN) {
      return Double.NaN;
    }
    return millis(delivery.receivedAt(receiver) - delivery.sentAt());
  }

  /**
   * Propagation plus sending, in the whole nanoseconds that are simulated. This leaves out queues,
   * and assumes jitter well below the delay.
   */
  @Override
  public double truth(Link link) {
    return millis(Math.floor(link.get(Attribute.DELAY)) + sendingNanos(link));
  }

  /** The variance of one crossing, in ms². */
  @Override
  protected double noise(Link link) {
    double jitter = millis(link.get(Attribute.JITTER));
    return jitter * jitter;
  }

  /** The inverse of {@link #truth}, so that a replay's network.csv can be simulated. */
  @Override
  public Link stating(Link link, double value) {

    return link.with(Attribute.DELAY, Math.max(0, value * Time.MILLISECOND - sendingNanos(link)));
  }

  /** Without jitter, one packet on each route would tell all. */
  @Override
  public Map<Attribute, String> defaults() {
    return Map.of(Attribute.LOSS, "0", Attribute.JITTER, "100us");
  }

  private static double sendingNanos(Link link) {
    return Math.rint(PROBE_BITS / link.get(Attribute.RATE) * Time.SECOND);
  }

  private static double millis(double nanos) {
    return nanos / Time.MILLISECOND;
  }
}
