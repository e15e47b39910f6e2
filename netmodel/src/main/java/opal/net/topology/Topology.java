package opal.net.topology;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import opal.net.input.InputException;
import opal.net.internal.Require;
import opal.text.Limits;
import opal.text.Names;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.graph.AsUnmodifiableGraph;
import org.jgrapht.graph.DirectedMultigraph;
import org.jgrapht.graph.Multigraph;
import org.jgrapht.graph.SimpleDirectedGraph;
import org.jgrapht.graph.SimpleGraph;

/**
 * An immutable network without self-loops. Parallel links are members of a {@linkplain Bundles
 * bundle}. A link's index in {@link #links} is its index everywhere. An undirected link serves both
 * directions alike; a directed one serves one.
 *
 * <pre>{@code
 * var network = new Topology(List.of(new Link("a", "r"), new Link("r", "b")), false);
 * Link last = network.links().get(network.requireLink("b", "r"));
 * }</pre>
 */
public final class Topology {
  private final List<Link> links;
  private final Graph<String, Integer> graph;
  private final boolean bundled;

  /**
   * By its two nodes, each link of a network without bundles. The graph's own look-up is several
   * times slower.
   */
  private final Map<String, Map<String, Integer>> byEnds = new HashMap<>();

  /**
   * Builds a network whose nodes stand in the order that the links first name them.
   *
   * @param links at most 100,000 links, or twice as many if they are directed
   * @param directed whether a link serves only the direction from its source to its target
   * @throws InputException if there are too many links, or one is a self-loop or is given twice
   */
  public Topology(List<Link> links, boolean directed) {
    Limits.check(links.size(), directed ? 2 * Limits.LINKS : Limits.LINKS, "links");
    this.links = List.copyOf(links);
    bundled = links.stream().anyMatch(link -> link.member() > 0);
    Graph<String, Integer> built = emptyGraph(directed, bundled);
    graph = new AsUnmodifiableGraph<>(built);
    for (int i = 0; i < links.size(); i++) {
      Link link = links.get(i);
      built.addVertex(link.source());
      built.addVertex(link.targetNode());
      if (link.source().equals(link.targetNode())
          || (bundled && clashes(link))
          || !built.addEdge(link.source(), link.targetNode(), i)) {
        throw new InputException("the link " + link + " is a self-loop or is given twice");
      }
      if (!bundled) {
        byEnds.computeIfAbsent(link.source(), node -> new HashMap<>(2)).put(link.target(), i);
        if (!directed) {
          byEnds.computeIfAbsent(link.target(), node -> new HashMap<>(2)).put(link.source(), i);
        }
      }
    }
  }

  private static Graph<String, Integer> emptyGraph(boolean directed, boolean bundled) {
    if (bundled) {
      return directed ? new DirectedMultigraph<>(Integer.class) : new Multigraph<>(Integer.class);
    }
    return directed ? new SimpleDirectedGraph<>(Integer.class) : new SimpleGraph<>(Integer.class);
  }

  /** Whether an earlier link joins the same nodes, other than as another member. */
  private boolean clashes(Link link) {
    return graph.getAllEdges(link.source(), link.targetNode()).stream()
        .map(other -> links.get(other).member())
        .anyMatch(member -> member == link.member() || member == 0 || link.member() == 0);
  }

  /** {@return the links in the order given, as an unmodifiable list} */
  public List<Link> links() {
    return links;
  }

  /** {@return the nodes in the order that the links first name them, as an unmodifiable set} */
  public Set<String> nodes() {
    return graph.vertexSet();
  }

  /** {@return whether each link serves one direction only} */
  public boolean directed() {
    return graph.getType().isDirected();
  }

  /** {@return an unmodifiable JGraphT view, whose edges are link indices} */
  public Graph<String, Integer> graph() {
    return graph;
  }

  /**
   * {@return the index of the link from one node to another, or -1 if there is none} A member's
   * number may stand at either end. One on {@code from} is passed over if the link is in no bundle,
   * so two successive names of a route give that hop's link.
   *
   * @param from the node that the link leaves
   * @param to the node that it reaches
   */
  public int link(String from, String to) {
    if (!bundled) {
      Map<String, Integer> onward = byEnds.get(from);
      Integer link = onward == null ? null : onward.get(to);
      return link == null ? -1 : link;
    }
    int named = Bundles.member(to);
    for (int link : between(from, to)) {
      int member = links.get(link).member();
      if (member == named || (named == 0 && member == Bundles.member(from))) {
        return link;
      }
    }
    return -1;
  }

  /**
   * {@return the indices of the links from one node to another, in order: a bundle's members, one
   * link, or none}
   *
   * @param from the node that the links leave
   * @param to the node that they reach
   */
  public List<Integer> between(String from, String to) {
    Set<Integer> found = graph.getAllEdges(Bundles.node(from), Bundles.node(to));
    return found == null ? List.of() : found.stream().sorted().toList();
  }

  /**
   * {@return the index of a link that must exist}
   *
   * @param from the node that the link leaves
   * @param to the node that it reaches
   * @throws InputException if a node or the link is missing; the message says which
   */
  public int requireLink(String from, String to) {
    int link = link(from, to);
    if (link < 0) {
      requireNode(Bundles.node(from));
      requireNode(Bundles.node(to));
      List<Integer> others = between(from, to);
      if (!others.isEmpty()) {
        throw new InputException(wrongMember(Bundles.node(from), to, others));
      }
      throw new InputException(
          "the network has no link from "
              + from
              + " to "
              + to
              + (link(to, from) >= 0 ? "; it is directed, and has only the reverse" : ""));
    }
    return link;
  }

  private String wrongMember(String from, String to, List<Integer> others) {
    String node = Bundles.node(to);
    if (links.get(others.get(0)).member() == 0) {
      return "the network has one link from "
          + from
          + " to "
          + node
          + ", and no bundle; parallel links are merged unless network.parallel is keep, or their"
          + " rows name members, as in "
          + from
          + ","
          + Bundles.end(node, 1);
    }
    List<String> names =
        others.stream()
            .map(link -> from + ">" + Bundles.end(node, links.get(link).member()))
            .toList();
    return "the links from "
        + from
        + " to "
        + node
        + " are a bundle; name one of "
        + Names.some(names, 4);
  }

  /**
   * Checks that a node exists.
   *
   * @param node a node's name
   * @return the same name
   * @throws InputException if it does not; the message suggests the nearest name
   */
  public String requireNode(String node) {
    if (!graph.containsVertex(node)) {
      throw new InputException(
          "the network has no node "
              + Names.quote(node)
              + Names.nearest(node, nodes())
                  .map(near -> "; the nearest name is '" + near + "'")
                  .orElse(""));
    }
    return node;
  }

  /**
   * {@return how many other nodes a node is linked with, in either direction}
   *
   * @param node a node's name
   * @throws IllegalArgumentException if there is no such node
   */
  public int degree(String node) {
    Require.node("node", node, nodes());
    return Graphs.neighborSetOf(graph, node).size();
  }

  /** {@return the number of connected components, ignoring direction} Takes O(nodes + links). */
  public int components() {
    return new ConnectivityInspector<>(graph).connectedSets().size();
  }

  /**
   * {@return a network of the changed links, with the same indices}
   *
   * @param change applied to each link in order
   * @throws InputException if the change makes a self-loop or a parallel link
   */
  public Topology map(UnaryOperator<Link> change) {
    return new Topology(links.stream().map(change).toList(), directed());
  }

  /**
   * {@return a directed network with two links for each undirected one, or this one if it is
   * directed} Link i becomes link 2i, and its reverse 2i + 1.
   */
  public Topology bothWays() {
    return directed()
        ? this
        : new Topology(
            links.stream().flatMap(link -> Stream.of(link, link.reversed())).toList(), true);
  }
}
