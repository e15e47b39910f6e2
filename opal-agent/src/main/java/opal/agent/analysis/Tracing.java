package opal.agent.analysis;

import java.util.List;
import opal.trace.PacketKind;
import opal.trace.TracedRoute.Outcome;

/**
 * What traceroutes and mtr reports show besides each link's value. Times are in seconds since the
 * recording's first probe, or NaN.
 *
 * @param reports the number of traceroutes and reports
 * @param sent the probes that were sent far enough to reach their targets
 * @param answered how many of them the targets answered
 * @param silences the reports that did not arrive, most first
 * @param routes each route when it was first seen, and again when a flow changed to it
 */
public record Tracing(
    long reports, long sent, long answered, List<Silence> silences, List<Sighting> routes) {
  /** Copies the lists. */
  public Tracing {
    silences = List.copyOf(silences);
    routes = List.copyOf(routes);
  }

  /**
   * The reports between two nodes that failed to arrive for one reason.
   *
   * @param cause the reason
   * @param source the sender
   * @param target the target, or empty if the log does not say
   * @param beyond the last node that answered in the first of them
   * @param loop the routers of the first one's routing loop, if it met one
   * @param kind the packets of the first of them
   * @param reports how many there are
   * @param first when the first began
   * @param last when the last began
   */
  public record Silence(
      Outcome cause,
      String source,
      String target,
      String beyond,
      List<String> loop,
      PacketKind kind,
      long reports,
      double first,
      double last) {}

  /**
   * A route at some time.
   *
   * @param seconds when it was seen
   * @param target the node that it was aimed at
   * @param nodes the sender, and the hops up to the last that answered
   * @param before the route that the same flow took until then, or empty if this is no change
   */
  public record Sighting(double seconds, String target, List<String> nodes, List<String> before) {}
}
