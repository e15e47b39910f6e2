package opal.trace.log.hop;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import opal.net.route.Route;
import opal.text.Limits;
import opal.trace.TracedRoute;
import opal.trace.log.scan.Addresses;
import opal.trace.log.scan.LogRecorder;

/** Turns each route's nodes into the round trip to each of its hops. */
final class Prefixes {
  /** A hop with more routers than this is taken as one node. */
  private static final int WIDEST = 8;

  private final LogRecorder log;
  private final boolean networkGiven;
  private final Map<Prefix.Key, Prefix> byKey = new LinkedHashMap<>();
  private final Set<String> stretches = new HashSet<>();
  private long nodesHeld;

  Prefixes(LogRecorder log, boolean networkGiven) {
    this.log = log;
    this.networkGiven = networkGiven;
  }

  Collection<Prefix> all() {
    return byKey.values();
  }

  /** The one name of all the routers at a place. */
  static String name(List<String> routers) {
    return routers.size() <= 3
        ? String.join(TracedRoute.EITHER, routers)
        : routers.getFirst() + TracedRoute.EITHER + "one of " + (routers.size() - 1) + " others";
  }

  /** The name of a run of silent hops, which is the same in both directions. */
  String stretch(String from, String to) {
    String reverse = TracedRoute.SILENT + to + " and " + from;
    String name = stretches.contains(reverse) ? reverse : TracedRoute.SILENT + from + " and " + to;
    stretches.add(name);
    return name;
  }

  /** The sender and the hops that answered, with one node for each run of silent hops. */
  List<String> listed(HopRoute route) {
    List<String> nodes = new ArrayList<>(List.of(route.probing.sender()));
    boolean silent = false;
    for (List<String> hop : route.hops.subList(0, route.names.size())) {
      if (!hop.isEmpty() && !nodes.contains(name(hop))) {
        if (silent) {
          nodes.add(stretch(nodes.getLast(), name(hop)));
        }
        nodes.add(name(hop));
      }
      silent = hop.isEmpty();
    }
    return nodes;
  }

  /** Gives a route its stops. A hop that tells nothing about links has none. */
  void follow(HopRoute route) {
    var walk = new Walk(route);
    for (int i = 0; i < route.hops.size(); i++) {
      List<String> hop = route.hops.get(i);
      if (hop.size() > 1 && (networkGiven || isDiamond(route, i))) {
        walk.fork(i, hop);
      } else if (!hop.isEmpty()) {
        walk.forked |= hop.size() > 1;
        walk.reach(i, name(hop), i > 0 && route.hops.get(i - 1).isEmpty());
      }
    }
  }

  /**
   * Whether the routers at a place are known to be neighbours of one before and one after. mtr adds
   * up the replies of a place's addresses, so they are one node unless the user names them.
   */
  private static boolean isDiamond(HopRoute route, int index) {
    List<List<String>> hops = route.hops;
    return (route.probing.method() != Probing.Method.REPORT
            || hops.get(index).stream().noneMatch(Addresses::is))
        && hops.get(index).size() <= WIDEST
        && (index == 0 || hops.get(index - 1).size() == 1)
        && index + 1 < hops.size()
        && hops.get(index + 1).size() == 1;
  }

  /** The way along one route, so far. */
  private final class Walk {
    private final HopRoute route;
    private final List<String> out = new ArrayList<>();
    private final List<String> other = new ArrayList<>();

    /** The routers of the equal-cost paths that have not yet met again. */
    private final List<String> branches = new ArrayList<>();

    private String last;
    private boolean forked;

    Walk(HopRoute route) {
      this.route = route;
      last = route.probing.sender();
      out.add(last);
      other.add(last);
    }

    /** The nodes after one, up to another. */
    private List<String> way(String from, String to) {
      if (from.equals(to)) {
        return List.of();
      }
      return log.route(from, to, out.size() == 1)
          .map(known -> known.nodes().subList(1, known.nodes().size()))
          .orElse(List.of(to));
    }

    void fork(int index, List<String> routers) {
      List<String> fresh = routers.stream().filter(node -> !out.contains(node)).toList();
      for (String router : branches.isEmpty() ? fresh : List.<String>of()) {
        List<String> way = way(last, router);
        stop(index, concat(out, way), concat(other, way), routers.size());
      }
      branches.addAll(fresh);
      forked = true;
    }

    void reach(int index, String node, boolean afterSilence) {
      if (out.contains(node)) {
        return;
      }
      List<List<String>> ways =
          branches.isEmpty()
              ? List.of(way(last, node))
              : branches.stream()
                  .map(router -> concat(way(last, router), way(router, node)))
                  .distinct()
                  .toList();
      if (afterSilence && !networkGiven) {
        ways = List.of(List.of(stretch(last, node), node));
      }
      // With more than two, the walk goes to and fro, so that no path's links are cleared.
      out.addAll(ways.getFirst());
      for (int i = 1; i + 1 < ways.size(); i += 2) {
        List<String> back = new Route(concat(List.of(last), ways.get(i))).reversed().nodes();
        out.addAll(concat(back.subList(1, back.size()), ways.get(i + 1)));
      }
      other.addAll(ways.getLast());
      branches.clear();
      last = node;
      stop(index, List.copyOf(out), List.copyOf(other), 1);
    }

    private void stop(int index, List<String> there, List<String> back, int routers) {
      var key =
          new Prefix.Key(there, back.equals(there) ? there : back, route.probing.kind(), routers);
      Prefix prefix = byKey.get(key);
      if (prefix == null) {
        nodesHeld += there.size();
        Limits.check(nodesHeld, Limits.HOPS / 2, "hops in all distinct routes");
        prefix = new Prefix(key, forked);
        byKey.put(key, prefix);
      }
      route.stops.add(new HopRoute.Stop(index, prefix));
    }
  }

  private static List<String> concat(List<String> one, List<String> other) {
    return Stream.concat(one.stream(), other.stream()).toList();
  }
}
