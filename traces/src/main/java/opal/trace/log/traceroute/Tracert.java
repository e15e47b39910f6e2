package opal.trace.log.traceroute;

import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import opal.trace.log.hop.Hop;
import opal.trace.log.hop.HopReports;
import opal.trace.log.hop.Refusal;
import opal.trace.log.hop.Tally;
import opal.trace.log.hop.Timings;
import opal.trace.log.hop.Trace;
import opal.trace.log.scan.DelaySummary;
import opal.trace.log.scan.LineReader;
import opal.trace.log.scan.LogLine;
import opal.trace.log.scan.LogRecorder;
import org.jspecify.annotations.Nullable;

/**
 * Reads tracert and pathping in any language. They share a heading. Pathping lists the route, from
 * hop 0, and then lists it again with the echoes that each router lost.
 */
public final class Tracert implements LineReader {
  private static final String PLACE = WindowsHeading.PLACE;
  private static final String ROUTER = WindowsHeading.ROUTER;
  private static final String CELL = "(?:\\*|<?\\d{1,6}+ ?[^\\s\\d.:*\\[-]{1,8}+)(?:\\s++|$)";
  private static final String SHARE = "(\\d{1,4})/ *+(\\d{1,4}) *+= *+\\d{1,3}%\\s*+";
  private static final Pattern CELLS = Pattern.compile(CELL);
  private static final Pattern ROW = Pattern.compile(PLACE + "((?:" + CELL + "){0,3}+)(.*)");
  private static final Pattern ANSWER = Pattern.compile(ROUTER + "(\\s++[^\\d:：]++[:：]\\D*+)?");
  private static final Pattern SENTENCE = Pattern.compile("[^\\d*=]{4,100}+");
  private static final Pattern ORIGIN = Pattern.compile("0\\s{2,}+(" + ROUTER + "|[\\w.-]++)");
  private static final Pattern TOTALS =
      Pattern.compile(PLACE + "(?:\\d++ ?\\p{L}++|-++)\\s++" + SHARE + SHARE + "(.*)");
  private static final Pattern LINK = Pattern.compile(SHARE + "\\|");

  /** Which lines may come next. */
  private enum Part {
    NONE,
    HEADING,
    TRACERT,
    ROUTE,
    TOTALS
  }

  private final LogRecorder log;
  private final TraceRuns runs;
  private final NavigableMap<Integer, Hop.Name> route = new TreeMap<>();
  private Part part = Part.NONE;
  private @Nullable LogLine heading;
  private String own = "";

  /** Creates a reader for one host's lines. */
  public Tracert(LogRecorder log, HopReports reports) {
    this.log = log;
    runs = new TraceRuns(log, reports);
  }

  /** Whether a line can only be tracert's or pathping's. */
  public static boolean signature(String text) {
    Matcher row = ROW.matcher(text);
    return WindowsHeading.isKnown(text)
        || TOTALS.matcher(text).matches()
        || LINK.matcher(text).matches()
        || (text.endsWith("]") && ORIGIN.matcher(text).matches())
        || (row.matches() && isTracert(row));
  }

  /** Three probes and who answered, or fewer and an error. */
  private static boolean isTracert(Matcher row) {
    Matcher answer = ANSWER.matcher(row.group(3));
    return answer.matches()
        ? answer.group(1) != null || CELLS.matcher(row.group(2)).results().count() == 3
        : row.group(2).matches("(?:\\*\\s++){3}") && SENTENCE.matcher(row.group(3)).matches();
  }

  /** Pathping's rows of stars are like traceroute's, and the closing words like ping's. */
  @Override
  public boolean keeps(String text) {
    return part == Part.ROUTE
        ? text.matches("\\d++(?:\\s++\\*)++")
        : part == Part.HEADING && WindowsHeading.isSecondLine(text);
  }

  @Override
  public int heading(LogLine line, List<LogLine> above) {
    String text = line.text();
    if (part == Part.ROUTE && ORIGIN.matcher(text).matches() && WindowsHeading.length(above) == 0) {
      return above.size();
    }
    int length = WindowsHeading.length(above);
    if (length == 0
        || !(ORIGIN.matcher(text).matches() || (text.matches("1\\s.*") && signature(text)))) {
      return 0;
    }
    begin(above.get(above.size() - length));
    return length;
  }

  private void begin(LogLine line) {
    finish();
    heading = line;
    part = Part.HEADING;
  }

  /** Begins a trace, under the heading if there is one. */
  private Trace start(LogLine row) {
    LogLine first = heading;
    heading = null;
    return first == null
        ? runs.begin(row, List.of(), own)
        : runs.begin(first, WindowsHeading.router(first.text()).aliases(), own);
  }

  @Override
  public boolean take(LogLine line) {
    String text = line.text();
    Matcher found = TOTALS.matcher(text);
    if (WindowsHeading.isKnown(text)) {
      begin(line);
    } else if (found.matches()) {
      totals(line, found);
    } else if (found.usePattern(ORIGIN).matches()) {
      origin(line, found.group(1));
    } else if (found.usePattern(ROW).matches()) {
      return row(line, found);
    } else if (part == Part.HEADING) {
      return WindowsHeading.isSecondLine(text) || text.matches("\\[\\S+\\].*|到 .*");
    } else if ((part == Part.TRACERT || part == Part.TOTALS) && SENTENCE.matcher(text).matches()) {
      finish();
    } else {
      return LINK.matcher(text).matches()
          || (part == Part.ROUTE
              && (SENTENCE.matcher(text).matches() || WindowsHeading.isSecondLine(text)))
          || (part == Part.TOTALS && text.matches("\\[[\\w.:%]++\\]"));
    }
    return true;
  }

  private void origin(LogLine line, String text) {
    if (part != Part.HEADING && part != Part.ROUTE) {
      finish();
    }
    if (part != Part.ROUTE) {
      own = text.split(" ", -1)[0];
      start(line);
    }
    part = Part.ROUTE;
  }

  private boolean row(LogLine line, Matcher row) {
    int place = Integer.parseInt(row.group(1));
    Hop.Name name = WindowsHeading.router(row.group(3));
    if (part == Part.ROUTE && (row.group(2).isEmpty() || name.silent())) {
      route.put(place, name);
      return true;
    }
    if (!isTracert(row)) {
      // After the sender's own error, such as "General failure.", nothing was sent.
      return part != Part.NONE && SENTENCE.matcher(row.group(3)).matches();
    }
    if (part == Part.ROUTE || part == Part.TOTALS) {
      finish();
    }
    Trace trace = part == Part.HEADING ? start(line) : runs.at(line, place);
    part = Part.TRACERT;
    trace.roundsTimes();
    for (Matcher cell = CELLS.matcher(row.group(2)); cell.find(); ) {
      String time = cell.group().replaceAll("[^<\\d]", "");
      if (time.isEmpty()) {
        trace.add(place, Hop.Name.SILENT);
      } else {
        trace.add(place, name, LogRecorder.wholeMilliseconds(time));
      }
    }
    Matcher answer = ANSWER.matcher(row.group(3));
    if (answer.matches() && answer.group(1) != null) {
      // At the first hop, it is the sender itself that reports the error.
      trace.refuse(place, place == 1 ? Hop.Name.SILENT : name, Refusal.UNREACHABLE);
    }
    return true;
  }

  private void totals(LogLine line, Matcher row) {
    int place = Integer.parseInt(row.group(1));
    Trace trace = part == Part.HEADING ? start(line) : runs.at(line, place);
    part = Part.TOTALS;
    Hop.Name name = WindowsHeading.router(row.group(6));
    // A long name pushes its address onto the next line.
    if (name.silent() && row.group(6).matches("[A-Za-z][\\w.-]*+")) {
      name = route.getOrDefault(place, Hop.Name.of("", row.group(6)));
    }
    int sent = Integer.parseInt(row.group(3));
    int lost = Integer.parseInt(row.group(2));
    String mean = line.text().substring(row.end(1), row.start(2)).replaceAll("\\D", "");
    Timings times = Timings.of(DelaySummary.parse("", mean, "", "", 0).of(sent - lost));
    trace.addTotals(new Hop(place, List.of(name), Tally.exact(sent, lost), times));
  }

  @Override
  public void finish() {
    Optional<Trace> trace = runs.open();
    if (part == Part.ROUTE && trace.isPresent()) {
      log.notice("a pathping ends before its statistics, so it shows a route but not its loss");
      trace.get().hidesLosses();
      route.forEach(trace.get()::add);
    }
    runs.end();
    route.clear();
    heading = null;
    part = Part.NONE;
  }
}
