package opal.trace.log.hop;

import java.util.List;

/**
 * Who answered in some reports, exactly as they show it.
 *
 * @param probing what the tool was asked to do
 * @param log without a target, the number of its log, as only that log's reports show where it led
 * @param rows those who answered at each time to live, from 1
 * @param refusal the error with which a router answered
 */
record Path(Probing probing, int log, List<List<Hop.Name>> rows, Refusal refusal) {
  /** The same path from a sender that is named after its first hop, if that answered. */
  Path byFirstHop() {
    List<Hop.Name> first = rows.getFirst();
    if (first.isEmpty()) {
      return this;
    }
    String sender = probing.sender() + " (behind " + first.getFirst().aliases().getFirst() + ")";
    return new Path(
        new Probing(sender, probing.target(), probing.method(), probing.kind(), probing.flow()),
        log,
        rows,
        refusal);
  }
}
