package opal.trace.table;

import java.util.Arrays;

/** A canonical Huffman code of at most 15 bits, as deflate defines it (RFC 1951, 3.2.2). */
final class HuffmanCode {
  private static final int LONGEST = 15;

  /** By symbol: the number of bits in its code, or 0 if it does not occur. */
  final int[] lengths;

  /** By symbol: its code, with the first bit lowest. */
  final int[] codes;

  /** Builds the code for symbols that occur this often. At least two must occur. */
  HuffmanCode(int[] counts) {
    lengths = new int[counts.length];
    codes = new int[counts.length];
    // Halving the counts flattens the tree, until it is shallow enough.
    int halvings = 0;
    while (assignLengths(counts, halvings) > LONGEST) {
      halvings++;
    }
    int[] next = new int[LONGEST + 2];
    for (int length : lengths) {
      next[length + 1] += length > 0 ? 2 : 0;
    }
    for (int length = 2; length <= LONGEST; length++) {
      next[length] += 2 * next[length - 1];
    }
    for (int symbol = 0; symbol < codes.length; symbol++) {
      int length = lengths[symbol];
      codes[symbol] = length == 0 ? 0 : reversed(next[length]++, length);
    }
  }

  /** The lowest bits of a number in the opposite order. */
  static int reversed(int code, int bits) {
    return Integer.reverse(code) >>> (Integer.SIZE - bits);
  }

  /** Huffman's algorithm, on one queue of leaves and one of joined nodes. Returns the depth. */
  private int assignLengths(int[] counts, int halvings) {
    long[] sorted = new long[counts.length];
    int leaves = 0;
    for (int symbol = 0; symbol < counts.length; symbol++) {
      if (counts[symbol] > 0) {
        sorted[leaves++] =
            ((long) Math.max(1, counts[symbol] >> halvings) << Integer.SIZE) | symbol;
      }
    }
    Arrays.sort(sorted, 0, leaves);
    long[] weights = new long[2 * leaves - 1];
    int[] parents = new int[weights.length];
    for (int leaf = 0; leaf < leaves; leaf++) {
      weights[leaf] = sorted[leaf] >> Integer.SIZE;
    }
    for (int node = leaves, leaf = 0, joined = leaves; node < weights.length; node++) {
      for (int child = 0; child < 2; child++) {
        boolean takeLeaf = leaf < leaves && (joined == node || weights[leaf] <= weights[joined]);
        int lightest = takeLeaf ? leaf++ : joined++;
        parents[lightest] = node;
        weights[node] += weights[lightest];
      }
    }
    int[] depths = new int[weights.length];
    int deepest = 0;
    for (int node = weights.length - 2; node >= 0; node--) {
      depths[node] = depths[parents[node]] + 1;
      deepest = Math.max(deepest, depths[node]);
      if (node < leaves) {
        lengths[(int) sorted[node]] = depths[node];
      }
    }
    return deepest;
  }
}
