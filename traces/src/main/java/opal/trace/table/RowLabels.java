package opal.trace.table;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The distinct labels of a trace's rows, to be found by their cells or by their bytes. */
final class RowLabels {
  private static final long LOW_BITS = 0x7f7f7f7f7f7f7f7fL;
  private static final long COMMAS = 0x2c2c2c2c2c2c2c2cL;

  /** The odd multiplier of Fibonacci hashing. */
  private static final long SCATTER = 0x9e3779b97f4a7c15L;

  /** A label that finds no free slot in this many is not found by its bytes. */
  private static final int TRIES = 32;

  /** Comparable, as the hash codes of names that differ only in their digits often collide. */
  private record Cells(String name, String route) implements Comparable<Cells> {
    @Override
    public int compareTo(Cells other) {
      return name.equals(other.name) ? route.compareTo(other.route) : name.compareTo(other.name);
    }
  }

  private final Map<Cells, RowLabel> byCells = new HashMap<>();

  /** A hash table with linear probing, at most a quarter full. */
  private @Nullable RowLabel[] bySpelling = new RowLabel[1024];

  /** The label that {@link #spelledAt} last found. */
  private @Nullable RowLabel previous;

  /** The label with these cells, which is added if it is new. */
  RowLabel of(String name, String route) {
    var cells = new Cells(name, route);
    RowLabel label = byCells.get(cells);
    if (label == null) {
      label = new RowLabel(name, route);
      byCells.put(cells, label);
      if (4 * byCells.size() > bySpelling.length) {
        bySpelling = new RowLabel[2 * bySpelling.length];
        byCells.values().forEach(this::place);
      } else {
        place(label);
      }
    }
    return label;
  }

  private void place(RowLabel label) {
    for (int i = 0; i < TRIES && label.length > 0; i++) {
      int slot = (label.hash + i) & (bySpelling.length - 1);
      if (bySpelling[slot] == null) {
        bySpelling[slot] = label;
        return;
      }
    }
  }

  /**
   * The known label that starts at an index, or null. The array must have room for any label there.
   * Probes often take turns, so the one that came next last time is tried first.
   */
  @Nullable RowLabel spelledAt(byte[] bytes, int start) {
    RowLabel label = previous == null ? null : previous.successor;
    if (label == null || !label.isAt(bytes, start)) {
      label = lookUp(bytes, start);
      if (previous != null) {
        previous.successor = label;
      }
    }
    previous = label;
    return label;
  }

  private @Nullable RowLabel lookUp(byte[] bytes, int start) {
    int hash = hash(bytes, start);
    for (int i = 0; i < TRIES; i++) {
      RowLabel label = bySpelling[(hash + i) & (bySpelling.length - 1)];
      if (label == null || (label.hash == hash && label.isAt(bytes, start))) {
        return label;
      }
    }
    return null;
  }

  /** Hashes the bytes up to the second comma, eight at a time. */
  static int hash(byte[] bytes, int start) {
    long hash = 0;
    long ends = 0;
    boolean inRoute = false;
    for (int at = start; ends == 0 && at < start + PlainRows.LONGEST_TEXT; at += Long.BYTES) {
      long word = PlainRows.word(bytes, at);
      long differences = word ^ COMMAS;
      // The top bit of each byte that is a comma.
      long commas = ~(((differences & LOW_BITS) + LOW_BITS) | differences | LOW_BITS);
      ends = inRoute ? commas : commas & (commas - 1);
      inRoute |= commas != 0;
      hash = (Long.rotateLeft(hash, 32) + (word & (ends ^ (ends - 1)))) * SCATTER;
    }
    return (int) (((hash ^ (hash >>> 32)) * SCATTER) >>> 32);
  }
}
