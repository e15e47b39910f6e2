package opal.scenario.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Aligns rows in columns: text to the left, and columns whose title starts with a space to the
 * right.
 */
public final class TextTable {
  private final List<List<String>> rows = new ArrayList<>();

  /** Starts a table under these titles. If all are empty, no title row is shown. */
  public TextTable(String... titles) {
    rows.add(List.of(titles));
  }

  /** Adds a row with one cell per title. */
  public void add(String... cells) {
    rows.add(Stream.of(cells).map(TextTable::printable).toList());
  }

  /**
   * Text in which no character can steer a terminal: control and format characters are spelt out.
   */
  public static String printable(String text) {
    var safe = new StringBuilder();
    text.codePoints()
        .forEach(
            c -> {
              boolean steers =
                  Character.isISOControl(c)
                      || (Character.getType(c) == Character.FORMAT && c != 0x200c && c != 0x200d);
              safe.append(
                  steers ? String.format(Locale.ROOT, "\\u%04x", c) : Character.toString(c));
            });
    return safe.toString();
  }

  /** The titles, and then the rows. */
  public List<List<String>> rows() {
    return List.copyOf(rows);
  }

  /** The lines, indented by two spaces. */
  public List<String> lines() {
    List<String> titles = rows.get(0);
    int[] widths =
        IntStream.range(0, titles.size())
            .map(column -> rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0))
            .toArray();
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, widths.length)
                    .mapToObj(
                        column -> {
                          String padding = " ".repeat(widths[column] - row.get(column).length());
                          return "  "
                              + (titles.get(column).startsWith(" ")
                                  ? padding + row.get(column)
                                  : row.get(column) + padding);
                        })
                    .collect(Collectors.joining())
                    .stripTrailing())
        .filter(line -> !line.isEmpty())
        .toList();
  }
}
