package opal.trace.log.hop;

import java.util.List;
import opal.trace.log.scan.Addresses;
import opal.trace.table.NodesTable;

/**
 * The route as some reports show it.
 *
 * @param sender the node that sent the probes
 * @param target what the tool was aimed at, or empty if it does not say
 * @param log without a target, the number of its log, as only that log's reports show where it led
 * @param kind how it was probed
 * @param names the hop at each place, from the first
 */
record Path(String sender, String target, int log, Kind kind, List<Hop.Name> names) {
  /** What a tool's counts and its last hop mean. */
  enum Kind {
    /** Many probes to each hop, the last of which is taken for the target. */
    REPORT,
    /** A traceroute that ends at its target. */
    REACHED,
    /** A traceroute that gave up short of its target. */
    FAILED,
    /** A traceroute that was stopped early, so that it says nothing of the hops beyond. */
    STOPPED,
    /** A route whose lost probes the tool does not tell. */
    UNCOUNTED
  }

  Path with(List<Hop.Name> others) {
    return new Path(sender, target, log, kind, List.copyOf(others));
  }

  /** Whether its last hop is the target, as far as the log tells. */
  boolean endsAtTarget() {
    Hop.Name end = names.getLast();
    boolean another =
        !end.silent()
            && Addresses.is(target)
            && Addresses.is(end.aliases().getFirst())
            && !NodesTable.key(target).equals(NodesTable.key(end.aliases().getFirst()));
    return !end.silent() && !another && kind != Kind.FAILED && kind != Kind.STOPPED;
  }

  /** The number of hops up to the last that answered. */
  int answered() {
    int count = names.size();
    while (count > 0 && names.get(count - 1).silent()) {
      count--;
    }
    return count;
  }

  /** Whether the two name the same hop wherever both name one, among so many first hops. */
  boolean agrees(Path other, int hops) {
    for (int i = 0; i < Math.min(hops, Math.min(names.size(), other.names.size())); i++) {
      Hop.Name own = names.get(i);
      if (!own.silent() && !other.names.get(i).silent() && !own.equals(other.names.get(i))) {
        return false;
      }
    }
    return true;
  }
}
