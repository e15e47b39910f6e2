package opal.scenario.output.text;

import java.util.ArrayList;
import java.util.List;
import opal.scenario.output.table.Table;

/**
 * Lines of text in paragraphs, with one blank line between them. An empty paragraph is left out.
 */
final class Paragraphs {
  /** How many rows of a long table are printed. */
  static final int ROWS = 10;

  private final List<String> lines = new ArrayList<>();

  Paragraphs add(String line) {
    return add(List.of(line));
  }

  Paragraphs add(List<String> paragraph) {
    if (!lines.isEmpty() && !paragraph.isEmpty()) {
      lines.add("");
    }
    lines.addAll(paragraph);
    return this;
  }

  /** Adds a table's first rows, and says which file has the rest. */
  Paragraphs first(Table<?> table) {
    return add(TextTable.first(table, ROWS));
  }

  /** Adds lines under a title, unless there are none. */
  Paragraphs section(String title, List<String> body) {
    if (!body.isEmpty()) {
      add(title).lines.addAll(body);
    }
    return this;
  }

  /** Adds indented items under a title, unless there are none. */
  Paragraphs list(String title, List<String> items) {
    return items.isEmpty() ? this : add(title).items(items);
  }

  /** Goes on with the last paragraph, indented. */
  Paragraphs items(List<String> items) {
    items.forEach(item -> lines.add("  " + item));
    return this;
  }

  List<String> lines() {
    return List.copyOf(lines);
  }
}
