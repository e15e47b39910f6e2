package opal.scenario.output.report;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import opal.net.topology.Topology;
import org.jgrapht.Graphs;
import org.jgrapht.alg.util.UnionFind;

/**
 * Recognises a data-centre fabric, such as a fat tree or a leaf-spine network, by its structure
 * alone.
 *
 * <p>The nodes of a fabric fall into tiers. The links between two adjacent tiers form blocks, such
 * as pods, in which nearly every lower node is linked to every upper one; and in some tier nearly
 * every node has several ways up.
 */
final class Tiers {
  private static final int MOST_TIERS = 5;
  private static final int LEAST_NODES = 5;

  /** The part of a block's links that must be there: some may be down, or crossed by no probe. */
  private static final double LEAST_FILL = 0.8;

  /** The part of all links that may join two nodes of one tier, as between paired switches. */
  private static final double MOST_WITHIN = 0.2;

  private static final Pattern DIGITS = Pattern.compile("\\d+");

  private final Map<String, Set<String>> neighbours;

  /** Each node's tier, from 0 at the bottom. */
  private final Map<String, Integer> tier = new LinkedHashMap<>();

  private Tiers(Map<String, Set<String>> neighbours, Collection<String> bottom) {
    this.neighbours = neighbours;
    Map<String, Integer> distance = distances(neighbours, bottom);
    distance.keySet().forEach(node -> tier.put(node, place(node, distance)));
  }

  /**
   * Finds the tiers, trying as the lowest the nodes with fewest neighbours, the monitors, and one
   * side of a network that has two.
   *
   * @return the nodes of each tier from the hosts up, with those of one pod side by side; or no
   *     tiers, if this is no fabric
   */
  static List<List<String>> of(Topology topology, Set<String> monitors) {
    Map<String, Set<String>> neighbours = new LinkedHashMap<>();
    topology
        .nodes()
        .forEach(node -> neighbours.put(node, Graphs.neighborSetOf(topology.graph(), node)));

    List<List<String>> tiers = find(neighbours, monitors);
    return tiers.isEmpty() && !neighbours.isEmpty() ? belowManagement(neighbours, monitors) : tiers;
  }

  /**
   * A management switch is linked to every tier. It is set aside, with what hangs from it alone,
   * and drawn above the rest.
   */
  private static List<List<String>> belowManagement(
      Map<String, Set<String>> neighbours, Set<String> monitors) {
    Map.Entry<String, Set<String>> hub =
        Collections.max(
            neighbours.entrySet(), Comparator.comparingInt(node -> node.getValue().size()));
    if (hub.getValue().size() < LEAST_FILL * neighbours.size()) {
      return List.of();
    }
    Set<String> aside = new LinkedHashSet<>(List.of(hub.getKey()));
    Map<String, Set<String>> rest = new LinkedHashMap<>();
    neighbours.forEach((node, others) -> {
      Set<String> kept = new LinkedHashSet<>(others);
      kept.remove(hub.getKey());
      if (kept.isEmpty() || aside.contains(node)) {
        aside.add(node);
      } else {
        rest.put(node, kept);
      }
    });
    List<List<String>> tiers = find(rest, monitors.stream().filter(rest::containsKey).toList());
    return tiers.isEmpty()
        ? tiers
        : Stream.concat(tiers.stream(), Stream.of(List.copyOf(aside))).toList();
  }

  private static List<List<String>> find(
      Map<String, Set<String>> neighbours, Collection<String> monitors) {
    if (neighbours.size() < LEAST_NODES
        || distances(neighbours, List.of(neighbours.keySet().iterator().next())).size()
            < neighbours.size()) {
      return List.of();
    }
    List<Collection<String>> bottoms = new ArrayList<>();
    neighbours.values().stream()
        .map(Set::size)
        .distinct()
        .sorted()
        .limit(3)
        .forEach(degree ->
            bottoms.add(
                neighbours.keySet().stream()
                    .filter(node -> neighbours.getOrDefault(node, Set.of()).size() <= degree)
                    .toList()));
    bottoms.add(monitors);
    bottoms.add(largerSide(neighbours));
    return bottoms.stream()
        .map(bottom -> new Tiers(neighbours, bottom))
        .filter(Tiers::isFabric)
        .findFirst()
        .map(Tiers::ordered)
        .orElse(List.of());
  }

  /** The hops from the nearest of some nodes, nearest first. */
  private static Map<String, Integer> distances(
      Map<String, Set<String>> neighbours, Collection<String> sources) {
    Map<String, Integer> distance = new LinkedHashMap<>();
    sources.forEach(node -> distance.put(node, 0));
    Deque<String> queue = new ArrayDeque<>(sources);
    while (!queue.isEmpty()) {
      String node = queue.remove();
      for (String next : neighbours.getOrDefault(node, Set.of())) {
        if (distance.putIfAbsent(next, distance.getOrDefault(node, 0) + 1) == null) {
          queue.add(next);
        }
      }
    }
    return distance;
  }

  private static List<String> largerSide(Map<String, Set<String>> neighbours) {
    Map<String, Integer> distance =
        distances(neighbours, List.of(neighbours.keySet().iterator().next()));
    return Collections.max(
        distance.keySet().stream()
            .collect(Collectors.partitioningBy(node -> distance.getOrDefault(node, 0) % 2 == 0))
            .values(),
        Comparator.comparingInt(List::size));
  }

  /**
   * A node's tier is its distance from the bottom, unless it is a switch without hosts, which lies
   * far from all hosts though it is low. Such a switch hangs from the same nodes as a switch that
   * has been placed, or from another of its kind.
   */
  private int place(String node, Map<String, Integer> distance) {
    int hops = distance.getOrDefault(node, 0);
    if (hops < 3) {
      return hops;
    }
    List<String> nearer =
        around(node).stream().filter(other -> distance.getOrDefault(other, 0) < hops).toList();
    int from = tierOf(nearer.get(0));
    boolean sibling =
        nearer.size() > 1
            && around(nearer.get(0)).stream()
                .anyMatch(other -> tierOf(other) == from - 1 && around(other).containsAll(nearer));
    return from < hops - 1 || sibling ? Math.max(0, from - 1) : hops;
  }

  private Set<String> around(String node) {
    return neighbours.getOrDefault(node, Set.of());
  }

  private int tierOf(String node) {
    return tier.getOrDefault(node, Integer.MIN_VALUE);
  }

  private int top() {
    return tier.values().stream().max(Comparator.naturalOrder()).orElse(0);
  }

  private List<String> nodesOf(int level) {
    return tier.keySet().stream().filter(node -> tierOf(node) == level).toList();
  }

  private long links(Collection<String> nodes, int toLevel) {
    return nodes.stream()
        .flatMap(node -> around(node).stream())
        .filter(other -> tierOf(other) == toLevel)
        .count();
  }

  private boolean isFabric() {
    int top = top();
    if (top >= MOST_TIERS || nodesOf(0).size() < nodesOf(top).size()) {
      return false;
    }
    long between = 0;
    boolean severalWaysUp = false;
    for (int level = 0; level < top; level++) {
      List<String> lower = nodesOf(level);
      List<String> upper = nodesOf(level + 1);
      UnionFind<String> blocks = connected(level, level + 1);
      Map<String, Long> uppers =
          upper.stream().collect(Collectors.groupingBy(blocks::find, Collectors.counting()));
      long possible =
          lower.stream().mapToLong(node -> uppers.getOrDefault(blocks.find(node), 0L)).sum();
      long links = links(lower, level + 1);
      if (links < LEAST_FILL * (double) possible) {
        return false;
      }
      between += links;
      severalWaysUp |= mostBranch(lower, level + 1) && mostBranch(upper, level);
    }
    long all = neighbours.values().stream().mapToLong(Set::size).sum() / 2;
    return severalWaysUp && all - between <= MOST_WITHIN * (double) all;
  }

  /** Whether nearly all of some nodes have several neighbours in a tier. */
  private boolean mostBranch(List<String> nodes, int toLevel) {
    return nodes.stream().filter(node -> links(List.of(node), toLevel) > 1).count()
        >= LEAST_FILL * nodes.size();
  }

  /** The groups of nodes that the links from each tier to the next join, between two tiers. */
  private UnionFind<String> connected(int lowest, int highest) {
    var groups = new UnionFind<>(neighbours.keySet());
    tier.forEach((node, level) -> {
      if (level >= lowest && level < highest) {
        around(node).stream()
            .filter(other -> tierOf(other) == level + 1)
            .forEach(other -> groups.union(node, other));
      }
    });
    return groups;
  }

  /** Sorts each tier by pod, then by rack, then by name; and the top tier by its blocks. */
  private List<List<String>> ordered() {
    Map<String, String> keys = new HashMap<>();
    tier.keySet().forEach(node -> keys.put(node, sortKey(node)));
    Comparator<String> byName = Comparator.comparing(node -> keys.getOrDefault(node, node));
    int top = top();
    List<List<String>> tiers = new ArrayList<>();
    for (int level = 0; level <= top; level++) {
      Comparator<String> order = byName;
      for (int ceiling = Math.max(1, level); ceiling < top; ceiling++) {
        order = byGroup(connected(0, ceiling), ceiling, byName).thenComparing(order);
      }
      if (level == top) {
        order = byGroup(connected(top - 1, top), top, byName).thenComparing(order);
      }
      tiers.add(nodesOf(level).stream().sorted(order).toList());
    }
    return tiers;
  }

  /** Orders nodes by the first name that their group has in one tier. */
  private Comparator<String> byGroup(
      UnionFind<String> groups, int level, Comparator<String> byName) {
    Map<String, String> first =
        nodesOf(level).stream()
            .collect(Collectors.toMap(groups::find, node -> node, BinaryOperator.minBy(byName)));
    return Comparator.comparing(node -> first.getOrDefault(groups.find(node), node), byName);
  }

  /** Text under which {@code leaf2} sorts before {@code leaf10}. */
  private static String sortKey(String name) {
    return DIGITS
        .matcher(name)
        .replaceAll(
            digits -> "0".repeat(Math.max(0, 12 - digits.group().length())) + digits.group());
  }
}
