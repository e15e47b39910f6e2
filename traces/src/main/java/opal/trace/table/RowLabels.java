package opal.trace.table;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The distinct labels of a trace's rows, to be found by their cells or by their bytes. */
final class RowLabels {
  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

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
    int length = label.spelling.length;
    int hash = hash(Arrays.copyOf(label.spelling, length + Long.BYTES), 0, length);
    for (int i = 0; i < TRIES && length > 0; i++) {
      int slot = (hash + i) & (bySpelling.length - 1);
      if (bySpelling[slot] == null) {
        bySpelling[slot] = label;
        return;
      }
    }
  }

  /**
   * The known label whose spelling starts at an index, or null.
   *
   * @param longest how long it may be; the array must hold a word more than that
   */
  @Nullable RowLabel spelledAt(byte[] bytes, int start, int longest) {
    int hash = hash(bytes, start, longest);
    for (int i = 0; i < TRIES; i++) {
      RowLabel label = bySpelling[(hash + i) & (bySpelling.length - 1)];
      if (label == null) {
        break;
      }
      byte[] own = label.spelling;
      if (Arrays.equals(own, 0, own.length, bytes, start, start + own.length)) {
        return label;
      }
    }
    return null;
  }

  /** Hashes the bytes up to the second comma, eight at a time. */
  private static int hash(byte[] bytes, int start, int longest) {
    long hash = 0;
    boolean inRoute = false;
    for (int at = start; at < start + longest; at += Long.BYTES) {
      long word = (long) WORD.get(bytes, at);
      long differences = word ^ COMMAS;
      // The top bit of each byte that is a comma.
      long commas = ~(((differences & LOW_BITS) + LOW_BITS) | differences | LOW_BITS);
      long ends = inRoute ? commas : commas & (commas - 1);
      inRoute |= commas != 0;
      hash = (Long.rotateLeft(hash, 32) + (word & (ends ^ (ends - 1)))) * SCATTER;
      if (ends != 0) {
        break;
      }
    }
    return (int) ((hash ^ hash >>> 32) * SCATTER >>> 32);
  }
}
