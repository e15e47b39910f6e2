package opal.scenario.output.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import opal.scenario.output.table.Columns;
import opal.scenario.output.table.Table;

/** Renders a table for the terminal: words to the left, and numbers to the right. */
public final class TextTable {
  private TextTable() {}

  /**
   * Text in which no character can steer a terminal: control and format characters are spelt out.
   */
  public static String printable(String text) {
    var safe = new StringBuilder();
    text.codePoints()
        .forEach(c -> {
          boolean steers =
              Character.isISOControl(c)
                  || (Character.getType(c) == Character.FORMAT && c != 0x200c && c != 0x200d);
          safe.append(steers ? String.format(Locale.ROOT, "\\u%04x", c) : Character.toString(c));
        });
    return safe.toString();
  }

  /** The headings and then the rows, as printable text. */
  public static <R> List<List<String>> cells(Table<R> table) {
    List<Columns.Shown<R>> columns = table.shown();
    return Stream.concat(
            Stream.of(columns.stream().map(Columns.Shown::heading)),
            table.rows().get().map(row -> columns.stream().map(column -> column.text().apply(row))))
        .map(row -> row.map(TextTable::printable).toList())
        .toList();
  }

  /** The lines, indented by two spaces. If all headings are empty, they get no line. */
  public static List<String> lines(Table<?> table) {
    List<List<String>> rows = cells(table);
    List<StringBuilder> lines = rows.stream().map(row -> new StringBuilder()).toList();
    for (int column = 0; column < rows.get(0).size(); column++) {
      boolean numeric = table.shown().get(column).numeric();
      // A column of numbers keeps one more space before its heading.
      int width = rows.get(0).get(column).length() + (numeric ? 1 : 0);
      for (List<String> row : rows) {
        width = Math.max(width, row.get(column).length());
      }
      for (int row = 0; row < rows.size(); row++) {
        String cell = rows.get(row).get(column);
        String padding = " ".repeat(width - cell.length());
        lines.get(row).append("  ").append(numeric ? padding + cell : cell + padding);
      }
    }
    return lines.stream()
        .map(line -> line.toString().stripTrailing())
        .filter(line -> !line.isEmpty())
        .toList();
  }

  /** The lines of the first rows, and one that says which file has the rest. */
  static List<String> first(Table<?> table, int most) {
    List<String> lines = new ArrayList<>(lines(table.view(rows -> rows.limit(most))));
    long rest = table.rows().get().count() - most;
    if (rest > 0) {
      lines.add("  and " + rest + " more in " + table.file());
    }
    return lines;
  }
}
