package opal.net.io;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.TemporalAccessor;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import opal.net.input.InputException;
import opal.sim.Time;
import opal.text.Names;
import opal.text.Table;
import opal.text.Units;

/**
 * Reads a table's times. A number is a time since the start, in seconds unless it or the column's
 * title has a unit. Dates and Unix times count from the earliest of them.
 */
final class TimeColumn {
  /** Ten years. A greater number of seconds is a Unix time. */
  private static final double LEAST_UNIX_SECONDS = 3650 * 86_400.0;

  /** Near the end of what a long holds in nanoseconds. */
  private static final double MOST_UNIX_SECONDS = 9e9;

  private static final Pattern DATE =
      Pattern.compile("(\\d{4})[-/.](\\d\\d)[-/.](\\d\\d)(?:[T_ ](\\d.*?))? ?(?:UTC)?");

  private final int column;
  private final String unit;
  private boolean absolute;
  private boolean relative;
  private long earliest = Long.MAX_VALUE;
  private long latest;

  TimeColumn(Table table, int column) {
    this.column = column;
    unit = table.header().unit(column).isEmpty() ? "s" : table.header().unit(column);
  }

  /** The present row's time in nanoseconds, from which {@link #start} is still to be taken. */
  long read(Table table) {
    long time = table.parse(column, this::parse);
    if (absolute && relative) {
      throw table.error("dates or Unix times stand beside times since the start; keep to one kind");
    }
    earliest = Math.min(earliest, time);
    latest = Math.max(latest, time);
    return time;
  }

  /** The time that is time 0 of a run, once every row has been read. */
  long start() {
    return absolute ? earliest : 0;
  }

  /** The nanoseconds from the start to the latest row. */
  long span() {
    return latest - start();
  }

  private long parse(String text) {
    Matcher date = DATE.matcher(text);
    if (date.matches()) {
      return unix(instant(date), text);
    }
    if (text.matches(".*\\d[:/].*")) {
      throw notADate(text);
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

  /** A date in Unix seconds. Without a zone it is taken as UTC. */
  private static double instant(Matcher date) {
    String clock =
        date.group(4) == null ? "00:00" : date.group(4).replace(',', '.').replace(" ", "");
    String iso =
        String.join("-", date.group(1), date.group(2), date.group(3))
            + "T"
            + clock.replaceFirst("^(?=\\d:)", "0").replaceFirst("([-+]\\d\\d)(\\d\\d)$", "$1:$2");
    try {
      TemporalAccessor parsed =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(iso, OffsetDateTime::from, LocalDateTime::from);
      Instant instant =
          parsed instanceof LocalDateTime local
              ? local.toInstant(ZoneOffset.UTC)
              : Instant.from(parsed);
      return (double) instant.getEpochSecond() + Time.seconds(instant.getNano());
    } catch (DateTimeParseException e) {
      throw notADate(date.group());
    }
  }

  private static InputException notADate(String text) {
    return new InputException(
        Names.quote(text)
            + " is neither a time such as 90 or 1.5min nor a date such as 2024-01-31 16:30:00");
  }
}
