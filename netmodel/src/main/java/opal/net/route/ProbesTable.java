package opal.net.route;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.net.input.TextFile;
import opal.net.topology.Topology;
import opal.text.Limits;
import opal.text.Table;

/** Reads the table {@code probe,route}. Rows that share a name form one multicast tree. */
public final class ProbesTable {
  private ProbesTable() {}

  /**
   * Reads the probes for a network.
   *
   * @param path the file
   * @param topology the network
   * @param notices takes remarks on input that was accepted
   * @return the probes, in the order that the file first names them
   * @throws InputException if the file is unreadable, malformed or empty, a route uses a missing
   *     link, or the routes of a probe form no tree; the message names the line
   */
  public static List<Probe> read(Path path, Topology topology, Notices notices) {
    Map<String, List<Route>> routes = new LinkedHashMap<>();
    Map<String, List<String>> places = new HashMap<>();
    try (TextFile file = TextFile.open(path, notices)) {
      Table table = Table.with(file, "probe", "route");
      int nameColumn = table.column("probe");
      int routeColumn = table.column("route");
      long hops = 0;
      while (table.next()) {
        String name = table.text(nameColumn);
        Route route = table.parse(routeColumn, text -> Route.parse(text).on(topology));
        routes.computeIfAbsent(name, key -> new ArrayList<>(1)).add(route);
        places.computeIfAbsent(name, key -> new ArrayList<>(1)).add(table.place());
        hops += route.hops();
        Limits.check(routes.size(), Limits.UNTIMED_PROBES, "probes");
        Limits.check(hops, Limits.UNTIMED_HOPS, "hops in all probes");
      }
      file.requireWhole();
      if (routes.isEmpty()) {
        throw new InputException("the table lists no probe");
      }
    } catch (InputException e) {
      throw e.at(path.toString());
    }
    return routes.entrySet().stream()
        .map(entry ->
            probe(entry.getKey(), entry.getValue(), requireNonNull(places.get(entry.getKey()))))
        .toList();
  }

  /** On a fault, halves the rows to find the first one that breaks the tree. */
  private static Probe probe(String name, List<Route> routes, List<String> places) {
    try {
      return new Probe(name, routes);
    } catch (InputException whole) {
      InputException first = whole;
      int good = 0;
      int bad = routes.size();
      while (bad - good > 1) {
        int rows = (good + bad) / 2;
        try {
          good = new Probe(name, routes.subList(0, rows)).receivers();
        } catch (InputException e) {
          bad = rows;
          first = e;
        }
      }
      throw first.at(places.get(bad - 1));
    }
  }
}
