package opal.trace.log.hop;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import opal.trace.log.scan.Addresses;
import opal.trace.log.scan.LogRecorder;
import opal.trace.table.NodesTable;

/**
 * Finds the addresses that are one router's, from routes that were traced in both directions. This
 * is analytic alias resolution (Gunes and Sarac, 2009). A router answers from the interface by
 * which the probe came in, so the other address of that /30 or /31 is the previous router's. Two
 * addresses count as such a pair only if the addresses of a second link mirror them too.
 */
final class Interfaces {
  private record Step(String from, String to) {}

  /** Addresses that are one router, and the routes on which it answered. */
  private static final class Router {
    final List<String> members = new ArrayList<>();
    final Set<HopRoute> routes = new HashSet<>();
    String name = "";
    boolean named;
  }

  private final LogRecorder log;
  private final Set<String> shared;
  private final Set<Step> steps = new LinkedHashSet<>();

  /** The first and the last hop of each route that arrived. */
  private final Set<Step> ends = new LinkedHashSet<>();

  private final Map<String, Set<Object>> senders = new HashMap<>();
  private final Map<String, Router> routers = new HashMap<>();
  private final Map<String, Router> byName = new HashMap<>();

  private Interfaces(LogRecorder log, Set<String> shared) {
    this.log = log;
    this.shared = shared;
  }

  /**
   * The node of each address that was joined to another, by its key. Adds to {@code shared} the
   * names of senders that must be several hosts.
   */
  static Map<String, String> join(
      Collection<HopRoute> routes, LogRecorder log, Set<String> shared) {
    var interfaces = new Interfaces(log, shared);
    routes.forEach(interfaces::add);
    Map<String, String> otherEnds = new HashMap<>();
    interfaces.pair(interfaces.steps, otherEnds);
    interfaces.pair(interfaces.ends, otherEnds);
    Map<String, String> nodes = new HashMap<>();
    for (Step step : interfaces.steps) {
      String other = otherEnds.get(step.to);
      if (other != null) {
        interfaces.merge(interfaces.router(step.from), interfaces.router(other));
      }
    }
    interfaces.routers.forEach((address, router) -> {
      if (router.members.size() > 1) {
        nodes.put(address, router.name);
      }
    });
    return nodes;
  }

  private Router router(String key) {
    return routers.computeIfAbsent(key, _ -> new Router());
  }

  private void add(HopRoute route) {
    String sender = route.probing.sender();
    List<String> keys = new ArrayList<>(List.of(visit(route, "from " + sender, sender, true)));
    for (List<Hop.Name> row : route.names) {
      String key = "";
      if (row.size() == 1 && !row.get(0).cut() && Addresses.is(row.get(0).aliases().get(0))) {
        String address = row.get(0).aliases().get(0);
        String node = log.node(row.get(0).aliases());
        key = visit(route, NodesTable.key(address), node, !node.equals(address));
        senders.computeIfAbsent(key, _ -> new HashSet<>()).add(origin(route));
        if (!keys.getLast().isEmpty()) {
          steps.add(new Step(keys.getLast(), key));
        }
      }
      keys.add(key);
    }
    if (route.arrived()) {
      ends.add(new Step(keys.get(1), keys.getLast()));
    }
  }

  /** Hosts may share a name, but seldom a name and a first hop too. */
  private static Object origin(HopRoute route) {
    return List.of(route.probing.sender(), route.names.getFirst());
  }

  private String visit(HopRoute route, String key, String node, boolean named) {
    Router router = routers.get(key);
    if (router == null) {
      router = byName.computeIfAbsent(node, _ -> new Router());
      router.name = node;
      router.named |= named;
      router.members.add(key);
      routers.put(key, router);
    }
    router.routes.add(route);
    return key;
  }

  /** Notes the other end of each address's link, where a step is mirrored by one the other way. */
  private void pair(Set<Step> seen, Map<String, String> otherEnds) {
    for (Step step : seen) {
      // A router that answers from one address in both directions does not name its interfaces.
      if (seen.contains(new Step(step.to, step.from))) {
        continue;
      }
      for (String from : mates(step.to)) {
        for (String to : mates(step.from)) {
          if (seen.contains(new Step(from, to)) && !seen.contains(new Step(to, from))) {
            otherEnds.put(step.to, from);
            otherEnds.put(step.from, to);
          }
        }
      }
    }
  }

  /** The others of an address's /30 and /31. No sender sees both ends of one link. */
  private List<String> mates(String address) {
    Set<Object> own = senders.get(address);
    boolean decimal = address.indexOf('.') >= 0;
    int start = address.lastIndexOf(decimal ? '.' : ':') + 1;
    if (own == null || start == address.length()) {
      return List.of();
    }
    int radix = decimal ? 10 : 16;
    int last = Integer.parseInt(address.substring(start), radix);
    List<Integer> mates = last % 4 % 3 == 0 ? List.of(last ^ 1) : List.of(last ^ 1, last ^ 3);
    return mates.stream()
        .map(mate -> address.substring(0, start) + Integer.toString(mate, radix))
        .filter(mate -> Collections.disjoint(own, senders.getOrDefault(mate, own)))
        .toList();
  }

  /** The user's names prevail, and two hops of one route are two routers. */
  private void merge(Router one, Router other) {
    if (one.named && other.named) {
      return;
    }
    if (!Collections.disjoint(one.routes, other.routes)) {
      if (one.routes.stream().anyMatch(route -> route.probing.sender().equals(one.name))) {
        shared.add(one.name);
      }
      return;
    }
    Router kept = other.named ? other : one;
    Router gone = other.named ? one : other;
    gone.members.forEach(member -> routers.put(member, kept));
    kept.members.addAll(gone.members);
    kept.routes.addAll(gone.routes);
  }
}
