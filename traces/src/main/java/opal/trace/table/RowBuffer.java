package opal.trace.table;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Rows being written, as UTF-8. It is a {@link StringBuilder} that spares the encoding. */
final class RowBuffer {
  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private static final long EIGHT_DIGITS = 100_000_000;
  private static final long ZEROS = 0x3030303030303030L;

  private byte[] bytes = new byte[256];
  private int length;

  int length() {
    return length;
  }

  void append(byte[] text) {
    reserve(text.length);
    System.arraycopy(text, 0, bytes, length, text.length);
    length += text.length;
  }

  void append(char ascii) {
    reserve(1);
    bytes[length++] = (byte) ascii;
  }

  /** Appends a number as {@link Long#toString} writes it. */
  void append(long number) {
    if (number <= 0) {
      append(Long.toString(number).getBytes(US_ASCII));
    } else if (number < EIGHT_DIGITS) {
      long digits = digits(number);
      int leadingZeros = Long.numberOfTrailingZeros(digits) / Byte.SIZE;
      put(digits >>> (Byte.SIZE * leadingZeros), Long.BYTES - leadingZeros);
    } else {
      append(number / EIGHT_DIGITS);
      put(digits(number % EIGHT_DIGITS), Long.BYTES);
    }
  }

  /**
   * The eight decimal digits of a number, one in each byte and the first in the lowest. The number
   * is split into two lanes of four digits, four of two, and eight of one; each multiplication and
   * shift divides all the lanes at once, by 100 and then by 10.
   */
  private static long digits(long number) {
    long fours = (number / 10_000) | ((number % 10_000) << 32);
    long hundreds = ((fours * 10_486) >>> 20) & 0x0000007f0000007fL;
    long twos = hundreds | ((fours - 100 * hundreds) << 16);
    long tens = ((twos * 103) >>> 10) & 0x000f000f000f000fL;
    return tens | ((twos - 10 * tens) << 8);
  }

  private void put(long digits, int count) {
    reserve(Long.BYTES);
    WORD.set(bytes, length, digits | ZEROS);
    length += count;
  }

  private void reserve(int more) {
    if (more > bytes.length - length) {
      bytes = Arrays.copyOf(bytes, 2 * (length + more));
    }
  }

  /** Writes the rows and forgets them, even if that fails. */
  void drainTo(OutputStream out) throws IOException {
    int all = length;
    length = 0;
    out.write(bytes, 0, all);
  }
}
