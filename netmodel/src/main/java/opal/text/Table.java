package opal.text;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import opal.net.input.Header;
import opal.net.input.InputException;
import opal.net.input.TextFile;
import opal.text.decode.Cells;
import opal.text.decode.DecodingReader;

/**
 * A cursor over the rows of a table, in constant memory. Cells are trimmed; blank rows, comment
 * lines and repeats of the header are passed over.
 */
public final class Table {
  /** A sentinel appended to the file's text. It joins the last row only if that has no line end. */
  private static final char END = '\u0000';

  private final TextFile file;
  private final Header header;
  private final Ended text;
  private final Iterator<CsvRecord> records;
  private List<String> cells = List.of();
  private long line;
  private boolean unterminated;

  /** The number of the last line that the parser has made part of a row, among those it saw. */
  private long parsedLines;

  /** The lines that were read through {@link #undecoded}, which the parser never saw. */
  private long bypassedLines;

  /** Starts before the first row under the header. */
  public Table(TextFile file, Header header) {
    this.file = file;
    this.header = header;
    line = header.line();
    try {
      for (int skipped = 0; skipped < header.line(); ) {
        int c = file.reader().read();
        skipped += c == '\n' || c < 0 ? 1 : 0;
      }
    } catch (IOException e) {
      throw file.failure(e);
    }
    text = new Ended(file.reader());
    records = Cells.parser(header.separator()).ofCsvRecord(text).iterator();
  }

  /** Opens the table whose header has the given columns, or says that there is none. */
  public static Table with(TextFile file, String... columns) {
    return with(file, header -> header.has(columns), String.join(",", columns));
  }

  /** The same for a header that passes a test. The error names the expected columns. */
  public static Table with(TextFile file, Predicate<Header> test, String expected) {
    return new Table(file, Header.find(file, test).orElseThrow(() -> noHeader(file, expected)));
  }

  /** The error for a file that lacks the expected header. */
  public static InputException noHeader(TextFile file, String expected) {
    return new InputException(
        file.name() + ":1",
        file.head()
            .lines()
            .filter(text -> !text.isBlank())
            .findFirst()
            .map(first ->
                "expected a header with the columns "
                    + expected
                    + ", but the file starts with "
                    + Names.quote(first))
            .orElse("the file is empty; expected the columns " + expected));
  }

  /** The header. */
  public Header header() {
    return header;
  }

  /** The index of the column with one of these names, or -1. Refuses a table that has two. */
  public int column(String... names) {
    int[] found =
        IntStream.range(0, header.names().size())
            .filter(i -> List.of(names).contains(header.names().get(i)))
            .toArray();
    if (found.length > 1) {
      throw new InputException(
          file.name() + ":" + header.line(),
          "the columns '"
              + header.cells().get(found[0])
              + "' and '"
              + header.cells().get(found[1])
              + "' mean the same; keep one");
    }
    return found.length == 0 ? -1 : found[0];
  }

  /** Moves to the next row. Returns false at the end. */
  public boolean next() {
    try {
      while (records.hasNext()) {
        CsvRecord record = records.next();
        line = header.line() + bypassedLines + record.getStartingLineNumber();
        parsedLines = record.getStartingLineNumber() + lineEnds(record);
        String last = record.getField(record.getFieldCount() - 1);
        unterminated = !last.isEmpty() && last.charAt(last.length() - 1) == END;
        cells = Cells.of(record, header.separator());
        if (unterminated && last.indexOf('\n') >= 0 && last.indexOf('\n') < last.length() - 2) {
          throw error("a quote is never closed");
        }
        if (holdsData()) {
          return true;
        }
      }
      return false;
    } catch (UncheckedIOException e) {
      throw file.failure(requireNonNull(e.getCause()));
    } catch (CsvParseException e) {
      line++;
      throw error(
          "the row is longer than the limit of "
              + Names.count(Limits.LINE, "character")
              + " or has too many cells; is a quote left open?");
    }
  }

  private static int lineEnds(CsvRecord record) {
    int count = 0;
    for (int i = 0; i < record.getFieldCount(); i++) {
      String field = record.getField(i);
      for (int at = field.indexOf('\n'); at >= 0; at = field.indexOf('\n', at + 1)) {
        count++;
      }
    }
    return count;
  }

  /**
   * The UTF-8 bytes that follow this row, for a caller that can parse some rows faster itself. It
   * moves the buffer's position past whole lines, and tells {@link #passed} how many. The buffer is
   * empty whenever the next row can be had only from {@link #next}.
   *
   * @param wanted how many bytes to have at hand, unless the file ends first
   */
  public ByteBuffer undecoded(int wanted) {
    if (file.reader() instanceof DecodingReader reader) {
      ByteBuffer ahead = reader.undecoded(wanted);
      if (text.atLineStart && text.lines == parsedLines) {
        return ahead;
      }
    }
    return ByteBuffer.allocate(0);
  }

  /** Counts lines that the caller has read from {@link #undecoded}; {@link #line} is their last. */
  public void passed(int lines) {
    bypassedLines += lines;
    line = lines > 0 ? header.line() + bypassedLines + parsedLines : line;
  }

  /** Whether a cell is read back as it is, if it is written bare between commas. */
  public static boolean needsNoQuotes(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c < ' ' || c == ',' || c == '"' || c == '\uFEFF') {
        return false;
      }
    }
    return Cells.trim(cell).equals(cell);
  }

  private boolean holdsData() {
    int filled = cells.size();
    while (filled > 0 && cells.get(filled - 1).isEmpty()) {
      filled--;
    }
    if (filled == 0 || cells.equals(header.cells())) {
      return false;
    }
    String first = cells.get(0);
    if (first.startsWith("#")
        && (filled == 1
            || first.equals("#")
            || (first.startsWith("# ") && filled != header.cells().size()))) {
      return false;
    }
    if (filled > header.cells().size()) {
      throw error(
          "the row has "
              + filled
              + " cells but the header has "
              + header.cells().size()
              + (header.separator() == ','
                  ? "; quote a cell that holds a comma, or use a decimal point"
                  : ""));
    }
    return true;
  }

  /** Whether this is the last row and no line end follows it, as in a file that was cut off. */
  public boolean unterminated() {
    return unterminated;
  }

  /** A cell of this row; empty if the row is short or the column is -1. */
  public String cell(int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
  }

  /** A cell that must not be empty. */
  public String text(int column) {
    String cell = cell(column);
    if (cell.isEmpty()) {
      throw error(header.cells().get(column) + " is missing");
    }
    return cell;
  }

  /** A cell that must not be empty, parsed. A fault names the line and the column. */
  public <T> T parse(int column, Function<String, T> parser) {
    String cell = text(column);
    try {
      return parser.apply(cell);
    } catch (InputException e) {
      throw error(header.cells().get(column) + ": " + e.getMessage());
    }
  }

  /** Like {@link #parse}, with the column title's unit added to a bare number. */
  public <T> T quantity(int column, Function<String, T> parser) {
    return parse(
        column,
        cell ->
            parser.apply(
                Character.isDigit(cell.charAt(cell.length() - 1))
                    ? cell + header.unit(column)
                    : cell));
  }

  /** The line on which this row starts. */
  public long line() {
    return line;
  }

  /** The file and line of this row. */
  public String place() {
    return file.name() + ":" + line;
  }

  /** An error at this row. */
  public InputException error(String cause) {
    return new InputException(place(), cause);
  }

  private static final class Ended extends Reader {
    private final Reader text;
    private boolean ended;

    /** The line ends that the parser has been given, and whether nothing followed the last. */
    private long lines;

    private boolean atLineStart;

    Ended(Reader text) {
      this.text = text;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      int read = text.read(buffer, offset, length);
      for (int i = 0; i < read; i++) {
        lines += buffer[offset + i] == '\n' ? 1 : 0;
      }
      atLineStart = read > 0 && buffer[offset + read - 1] == '\n';
      if (read >= 0 || ended) {
        return read;
      }
      ended = true;
      buffer[offset] = END;
      return 1;
    }

    @Override
    public void close() throws IOException {
      text.close();
    }
  }
}
