package opal.trace.log.hop;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import opal.text.Limits;
import opal.trace.log.scan.Addresses;
import opal.trace.log.scan.LogRecorder;
import opal.trace.table.NodesTable;

/**
 * Decides which node each name stands for. The user's tables prevail. A router's interfaces are one
 * node, while a private address that several senders see is a node for each.
 */
final class Routers {
  /** Private, shared, link-local and loopback addresses, and the names that home routers take. */
  private static final Pattern PRIVATE =
      Pattern.compile(
          "(?i)(?:::ffff:)?(?:(?:10|127)\\.\\d+|172\\.(?:1[6-9]|2\\d|3[01])|192\\.168|169\\.254"
              + "|100\\.(?:6[4-9]|[7-9]\\d|1[01]\\d|12[0-7]))\\.\\d+\\.\\d+|192\\.0\\.0\\.\\d"
              + "|f(?:[cd]\\p{XDigit}|e[89a-f])\\p{XDigit}:.*"
              + "|_?gateway|fritz\\.box|.*\\.(?:lan|local|localdomain|home|home\\.arpa)");

  private final Map<String, String> firstSenders = new HashMap<>();

  /** The node that a sender knows by these aliases. The first sender's keeps its plain name. */
  String node(LogRecorder log, String sender, List<String> aliases) {
    String address = aliases.get(0);
    if (!PRIVATE.matcher(address).matches()) {
      return log.node(aliases);
    }
    String apart = address + " (from " + sender + ")";
    String node = log.node(Stream.concat(Stream.of(apart), aliases.stream()).toList());
    if (!node.equals(apart)) {
      return node;
    }
    String first = firstSenders.computeIfAbsent(address, key -> sender);
    Limits.check(firstSenders.size(), Limits.NODES, "private addresses");
    if (first.equals(sender)) {
      return address;
    }
    log.notice(
        "a private address that several senders see is taken as a different router for each;"
            + " a table of the nodes' addresses can say that it is one",
        "nodes");
    return apart;
  }

  /**
   * Gives each route the nodes of its names, and returns whether the user gave the network. Adds to
   * {@code shared} the names of senders that must be several hosts.
   */
  boolean resolve(Collection<HopRoute> routes, LogRecorder log, Set<String> shared) {
    boolean given = isNetworkGiven(routes, log);
    Map<String, String> joined = given ? Map.of() : Interfaces.join(routes, log, shared);
    Map<List<Object>, String> nodes = new HashMap<>();
    for (HopRoute route : routes) {
      String sender = route.probing.sender();
      for (List<Hop.Name> row : route.names) {
        List<String> hop = new ArrayList<>();
        for (Hop.Name name : row) {
          String node =
              nodes.computeIfAbsent(
                  List.of(sender, name),
                  _ -> {
                    String router = joined.get(NodesTable.key(name.aliases().get(0)));
                    return router == null ? node(log, sender, name.aliases()) : router;
                  });
          hop.add(given ? node : placed(route, name, node));
        }
        route.hops.add(hop.stream().distinct().sorted().toList());
      }
    }
    return given;
  }

  private boolean isNetworkGiven(Collection<HopRoute> routes, LogRecorder log) {
    for (HopRoute route : routes) {
      String sender = route.probing.sender();
      for (Hop.Name name : route.names.stream().flatMap(List::stream).toList()) {
        String node = node(log, sender, name.aliases());
        if (!node.equals(sender)) {
          return log.route(sender, node, true).isPresent();
        }
      }
    }
    return false;
  }

  /** A name that is cut or repeated does not make two hops one router, so it gets its place. */
  private static String placed(HopRoute route, Hop.Name name, String node) {
    String sender = route.probing.sender();
    boolean repeated =
        !Addresses.is(node)
            && (node.equals(sender) || route.hops.stream().anyMatch(hop -> hop.contains(node)));
    return name.aliases().contains(node) && (name.cut() || repeated)
        ? node
            + (name.cut() ? "…" : "")
            + " (hop "
            + (route.hops.size() + 1)
            + " from "
            + sender
            + ")"
        : node;
  }
}
