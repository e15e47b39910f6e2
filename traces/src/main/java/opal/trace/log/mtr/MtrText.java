package opal.trace.log.mtr;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import opal.trace.Delivery;
import opal.trace.log.hop.Hop;
import opal.trace.log.hop.HopReports;
import opal.trace.log.hop.Tally;
import opal.trace.log.scan.LineReader;
import opal.trace.log.scan.LogLine;
import opal.trace.log.scan.LogRecorder;
import opal.trace.log.scan.Stamps;

/**
 * Reads the text of {@code mtr --report}, and a copy of mtr's screen. The header says which column
 * is which; without it they are mtr's usual ones.
 */
public final class MtrText implements LineReader {
  private static final String FIELDS =
      "((?: ++(?:Loss%|Drop|Rcv|Snt|Last|Best|Avg|Wrst|StDev|Gmean|Jttr|Javg|Jmax|Jint))++)";
  private static final Pattern HEADER = Pattern.compile("(?:HOST: ?(\\S++)|Host)" + FIELDS);
  private static final Pattern HOP = Pattern.compile("(\\d{1,3})\\.(\\|--|(?= )) *+(.++)");
  private static final Pattern CELL = Pattern.compile("\\d{1,15}(?:[.,]\\d{0,9})?%?");
  private static final Pattern PERCENT_AND_COUNT = Pattern.compile("\\d[.,]\\d% ++\\d++ ++\\d");
  private static final Pattern START = Pattern.compile("Start: (.*\\d:\\d\\d:\\d.*)");
  private static final Pattern SCREEN_TITLE = Pattern.compile("My traceroute +\\[v.*");
  private static final Pattern SCREEN_ENDS =
      Pattern.compile(
          "(\\S++) \\(\\S+\\)(?: -> (\\S++)(?: \\(\\S+\\))?)? *+(\\S.*\\d:\\d\\d:\\d.*)");
  private static final Pattern HARMLESS =
      Pattern.compile("Keys: .*|Packets +Pings|.*\\[MPLS: .*|mtr: .*");
  private static final Pattern OTHER_ADDRESS =
      Pattern.compile("[|` ]*\\|-- \\S.*|(?:AS\\S+ +)?[\\w.:-]+[.:][\\w:-]+(?: \\(\\S+\\))?");
  private static final List<String> USUAL =
      List.of("Loss%", "Snt", "Last", "Avg", "Best", "Wrst", "StDev");

  /** Without -w, the columns start here and overwrite the rest of a name. */
  private static final int NARROW = 33;

  private static final int DROP_WIDTH = 4;

  private final LogRecorder log;
  private final MtrReport report;
  private List<String> columns = USUAL;
  private boolean narrow = true;
  private String source = "";
  private String target = "";
  private long time = Delivery.UNKNOWN;

  /** Creates a reader for one host's lines. */
  public MtrText(LogRecorder log, HopReports reports) {
    this.log = log;
    report = new MtrReport(log, reports);
  }

  /** Whether a line can only be mtr's. */
  public static boolean signature(String text) {
    Matcher hop = HOP.matcher(text);
    return hop.matches()
        ? !hop.group(2).isEmpty() || PERCENT_AND_COUNT.matcher(text).find()
        : HEADER.matcher(text).matches()
            || (START.matcher(text).matches() && Stamps.parse(text.substring(7)) >= 0)
            || SCREEN_TITLE.matcher(text).matches();
  }

  @Override
  public boolean take(LogLine line) {
    String text = line.text();
    Matcher found = HOP.matcher(text);
    if (found.matches()) {
      return hop(line, Integer.parseInt(found.group(1)), !found.group(2).isEmpty(), found.group(3));
    } else if (found.usePattern(HEADER).matches()) {
      columns = List.of(found.group(2).strip().split(" +", -1));
      int firstColumn = text.indexOf(columns.get(0), found.start(2));
      narrow = found.group(1) != null && firstColumn > NARROW && firstColumn <= NARROW + 3;
      if (found.group(1) != null) {
        if (source.isEmpty()) {
          // Rows above the first header are the end of an earlier report from the same machine.
          report.nameSender(line, found.group(1));
        }
        source = found.group(1);
      }
      begin(line);
    } else if (found.usePattern(START).matches()) {
      time = Stamps.parse(found.group(1));
    } else if (found.usePattern(SCREEN_ENDS).matches()) {
      source = found.group(1);
      target = found.group(2) == null ? "" : found.group(2);
      time = Stamps.parse(found.group(3));
    } else if (report.hops() > 0 && found.usePattern(OTHER_ADDRESS).matches()) {
      String host = text.replaceFirst("^[|` ]*\\|-- +", "").replaceFirst("^AS\\S+ +", "");
      report.addToLast(List.of(MtrReport.name(host, false)));
    } else {
      return HARMLESS.matcher(text).matches() || SCREEN_TITLE.matcher(text).matches();
    }
    return true;
  }

  private void begin(LogLine line) {
    report.begin(line, source, target, time == Delivery.UNKNOWN ? line.timeOrMark() : time);
    time = Delivery.UNKNOWN;
    target = "";
  }

  private boolean hop(LogLine line, int place, boolean barred, String rest) {
    List<String> words = List.of(rest.split("\\s+", -1));
    int first = words.size();
    while (first > 1
        && words.size() - first < columns.size()
        && CELL.matcher(words.get(first - 1)).matches()) {
      first--;
    }
    List<String> cells = words.subList(first, words.size());
    // The screen shows no figures for a hop that has not answered.
    boolean bare = cells.isEmpty() && (rest.endsWith("???") || rest.endsWith(")")) && !barred;
    int needed =
        Stream.of("Loss%", "Snt", "Drop", "Rcv").mapToInt(columns::indexOf).max().orElse(0) + 1;
    if (place == 0 || (!bare && cells.size() < (line.whole() ? needed : columns.size()))) {
      report.spoil();
      return false;
    }
    if (!report.continuesAt(place)) {
      begin(line);
    }
    UnaryOperator<String> cell =
        column -> {
          int index = columns.indexOf(column);
          return index >= 0 && index < cells.size() ? cells.get(index) : "";
        };
    if (cell.apply("Drop").length() == DROP_WIDTH
        && cell.apply("Snt").length() > DROP_WIDTH
        && (cell.apply("Loss%") + cell.apply("Rcv")).isEmpty()) {
      log.notice("mtr cuts Drop to four digits, so loss may be far higher; add L to mtr -o");
    }
    report.add(
        bare
            ? new Hop(place, Hop.Name.SILENT, Tally.exact(0, 0))
            : MtrReport.hop(
                place,
                name(words.subList(0, first), barred, rest),
                MtrReport.tally(cell, 0),
                cell,
                0));
    return true;
  }

  /** With -z or -y, the AS number or the like stands before the name. */
  private Hop.Name name(List<String> words, boolean barred, String rest) {
    int start = 0;
    while (start + 1 < words.size()
        && !words.get(start).startsWith("(")
        && (!words.get(start + 1).startsWith("(") || words.get(start).matches("AS[\\d?]+"))) {
      start++;
    }
    String host = String.join(" ", words.subList(start, words.size()));
    int end = (barred ? "  1.|-- " : "  1. ").length() + rest.indexOf(host) + host.length();
    return MtrReport.name(host, narrow && end == NARROW);
  }

  @Override
  public void finish() {
    report.end();
  }
}
