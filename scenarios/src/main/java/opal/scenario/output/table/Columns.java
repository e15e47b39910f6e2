package opal.scenario.output.table;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The columns of a table, in order. A column is for the CSV file, for people, or for both. The file
 * gets its exact value, and people get text.
 *
 * @param <R> the type of a row
 */
public final class Columns<R> {
  /** A column of the file. Its value is text, a number, or an {@link Optional} of those. */
  record Field<R>(String name, Function<R, ?> value) {}

  /**
   * A column for people.
   *
   * @param numeric whether it is aligned to the right
   * @param minor whether a narrow screen shows it only on request
   */
  public record Shown<R>(
      String heading, Function<R, String> text, boolean numeric, boolean minor) {}

  final List<Field<R>> fields = new ArrayList<>();
  final List<Shown<R>> shown = new ArrayList<>();

  /** Adds a column to the file only. */
  public Columns<R> csv(String name, Function<R, ?> value) {
    fields.add(new Field<>(name, value));
    return this;
  }

  /** Adds a column of words for people only. */
  public Columns<R> text(String heading, Function<R, String> text) {
    shown.add(new Shown<>(heading, text, false, false));
    return this;
  }

  /** Adds a column of numbers for people only. */
  public Columns<R> number(String heading, Function<R, String> text) {
    shown.add(new Shown<>(heading, text, true, false));
    return this;
  }

  /** Adds a column of words for both. */
  public Columns<R> label(String name, Function<R, String> text) {
    return csv(name, text).text(name, text);
  }

  /** Adds a column of numbers for both, which people get in a format. */
  public <V> Columns<R> value(String name, Function<R, V> value, Function<V, String> format) {
    return csv(name, value).number(name, value.andThen(format));
  }

  /** Sets whether the last column for people is minor. */
  public Columns<R> minor(boolean minor) {
    Shown<R> last = shown.remove(shown.size() - 1);
    shown.add(new Shown<>(last.heading, last.text, last.numeric, minor));
    return this;
  }

  /** Adds the columns that describe a part of each row. */
  public <P> Columns<R> include(Function<R, P> part, Columns<P> columns) {
    for (Field<P> field : columns.fields) {
      csv(field.name, part.andThen(field.value));
    }
    for (Shown<P> each : columns.shown) {
      shown.add(new Shown<>(each.heading, part.andThen(each.text), each.numeric, each.minor));
    }
    return this;
  }

  /** The table of these rows, which has no file. */
  public Table<R> over(Collection<R> rows) {
    return new Table<>("", this, rows::stream);
  }

  /** The table of rows that are made as they are needed. */
  public Table<R> over(String file, Supplier<Stream<R>> rows) {
    return new Table<>(file, this, rows);
  }
}
