package opal.trace.table;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * A deflate encoder (RFC 1951) for speed. It tries one earlier place for each match, and indexes
 * nothing inside a match. A trace's rows repeat their neighbours, so that packs them about as well
 * as zlib's fastest level, in about half its time.
 */
final class GreedyDeflater {
  /** How many bytes the data's array must have beyond them. Their values do not matter. */
  static final int PADDING = Long.BYTES;

  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private static final int SHORTEST = 4;

  /** One less than deflate allows, as the length 258 has a code that follows no rule. */
  private static final int LONGEST = 257;

  private static final int WINDOW = 1 << 15;
  private static final int HASH_BITS = 14;
  private static final int END_OF_BLOCK = 256;

  private static final int TOKENS = 1 << 15;
  private static final int SYMBOLS = 286;
  private static final int HEADS = 512;

  /** One past the last distance symbol, for literals. It is written in no bits. */
  private static final int NO_DISTANCE = 30;

  /** A block's header and end take fewer bytes than this, and a token at most 6. */
  private static final int OVERHEAD = 200;

  /** By the hash of four bytes: the last index at which a match was sought for them. */
  private final int[] latest = new int[1 << HASH_BITS];

  /**
   * A token is a literal byte or a match. Its lowest 9 bits are its head: the byte, or 256 plus the
   * length less 3. Then come 5 bits for the distance's symbol, and the distance's extra bits.
   */
  private final int[] tokens = new int[TOKENS];

  private final int[] headCounts = new int[HEADS];
  private final int[] distanceCounts = new int[NO_DISTANCE];
  private int tokenCount;
  private byte[] packed = new byte[0];

  /** The number of bits written to {@link #packed}. */
  private int bits;

  /** The bits of its last, unfinished byte. */
  private long partial;

  /**
   * Packs one byte or more, in place of any earlier. The result ends on a whole byte and refers to
   * nothing before it, so results can be joined into one stream, which a final block must end.
   */
  void pack(byte[] data, int length) {
    Arrays.fill(latest, -WINDOW - 1);
    bits = 0;
    partial = 0;
    for (int at = 0; at < length; ) {
      at = findTokens(data, at, length);
      writeBlock();
    }
    // An empty stored block, whose length and its complement start on a whole byte.
    put(0, 3);
    put(0, -bits & 7);
    put(0xffff0000L, 32);
  }

  /** Writes what was last packed. */
  void writeTo(OutputStream out) throws IOException {
    out.write(packed, 0, bits / Byte.SIZE);
  }

  /** Finds and counts one block's tokens, and returns the index after them. */
  private int findTokens(byte[] data, int from, int end) {
    Arrays.fill(headCounts, 0);
    Arrays.fill(distanceCounts, 0);
    int count = 0;
    int at = from;
    while (at < end && count < TOKENS) {
      int four = (int) word(data, at);
      int slot = (four * 0x9e3779b1) >>> (Integer.SIZE - HASH_BITS);
      int earlier = latest[slot];
      latest[slot] = at;
      if (at - earlier > WINDOW || end - at < SHORTEST || (int) word(data, earlier) != four) {
        tokens[count++] = (four & 0xff) | (NO_DISTANCE << 9);
        headCounts[four & 0xff]++;
        at++;
      } else {
        int length = matchLength(data, earlier, at, Math.min(LONGEST, end - at));
        tokens[count++] = countMatch(length - 3, at - earlier - 1);
        at += length;
      }
    }
    tokenCount = count;
    return at;
  }

  /** Counts a match, given as deflate codes its length and distance, and returns its token. */
  private int countMatch(int length, int distance) {
    int extraBits = 30 - Integer.numberOfLeadingZeros(distance | 2);
    int symbol = 2 * extraBits + (distance >> extraBits);
    headCounts[256 + length]++;
    distanceCounts[symbol]++;
    return (256 + length) | (symbol << 9) | ((distance & ((1 << extraBits) - 1)) << 14);
  }

  private static int matchLength(byte[] data, int earlier, int at, int most) {
    int length = SHORTEST;
    long difference;
    do {
      difference = word(data, earlier + length) ^ word(data, at + length);
      length += Long.numberOfTrailingZeros(difference) >>> 3;
    } while (difference == 0 && length < most);
    return Math.min(length, most);
  }

  private static long word(byte[] data, int at) {
    return (long) WORD.get(data, at);
  }

  /** A length less 3 has a symbol for its top three bits. The others follow as they are. */
  private static int extraBits(int head) {
    return head < 256 ? 0 : 29 - Integer.numberOfLeadingZeros((head - 256) | 4);
  }

  private static int symbol(int head) {
    return head < 256 ? head : 257 + 4 * extraBits(head) + ((head - 256) >> extraBits(head));
  }

  private void writeBlock() {
    int needed = bits / Byte.SIZE + OVERHEAD + 6 * tokenCount;
    packed = needed <= packed.length ? packed : Arrays.copyOf(packed, needed + needed / 4);
    int[] symbolCounts = new int[SYMBOLS];
    for (int head = 0; head < HEADS; head++) {
      symbolCounts[symbol(head)] += headCounts[head];
    }
    // Decoders want each code to have two symbols at least.
    symbolCounts[END_OF_BLOCK]++;
    symbolCounts[0]++;
    distanceCounts[0]++;
    distanceCounts[1]++;
    var symbols = new HuffmanCode(symbolCounts);
    var distances = new HuffmanCode(distanceCounts);
    writeHeader(symbols, distances);
    int[] headCodes = new int[HEADS];
    int[] headBits = new int[HEADS];
    for (int head = 0; head < HEADS; head++) {
      int length = symbols.lengths[symbol(head)];
      int extra = head & ((1 << extraBits(head)) - 1);
      headCodes[head] = symbols.codes[symbol(head)] | (extra << length);
      headBits[head] = length + extraBits(head);
    }
    writeTokens(headCodes, headBits, distances);
    put(symbols.codes[END_OF_BLOCK], symbols.lengths[END_OF_BLOCK]);
  }

  /** A block with codes of its own, whose lengths are given in four bits each. */
  private void writeHeader(HuffmanCode symbols, HuffmanCode distances) {
    put(0b100, 3);
    put(SYMBOLS - 257, 5);
    put(distanceCounts.length - 1, 5);
    put(19 - 4, 4);
    // Of the 19 symbols for code lengths, the first three stand for repeats and are not used.
    for (int symbol = 0; symbol < 19; symbol++) {
      put(symbol < 3 ? 0 : 4, 3);
    }
    for (int[] lengths : new int[][] {symbols.lengths, distances.lengths}) {
      for (int length : lengths) {
        put(HuffmanCode.reversed(length, 4), 4);
      }
    }
  }

  /** Writes literals and matches alike, since a branch between them would often be mispredicted. */
  private void writeTokens(int[] headCodes, int[] headBits, HuffmanCode distances) {
    int[] codes = Arrays.copyOf(distances.codes, NO_DISTANCE + 1);
    int[] codeBits = Arrays.copyOf(distances.lengths, NO_DISTANCE + 1);
    int[] allBits = new int[NO_DISTANCE + 1];
    for (int symbol = 0; symbol < NO_DISTANCE; symbol++) {
      allBits[symbol] = codeBits[symbol] + Math.max(0, symbol / 2 - 1);
    }
    for (int i = 0; i < tokenCount; i++) {
      int head = tokens[i] & (HEADS - 1);
      int symbol = (tokens[i] >>> 9) & 31;
      long distance = codes[symbol] | ((tokens[i] >>> 14) << codeBits[symbol]);
      put(headCodes[head] | (distance << headBits[head]), headBits[head] + allBits[symbol]);
    }
  }

  /** Appends at most 56 bits. */
  private void put(long value, int count) {
    int used = bits & 7;
    long word = partial | (value << used);
    WORD.set(packed, bits >>> 3, word);
    partial = word >>> ((used + count) & ~7);
    bits += count;
  }
}
