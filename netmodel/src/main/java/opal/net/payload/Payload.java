package opal.net.payload;

import java.util.random.RandomGenerator;
import opal.net.topology.Link;

/**
 * The state that a packet carries, such as a qubit. Values are immutable: each step returns the
 * state after it. A plain packet carries none.
 */
public interface Payload {
  /**
   * {@return the state after crossing a link}
   *
   * @param link the link, with its present attributes
   * @param random the stream of that direction of the link, from which to draw its noise
   */
  Payload crossed(Link link, RandomGenerator random);

  /** {@return the state in which a router sends it on; by default the same} */
  default Payload relayed() {
    return this;
  }

  /**
   * {@return the state of the copy that a router sends down a further branch; by default the same}
   */
  default Payload branched() {
    return this;
  }

  /** {@return the bit that a receiver reads from it} */
  boolean read();
}
