package opal.trace.table;

/** Successive rows of a trace, by column. Times may be {@link opal.trace.Delivery#UNKNOWN}. */
final class RowBatch {
  /** Stands for the arrival of a packet that did not arrive. */
  static final long LOST = -2;

  static final int CAPACITY = 1 << 13;

  final long[] seqs = new long[CAPACITY];
  final RowLabel[] labels = new RowLabel[CAPACITY];
  final long[] sentAt = new long[CAPACITY];
  final long[] arrivals = new long[CAPACITY];
  final boolean[] flips = new boolean[CAPACITY];
  int size;
  long firstLine;
}
