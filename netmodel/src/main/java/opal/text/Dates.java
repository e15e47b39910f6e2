package opal.text;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import opal.net.input.InputException;

/**
 * Reads dates with a time of day, as programs and spreadsheets write them. Without a zone they are
 * taken as UTC.
 */
final class Dates {
  private static final String CLOCK = "(?:[T_, ]+(\\d.*?))? ?(?:UTC)?";
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)" + CLOCK);
  private static final Pattern DAY_FIRST =
      Pattern.compile("(\\d\\d?)[-. ](\\d\\d?|[A-Za-z]{3,9})[-. ](\\d{4})" + CLOCK);
  private static final Pattern SLASHES = Pattern.compile("(\\d\\d?)/(\\d\\d?)/(\\d{4})" + CLOCK);
  private static final DateTimeFormatter FORMAT =
      new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .appendPattern("uuuu-[MMMM][MMM][M]-d H:mm[:ss]")
          .appendFraction(ChronoField.NANO_OF_SECOND, 0, 9, true)
          .appendPattern("[XXX][X]")
          .toFormatter(Locale.ENGLISH)
          .withResolverStyle(ResolverStyle.STRICT);

  private final boolean dayFirst;
  private final boolean monthFirst;

  /**
   * Takes a sample of the file, in which a number above 12 shows the order of dates with slashes.
   */
  Dates(String sample) {
    String aboveTwelve = "(1[3-9]|[23]\\d)";
    dayFirst = Pattern.compile("\\b" + aboveTwelve + "/\\d\\d?/\\d{4}").matcher(sample).find();
    monthFirst = Pattern.compile("\\b\\d\\d?/" + aboveTwelve + "/\\d{4}").matcher(sample).find();
  }

  /**
   * The instant that some text names, if it has the form of a date. Throws {@link InputException}.
   */
  Optional<Instant> parse(String text) {
    Matcher date = YEAR_FIRST.matcher(text);
    if (date.matches()) {
      return Optional.of(instant(date, 1, 2, 3));
    }
    if (date.usePattern(DAY_FIRST).matches()) {
      return Optional.of(instant(date, 3, 2, 1));
    }
    if (!date.usePattern(SLASHES).matches()) {
      return Optional.empty();
    }
    if (dayFirst == monthFirst) {
      throw new InputException(
          Names.quote(text)
              + " is ambiguous: the day or the month may come first; write dates as 2024-01-31");
    }
    return Optional.of(dayFirst ? instant(date, 3, 2, 1) : instant(date, 3, 1, 2));
  }

  /** Takes the numbers of the groups that hold the year, the month and the day. */
  private static Instant instant(Matcher date, int year, int month, int day) {
    String clock =
        date.group(4) == null
            ? "0:00"
            : date.group(4).replace(',', '.').replaceAll("\\h", "").toUpperCase(Locale.ROOT);
    boolean twelveHours = clock.endsWith("AM") || clock.endsWith("PM");
    String written =
        String.join("-", date.group(year), date.group(month), date.group(day))
            + " "
            + (twelveHours ? clock.replaceAll("^12(?=:)|.M$", "").replaceFirst("^:", "0:") : clock);
    try {
      TemporalAccessor parsed =
          FORMAT.parseBest(written, OffsetDateTime::from, LocalDateTime::from);
      Instant instant =
          parsed instanceof LocalDateTime local
              ? local.toInstant(ZoneOffset.UTC)
              : Instant.from(parsed);
      return clock.endsWith("PM") ? instant.plus(Duration.ofHours(12)) : instant;
    } catch (DateTimeParseException e) {
      throw notADate(date.group());
    }
  }

  static InputException notADate(String text) {
    return new InputException(
        Names.quote(text)
            + " is neither a time such as 90 or 1.5min nor a date such as 2024-01-31 16:30:00");
  }
}
