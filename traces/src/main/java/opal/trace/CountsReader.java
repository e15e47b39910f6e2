package opal.trace;

import java.util.List;
import opal.net.input.Header;
import opal.net.input.InputException;
import opal.net.input.Table;
import opal.net.input.TextFile;
import opal.net.input.Units;
import opal.net.route.Probe;
import opal.net.route.Route;

/** Reads the table {@code route,sent,received}, or one with {@code source,target} for the route. */
final class CountsReader {
  private CountsReader() {}

  static boolean recognises(Header header) {
    return header.has("sent", "received")
        && !header.has("seq")
        && (header.has("route") || header.has("source", "target"));
  }

  static void read(TextFile file, Table table, Recording recording) {
    int routeColumn = table.column("route");
    int source = table.column("source");
    int target = table.column("target");
    int sentColumn = table.column("sent");
    int receivedColumn = table.column("received");
    recording.describe(false, false);
    while (table.next()) {
      if (table.unterminated() && file.cutOff()) {
        break;
      }
      long sent = table.parse(sentColumn, Units::count);
      long received = table.parse(receivedColumn, Units::count);
      if (received > sent) {
        throw table.error("received (" + received + ") is more than sent (" + sent + ")");
      }
      try {
        Route route =
            routeColumn >= 0
                ? table.parse(routeColumn, Route::parse)
                : recording.route(table.text(source), table.text(target));
        recording.count(
            recording.declare(new Probe(route.toString(), List.of(route))), sent, received);
      } catch (InputException e) {
        throw e.at(table.place());
      }
    }
    if (file.cutOff()) {
      file.notice("the file is cut off; its whole rows were read");
    }
  }
}
