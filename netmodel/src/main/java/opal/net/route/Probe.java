package opal.net.route;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import opal.net.input.InputException;
import opal.net.internal.Require;
import opal.net.topology.Bundles;
import opal.text.Limits;
import opal.text.Names;

/**
 * One experiment: a packet sent along one route, or down the tree that several routes from one
 * sender form. Its hops are numbered in pre-order, so the hops below a hop follow it directly.
 * Receivers are numbered as their routes. One route makes a unicast probe, and several a multicast
 * tree. A probe is immutable.
 *
 * <pre>{@code
 * var tree = new Probe("tree", List.of(Route.parse("s>r>a"), Route.parse("s>r>b")));
 * System.out.println(tree.hops()); // 3, as the routes share s>r
 * }</pre>
 */
public final class Probe {
  private static final int LONGEST_ROUTE = 2000;

  private final String name;
  private final List<Route> routes;
  private final String[] ends;
  private final int[] parents;
  private final int[] receivers;
  private final int[] lastHops;

  /**
   * Creates a probe.
   *
   * @param name its name in traces and results
   * @param routes one route per receiver
   * @throws InputException if several routes do not form a tree, or one has more than 2,000 links
   * @throws IllegalArgumentException if the name is null or there is no route
   */
  public Probe(String name, List<Route> routes) {
    Require.nonNull("name", name);
    if (routes.isEmpty()) {
      throw Require.refused("routes", routes, "at least one route");
    }
    this.name = name;
    this.routes = List.copyOf(routes);
    routes.forEach(route -> Limits.check(route.hops(), LONGEST_ROUTE, "links in a route"));
    int hops = routes.size() == 1 ? routes.get(0).hops() : countTreeHops();
    ends = new String[hops];
    parents = new int[hops];
    receivers = new int[hops];
    lastHops = new int[routes.size()];
    Arrays.fill(receivers, -1);
    if (routes.size() == 1) {
      numberAlong(routes.get(0));
    } else {
      number();
    }
  }

  private void numberAlong(Route route) {
    for (int hop = 0; hop < ends.length; hop++) {
      ends[hop] = route.nodes().get(hop + 1);
      parents[hop] = hop - 1;
    }
    receivers[ends.length - 1] = 0;
    lastHops[0] = ends.length - 1;
  }

  private int countTreeHops() {
    Map<String, String> reachedFrom = new HashMap<>();
    Set<String> targets = new HashSet<>();
    for (Route route : routes) {
      if (!route.source().equals(source())) {
        throw notTree("its routes start at both " + source() + " and " + route.source());
      }
      if (!targets.add(route.target())) {
        throw notTree("two of its routes end at " + route.target());
      }
      for (int i = 1; i <= route.hops(); i++) {
        String node = route.node(i);
        String from = Bundles.end(route.node(i - 1), Bundles.member(route.nodes().get(i)));
        String earlier = reachedFrom.putIfAbsent(node, from);
        if (node.equals(source())) {
          throw notTree("a route returns to the sender " + node);
        }
        if (earlier != null && !earlier.equals(from)) {
          throw notTree("it reaches " + node + " from both " + earlier + " and " + from);
        }
      }
    }
    return reachedFrom.size();
  }

  private InputException notTree(String cause) {
    return new InputException(
        "probe "
            + Names.quote(name)
            + " is not a tree: "
            + cause
            + "; change the route, or give it a probe name of its own");
  }

  /**
   * Numbers the hops in pre-order: takes the routes in lexical order, and numbers the hops that
   * each does not share with the one before.
   */
  private void number() {
    String[][] paths =
        routes.stream().map(route -> route.nodes().toArray(String[]::new)).toArray(String[][]::new);
    Integer[] order = new Integer[paths.length];
    Arrays.setAll(order, i -> i);
    Arrays.sort(order, (one, other) -> Arrays.compare(paths[one], paths[other]));
    int[] hopAtDepth = new int[ends.length + 1];
    hopAtDepth[0] = -1;
    String[] previous = {source()};
    int hop = 0;
    for (int receiver : order) {
      String[] path = paths[receiver];
      for (int depth = Arrays.mismatch(previous, path); depth < path.length; depth++) {
        ends[hop] = path[depth];
        parents[hop] = hopAtDepth[depth - 1];
        hopAtDepth[depth] = hop++;
      }
      receivers[hop - 1] = receiver;
      lastHops[receiver] = hop - 1;
      previous = path;
    }
  }

  /** {@return the name in traces and results} */
  public String name() {
    return name;
  }

  /** {@return one route per receiver, in the order given} */
  public List<Route> routes() {
    return routes;
  }

  /** {@return the node that sends} */
  public String source() {
    return routes.get(0).source();
  }

  /** {@return the number of receivers, which is 1 for a unicast probe} */
  public int receivers() {
    return lastHops.length;
  }

  /** {@return the number of link crossings when nothing is lost} */
  public int hops() {
    return ends.length;
  }

  /**
   * {@return the hop before this one, or -1 for a hop out of the sender}
   *
   * @param hop a hop, from 0 to {@code hops() - 1}
   * @throws IllegalArgumentException if there is no such hop
   */
  public int parent(int hop) {
    Require.index("hop", hop, ends.length);
    return parents[hop];
  }

  /**
   * {@return the node that a hop leaves}
   *
   * @param hop a hop, from 0 to {@code hops() - 1}
   * @throws IllegalArgumentException if there is no such hop
   */
  public String from(int hop) {
    Require.index("hop", hop, ends.length);
    return parents[hop] < 0 ? source() : Bundles.node(ends[parents[hop]]);
  }

  /**
   * {@return the node that a hop reaches, with a {@linkplain Bundles member's number} if it crosses
   * a bundle}
   *
   * @param hop a hop, from 0 to {@code hops() - 1}
   * @throws IllegalArgumentException if there is no such hop
   */
  public String to(int hop) {
    Require.index("hop", hop, ends.length);
    return ends[hop];
  }

  /**
   * {@return the receiver at the end of a hop, or -1}
   *
   * @param hop a hop, from 0 to {@code hops() - 1}
   * @throws IllegalArgumentException if there is no such hop
   */
  public int receiverAt(int hop) {
    Require.index("hop", hop, ends.length);
    return receivers[hop];
  }

  /**
   * {@return the hop that reaches a receiver}
   *
   * @param receiver the index of its route
   * @throws IllegalArgumentException if there is no such receiver
   */
  public int lastHop(int receiver) {
    Require.index("receiver", receiver, lastHops.length);
    return lastHops[receiver];
  }

  @Override
  public String toString() {
    return name;
  }

  /** {@return the route or, for a tree, its sender and size} */
  public String describe() {
    return receivers() == 1
        ? routes.get(0).toString()
        : source() + " to " + Names.count(receivers(), "receiver");
  }
}
