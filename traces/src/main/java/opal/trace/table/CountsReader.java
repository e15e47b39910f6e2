package opal.trace.table;

import java.util.List;
import opal.net.input.Header;
import opal.net.input.InputException;
import opal.net.input.TextFile;
import opal.net.internal.Require;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.text.Table;
import opal.text.Units;
import opal.trace.Delivery;
import opal.trace.Recording;

/** Reads the table {@code route,sent,received}, or one with {@code source,target} for the route. */
public final class CountsReader {
  private CountsReader() {}

  /**
   * {@return whether a row is the header of such a table}
   *
   * @param header a candidate row
   */
  public static boolean recognises(Header header) {
    return header.has("sent", "received")
        && !header.has("seq")
        && (header.has("route") || header.has("source", "target"));
  }

  private static Route between(Recording recording, String source, String target) {
    return recording
        .route(recording.node(List.of(source)), recording.node(List.of(target)))
        .orElseThrow(() ->
            new InputException("the file gives only each route's ends; give the network too")
                .see("network"));
  }

  /**
   * Streams the table into a recording.
   *
   * @param file the open file, not yet read
   * @param recording takes what is read
   * @throws InputException if the header is missing or a row is malformed; the message names the
   *     line
   */
  public static void read(TextFile file, Recording recording) {
    Require.nonNull("recording", recording);
    Table table = Table.with(file, CountsReader::recognises, "route,sent,received");
    int routeColumn = table.column("route");
    int source = table.column("source");
    int target = table.column("target");
    int sentColumn = table.column("sent");
    int receivedColumn = table.column("received");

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
        if (routeColumn < 0
            && recording.countFlow(
                recording.node(List.of(table.text(source))),
                recording.node(List.of(table.text(target))),
                sent,
                received)) {
          continue;
        }
        Route route =
            routeColumn >= 0
                ? table.parse(routeColumn, Route::parse)
                : between(recording, table.text(source), table.text(target));
        recording.count(
            recording.declare(new Probe(route.toString(), List.of(route))),
            Delivery.UNKNOWN,
            sent,
            received);
      } catch (InputException e) {
        throw e.at(table.place());
      }
    }
  }
}
