package opal.trace.log.hop;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import opal.text.Limits;
import opal.trace.log.scan.LogRecorder;

/**
 * Keeps apart the routers that different senders see at one private address. The first sender's
 * keeps the address as its name.
 */
final class PrivateAddresses {
  /** Private, shared, link-local and loopback addresses, and the names that home routers take. */
  private static final Pattern PRIVATE =
      Pattern.compile(
          "(?i)(?:::ffff:)?(?:(?:10|127)\\.\\d+|172\\.(?:1[6-9]|2\\d|3[01])|192\\.168|169\\.254"
              + "|100\\.(?:6[4-9]|[7-9]\\d|1[01]\\d|12[0-7]))\\.\\d+\\.\\d+|192\\.0\\.0\\.\\d"
              + "|f(?:[cd]\\p{XDigit}|e[89a-f])\\p{XDigit}:.*"
              + "|_?gateway|fritz\\.box|.*\\.(?:lan|local|localdomain|home|home\\.arpa)");

  private final Map<String, String> firstSenders = new HashMap<>();

  /** The node that a sender knows by these aliases. The user's tables prevail. */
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
}
