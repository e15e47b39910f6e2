package opal.trace.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import opal.net.input.Header;
import opal.net.input.InputException;
import opal.net.input.TextFile;
import opal.net.internal.Require;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.text.Limits;
import opal.text.Names;
import opal.text.Table;
import opal.text.Units;
import opal.trace.Delivery;
import opal.trace.ModelName;
import opal.trace.Recording;

/** Reads a trace table in memory that grows with its distinct probes, not with its rows. */
public final class TraceReader {
  /** Stands in {@link #arrivals} for a receiver that did not get the packet. */
  private static final long LOST = -2;

  /** A probe as the file spells it: its name, then its routes. */
  private final List<String> key = new ArrayList<>();

  private final Map<List<String>, Integer> declared = new HashMap<>();
  private final Map<String, Integer> receiversByName = new HashMap<>();
  private final Delivery delivery = new Delivery();
  private final BitSet flips = new BitSet();
  private final TextFile file;
  private final Table table;
  private final Recording recording;
  private final int seqColumn;
  private final int probeColumn;
  private final int routeColumn;
  private final int sentColumn;
  private final int receivedColumn;
  private final int flippedColumn;
  private final int deliveredColumn;
  private final int modelColumn;
  private final int measurementColumn;
  private ModelName model = new ModelName("", "");
  private long[] arrivals = new long[1];
  private long seq;
  private long sentAt;
  private long firstLine;

  private TraceReader(TextFile file, Table table, Recording recording) {
    this.file = file;
    this.table = table;
    this.recording = recording;
    seqColumn = table.column("seq");
    probeColumn = table.column("probe");
    routeColumn = table.column("route");
    sentColumn = table.column("sent");
    receivedColumn = table.column("received");
    flippedColumn = table.column("flipped");
    deliveredColumn = table.column("delivered");
    modelColumn = flippedColumn < 0 ? -1 : table.column("model");
    measurementColumn = flippedColumn < 0 ? -1 : table.column("measurement");
    if (measurementColumn >= 0 && modelColumn < 0) {
      throw table.error("a trace with the column measurement needs the column model too");
    }
    for (int column : new int[] {sentColumn, receivedColumn}) {
      if (column >= 0 && !table.header().unit(column).equalsIgnoreCase("ns")) {
        throw table.error(
            "a trace's times are whole nanoseconds, in the columns sent_ns and received_ns");
      }
    }
  }

  /**
   * Streams a trace into a recording. Of a file that is cut off it reads every whole probe, with a
   * notice.
   *
   * @param file the open file, not yet read
   * @param recording takes what is read
   * @throws InputException if the header is missing or a row is malformed; the message names the
   *     line
   */
  public static void read(TextFile file, Recording recording) {
    Require.nonNull("recording", recording);
    new TraceReader(
            file,
            new Table(
                file,
                Header.find(file, TraceReader::recognises)
                    .orElseThrow(() -> Table.noHeader(file, "seq,probe,route,delivered"))),
            recording)
        .readRows();
  }

  /**
   * {@return whether a row is the header of a trace}
   *
   * @param header a candidate row
   */
  public static boolean recognises(Header header) {
    return header.has("seq", "probe", "route", "delivered");
  }

  private void readRows() {
    boolean cut = false;
    for (boolean first = true; table.next(); first = false) {
      if (table.unterminated()
          && (table.cell(deliveredColumn).isEmpty()
              || (file.cutOff() && deliveredColumn < table.header().names().size() - 1))) {
        cut = true;
        break;
      }
      if (first) {
        describe();
      } else if (modelColumn >= 0
          && !(table.cell(modelColumn).equalsIgnoreCase(model.model())
              && table.cell(measurementColumn).equalsIgnoreCase(model.measurement()))) {
        throw table.error(
            "this row is of "
                + modelOfRow()
                + ", but the first is of "
                + model
                + "; keep each in a file of its own");
      }
      addRow();
    }
    cut |= file.cutOff();
    // The last multicast is whole if it has as many rows as an earlier one of its name.
    if (!key.isEmpty()) {
      Integer receivers = receiversByName.get(key.get(0));
      boolean partial =
          receivers == null
              ? cut && receiversByName.values().stream().anyMatch(count -> count > 1)
              : key.size() - 1 < receivers;
      cut |= partial;
      if (!partial) {
        emit();
      }
    }
    if (cut) {
      file.notice("the trace is cut off; every whole probe before the cut was read");
    }
  }

  private void describe() {
    int directed = table.column("directed");
    boolean separate = directed >= 0 && table.parse(directed, Units::flag);
    model = modelOfRow();
    try {
      if (modelColumn >= 0) {
        recording.describe(separate, model);
      } else {
        recording.describe(separate, flippedColumn >= 0);
      }
    } catch (InputException e) {
      throw e.at(table.place());
    }
  }

  private ModelName modelOfRow() {
    return new ModelName(
        modelColumn < 0 ? "" : table.text(modelColumn), table.cell(measurementColumn));
  }

  private void addRow() {
    long rowSeq = table.parse(seqColumn, Units::count);
    String name = table.text(probeColumn);
    String route = table.text(routeColumn);
    long rowSentAt = time(sentColumn);
    if (!key.isEmpty() && (rowSeq != seq || !name.equals(key.get(0)))) {
      emit();
    }
    if (key.isEmpty()) {
      key.add(name);
      seq = rowSeq;
      sentAt = rowSentAt;
      firstLine = table.line();
    }
    int receiver = key.size() - 1;
    if (receiver == Limits.LINKS) {
      throw table.error(
          "more than the limit of " + Names.count(Limits.LINKS, "row") + " share one seq");
    }
    key.add(route);
    if (receiver == arrivals.length) {
      arrivals = Arrays.copyOf(arrivals, 2 * receiver);
    }
    boolean delivered = table.parse(deliveredColumn, Units::flag);
    arrivals[receiver] = delivered ? time(receivedColumn) : LOST;
    flips.set(receiver, delivered && flippedColumn >= 0 && table.parse(flippedColumn, Units::flag));
  }

  private long time(int column) {
    return table.cell(column).isEmpty() ? Delivery.UNKNOWN : table.parse(column, Units::count);
  }

  private void emit() {
    int receivers = key.size() - 1;
    try {
      Integer probe = declared.get(key);
      if (probe == null) {
        Limits.check(declared.size() + 1L, Limits.PROBES, "distinct probes");
        probe =
            recording.declare(
                new Probe(key.get(0), key.stream().skip(1).map(Route::parse).toList()));
        declared.put(List.copyOf(key), probe);
        receiversByName.put(key.get(0), receivers);
      }
      delivery.start(seq, probe, receivers, sentAt);
      for (int receiver = 0; receiver < receivers; receiver++) {
        if (arrivals[receiver] != LOST) {
          delivery.arrive(receiver, arrivals[receiver], flips.get(receiver));
        }
      }
      recording.accept(delivery);
    } catch (InputException e) {
      throw e.at(file.name() + ":" + firstLine);
    }
    key.clear();
  }
}
