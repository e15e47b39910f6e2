package opal.scenario.output.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Columns and rows. The rows are streamed anew for each use, so a long table is never held whole.
 *
 * @param <R> the type of a row
 * @param file the name of the file that holds it in full, or empty
 */
public record Table<R>(String file, Columns<R> columns, Supplier<Stream<R>> rows) {
  /** The same columns over some of the rows, or over the rows in another order. */
  public Table<R> view(UnaryOperator<Stream<R>> choice) {
    return new Table<>(file, columns, () -> choice.apply(rows.get()));
  }

  /** A table with a row for each item of each row here, whose columns come after these. */
  public <I> Table<?> join(String name, Columns<I> more, Function<R, Stream<I>> items) {
    return new Columns<Map.Entry<R, I>>()
        .include(Map.Entry::getKey, columns)
        .include(Map.Entry::getValue, more)
        .over(
            name,
            () -> rows.get().flatMap(row -> items.apply(row).map(item -> Map.entry(row, item))));
  }

  /** The names of the file's columns. */
  public List<String> header() {
    return columns.fields.stream().map(Columns.Field::name).toList();
  }

  /** Each row's values in the file's columns. */
  public Stream<List<Object>> values() {
    return rows.get()
        .map(row -> {
          List<Object> values = new ArrayList<>(columns.fields.size());
          columns.fields.forEach(field -> values.add(field.value().apply(row)));
          return values;
        });
  }

  /** The columns for people. */
  public List<Columns.Shown<R>> shown() {
    return List.copyOf(columns.shown);
  }
}
