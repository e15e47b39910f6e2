package opal.text.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Turns bytes into text with {@code \n} line ends and no byte-order mark. UTF-16 and UTF-32 are
 * known by their mark or their zero bytes. XML may declare a code page. Anything else is UTF-8, in
 * which a byte that is not valid is read as Windows-1252, with a notice.
 */
public final class DecodingReader extends Reader {
  private static final Charset LEGACY = Charset.forName("windows-1252");

  private static final Pattern XML_ENCODING =
      Pattern.compile("<\\?xml[^>]*encoding=[\"'](?!(?i:utf))([A-Za-z][\\w-]*)");

  private static final int BUFFER = 1 << 16;

  private InputStream in;
  private final CharsetDecoder decoder;
  private final Consumer<String> notices;
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER);

  /**
   * Text that is decoded and cleaned, but not yet read. A few spare places let {@link #peek} take
   * in any last character.
   */
  private final CharBuffer chars = CharBuffer.allocate(BUFFER + 8).flip();

  private boolean ended;
  private boolean guessed;
  private boolean afterReturn;
  private boolean byLine;

  /** Starts to decode a stream. Any guess at its encoding is told to {@code notices}. */
  public DecodingReader(InputStream in, Consumer<String> notices) throws IOException {
    this.in = in;
    this.notices = notices;
    byte[] head = in.readNBytes(512);
    decoder = charset(head).newDecoder();
    bytes.put(head).flip();
  }

  private static Charset charset(byte[] head) throws IOException {
    String start = HexFormat.of().formatHex(head, 0, Math.min(4, head.length));
    if (start.equals("504b0304") || start.equals("d0cf11e0")) {
      throw new IOException("it is a workbook or an archive; save the table as CSV");
    }
    if (start.equals("fffe0000") || start.equals("0000feff")) {
      return Charset.forName("UTF-32");
    }
    if (start.startsWith("fffe") || start.startsWith("feff")) {
      return StandardCharsets.UTF_16;
    }
    int[] zeros = new int[2];
    for (int i = 0; i < head.length; i++) {
      zeros[i % 2] += head[i] == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) > head.length / 4) {
      return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }

    Matcher declared = XML_ENCODING.matcher(new String(head, StandardCharsets.ISO_8859_1));
    return declared.lookingAt() && Charset.isSupported(declared.group(1))
        ? Charset.forName(declared.group(1))
        : UTF_8;
  }

  /** The next characters, at most 65,536, which are still to be read afterwards. */
  public String peek(int count) throws IOException {
    boolean more = true;
    while (more && chars.remaining() < count) {
      more = decode();
    }
    return new String(chars.array(), chars.position(), Math.min(count, chars.remaining()));
  }

  /**
   * The bytes that come next, for a caller that parses whole lines of UTF-8 itself and moves the
   * buffer's position past them. There are none while decoded text is waiting, or in another
   * encoding. From the first call on, a read gives at most one line, so that text does not wait for
   * long, and the stream is read ahead on another thread.
   *
   * @param wanted how many bytes to have at hand, unless the stream ends or fails first
   */
  public ByteBuffer undecoded(int wanted) {
    if (!byLine && !ended && decoder.charset().equals(UTF_8)) {
      byLine = true;
      in = new ReadAhead(in);
    }
    if (!byLine || chars.hasRemaining() || afterReturn) {
      return ByteBuffer.allocate(0);
    }
    try {
      while (bytes.remaining() < wanted && !ended) {
        refill();
      }
    } catch (IOException e) {
      // It is thrown again when the text before it has been read.
      return bytes;
    }
    return bytes;
  }

  @Override
  public int read() throws IOException {
    return chars.hasRemaining() || decode() ? chars.get() : -1;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, buffer.length);
    if (length > 0 && !chars.hasRemaining() && !decode()) {
      return -1;
    }
    int count = Math.min(length, chars.remaining());
    for (int i = 0; byLine && i < count; i++) {
      count = chars.get(chars.position() + i) == '\n' ? i + 1 : count;
    }
    chars.get(buffer, offset, count);
    return count;
  }

  /** Adds to the waiting text. Returns false if the stream has no more. */
  private boolean decode() throws IOException {
    int start = chars.compact().position();
    try {
      while (chars.position() == start && (!ended || bytes.hasRemaining())) {
        int limit = bytes.limit();
        CoderResult result = decoder.decode(bytes.limit(byLine ? lineEnd() : limit), chars, ended);
        bytes.limit(limit);
        if (chars.position() == start && result.isError()) {
          recover(result.length());
        } else if (chars.position() == start && !ended) {
          refill();
        }
        clean(start);
      }
      return chars.position() > start;
    } finally {
      chars.flip();
    }
  }

  /** The index after the next line feed among the bytes at hand, or else their end. */
  private int lineEnd() {
    for (int i = bytes.position(); i < bytes.limit(); i++) {
      if (bytes.get(i) == '\n') {
        return i + 1;
      }
    }
    return bytes.limit();
  }

  private void refill() throws IOException {
    bytes.compact();
    try {
      int read = in.read(bytes.array(), bytes.position(), bytes.remaining());
      ended = read < 0;
      bytes.position(bytes.position() + Math.max(read, 0));
    } finally {
      bytes.flip();
    }
  }

  /** Cleans the text that was just decoded, from an index on. */
  private void clean(int start) {
    char[] text = chars.array();
    int kept = start;
    for (int i = start, end = chars.position(); i < end; i++) {
      char c = text[i];
      // Skip byte-order marks inside concatenated files, DOS's end-of-file character 0x1a,
      // and the zeros that a crash can leave in a file.
      if (c != '\uFEFF' && c != 0x1a && c != 0 && !(c == '\n' && afterReturn)) {
        text[kept++] = c == '\r' ? '\n' : c;
      }
      afterReturn = c == '\r';
    }
    chars.position(kept);
  }

  private void recover(int length) throws IOException {
    byte[] bad = new byte[length];
    bytes.get(bad);
    if (decoder.charset().equals(UTF_8)) {
      chars.put(new String(bad, LEGACY));
      if (!guessed) {
        notices.accept("not UTF-8, so read as Windows-1252; if names look wrong, save it as UTF-8");
      }
      guessed = true;
    } else if (!ended) {
      throw new IOException("it is not valid " + decoder.charset());
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
