package opal.trace.table;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.net.input.TextFile;
import opal.text.Limits;
import opal.text.Table;

/** Reads the table {@code node,address}. A node may have several rows. */
public final class NodesTable {
  private NodesTable() {}

  /**
   * Reads the table.
   *
   * @param path the file
   * @param notices takes what the user should know of it
   * @return the node of each address, in the form that {@link #key} gives
   * @throws InputException if the file is not such a table, or gives an address to two nodes
   */
  public static Map<String, String> read(Path path, Notices notices) {
    Map<String, String> nodes = new HashMap<>();
    try (TextFile file = TextFile.open(path, notices)) {
      Table table = Table.with(file, "node", "address");
      int nodeColumn = table.column("node");
      int addressColumn = table.column("address");
      while (table.next()) {
        String earlier = nodes.put(key(table.text(addressColumn)), table.text(nodeColumn));
        if (earlier != null && !earlier.equals(table.text(nodeColumn))) {
          throw table.error(
              "the address " + table.text(addressColumn) + " is also that of " + earlier);
        }
        Limits.check(table.place(), nodes.size(), 4L * Limits.NODES, "rows");
      }
      file.requireWhole();
      if (nodes.isEmpty()) {
        throw new InputException(file.name(), "the table lists no address");
      }
    }
    return nodes;
  }

  /**
   * {@return an address without its case, prefix length or zone, by which to compare it} Every
   * spelling of an IPv6 address gives the same key, in the form of RFC 5952.
   *
   * @param address an address or a host's name
   */
  public static String key(String address) {
    String bare = address.toLowerCase(Locale.ROOT).replaceFirst("/\\d{1,3}$|%[\\w.-]{1,20}$", "");
    return bare.indexOf(':') >= 0 && bare.matches("[\\da-f:.]{2,45}") ? canonical(bare) : bare;
  }

  private static String canonical(String address) {
    String full;
    try {
      // In brackets it can only be a literal, so no name is looked up.
      full = InetAddress.getByName("[" + address + "]").getHostAddress();
    } catch (UnknownHostException e) {
      return address;
    }
    for (int zeros = 8; zeros >= 2; zeros--) {
      String shorter = full.replaceFirst("(?:^|:)0(?::0){" + (zeros - 1) + "}(?::|$)", "::");
      if (!shorter.equals(full)) {
        return shorter;
      }
    }
    return full;
  }
}
