package opal.trace;

import java.util.List;
import java.util.stream.IntStream;

/**
 * What one traceroute or mtr report shows of the way to its target.
 *
 * @param time when it began, in nanoseconds, or {@link Delivery#UNKNOWN}
 * @param nodes the sender, and the hops up to the last that answered; a hop with equal-cost paths
 *     is named as in {@code a or b}
 * @param target the node that it was aimed at, or empty if the log does not say
 * @param kind its packets
 * @param flow what routers hash to choose among equal-cost paths, or empty if it is not known
 * @param outcome whether it arrived, and if not, what the other reports make of that
 * @param loop the routers that sent its probes round a loop, if any did
 * @param reports 1, or more where a very long log's reports were added together
 * @param sent the probes that were sent far enough to reach the target
 * @param answered how many of them the target answered
 */
public record TracedRoute(
    long time,
    List<String> nodes,
    String target,
    PacketKind kind,
    String flow,
    Outcome outcome,
    List<String> loop,
    long reports,
    long sent,
    long answered) {
  /** How a report ended. */
  public enum Outcome {
    /** The target answered. */
    ARRIVED,
    /** The target answered none of so few probes that ordinary loss may have taken them all. */
    LOST,
    /** The same flow arrives at other times. */
    OUTAGE,
    /** A router answered with an error such as "host unreachable". */
    UNREACHABLE,
    /** A router answered "administratively prohibited". */
    PROHIBITED,
    /** Routers sent the probes round a loop. */
    LOOP,
    /** Only packets of another protocol arrive. */
    PROTOCOL_FILTERED,
    /** Only smaller packets arrive. */
    TOO_LARGE,
    /** Only other flows of the same packets arrive. */
    FLOW_FILTERED,
    /** Nothing from this sender is known to arrive. */
    UNANSWERED,
    /** The tool was stopped, or reached its greatest time to live, short of the target. */
    STOPPED
  }

  /** How the name of a run of silent hops begins. */
  public static final String SILENT = "??? between ";

  /** What joins the names of the routers that answer at one hop. */
  public static final String EITHER = " or ";

  /** Copies the lists. */
  public TracedRoute {
    nodes = List.copyOf(nodes);
    loop = List.copyOf(loop);
  }

  /**
   * {@return whether a node stands for a run of silent hops, or for the routers of equal-cost
   * paths}
   *
   * @param node a node's name
   */
  public static boolean isStretch(String node) {
    return node.startsWith(SILENT) || node.contains(EITHER);
  }

  /** {@return the two ends of each link between nodes that are not stretches, in order} */
  public List<List<String>> links() {
    return IntStream.range(1, nodes.size())
        .mapToObj(i -> nodes.subList(i - 1, i + 1))
        .filter(link -> link.stream().noneMatch(TracedRoute::isStretch))
        .toList();
  }
}
