package opal.agent.fault;

import java.util.List;
import java.util.Optional;
import opal.net.route.Route;

/**
 * One probable fault: a link, some links that compete to explain the same losses, or a switch.
 *
 * @param links the links' indices, likeliest first
 * @param probability the probability that at least one of them is faulty or, for a switch, that all
 *     are
 * @param node the switch, if these are its links
 * @param separator for competing links, a route that crosses only some of them, if one is known
 */
public record Suspect(
    List<Integer> links, double probability, Optional<String> node, Optional<Route> separator) {
  /**
   * Creates a suspect from a copy of the list.
   *
   * @param links the links' indices
   * @param probability the probability of the fault
   * @param node the switch, if any
   * @param separator the route that tells the links apart, if any
   */
  public Suspect {
    links = List.copyOf(links);
  }

  /** {@return whether these are several links of which the evidence cannot say which is faulty} */
  public boolean competing() {
    return links.size() > 1 && node.isEmpty();
  }
}
