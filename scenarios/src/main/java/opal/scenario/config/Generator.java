package opal.scenario.config;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.random.RandomGenerator;
import opal.net.topology.Generators;
import opal.net.topology.Topology;
import opal.scenario.config.yaml.Origin;
import opal.scenario.config.yaml.Section;
import opal.scenario.config.yaml.Setting;
import opal.scenario.config.yaml.Values;
import opal.text.Limits;

/** A family of networks that {@code network.generate} can name. */
public enum Generator {
  STAR("a hub with one leaf per link"),
  ERDOS_RENYI("a connected random graph"),
  TREE("a balanced tree below the source n0"),
  MESH("a radio mesh, in which near nodes are linked"),
  GRID("a rectangular grid"),
  BARABASI_ALBERT("a scale-free graph; each new node brings attach links"),
  FAT_TREE("a data centre of k-port switches"),
  LEAF_SPINE("a two-tier data centre; hosts is the number on each leaf switch");

  private final String summary;

  Generator(String summary) {
    this.summary = summary;
  }

  /** One line for {@code opal list}. */
  public String summary() {
    return summary;
  }

  /** Its options, with their defaults. */
  public List<Section.Declared> options() {
    var options = new Section("", Setting.Keys.none(Origin.of(name(), false)));
    requireNonNull(read(options));
    return options.declared();
  }

  /** Reads its sizes, in the order in which {@link #draw} takes them. */
  List<Integer> read(Section options) {
    return switch (this) {
      case STAR -> List.of(size(options, "links", 39));
      case ERDOS_RENYI -> nodesAndLinks(options, 20, 35);
      case TREE -> List.of(size(options, "receivers", 8), size(options, "fanout", 2));
      case MESH -> nodesAndLinks(options, 37, 114);
      case GRID -> List.of(size(options, "rows", 4), size(options, "columns", 4));
      case BARABASI_ALBERT -> nodesAndAttach(options, 30, 2);
      case FAT_TREE -> List.of(size(options, "k", 4));
      case LEAF_SPINE ->
          List.of(
              size(options, "spines", 4), size(options, "leaves", 8), size(options, "hosts", 4));
    };
  }

  Topology draw(List<Integer> sizes, RandomGenerator random) {
    return switch (this) {
      case STAR -> Generators.star(sizes.get(0));
      case ERDOS_RENYI -> Generators.erdosRenyi(sizes.get(0), sizes.get(1), random);
      case TREE -> Generators.tree(sizes.get(0), sizes.get(1));
      case MESH -> Generators.mesh(sizes.get(0), sizes.get(1), random);
      case GRID -> Generators.grid(sizes.get(0), sizes.get(1));
      case BARABASI_ALBERT -> Generators.barabasiAlbert(sizes.get(0), sizes.get(1), random);
      case FAT_TREE -> Generators.fatTree(sizes.get(0));
      case LEAF_SPINE -> Generators.leafSpine(sizes.get(0), sizes.get(1), sizes.get(2));
    };
  }

  /**
   * The numbers of nodes and links. If only one is given, the other defaults to the usual ratio
   * between them, adjusted so that a connected graph of that size exists.
   */
  private static List<Integer> nodesAndLinks(Section options, int usualNodes, int usualLinks) {
    int nodes = size(options, "nodes", usualNodes);
    long fitting = Math.min(nodes * usualLinks / usualNodes, pairs(nodes));
    int links = size(options, "links", (int) Math.max(1, fitting));
    if (!options.has("nodes") && (links < nodes - 1 || links > pairs(nodes))) {
      int enough = Math.min(usualNodes, links * usualNodes / usualLinks);
      while (pairs(enough) < links) {
        enough++;
      }
      nodes = size(options, "nodes", enough);
    }
    return List.of(nodes, links);
  }

  private static long pairs(int nodes) {
    return nodes * (nodes - 1L) / 2;
  }

  private static List<Integer> nodesAndAttach(Section options, int usualNodes, int usualAttach) {
    int nodes = size(options, "nodes", usualNodes);
    int attach = size(options, "attach", Math.max(1, Math.min(usualAttach, nodes - 1)));
    return List.of(attach < nodes ? nodes : size(options, "nodes", attach + 1), attach);
  }

  private static int size(Section options, String key, int fallback) {
    return options.value(
        key, Values.upTo(Limits.LINKS), Integer.toString(fallback), "number of " + key);
  }
}
