package opal.text.decode;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;

/** Splits rows into cells and cleans them. */
public final class Cells {
  /** The most characters in one row. */
  public static final int LONGEST_ROW = 1 << 20;

  private Cells() {}

  /** A lenient CSV parser for this separator. */
  @SuppressWarnings("removal") // Its successor allows only white space after a closing quote.
  public static CsvReader.CsvReaderBuilder parser(char separator) {
    return CsvReader.builder()
        .fieldSeparator(separator)
        .maxBufferSize(LONGEST_ROW)
        .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
        .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
        .allowExtraCharsAfterClosingQuote(true);
  }

  /** A row's trimmed cells. A run of spaces is one separator. */
  public static List<String> of(CsvRecord record, char separator) {
    List<String> cells = new ArrayList<>(record.getFieldCount());
    for (int i = 0; i < record.getFieldCount(); i++) {
      String raw = record.getField(i);
      String cell = trim(raw);
      // The parser does not recognise a quote that follows a space, as in: a, "b"
      if (cell.length() > 1
          && raw.charAt(0) == ' '
          && cell.startsWith("\"")
          && cell.endsWith("\"")) {
        cell = cell.substring(1, cell.length() - 1).replace("\"\"", "\"");
      }
      if (separator != ' ' || !cell.isEmpty()) {
        cells.add(cell);
      }
    }
    return cells;
  }

  /** Strips white space, NUL, no-break and zero-width spaces, and composes accents (NFC). */
  public static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && blank(text.charAt(from))) {
      from++;
    }
    while (from < to && blank(text.charAt(to - 1))) {
      to--;
    }
    String trimmed = text.substring(from, to);
    for (int i = from; i < to; i++) {
      if (text.charAt(i) >= 0x300) {
        return Normalizer.normalize(trimmed, Normalizer.Form.NFC);
      }
    }
    return trimmed;
  }

  private static boolean blank(char c) {
    return c <= ' '
        ? c == 0 || Character.isWhitespace(c)
        : (c >= 0xa0 && (Character.isSpaceChar(c) || c == '\u200b'));
  }
}
