package opal.net.route;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import opal.net.input.InputException;
import opal.net.topology.Bundles;
import opal.net.topology.Topology;
import opal.text.Names;
import opal.text.decode.Cells;

/**
 * The nodes that a packet visits, in order. A node may recur, as in a round trip. In graph terms it
 * is a walk.
 *
 * <pre>{@code
 * Route ping = Route.parse("a>r>b>r>a");
 * System.out.println(ping.hops() + " " + ping.isRoundTrip()); // 4 true
 * }</pre>
 *
 * @param nodes the names of the nodes, from the sender on; one that is reached over a member of a
 *     {@linkplain Bundles bundle} has that member's number
 */
public record Route(List<String> nodes) {
  /**
   * Creates a route from a copy of the list.
   *
   * @param nodes the names of the nodes, from the sender on
   * @throws InputException if there are fewer than two nodes, a name is empty, or a node follows
   *     itself
   */
  public Route {
    nodes = List.copyOf(nodes);
    if (nodes.size() < 2 || nodes.contains("")) {
      throw new InputException(
          Names.quote(String.join(">", nodes)) + " is not two or more node names joined by >");
    }
    if (Bundles.member(nodes.get(0)) > 0) {
      throw new InputException(
          "the route starts at "
              + nodes.get(0)
              + "; write a member's number after the node that it reaches");
    }
    for (int i = 1; i < nodes.size(); i++) {
      if (Bundles.node(nodes.get(i)).equals(Bundles.node(nodes.get(i - 1)))) {
        throw new InputException("the route steps from " + nodes.get(i) + " to itself");
      }
    }
  }

  /**
   * Reads names joined by {@code >}. A backslash makes a following {@code >} or backslash part of a
   * name.
   *
   * @param text such as {@code a>r>b}; white space around a name is dropped
   * @return the route
   * @throws InputException if the text is no valid route
   */
  public static Route parse(String text) {
    List<String> nodes = new ArrayList<>();
    var name = new StringBuilder();
    for (int i = 0; i <= text.length(); i++) {
      if (i == text.length() || text.charAt(i) == '>') {
        nodes.add(Cells.trim(name.toString()).intern());
        name.setLength(0);
      } else {
        name.append(text.charAt(text.startsWith("\\>", i) || text.startsWith("\\\\", i) ? ++i : i));
      }
    }
    return new Route(nodes);
  }

  /** {@return the first node} */
  public String source() {
    return nodes.get(0);
  }

  /** {@return the last node} */
  public String target() {
    return node(hops());
  }

  /**
   * {@return a node of the route, without a member's number}
   *
   * @param index from 0 for the source to {@link #hops} for the target
   */
  public String node(int index) {
    return Bundles.node(nodes.get(index));
  }

  /** {@return the route over the same links in the opposite direction} */
  public Route reversed() {
    List<String> back = new ArrayList<>(List.of(target()));
    for (int i = hops(); i > 0; i--) {
      back.add(Bundles.end(node(i - 1), Bundles.member(nodes.get(i))));
    }
    return new Route(back);
  }

  /** {@return the round trip that follows this route and comes back the same way} */
  public Route andBack() {
    return new Route(Stream.concat(nodes.stream(), reversed().nodes.stream().skip(1)).toList());
  }

  /** {@return the number of links crossed} */
  public int hops() {
    return nodes.size() - 1;
  }

  /** {@return whether the route goes out to a node and comes back the same way, as a ping does} */
  public boolean isRoundTrip() {
    return source().equals(target()) && equals(reversed());
  }

  /**
   * Checks that a network can carry this route.
   *
   * @param topology the network
   * @return this route
   * @throws InputException if the network lacks one of its links
   */
  public Route on(Topology topology) {
    for (int hop = 0; hop < hops(); hop++) {
      topology.requireLink(node(hop), nodes.get(hop + 1));
    }
    return this;
  }

  /** The text that {@link #parse} reads back. */
  @Override
  public String toString() {
    var text = new StringBuilder();
    for (String name : nodes) {
      text.append(text.isEmpty() ? "" : ">").append(name.replace("\\", "\\\\").replace(">", "\\>"));
    }
    return text.toString();
  }
}
