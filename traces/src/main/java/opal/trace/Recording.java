package opal.trace;

import java.util.List;
import java.util.Optional;
import opal.net.internal.Require;
import opal.net.route.Probe;
import opal.net.route.Route;

/**
 * Takes what a reader finds in recorded probes, as a streaming parser's handler does. A probe is
 * declared before its deliveries or counts. Any method may refuse the input with an {@link
 * opal.net.input.InputException}.
 */
public interface Recording extends DeliverySink {
  /**
   * Learns what kind of network a file comes from, before its first probe.
   *
   * @param directed whether each direction is a link of its own
   * @param qubits whether the packets are qubits
   */
  void describe(boolean directed, boolean qubits);

  /**
   * Learns of a file of qubits that names its model, in place of the other {@code describe}. By
   * default the name is ignored.
   *
   * @param directed whether each direction is a link of its own
   * @param model what the file says of its bits
   */
  default void describe(boolean directed, ModelName model) {
    describe(directed, true);
  }

  /**
   * Learns of a probe. An equal one may have been declared before.
   *
   * @param probe its name and routes
   * @return the index by which deliveries and counts will name it
   */
  int declare(Probe probe);

  /**
   * Learns of a probe whose kind of packets a log tells. By default the kind is ignored.
   *
   * @param probe its name and routes
   * @param kind its packets
   * @return the index by which deliveries and counts will name it
   */
  default int declare(Probe probe, PacketKind kind) {
    return declare(probe);
  }

  /**
   * Takes the totals of a unicast probe whose single packets were not recorded.
   *
   * @param probe what {@link #declare} returned
   * @param time in nanoseconds, or {@link Delivery#UNKNOWN}
   * @param sent the number of packets sent
   * @param received how many of them arrived
   */
  void count(int probe, long time, long sent, long received);

  /**
   * Takes delays that no {@link Delivery} carries, such as a summary's. They say nothing of loss,
   * so the probe need not be declared. By default they are ignored.
   *
   * @param probe a unicast probe
   * @param time when the first of the packets was sent, in nanoseconds, or {@link Delivery#UNKNOWN}
   * @param delays those of the packets that arrived
   */
  default void delays(Probe probe, long time, Delays delays) {}

  /**
   * Takes totals that say nothing about the links. By default they are ignored.
   *
   * @param sent the number of packets sent
   * @param received how many of them arrived
   */
  default void discard(long sent, long received) {}

  /** Learns that a log holds one more traceroute, whatever came of it. By default it is ignored. */
  default void countTrace() {}

  /**
   * {@return whether the routes of a counts table are to be taken there and back} By default, not.
   */
  default boolean countsRoundTrips() {
    return false;
  }

  /**
   * Learns what a traceroute or mtr report shows of its route. They come in order of time, and
   * their probes are counted apart from this. By default it is ignored.
   *
   * @param route the route, and how it ended
   */
  default void traced(TracedRoute route) {}

  /**
   * Learns that loss which seems to be a traced link's may lie elsewhere. By default it is ignored.
   *
   * @param from one of its ends
   * @param to the other
   * @param assumption what the loss being its own rests on
   */
  default void assume(String from, String to, Assumption assumption) {}

  /**
   * Finds the node that a log means.
   *
   * @param aliases its addresses and names, at least one, best first
   * @return the node of the first alias that is known, or else that first alias
   * @throws IllegalArgumentException if there is no alias
   */
  default String node(List<String> aliases) {
    if (aliases.isEmpty()) {
      throw Require.refused("aliases", aliases, "at least one name");
    }
    return aliases.get(0);
  }

  /**
   * {@return the route between two nodes, or empty if the network is not known}
   *
   * @param source the node that sends
   * @param target the node to reach
   */
  Optional<Route> route(String source, String target);

  /**
   * Offers the totals of a flow of which only the two ends are known. By default they are not
   * taken.
   *
   * @param source the sender
   * @param target the receiver
   * @param sent the packets sent
   * @param received how many of them arrived
   * @return whether they were taken, as a flow on an unknown path; if not, the reader counts them
   *     on the {@link #route}
   */
  default boolean countFlow(String source, String target, long sent, long received) {
    return false;
  }
}
