package opal.trace;

import opal.net.route.Probe;
import opal.net.route.Route;

/** Takes what a reader finds in recorded probes. */
public interface Recording extends DeliverySink {
  /** Learns, before a file's first probe, whether its links are directed and its packets qubits. */
  void describe(boolean directed, boolean qubits);

  /** Returns the index by which deliveries and counts will name a probe. */
  int declare(Probe probe);

  /** Takes the totals of a unicast probe whose single packets were not recorded. */
  void count(int probe, long sent, long received);

  /** The route between two nodes, for a file that gives only the ends. */
  Route route(String source, String target);
}
