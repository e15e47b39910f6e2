package opal.agent.fault;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.internal.linear.ConnectedComponents;

/** The ways in which loss can move among sites and leave the routes' loss much as it was. */
final class Confounding {
  /**
   * At each node, its links on one side against those on the other; and each switch against its
   * links.
   */
  final List<Line> lines = new ArrayList<>();

  /** The sets of two or more links that the same routes cross. */
  final List<int[]> twins;

  /**
   * A union-find forest over each link's end twice: as rising, at twice the end's number, and as
   * falling, after it.
   */
  private final int[] parents;

  /**
   * The sets of links that flows on unknown paths cannot tell apart: each flow has as many paths
   * over one as over another, and the same known routes cross them.
   */
  final List<int[]> interchangeable;

  Confounding(FaultSites sites, List<RouteCount> known, FlowPaths flows) {
    List<int[]> routes =
        Stream.concat(known.stream().map(RouteCount::links), flows.allPaths()).toList();
    interchangeable =
        flows.size() == 0
            ? List.of()
            : twins(
                sites.links,
                Stream.concat(known.stream().map(RouteCount::links), flows.crossingsOfEach()));
    parents = IntStream.range(0, 4 * sites.links).toArray();
    var crossed = new BitSet();
    for (int[] route : routes) {
      for (int hop = 0; hop < route.length; hop++) {
        crossed.set(route[hop]);
        if (hop > 0 && route[hop - 1] != route[hop]) {
          oppose(sites, route[hop - 1], route[hop]);
        }
      }
    }
    Map<Integer, List<Integer>> sides = new TreeMap<>();
    for (int end = 0; end < 2 * sites.links; end++) {
      if (crossed.get(end / 2)) {
        sides.computeIfAbsent(root(2 * end), key -> new ArrayList<>()).add(end);
      }
    }
    sides.forEach((root, side) -> {
      int opposite = root(2 * side.get(0) + 1);
      List<Integer> other = sides.get(opposite);
      if (opposite != root && other != null) {
        if (root < opposite) {
          lines.add(Line.between(links(side), 1, links(other)));
        }
        int node = sites.switches[side.get(0)];
        if (node >= 0 && sites.canFail(node)) {
          lines.add(Line.between(links(side), 2, new int[] {node}).listing(sites.linksOf(node)));
        }
      }
    });
    for (int site = sites.links; site < sites.size; site++) {
      int[] own = Arrays.stream(sites.linksOf(site)).filter(crossed::get).toArray();
      if (own.length > 0 && sites.canFail(site)) {
        lines.add(Line.between(own, 1, new int[] {site}).listing(sites.linksOf(site)));
      }
    }
    twins = twins(sites.links, routes.stream());
  }

  /** The sets of two or more links that stand in just the same of some sets. */
  static List<int[]> twins(int links, Stream<int[]> sets) {
    var marks = new SplittableRandom(1);
    long[] hashes = new long[links];
    sets.forEachOrdered(set -> {
      long mark = marks.nextLong();
      for (int link : set) {
        hashes[link] += mark;
      }
    });
    Map<Long, List<Integer>> byHash = new LinkedHashMap<>();
    for (int link = 0; link < links; link++) {
      if (hashes[link] != 0) {
        byHash.computeIfAbsent(hashes[link], key -> new ArrayList<>()).add(link);
      }
    }
    return byHash.values().stream()
        .filter(same -> same.size() > 1)
        .map(same -> same.stream().mapToInt(link -> link).toArray())
        .toList();
  }

  private static int[] links(List<Integer> ends) {
    return ends.stream().mapToInt(end -> end / 2).toArray();
  }

  /**
   * Notes that where a route passes from one link to the next, one must fall as the other rises.
   */
  private void oppose(FaultSites sites, int before, int after) {
    for (int into = 2 * before + 1; into >= 2 * before; into--) {
      for (int out = 2 * after; out <= 2 * after + 1; out++) {
        if (sites.nodes[into] == sites.nodes[out]) {
          parents[root(2 * into)] = root(2 * out + 1);
          parents[root(2 * into + 1)] = root(2 * out);
          return;
        }
      }
    }
  }

  private int root(int index) {
    return ConnectedComponents.root(parents, index);
  }
}
