package opal.text;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import opal.net.input.InputException;
import opal.net.input.TextFile;
import opal.sim.Time;

/**
 * Reads a table's times. A number is a time since the start, in seconds unless it or the column's
 * title has a unit. Dates and Unix times count from the earliest of them.
 */
public final class TimeColumn {
  /** The titles that such a column may have. */
  public static final List<String> TITLES = List.of("time", "timestamp", "datetime");

  /** Ten years. A greater number of seconds is a Unix time. */
  private static final double LEAST_UNIX_SECONDS = 3650 * 86_400.0;

  /** Near the end of what a long holds in nanoseconds. */
  private static final double MOST_UNIX_SECONDS = 9e9;

  private static final Pattern THOUSANDS_OR_DECIMAL = Pattern.compile("[1-9]\\d{0,2}\\.\\d{3}");

  private final Dates dates;

  /** Whether the file has decimal commas, so that a point may mark thousands. */
  private final boolean commas;

  private final int column;

  /** The column of the days, if they stand apart from the times of day; otherwise −1. */
  private final int days;

  private final String unit;
  private boolean absolute;
  private boolean relative;
  private long earliest = Long.MAX_VALUE;
  private long latest;

  /** Takes the column's index. */
  public TimeColumn(TextFile file, Table table, int column) {
    dates = new Dates(file.head());
    commas =
        table.header().separator() != ',' && Pattern.compile("\\d,\\d").matcher(file.head()).find();
    this.column = column;
    days = table.header().names().indexOf("date");
    unit = table.header().unit(column).isEmpty() ? "s" : table.header().unit(column);
  }

  /** The present row's time in nanoseconds, from which {@link #start} is still to be taken. */
  public long read(Table table) {
    String day = days == column ? "" : table.cell(days);
    long time =
        table.parse(
            column,
            text -> parse(day.isEmpty() || !text.matches("\\d\\d?:.*") ? text : day + " " + text));
    if (absolute && relative) {
      throw table.error("dates or Unix times stand beside times since the start; keep to one kind");
    }
    earliest = Math.min(earliest, time);
    latest = Math.max(latest, time);
    return time;
  }

  /** The time that is time 0 of a run, once every row has been read. */
  public long start() {
    return absolute ? earliest : 0;
  }

  /** The nanoseconds from the start to the latest row. */
  public long span() {
    return latest - start();
  }

  private long parse(String text) {
    Optional<Instant> date = dates.parse(text);
    if (date.isPresent()) {
      Instant instant = date.get();
      return unix((double) instant.getEpochSecond() + Time.seconds(instant.getNano()), text);
    }
    if (text.contains(":") || text.matches(".*\\d/.*")) {
      throw Dates.notADate(text);
    }
    if (commas && THOUSANDS_OR_DECIMAL.matcher(text).matches()) {
      throw new InputException(
          Names.quote(text)
              + " is ambiguous: the point may mark thousands or decimals; leave it out, or use a"
              + " comma");
    }
    boolean bare = Character.isDigit(text.charAt(text.length() - 1));
    double seconds = bare ? Units.number(text) * Time.seconds((double) Units.time(1 + unit)) : 0;
    if (seconds > LEAST_UNIX_SECONDS) {
      return unix(seconds, text);
    }
    relative = true;
    return Units.time(bare ? text + unit : text);
  }

  /** Rounds to a microsecond, below which a double holds nothing of a Unix time. */
  private long unix(double seconds, String text) {
    if (seconds < 0 || seconds > MOST_UNIX_SECONDS) {
      throw new InputException(
          Names.quote(text)
              + " is not between the years 1970 and 2250; for Unix times in milliseconds, call the"
              + " column time_ms");
    }
    absolute = true;
    return Math.round(seconds * 1e6) * Time.MICROSECOND;
  }

  /**
   * Gives notice of times that are unlikely to count from a run's start, such as a spreadsheet's
   * numbers for days.
   */
  public void checkStart(Consumer<String> notices) {
    if (relative && earliest > latest / 2) {
      notices.accept(
          "its first row is at "
              + Numbers.duration(Time.seconds((double) earliest))
              + " and its last at "
              + Numbers.duration(Time.seconds((double) latest))
              + ", counted from the start of a run; if the times are dates, write them as"
              + " 2024-01-31 16:30:00");
    }
  }
}
