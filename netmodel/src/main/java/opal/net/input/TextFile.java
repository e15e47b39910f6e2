package opal.net.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import opal.net.internal.Require;
import opal.text.decode.DecodingReader;
import opal.text.decode.GzipInput;

/**
 * A user's file, opened as a stream of text whatever its encoding and line ends, and whether or not
 * it is gzipped. It is read once from the start, so a pipe serves as well as a file.
 *
 * <pre>{@code
 * try (TextFile file = TextFile.open(Path.of("links.csv"), System.err::println)) {
 *   String text = file.text(1_000_000);
 * }
 * }</pre>
 */
public final class TextFile implements AutoCloseable {
  private static final int HEAD = 1 << 16;

  /** How pcap files start, in either byte order and with either resolution, and how pcapng's do. */
  private static final Pattern CAPTURE =
      Pattern.compile("a1b2(c3d4|3c4d)|(d4c3|4d3c)b2a1|0a0d0d0a.{8}(1a2b3c4d|4d3c2b1a)");

  private final Path path;
  private final Notices notices;
  private final InputStream bytes;
  private final DecodingReader reader;
  private final String head;
  private final Optional<InputStream> capture;

  private TextFile(Path path, InputStream raw, Notices notices) throws IOException {
    this.path = path;
    this.notices = notices;
    var peek = new PushbackInputStream(raw, 2);
    byte[] magic = peek.readNBytes(2);
    peek.unread(magic);
    bytes = Arrays.equals(magic, new byte[] {0x1f, (byte) 0x8b}) ? new GzipInput(peek) : peek;
    var unpacked = new PushbackInputStream(bytes, 12);
    byte[] start = unpacked.readNBytes(12);
    unpacked.unread(start);
    String hex = HexFormat.of().formatHex(start);
    boolean binary = CAPTURE.matcher(hex).lookingAt();
    capture = binary ? Optional.of(unpacked) : Optional.empty();
    String format = hex.startsWith("0a") ? "pcapng" : "pcap";
    reader =
        new DecodingReader(
            binary
                ? new ByteArrayInputStream(("(a " + format + " capture)").getBytes(UTF_8))
                : unpacked,
            this::notice);
    head = reader.peek(HEAD);
  }

  /**
   * Opens a file and reads ahead as far as {@link #head}.
   *
   * @param path the file
   * @param notices takes remarks on input that was accepted
   * @return the open file, which the caller must close
   * @throws InputException if the file cannot be read
   * @throws IllegalArgumentException if an argument is null
   */
  public static TextFile open(Path path, Notices notices) {
    Require.nonNull("path", path);
    Require.nonNull("notices", notices);
    try {
      InputStream raw = Files.newInputStream(path);
      try {
        return new TextFile(path, raw, notices);
      } catch (IOException e) {
        raw.close();
        throw e;
      }
    } catch (IOException e) {
      throw InputException.of(path, "cannot read", e);
    }
  }

  /** {@return the file's name, for messages} */
  public String name() {
    return path.toString();
  }

  /**
   * {@return the first 65,536 characters, by which to recognise a format} {@link #reader} still
   * starts before them.
   */
  public String head() {
    return head;
  }

  /**
   * {@return the file's bytes, if it is a packet capture} Its text then only says so, as in {@code
   * (a pcapng capture)}.
   */
  public Optional<InputStream> capture() {
    return capture;
  }

  /** {@return the text, with {@code \n} for every line end} Each call gives the same reader. */
  public Reader reader() {
    return reader;
  }

  /**
   * Reads the rest of the text into memory.
   *
   * @param limit the most characters to accept
   * @return the text
   * @throws InputException if it is longer, is cut off or cannot be read
   * @throws IllegalArgumentException if the limit is negative
   */
  public String text(int limit) {
    Require.atLeast("limit", limit, 0);
    var text = new StringBuilder();
    char[] buffer = new char[HEAD];
    try {
      for (int read = reader.read(buffer); read >= 0; read = reader.read(buffer)) {
        if ((long) text.length() + read > limit) {
          throw new InputException(
              name(), String.format(Locale.ROOT, "more than the limit of %,d characters", limit));
        }
        text.append(buffer, 0, read);
      }
    } catch (IOException e) {
      throw failure(e);
    }
    requireWhole();
    return text.toString();
  }

  /** {@return whether the gzip data read so far ended before their trailer} */
  public boolean cutOff() {
    return bytes instanceof GzipInput unpacker && unpacker.cutOff();
  }

  /**
   * Checks, after reading, that the file was not truncated.
   *
   * @throws InputException if {@link #cutOff} holds
   */
  public void requireWhole() {
    if (cutOff()) {
      throw new InputException(name(), "the gzip data are cut off");
    }
  }

  /**
   * Gives the user a warning that starts with this file's name.
   *
   * @param notice one finished sentence
   */
  public void notice(String notice) {
    notices.add(name() + ": " + notice);
  }

  /** {@return the listener that the file was opened with} */
  public Notices notices() {
    return notices;
  }

  /**
   * {@return an exception that names this file and says why it cannot be read}
   *
   * @param cause what the reader threw
   */
  public InputException failure(IOException cause) {
    return InputException.of(path, "cannot read", cause);
  }

  @Override
  public void close() {
    try {
      reader.close();
      bytes.close();
    } catch (IOException e) {
      throw failure(e);
    }
  }
}
