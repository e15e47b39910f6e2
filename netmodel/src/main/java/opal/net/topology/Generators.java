package opal.net.topology;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.random.RandomGenerator;
import opal.net.input.InputException;
import opal.text.Limits;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.alg.spanning.KruskalMinimumSpanningTree;
import org.jgrapht.generate.BarabasiAlbertGraphGenerator;
import org.jgrapht.generate.GnmRandomGraphGenerator;
import org.jgrapht.generate.GraphGenerator;
import org.jgrapht.generate.GridGraphGenerator;
import org.jgrapht.generate.StarGraphGenerator;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleGraph;
import org.jgrapht.graph.SimpleWeightedGraph;
import org.jgrapht.util.SupplierUtil;

/**
 * Generates connected, undirected networks with nodes {@code n0}, {@code n1}, and so on. Their
 * links state no attributes, and the same random stream gives the same network. A network of more
 * than 100,000 links is refused with an {@link InputException}.
 *
 * <pre>{@code
 * Topology star = Generators.star(40);
 * Topology mesh = Generators.mesh(20, 35, new SplittableRandom(1));
 * Topology lossy = mesh.map(link -> link.with(Attribute.LOSS, 0.05));
 * }</pre>
 */
public final class Generators {
  private static final int DRAWS = 1000;
  private static final int MESH_NODES = 1000;

  private Generators() {}

  /**
   * {@return a star: the hub {@code n0} and one leaf per link}
   *
   * @param links the number of links, at least 1
   * @throws InputException if the size is out of range
   */
  public static Topology star(int links) {
    require(links >= 1, "a star needs at least 1 link", links);
    return topology(generate(new StarGraphGenerator<>(links + 1)));
  }

  /**
   * {@return a connected draw of the Erdős–Rényi G(n, m) model}
   *
   * @param nodes the number of nodes, at least 2
   * @param links the number of links, from {@code nodes - 1} to one per pair
   * @param random the source of randomness
   * @throws InputException if a size is out of range, or none of 1,000 draws is connected
   */
  public static Topology erdosRenyi(int nodes, int links, RandomGenerator random) {
    requireConnectable(nodes, links);
    for (int draw = 0; draw < DRAWS; draw++) {
      Graph<Integer, DefaultEdge> graph =
          generate(new GnmRandomGraphGenerator<>(nodes, links, random.nextLong()));
      if (new ConnectivityInspector<>(graph).isConnected()) {
        return topology(graph);
      }
    }
    throw new InputException(
        "no connected network came of " + DRAWS + " draws; give more links or fewer nodes");
  }

  /**
   * {@return a balanced tree whose source {@code n0} has one link}
   *
   * @param receivers the number of leaves below the source, at least 1
   * @param fanout the most children of a router, at least 2
   * @throws InputException if a size is out of range
   */
  public static Topology tree(int receivers, int fanout) {
    require(
        receivers >= 1 && fanout >= 2,
        "a tree needs at least 1 receiver and a fanout of at least 2",
        2L * receivers);
    List<Link> links = new ArrayList<>();
    branch(0, receivers, fanout, links);
    return new Topology(links, false);
  }

  private static void branch(int parent, int receivers, int fanout, List<Link> links) {
    int node = links.size() + 1;
    links.add(link(parent, node));
    int children = receivers == 1 ? 0 : Math.min(fanout, receivers);
    for (int child = 0; child < children; child++) {
      branch(node, (receivers + child) / children, fanout, links);
    }
  }

  /**
   * Generates a radio mesh, a random geometric graph: nodes scattered on a square, joined by their
   * minimum spanning tree and then the nearest pairs. Takes O(nodes² log nodes).
   *
   * @param nodes the number of nodes, from 2 to 1,000
   * @param links the number of links, from {@code nodes - 1} to one per pair
   * @param random the source of randomness
   * @return the network
   * @throws InputException if a size is out of range
   */
  public static Topology mesh(int nodes, int links, RandomGenerator random) {
    requireConnectable(nodes, links);
    Limits.check(nodes, MESH_NODES, "nodes in a generated mesh");
    Graph<Integer, DefaultEdge> mesh = new SimpleGraph<>(DefaultEdge.class);
    var distances =
        new SimpleWeightedGraph<Integer, DefaultWeightedEdge>(DefaultWeightedEdge.class);
    double[][] places = new double[nodes][];
    for (int node = 0; node < nodes; node++) {
      places[node] = new double[] {random.nextDouble(), random.nextDouble()};
      distances.addVertex(node);
      for (int other = 0; other < node; other++) {
        Graphs.addEdge(
            distances,
            other,
            node,
            StrictMath.hypot(
                places[node][0] - places[other][0], places[node][1] - places[other][1]));
      }
    }
    var tree = new KruskalMinimumSpanningTree<>(distances).getSpanningTree().getEdges();
    distances.edgeSet().stream()
        .sorted(
            Comparator.comparingDouble(
                pair -> tree.contains(pair) ? -1 : distances.getEdgeWeight(pair)))
        .limit(links)
        .forEach(pair ->
            Graphs.addEdgeWithVertices(
                mesh, distances.getEdgeSource(pair), distances.getEdgeTarget(pair)));
    return topology(mesh);
  }

  /**
   * {@return a rectangular grid}
   *
   * @param rows at least 2
   * @param columns at least 2
   * @throws InputException if a size is out of range
   */
  public static Topology grid(int rows, int columns) {
    require(
        rows >= 2 && columns >= 2,
        "a grid needs at least 2 rows and 2 columns",
        2L * rows * columns - rows - columns);
    return topology(generate(new GridGraphGenerator<>(rows, columns)));
  }

  /**
   * {@return a draw of Barabási and Albert's preferential attachment model}
   *
   * @param nodes the number of nodes, at least 2
   * @param attach the links that each new node brings, from 1 to {@code nodes - 1}
   * @param random the source of randomness
   * @throws InputException if a size is out of range
   */
  public static Topology barabasiAlbert(int nodes, int attach, RandomGenerator random) {
    require(
        attach >= 1 && nodes > attach,
        "attach must be at least 1 and less than nodes",
        (long) nodes * attach);
    return topology(
        generate(new BarabasiAlbertGraphGenerator<>(attach + 1, attach, nodes, random.nextLong())));
  }

  /**
   * {@return the fat tree of k-port switches, with nodes named {@code core0}, {@code agg0}, {@code
   * edge0} and {@code host0}}
   *
   * @param k the ports of a switch: even, and at least 2
   * @throws InputException if k is odd or out of range
   */
  public static Topology fatTree(int k) {
    require(k >= 2 && k % 2 == 0, "k must be even and at least 2", 3L * k * k * k / 4);
    int half = k / 2;
    List<Link> links = new ArrayList<>();
    for (int index = 0; index < k * half; index++) {
      for (int port = 0; port < half; port++) {
        links.add(new Link("core" + (index % half * half + port), "agg" + index));
        links.add(new Link("agg" + index, "edge" + (index / half * half + port)));
        links.add(new Link("edge" + index, "host" + (index * half + port)));
      }
    }
    return new Topology(links, false);
  }

  private static void requireConnectable(int nodes, int links) {
    long most = (long) nodes * (nodes - 1) / 2;
    require(nodes >= 2, "a network needs at least 2 nodes", links);
    require(
        links >= nodes - 1 && links <= most,
        "a connected network of "
            + nodes
            + " nodes has from "
            + (nodes - 1)
            + " to "
            + most
            + " links",
        links);
  }

  private static void require(boolean condition, String cause, long links) {
    if (!condition) {
      throw new InputException(cause);
    }
    Limits.check(links, Limits.LINKS, "links");
  }

  private static Graph<Integer, DefaultEdge> generate(
      GraphGenerator<Integer, DefaultEdge, Integer> generator) {
    Graph<Integer, DefaultEdge> graph =
        new SimpleGraph<>(SupplierUtil.createIntegerSupplier(), DefaultEdge::new, false);
    generator.generateGraph(graph);
    return graph;
  }

  private static Topology topology(Graph<Integer, DefaultEdge> graph) {
    List<Link> links = new ArrayList<>();
    for (int node : new TreeSet<>(graph.vertexSet())) {
      Graphs.neighborListOf(graph, node).stream()
          .filter(other -> other > node)
          .sorted()
          .forEach(other -> links.add(link(node, other)));
    }
    return new Topology(links, false);
  }

  private static Link link(int one, int other) {
    return new Link("n" + one, "n" + other);
  }

  /**
   * {@return the two-tier fabric in which every leaf switch is linked to every spine, with nodes
   * named "spine0", "leaf0" and "host0"}
   *
   * @param spines the number of spine switches, at least 1
   * @param leaves the number of leaf switches, at least 1
   * @param hosts the number of hosts on each leaf switch, at least 0
   * @throws InputException if a size is out of range
   */
  public static Topology leafSpine(int spines, int leaves, int hosts) {
    require(
        spines >= 1 && leaves >= 1 && hosts >= 0,
        "a leaf-spine fabric needs at least 1 spine, 1 leaf and 0 hosts",
        leaves * ((long) spines + hosts));
    List<Link> links = new ArrayList<>();
    for (int leaf = 0; leaf < leaves; leaf++) {
      for (int spine = 0; spine < spines; spine++) {
        links.add(new Link("spine" + spine, "leaf" + leaf));
      }
      for (int port = 0; port < hosts; port++) {
        links.add(new Link("leaf" + leaf, "host" + (leaf * hosts + port)));
      }
    }
    return new Topology(links, false);
  }
}
