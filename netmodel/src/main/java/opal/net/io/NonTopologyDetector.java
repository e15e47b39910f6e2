package opal.net.io;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Recognises files whose lines split into pairs as an edge list's do, but which hold something
 * else. It goes by at least half of the rows, so that one oddly named node refuses no network.
 */
final class NonTopologyDetector {
  private static final Pattern STAMP =
      Pattern.compile(
          "(?<![\\w:.])\\d{1,2}:\\d\\d:\\d\\d(?![\\w:])|(?<![\\w-])\\d{4}[-/]\\d\\d[-/]\\d\\d(?![\\d-])"
              + "|^\\d{1,2}[/.]\\d{1,2}[/.]\\d{4}\\b|^\\[\\d{1,13}(\\.\\d{1,9})?]");

  private static final Pattern EPOCH = Pattern.compile("[12]\\d{9}(\\d{3}|\\.\\d{1,9})?");
  private static final Pattern HOP = Pattern.compile("\\d{1,2}(\\.|\\??:|\\.\\|--.*)");
  private static final Pattern ADDRESS = Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}");
  private static final Pattern MEASURED =
      Pattern.compile("\\d{1,9}[.,]\\d{0,9}[1-9]0{0,9}|[\\d.,]{1,20} ?(%|ms)");

  /** Punctuation alone, a key and its colon, a key with its value, or a ping's outcome. */
  private static final Pattern MESSAGE =
      Pattern.compile(
          "(?i)^\\p{Punct}++$|[^:]:$|\\w ?: |\\b(time|ttl|bytes|seq|icmp_seq|loss|rtt) ?[=<]"
              + "|\\b(timed out|timeout|unreachable|alive|packet loss)\\b|^(up|down|ok|failed)$");

  /** A line of mtr --raw, or an edge in DIMACS: a letter for its kind, and then numbers. */
  private static final Pattern TAGGED =
      Pattern.compile("[hpxe] \\d{1,9} (\\d++|[\\d.]{7,15})( \\d++)?");

  private static final Set<String> TITLES =
      Set.of(
          "node",
          "address",
          "probe",
          "route",
          "seq",
          "sent",
          "received",
          "time",
          "timestamp",
          "date",
          "rtt",
          "host",
          "ip",
          "name",
          "loss",
          "status",
          "latency");

  /** With this many cells, a row is more likely a report's than a link with its weights. */
  private static final int MANY_CELLS = 8;

  private NonTopologyDetector() {}

  /** What the first rows of a file are, if they are not links. Each has at least two cells. */
  static Optional<String> of(List<List<String>> rows) {
    if (rows.get(0).stream().allMatch(cell -> TITLES.contains(cell.toLowerCase(Locale.ROOT)))) {
      return Optional.of("a table of something else");
    }
    if (most(rows, NonTopologyDetector::isLogLine)) {
      return Optional.of("a log or a list of measurements");
    }
    if (most(rows, row -> row.get(0).matches("[^>]++>.+") && row.get(1).matches("\\d+"))
        || most(rows, row -> row.get(1).matches("[^>]++>.+") && !row.get(0).contains(">"))) {
      return Optional.of("probes or their counts, without a header");
    }
    if (rows.size() > 3 && rows.stream().allMatch(row -> isMatrixRow(row, rows.size()))) {
      return Optional.of("an adjacency matrix");
    }
    return isProse(rows) ? Optional.of("prose") : Optional.empty();
  }

  private static boolean most(List<List<String>> rows, Predicate<List<String>> test) {
    return 2 * rows.stream().filter(test).count() >= rows.size();
  }

  private static boolean isLogLine(List<String> row) {
    String first = row.get(0);
    String second = row.get(1);
    return row.stream().filter(cell -> !cell.isEmpty()).count() >= MANY_CELLS
        || Stream.of(first, second)
            .anyMatch(name -> STAMP.matcher(name).find() || MESSAGE.matcher(name).find())
        || (EPOCH.matcher(first).matches() && !second.matches("\\d{6,}"))
        || HOP.matcher(first).matches()
        || (first.matches("\\d{1,2}") && ADDRESS.matcher(second).matches())
        || MEASURED.matcher(first).matches() != MEASURED.matcher(second).matches()
        || TAGGED.matcher(String.join(" ", row)).matches();
  }

  private static boolean isMatrixRow(List<String> row, int size) {
    return row.size() == size && row.stream().allMatch(cell -> cell.matches("[01](\\.0+)?"));
  }

  /** A network's nodes recur, and a text's phrases do not. */
  private static boolean isProse(List<List<String>> rows) {
    List<String> names = rows.stream().flatMap(row -> row.stream().limit(2)).toList();
    return Set.copyOf(names).size() == names.size()
        && most(
            rows,
            row ->
                row.get(1).matches("[^.]*+(?<=\\p{Ll})\\.|.*[!?]")
                    || row.stream().limit(2).anyMatch(NonTopologyDetector::isPhrase));
  }

  private static boolean isPhrase(String name) {
    return Stream.of(name.split(" ", -1)).filter(word -> word.matches("\\p{Ll}+")).count() >= 3;
  }
}
