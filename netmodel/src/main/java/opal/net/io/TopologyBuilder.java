package opal.net.io;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.net.topology.Attribute;
import opal.net.topology.Bundles;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.text.Advice;
import opal.text.Limits;
import opal.text.Names;
import org.jgrapht.Graph;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleGraph;

/**
 * Collects the nodes and links that a file lists, and makes a network of them by one policy for all
 * formats.
 */
final class TopologyBuilder {
  private static final int MOST_NOTICES = 100;

  private final Set<String> told = new HashSet<>();
  private final String place;
  private final Notices notices;

  /** Every node and pair of nodes that is mentioned, by id. */
  private final Graph<String, DefaultEdge> held = new SimpleGraph<>(DefaultEdge.class);

  private final Map<String, String> labels = new HashMap<>();
  private final Map<List<String>, List<Link>> byEnds = new LinkedHashMap<>();

  private int records;
  private int selfLoops;
  private long characters;
  private boolean fromBothEnds;
  private boolean symmetric;
  private boolean quiet;
  private Optional<MeasuredLoss> measured = Optional.empty();

  TopologyBuilder(String place, Notices notices) {
    this.place = place;
    this.notices = notices;
  }

  void node(String id) {
    if (id.isEmpty()) {
      throw new InputException("a node has no name");
    }
    if (held.addVertex(id)) {
      weigh(id);
    }
    Limits.check(held.vertexSet().size(), Limits.NODES, "nodes");
  }

  /** A node's label is its name in the network, in place of its id. */
  void label(String id, String label) {
    node(id);
    if (!label.isEmpty() && labels.putIfAbsent(id, label) == null) {
      weigh(label);
    }
  }

  private void weigh(String name) {
    characters += name.length();
    Limits.check(characters, 16L * Limits.LINE, "characters in all node names");
  }

  /** Notes a pair that the file holds, whether or not it becomes a link. */
  void mention(String one, String other) {
    Limits.check(++records, 2L * Limits.LINKS, "link records");
    node(one);
    node(other);
    if (!one.equals(other)) {
      held.addEdge(one, other);
    }
    Limits.check(held.edgeSet().size(), Limits.LINKS, "links");
  }

  void add(Link listed) {
    Link link = listed.between(listed.source().intern(), listed.target().intern());
    mention(link.source(), link.targetNode());
    if (link.source().equals(link.targetNode())) {
      selfLoops++;
    } else {
      byEnds.computeIfAbsent(ends(link), key -> new ArrayList<>(1)).add(link);
    }
  }

  private static List<String> ends(Link link) {
    return List.of(link.source(), link.target());
  }

  /** Has the records of one link become the members of a bundle, numbered in the file's order. */
  void keepParallel() {
    boolean eitherWay = symmetric && !fromBothEnds;
    Map<List<String>, List<Link>> unnumbered = new LinkedHashMap<>(byEnds);
    byEnds.clear();
    unnumbered.forEach((ends, listed) -> {
      List<Link> back = unnumbered.getOrDefault(ends(listed.get(0).reversed()), List.of());
      int members = eitherWay ? listed.size() + back.size() : Math.max(listed.size(), back.size());
      if (members == 1 || listed.get(0).member() > 0) {
        byEnds.put(ends, listed);
        return;
      }
      int first =
          eitherWay && byEnds.containsKey(List.of(ends.get(1), Bundles.end(ends.get(0), 1)))
              ? back.size() + 1
              : 1;
      for (int i = 0; i < listed.size(); i++) {
        Link member = listed.get(i).between(ends.get(0), Bundles.end(ends.get(1), first + i));
        byEnds.put(ends(member), List.of(member));
      }
    });
  }

  /**
   * Says that the format lists each link from both ends and, if symmetric, that the two are not
   * directions.
   */
  void fromBothEnds(boolean isSymmetric) {
    fromBothEnds = true;
    symmetric = isSymmetric;
  }

  /**
   * Takes the file's word on whether its links have directions. If they have none, a-b and b-a are
   * parallel links.
   */
  void directed(boolean directed) {
    fromBothEnds = directed;
    symmetric = !directed;
  }

  /** Takes the loss through time, of which the links state the mean. */
  void measured(MeasuredLoss loss) {
    measured = Optional.of(loss);
  }

  Optional<MeasuredLoss> measured() {
    return measured;
  }

  /** Passes a notice on, once. */
  void notice(String notice, String... options) {
    if (!quiet && told.size() < MOST_NOTICES && told.add(notice)) {
      Advice.give(notices, place + ": " + notice, options);
    }
  }

  /** The nodes that the file holds, linked or not. */
  int nodes() {
    return held.vertexSet().size();
  }

  /** The distinct pairs of nodes that it links. */
  int links() {
    return held.edgeSet().size();
  }

  /** The connected components, counting each node without links as one. */
  int components() {
    return new ConnectivityInspector<>(held).connectedSets().size();
  }

  /** Whether it has a link to make a network of. */
  boolean usable() {
    return !byEnds.isEmpty();
  }

  /** Whether the file gives the two directions of some link different attributes. */
  boolean differsByDirection() {
    return !symmetric
        && byEnds.values().stream()
            .map(TopologyBuilder::merge)
            .anyMatch(link -> {
              List<Link> back = byEnds.get(ends(link.reversed()));
              return back != null
                  && !merge(back)
                      .with(Attribute.WEIGHT, Double.NaN)
                      .alike(link.with(Attribute.WEIGHT, Double.NaN));
            });
  }

  /**
   * Makes the network, with a notice of each change to what is listed. Self-loops and nodes without
   * links are left out, and records of one link are merged by their mean. When directed, a link
   * that is listed one way only gets a reverse like itself.
   */
  Topology topology(boolean directed) {
    return topology(directed, names());
  }

  boolean labelled() {
    return !labels.isEmpty();
  }

  /** The same network with ids as names. Its notices would repeat those of the labelled one. */
  Topology byIds(boolean directed) {
    quiet = true;
    try {
      return topology(directed, UnaryOperator.identity());
    } finally {
      quiet = false;
    }
  }

  private Topology topology(boolean directed, UnaryOperator<String> names) {
    Map<List<String>, List<Link>> merged = new LinkedHashMap<>();
    byEnds.forEach((ends, listed) -> {
      List<String> back = ends(listed.get(0).reversed());
      merged
          .computeIfAbsent(
              !directed && merged.containsKey(back) ? back : ends, key -> new ArrayList<>(1))
          .addAll(listed);
      if (directed && !byEnds.containsKey(back)) {
        merged.put(back, List.of(merge(listed).reversed()));
      }
    });
    if (merged.isEmpty()) {
      throw new InputException(place, "no link between two nodes is listed");
    }

    UnaryOperator<Link> named =
        link ->
            link.between(
                names.apply(link.source()),
                Bundles.end(names.apply(link.targetNode()), link.member()));
    Topology topology =
        InputException.within(
            place,
            () ->
                new Topology(
                    merged.values().stream().map(TopologyBuilder::merge).map(named).toList(),
                    directed));
    int usual = fromBothEnds && !directed ? 2 : 1;
    tell(
        merged.values().stream()
            .filter(listed -> listed.size() > usual)
            .map(listed -> named.apply(listed.get(0)).toString())
            .toList(),
        "link",
        "listed more than once, each merged into one with the mean of its values (to hold them"
            + " apart, keep parallel links, as network.parallel: keep does)",
        "keep-parallel");
    if (!directed && !symmetric) {
      tell(
          byEnds.values().stream()
              .map(TopologyBuilder::merge)
              .filter(this::outweighsReverse)
              .map(named)
              .map(Link::toString)
              .toList(),
          "link",
          "with a weight for each direction, each given their mean as links are undirected");
    }
    if (selfLoops > 0) {
      notice(Names.count(selfLoops, "self-loop") + " left out");
    }
    if (directed && merged.size() > byEnds.size()) {
      notice(
          Names.count(merged.size() - byEnds.size(), "link")
              + " listed one way only, each given a reverse like itself");
    }
    tell(
        held.vertexSet().stream()
            .map(names)
            .filter(node -> !topology.nodes().contains(node))
            .toList(),
        "node",
        "without a link left out");
    if (topology.components() > 1) {
      notice(
          "the network has "
              + topology.components()
              + " separate parts; all are kept, and probes stay within each");
    }
    Names.lookAlikes(topology.nodes()).ifPresent(this::notice);
    tell(withLoss(topology, 0), "link", "with a loss of exactly 0, kept as lossless");
    tell(withLoss(topology, 1), "link", "with a loss of exactly 1, kept as dead");
    return topology;
  }

  private boolean outweighsReverse(Link link) {
    List<Link> back = byEnds.get(ends(link.reversed()));
    return back != null && link.get(Attribute.WEIGHT) > merge(back).get(Attribute.WEIGHT);
  }

  private static List<String> withLoss(Topology topology, double loss) {
    return topology.links().stream()
        .filter(link -> link.states(Attribute.LOSS) && link.get(Attribute.LOSS) == loss)
        .map(Link::toString)
        .toList();
  }

  private void tell(List<String> things, String noun, String what, String... options) {
    if (!things.isEmpty()) {
      notice(Names.count(things.size(), noun) + " " + what + ": " + Names.some(things, 3), options);
    }
  }

  /** Nodes that share a label stay apart, each as {@code label#id}. */
  private UnaryOperator<String> names() {
    Map<String, Long> uses =
        held.vertexSet().stream()
            .collect(
                Collectors.groupingBy(id -> labels.getOrDefault(id, id), Collectors.counting()));
    Map<String, String> names = new LinkedHashMap<>();
    Set<String> taken = new HashSet<>(uses.keySet());
    for (String id : held.vertexSet()) {
      String name = labels.getOrDefault(id, id);
      if (uses.getOrDefault(name, 1L) > 1) {
        do {
          name += "#" + id;
        } while (!taken.add(name));
        names.put(id, name);
      }
    }
    tell(
        List.copyOf(names.values()),
        "node",
        "with a label that another has, each given its id too");
    return id -> names.getOrDefault(id, labels.getOrDefault(id, id));
  }

  /** Averages in decimals, so that the mean of equal values is that value. */
  private static Link merge(List<Link> listed) {
    Link link =
        listed.stream()
            .filter(each -> each.discipline().isPresent())
            .findFirst()
            .map(each -> listed.get(0).withDiscipline(each.discipline().orElseThrow()))
            .orElse(listed.get(0));
    for (Attribute attribute : listed.size() == 1 ? new Attribute[0] : Attribute.values()) {
      List<BigDecimal> values =
          listed.stream()
              .filter(each -> each.states(attribute))
              .map(each -> BigDecimal.valueOf(each.get(attribute)))
              .toList();
      if (!values.isEmpty()) {
        link =
            link.with(
                attribute,
                values.stream()
                    .reduce(BigDecimal.ZERO, BigDecimal::add)
                    .divide(BigDecimal.valueOf(values.size()), MathContext.DECIMAL128)
                    .doubleValue());
      }
    }
    return link;
  }
}
