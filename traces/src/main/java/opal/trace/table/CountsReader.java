package opal.trace.table;

import java.util.List;
import opal.net.input.Header;
import opal.net.input.InputException;
import opal.net.input.TextFile;
import opal.net.internal.Require;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.text.Table;
import opal.text.TimeColumn;
import opal.text.Units;
import opal.trace.Delivery;
import opal.trace.Recording;
import org.jspecify.annotations.Nullable;

/**
 * Reads the table {@code route,sent,received}, or one with {@code source,target} for the route. It
 * may have a column {@code time}.
 */
public final class CountsReader {
  private final TextFile file;
  private final Table table;
  private final Recording recording;
  private final TimedCounts timed;
  private final boolean back;
  private final int routeColumn;
  private final int source;
  private final int target;
  private final int timeColumn;
  private @Nullable TimeColumn times;
  private boolean anyTime;

  private CountsReader(TextFile file, Table table, Recording recording) {
    this.file = file;
    this.table = table;
    this.recording = recording;
    timed = new TimedCounts(file, recording);
    back = recording.countsRoundTrips();
    routeColumn = table.column("route");
    source = table.column("source");
    target = table.column("target");
    timeColumn =
        TimeColumn.TITLES.stream()
            .map(table.header().names()::indexOf)
            .filter(column -> column >= 0)
            .findFirst()
            .orElse(-1);
    times = timeColumn < 0 ? null : new TimeColumn(file, table, timeColumn);
  }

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
    int sentColumn = table.column("sent");
    int receivedColumn = table.column("received");
    var reader = new CountsReader(file, table, recording);
    while (table.next() && !(table.unterminated() && file.cutOff())) {
      try {
        reader.row(
            table.parse(sentColumn, Units::count), table.parse(receivedColumn, Units::count));
      } catch (InputException e) {
        throw e.at(table.place());
      }
    }
    reader.timed.finish();
    if (reader.times != null) {
      reader.times.checkStart(file::notice);
    }
  }

  private void row(long sent, long received) {
    long time = time();
    if (received > sent && time == Delivery.UNKNOWN) {
      throw TimedCounts.tooMany(sent, received);
    }
    if (routeColumn < 0
        && !back
        && recording.countFlow(node(source), node(target), sent, Math.min(sent, received))) {
      return;
    }
    Route out = routeColumn >= 0 ? table.parse(routeColumn, Route::parse) : between();
    Route route = back && !out.source().equals(out.target()) ? out.andBack() : out;
    int probe = recording.declare(new Probe(route.toString(), List.of(route)));
    if (time == Delivery.UNKNOWN) {
      recording.count(probe, time, sent, received);
    } else {
      timed.add(probe, time, sent, received, table.line());
    }
  }

  /** A column whose first entry is no time is taken to mean something else. */
  private long time() {
    if (times == null || table.cell(timeColumn).isEmpty()) {
      return Delivery.UNKNOWN;
    }
    try {
      long time = times.read(table);
      anyTime = true;
      return time;
    } catch (InputException e) {
      if (anyTime) {
        throw e;
      }
      file.notices().add(e.getMessage() + ". The column is ignored");
      times = null;
      return Delivery.UNKNOWN;
    }
  }

  private String node(int column) {
    return recording.node(List.of(table.text(column)));
  }

  private Route between() {
    return recording
        .route(node(source), node(target))
        .orElseThrow(() ->
            new InputException("the file gives only each route's ends; give the network too")
                .see("network"));
  }
}
