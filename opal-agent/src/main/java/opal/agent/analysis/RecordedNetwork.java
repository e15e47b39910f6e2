package opal.agent.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.net.route.EqualCostPaths;
import opal.net.route.PathCost;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.net.route.ShortestPaths;
import opal.net.topology.Bundles;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.text.Advice;
import opal.text.Names;
import opal.trace.table.NodesTable;

/**
 * The network of a replay: the one that the user gives, or else the one that the recorded routes
 * imply.
 */
final class RecordedNetwork {
  private final Optional<Topology> given;
  private final Map<String, String> addresses;
  private final boolean directed;
  private final boolean ecmp;
  private final Optional<EqualCostPaths> equalCost;
  private final Optional<ShortestPaths> shortest;

  /** The pairs of nodes for which one of several equally short routes was assumed. */
  private long guessed;

  private final Map<List<String>, Route> routes = new HashMap<>();

  RecordedNetwork(AnalysisOptions options, boolean directed) {
    this.directed = directed;
    addresses = options.addresses();
    given = options.network().map(network -> network.apply(directed));
    PathCost cost = options.cost();
    ecmp = options.ecmp();
    equalCost = given.map(topology -> new EqualCostPaths(topology, cost));
    shortest = given.map(topology -> new ShortestPaths(topology, cost));
  }

  boolean directed() {
    return directed;
  }

  String node(List<String> aliases) {
    return aliases.stream()
        .map(alias -> addresses.get(NodesTable.key(alias)))
        .filter(Objects::nonNull)
        .findFirst()
        .or(() ->
            aliases.stream()
                .filter(
                    alias -> given.map(topology -> topology.nodes().contains(alias)).orElse(false))
                .findFirst())
        .orElse(aliases.get(0));
  }

  Optional<Route> route(String source, String target) {
    return shortest.map(paths ->
        routes.computeIfAbsent(
            List.of(source, target), ends -> assume(paths.route(source, target))));
  }

  private Route assume(Route route) {
    if (route.nodes().stream().anyMatch(node -> Bundles.member(node) > 0)) {
      throw new InputException(
              "the way from "
                  + route.source()
                  + " to "
                  + route.target()
                  + " crosses a bundle, by an unknown member; give the route, as in "
                  + route
                  + (ecmp ? "" : ", or use equal-cost routing"))
          .see("routing");
    }
    long count = paths(route.source(), route.target());
    if (count > 1 && ecmp) {
      throw new InputException(
              "there are "
                  + count
                  + " equal-cost paths from "
                  + route.source()
                  + " to "
                  + route.target()
                  + ", and equal-cost routing can leave the path open only for one-way totals, as"
                  + " in a counts table; give the routes, or leave it out to assume one")
          .see("routing");
    }
    guessed += count > 1 ? 1 : 0;
    return route;
  }

  /** Whether the path between two nodes is to be left open. */
  boolean leavesOpen(String source, String target) {
    return ecmp && paths(source, target) > 1;
  }

  private long paths(String source, String target) {
    return given.isEmpty()
        ? 0
        : equalCost
            .orElseThrow()
            .count(given.get().requireNode(source), given.get().requireNode(target));
  }

  /** Says for how many pairs of nodes the route was a guess among equally short ones. */
  void noteGuesses(Notices notices) {
    if (guessed > 0) {
      Advice.give(
          notices,
          "for "
              + Names.count(guessed, "pair")
              + " of nodes, one of several equally short routes was assumed. If the packets took"
              + " another, the wrong links are blamed; equal-cost routing (ecmp) leaves the path"
              + " of each total open",
          "routing ecmp");
    }
  }

  void check(Probe probe) {
    given.ifPresent(topology -> probe.routes().forEach(route -> route.on(topology)));
  }

  /** Implied links stand in the order and direction in which routes first cross them. */
  Topology topology(List<Probe> probes) {
    return given.orElseGet(() -> {
      List<Link> links = new ArrayList<>();
      Map<String, Set<String>> reached = new HashMap<>();
      for (Probe probe : probes) {
        for (int hop = 0; hop < probe.hops(); hop++) {
          if (reached
              .computeIfAbsent(probe.from(hop), node -> new HashSet<>())
              .add(probe.to(hop))) {
            var link = new Link(probe.from(hop), probe.to(hop));
            links.add(link);
            if (!directed) {
              Link back = link.reversed();
              reached.computeIfAbsent(back.source(), node -> new HashSet<>()).add(back.target());
            }
          }
        }
      }
      return new Topology(links, directed);
    });
  }
}
