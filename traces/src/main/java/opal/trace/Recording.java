package opal.trace;

import java.util.List;
import java.util.Optional;
import opal.net.route.Probe;
import opal.net.route.Route;

/** Takes what a reader finds in recorded probes. */
public interface Recording extends DeliverySink {
  /** Learns, before a file's first probe, whether its links are directed and its packets qubits. */
  void describe(boolean directed, boolean qubits);

  /** Returns the index by which deliveries and counts will name a probe. */
  int declare(Probe probe);

  /**
   * Takes the totals of a unicast probe whose single packets were not recorded, at a time that may
   * be unknown.
   */
  void count(int probe, long time, long sent, long received);

  /** Takes totals that say nothing about the links. */
  default void discard(long sent, long received) {}

  /**
   * The node that has the first known one of these addresses or names, or else the first of them.
   */
  default String node(List<String> aliases) {
    return aliases.get(0);
  }

  /** The route between two nodes, if the network is known. */
  Optional<Route> route(String source, String target);
}
