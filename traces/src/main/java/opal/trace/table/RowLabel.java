package opal.trace.table;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The probe and route cells of a trace's row. {@link RowLabels} keeps one for each such pair. */
final class RowLabel {
  final String name;
  final String route;

  /** How many bytes the two cells and their commas take in a plain row; 0 if they need quotes. */
  final int length;

  /** The hash of those bytes. */
  final int hash;

  /** The recording's index of the probe that has just this route, or -1 until it is declared. */
  int unicast = -1;

  /** The label of the row that last followed a row with this one. */
  @Nullable RowLabel successor;

  /** The bytes, eight to a word, with zeros after their end. */
  private final long[] words;

  RowLabel(String name, String route) {
    this.name = name;
    this.route = route;
    byte[] spelling = PlainRows.spelling(name, route).orElseGet(() -> new byte[0]);
    byte[] padded = Arrays.copyOf(spelling, spelling.length + Long.BYTES);
    length = spelling.length;
    hash = length == 0 ? 0 : RowLabels.hash(padded, 0);
    words = new long[length / Long.BYTES + 1];
    Arrays.setAll(words, i -> PlainRows.word(padded, Long.BYTES * i));
  }

  /** Whether this label, which needs no quotes, stands at an index. */
  boolean isAt(byte[] bytes, int start) {
    int last = words.length - 1;
    long mask = (1L << (Byte.SIZE * (length % Long.BYTES))) - 1;
    long difference = (PlainRows.word(bytes, start + Long.BYTES * last) & mask) ^ words[last];
    for (int i = 0; i < last && difference == 0; i++) {
      difference = PlainRows.word(bytes, start + Long.BYTES * i) ^ words[i];
    }
    return difference == 0;
  }
}
