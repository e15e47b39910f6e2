package opal.scenario.live.fping;

import java.util.List;
import java.util.Map;
import opal.net.route.Route;

/**
 * What the checks before a live run found.
 *
 * @param broken the senders on which fping does not run, each with the cause
 * @param spare the targets that may send and can run fping, but are given no probe to send
 * @param silent the routes whose targets never answered
 * @param unsendable the routes whose packets a working sender refuses to send
 * @param slowest the longest round-trip time, in nanoseconds
 * @param timeout the nanoseconds after which the run takes a packet as lost
 * @param routes what traceroute showed
 */
public record PreflightResult(
    Map<String, String> broken,
    List<String> spare,
    List<Route> silent,
    List<Route> unsendable,
    long slowest,
    long timeout,
    Routes routes) {
  /**
   * The scenario's routes, held against traceroute.
   *
   * @param confirmed how many it showed node by node
   * @param possible how many more it did not contradict
   * @param different the others, each with the nodes or addresses that it showed instead
   * @param unchecked how many were not traced
   * @param unable the senders on which it does not run
   */
  public record Routes(
      int confirmed,
      int possible,
      Map<Route, List<String>> different,
      int unchecked,
      List<String> unable) {}

  /** Whether every sender works and every target answers. */
  public boolean passed() {
    return broken.isEmpty() && silent.isEmpty() && unsendable.isEmpty();
  }
}
