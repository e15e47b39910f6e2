package opal.scenario.output.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import opal.scenario.output.table.Table;
import opal.text.Numbers;

/**
 * Renders tables as CSV files in a folder. Text that a spreadsheet would take for a formula gets an
 * apostrophe before it.
 */
public final class CsvFiles implements Closeable {
  private final Path folder;
  private final Map<String, CsvWriter> open = new LinkedHashMap<>();

  public CsvFiles(Path folder) {
    this.folder = folder;
  }

  /** Writes whole tables. */
  public static void write(Path folder, List<Table<?>> tables) throws IOException {
    try (var files = new CsvFiles(folder)) {
      tables.forEach(files::append);
    }
  }

  /**
   * Adds a table's rows to its file. The first table for a file replaces it, and gives its header.
   */
  public void append(Table<?> table) {
    CsvWriter out = open.computeIfAbsent(table.file(), name -> start(table));
    table.values().forEach(row -> write(out, row));
  }

  private CsvWriter start(Table<?> table) {
    try {
      CsvWriter out =
          CsvWriter.builder()
              .lineDelimiter(LineDelimiter.LF)
              .build(folder.resolve(table.file()), UTF_8);
      write(out, table.header());
      return out;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void write(CsvWriter out, List<?> row) {
    out.writeRecord(row.stream().map(CsvFiles::cell).toList());
  }

  private static String cell(Object value) {
    if (value instanceof Optional<?> optional) {
      return optional.map(CsvFiles::cell).orElse("");
    }
    if (value instanceof Double number) {
      return number == Double.POSITIVE_INFINITY ? "Infinity" : Numbers.exact(number);
    }
    String text = value.toString();
    boolean formula =
        !text.isEmpty()
            && "=+-@\t\r".indexOf(text.charAt(0)) >= 0
            && !text.matches("-\\d+(\\.\\d+)?");
    return formula ? "'" + text : text;
  }

  @Override
  public void close() throws IOException {
    for (CsvWriter out : open.values()) {
      out.close();
    }
  }
}
