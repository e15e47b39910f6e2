package opal.trace.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.function.Consumer;
import opal.text.Table;
import opal.text.decode.Background;
import opal.trace.Delivery;

/**
 * Parses a trace's rows straight from their bytes, where they are spelled just as {@link
 * TraceWriter} spells them, without quotes, and name a probe and route that were read before. It
 * stops before any other line and finds no faults: those are left to the {@link Table}.
 */
final class PlainRows implements AutoCloseable {
  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private static final List<String> FIRST_COLUMNS =
      List.of("seq", "probe", "route", "sent", "received");

  private static final long[] POWERS = {
    1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000
  };

  /** The most bytes of a label, or of the constant cells. */
  static final int LONGEST_TEXT = 1000;

  /** No row is begun with fewer bytes than this at hand, so none can run past them. */
  private static final int MARGIN = 2 * LONGEST_TEXT + 200;

  private final ExecutorService parser = Background.threads("trace-parser", 1);
  private final RowBatch[] batches = {new RowBatch(), new RowBatch()};
  private final Table table;
  private final RowLabels known;

  /** The cells between the times and the outcome, as in the first row, each with its comma. */
  private final byte[] constants;

  private final boolean qubits;

  /** The value that {@link #number} last read. */
  private long value;

  private PlainRows(Table table, RowLabels known, byte[] constants, boolean qubits) {
    this.table = table;
    this.known = known;
    this.constants = constants;
    this.qubits = qubits;
  }

  /** The parser for rows like the one that a table is at, if its columns are in the usual order. */
  static Optional<PlainRows> like(Table table, RowLabels known) {
    List<String> names = table.header().names();
    boolean qubits = names.contains("flipped");
    int outcome = names.size() - (qubits ? 2 : 1);
    if (table.header().separator() != ','
        || outcome < FIRST_COLUMNS.size()
        || !names.subList(0, FIRST_COLUMNS.size()).equals(FIRST_COLUMNS)
        || !names.get(names.size() - 1).equals("delivered")
        || (qubits && !names.get(outcome).equals("flipped"))) {
      return Optional.empty();
    }
    String[] cells = new String[outcome - FIRST_COLUMNS.size()];
    Arrays.setAll(cells, i -> table.cell(FIRST_COLUMNS.size() + i));
    return spelling(cells).map(constants -> new PlainRows(table, known, constants, qubits));
  }

  /** Cells with a comma after each, if a table would read just those cells from these bytes. */
  static Optional<byte[]> spelling(String... cells) {
    var text = new StringBuilder();
    for (String cell : cells) {
      if (!Table.needsNoQuotes(cell)) {
        return Optional.empty();
      }
      text.append(cell).append(',');
    }
    return Optional.of(text.toString().getBytes(UTF_8)).filter(all -> all.length <= LONGEST_TEXT);
  }

  /**
   * Moves the table over the plain rows that come next, if any do. While the consumer takes a full
   * batch, another thread parses the next, so it must not use the table or add to the labels.
   */
  void read(Consumer<RowBatch> consumer) {
    RowBatch batch = fill(batches[0]);
    while (batch.size == RowBatch.CAPACITY) {
      RowBatch spare = batches[batch == batches[0] ? 1 : 0];
      var next = CompletableFuture.supplyAsync(() -> fill(spare), parser);
      consumer.accept(batch);
      batch = Background.await(next);
    }
    consumer.accept(batch);
  }

  @Override
  public void close() {
    parser.shutdown();
  }

  private RowBatch fill(RowBatch batch) {
    batch.size = 0;
    for (int rows = 1; rows > 0; ) {
      rows = parse(table.undecoded(MARGIN), batch);
      table.passed(rows);
    }
    batch.firstLine = table.line() - batch.size + 1;
    return batch;
  }

  /** Adds rows from the bytes at hand to a batch, and returns how many. */
  private int parse(ByteBuffer ahead, RowBatch batch) {
    byte[] bytes = ahead.array();
    int offset = ahead.arrayOffset();
    int last = offset + ahead.limit() - MARGIN;
    int start = offset + ahead.position();
    int first = batch.size;
    int row = first;
    for (; row < RowBatch.CAPACITY && start <= last; row++) {
      int end = row(bytes, start, batch, row);
      if (end < 0) {
        break;
      }
      start = end;
    }
    ahead.position(start - offset);
    batch.size = row;
    return row - first;
  }

  /** Puts a row into a batch. Returns where the next starts, or -1 if it is not plain. */
  private int row(byte[] bytes, int start, RowBatch batch, int row) {
    int at = number(bytes, start);
    batch.seqs[row] = value;
    if (value < 0 || bytes[at] != ',') {
      return -1;
    }
    RowLabel label = known.spelledAt(bytes, at + 1);
    if (label == null) {
      return -1;
    }
    batch.labels[row] = label;
    at = number(bytes, at + 1 + label.length);
    batch.sentAt[row] = value;
    if (bytes[at] != ',') {
      return -1;
    }
    at = number(bytes, at + 1);
    if (bytes[at++] != ',') {
      return -1;
    }
    for (byte expected : constants) {
      if (bytes[at++] != expected) {
        return -1;
      }
    }
    int flipped = 0;
    if (qubits) {
      flipped = bytes[at] == '0' || bytes[at] == '1' ? bytes[at++] - '0' : -1;
      if (bytes[at++] != ',') {
        return -1;
      }
    }
    int delivered = bytes[at++] - '0';
    at += bytes[at] == '\r' ? 1 : 0;
    if ((delivered & ~1) != 0 || bytes[at] != '\n' || (flipped < 0 && delivered == 1)) {
      return -1;
    }
    batch.arrivals[row] = delivered == 1 ? value : RowBatch.LOST;
    batch.flips[row] = (delivered & flipped) == 1;
    return at + 1;
  }

  /**
   * Reads digits into {@link #value}, eight at a time, and returns the index after them. Without
   * any the value is {@link Delivery#UNKNOWN}. It stops before a digit that would overflow.
   */
  private int number(byte[] bytes, int start) {
    long word = word(bytes, start);
    int count = leadingDigits(word);
    if (count < Long.BYTES) {
      value = count == 0 ? Delivery.UNKNOWN : valueOf(word, count);
      return start + count;
    }
    long next = word(bytes, start + Long.BYTES);
    int more = leadingDigits(next);
    value = valueOf(word, count) * POWERS[more] + (more == 0 ? 0 : valueOf(next, more));
    return more < Long.BYTES ? start + count + more : lastDigits(bytes, start + count + more);
  }

  /** Nanoseconds since 1970 have 19 digits. */
  private int lastDigits(byte[] bytes, int start) {
    int at = start;
    while (at < start + 3 && bytes[at] >= '0' && bytes[at] <= '9' && value < Long.MAX_VALUE / 10) {
      value = 10 * value + (bytes[at++] - '0');
    }
    return at;
  }

  /** Eight bytes as one number, with the first in its lowest bits. */
  static long word(byte[] bytes, int start) {
    return (long) WORD.get(bytes, start);
  }

  /** How many of a word's bytes, from the lowest, are ASCII digits. */
  private static int leadingDigits(long word) {
    long values = word ^ 0x3030303030303030L;
    // Adding 0x76 sets the top bit of a byte above 9. A carry only spoils the bytes after that one.
    long others = ((values + 0x7676767676767676L) | values) & 0x8080808080808080L;
    return Long.numberOfTrailingZeros(others) >>> 3;
  }

  /** The number that a word's first 1 to 8 digits spell. Neighbours join into 2, 4 and 8 digits. */
  private static long valueOf(long word, int count) {
    long ones = (word & 0x0f0f0f0f0f0f0f0fL) << (Long.SIZE - Byte.SIZE * count);
    long twos = (ones * 10 + (ones >>> 8)) & 0x00ff00ff00ff00ffL;
    long fours = (twos * 100 + (twos >>> 16)) & 0x0000ffff0000ffffL;
    return (fours * 10_000 + (fours >>> 32)) & 0xffffffffL;
  }
}
