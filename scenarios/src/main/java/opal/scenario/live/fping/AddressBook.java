package opal.scenario.live.fping;

import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.net.input.TextFile;
import opal.text.Limits;
import opal.text.Names;
import opal.text.Table;
import opal.trace.table.NodesTable;

/**
 * The table {@code node,address} of a live run. A node is probed at its first IP address; further
 * rows only help to recognise it in a traceroute.
 *
 * <p>Host names are never probed, as each sender could resolve one to an address that the table
 * does not list. What it hands out holds only digits, letters and {@code . : % _ -}, and never
 * starts with a dash, so no shell or option parser can take it for syntax.
 */
public final class AddressBook {
  private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
  private static final Pattern LITERAL =
      Pattern.compile(
          "("
              + OCTET
              + "(?:\\."
              + OCTET
              + "){3}|[\\p{XDigit}.]*:[\\p{XDigit}:.]+(%[\\w.-]{1,20})?)(?:/\\d{1,3})?");
  private static final Pattern HOST_NAME = Pattern.compile("(?=.*\\p{L})[\\p{L}\\w][\\p{L}\\w.-]*");

  private final String file;
  private final Map<String, String> first = new LinkedHashMap<>();
  private final Map<String, String> owners = new HashMap<>();
  private final Set<String> local = new LinkedHashSet<>();

  /** For each node that has a host name, the place of that row. */
  private final Map<String, String> named = new HashMap<>();

  private AddressBook(String file) {
    this.file = file;
  }

  /** Reads the table, or throws {@link InputException}. */
  public static AddressBook read(Path path, Notices notices) {
    var book = new AddressBook(path.toString());
    try (TextFile text = TextFile.open(path, notices)) {
      Table table = Table.with(text, "node", "address");
      int node = table.column("node");
      int address = table.column("address");
      for (int rows = 1; table.next(); rows++) {
        Limits.check(table.place(), rows, 4L * Limits.NODES, "rows");
        book.add(table.text(node), table.text(address), table);
      }
      text.requireWhole();
    }
    return book;
  }

  private void add(String node, String text, Table row) {
    Matcher literal = LITERAL.matcher(text);
    if (!literal.matches() && HOST_NAME.matcher(text).matches()) {
      named.putIfAbsent(node, row.place());
      return;
    }
    InetAddress parsed =
        (literal.matches() ? parse(NodesTable.key(text)) : Optional.<InetAddress>empty())
            .orElseThrow(() -> row.error(Names.quote(text) + " is not an IPv4 or IPv6 address"));
    String key = NodesTable.key(text);
    if (parsed.isMulticastAddress()
        || parsed.isAnyLocalAddress()
        || key.equals("255.255.255.255")) {
      throw row.error(text + " is not the address of one host");
    }
    String owner = owners.putIfAbsent(key, node);
    if (owner != null && !owner.equals(node)) {
      throw row.error("the address " + text + " is also that of " + owner);
    }
    first.putIfAbsent(node, key + Objects.requireNonNullElse(literal.group(2), ""));
    if (isOnThisHost(parsed)) {
      local.add(node);
    }
  }

  private static Optional<InetAddress> parse(String literal) {
    try {
      // In brackets it can only be a literal, so no name is looked up.
      return Optional.of(
          InetAddress.getByName(literal.contains(":") ? "[" + literal + "]" : literal));
    } catch (UnknownHostException e) {
      return Optional.empty();
    }
  }

  private static boolean isOnThisHost(InetAddress address) {
    try {
      return NetworkInterface.getByInetAddress(address) != null;
    } catch (SocketException e) {
      return false;
    }
  }

  /** Whether a node has an IP address. */
  boolean has(String node) {
    return first.containsKey(node);
  }

  /** The address at which to probe a node. Throws {@link InputException} if it has none. */
  String address(String node) {
    String address = first.get(node);
    if (address == null) {
      throw named.containsKey(node)
          ? new InputException(
              named.get(node),
              Names.quote(node)
                  + " has only a host name, which each sender might resolve differently; give its"
                  + " IP address")
          : new InputException(
              file,
              "no address is given for "
                  + Names.quote(node)
                  + "; add a row, or name the nodes to probe in probes.monitors");
    }
    return address;
  }

  /** The node that has an address. */
  Optional<String> owner(String address) {
    return Optional.ofNullable(owners.get(NodesTable.key(address)));
  }

  /** The nodes that have an address of one of this host's interfaces. */
  Set<String> local() {
    return local;
  }
}
