package opal.scenario.script;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import opal.net.topology.Attribute;

/**
 * Link attributes, to install on a link, to use as the network's defaults, or to change a link to.
 */
public final class LinkHelper {
  final Map<String, Object> attributes = new LinkedHashMap<>();

  private LinkHelper with(Attribute attribute, Object value) {
    attributes.put(attribute.key(), value);
    return this;
  }

  private LinkHelper between(Attribute attribute, Object low, Object high) {
    return with(attribute, Map.of("uniform", List.of(low, high)));
  }

  /** The chance of dropping a packet. */
  public LinkHelper loss(double loss) {
    return with(Attribute.LOSS, loss);
  }

  /** A loss drawn uniformly for each link. Like every range, it serves only as a default. */
  public LinkHelper loss(double low, double high) {
    return between(Attribute.LOSS, low, high);
  }

  /** The chance of flipping a qubit. */
  public LinkHelper flip(double flip) {
    return with(Attribute.FLIP, flip);
  }

  public LinkHelper flip(double low, double high) {
    return between(Attribute.FLIP, low, high);
  }

  /** The propagation delay. */
  public LinkHelper delay(Duration delay) {
    return with(Attribute.DELAY, delay);
  }

  public LinkHelper delay(Duration low, Duration high) {
    return between(Attribute.DELAY, low, high);
  }

  /** The standard deviation of the delay. */
  public LinkHelper jitter(Duration jitter) {
    return with(Attribute.JITTER, jitter);
  }

  public LinkHelper jitter(Duration low, Duration high) {
    return between(Attribute.JITTER, low, high);
  }

  /** The rate in bits per second. */
  public LinkHelper rate(long bitsPerSecond) {
    return with(Attribute.RATE, bitsPerSecond + "bps");
  }

  /** The packets that may wait in each direction. */
  public LinkHelper queue(int packets) {
    return with(Attribute.QUEUE, packets);
  }

  /** The mean number of packets in a burst of loss. */
  public LinkHelper burst(double packets) {
    return with(Attribute.BURST, packets);
  }
}
