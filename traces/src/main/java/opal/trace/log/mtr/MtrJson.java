package opal.trace.log.mtr;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import opal.net.input.InputException;
import opal.text.JsonReader;
import opal.text.JsonValue;
import opal.text.Limits;
import opal.text.decode.Cells;
import opal.trace.log.hop.HopReports;
import opal.trace.log.scan.LineReader;
import opal.trace.log.scan.LogLine;
import opal.trace.log.scan.LogRecorder;
import org.jspecify.annotations.Nullable;

/**
 * Reads {@code mtr --json}: one report, several in a row, or a list of them. Each is parsed on its
 * own, so that stamps may stand between them and one that is cut off spoils no other.
 */
public final class MtrJson implements LineReader {
  private static final Pattern REPORT = Pattern.compile("\"report\"\\s*+:\\s*+(?=\\{|$)");

  private final LogRecorder log;
  private final MtrReport report;
  private final StringBuilder json = new StringBuilder();
  private @Nullable LogLine start;
  private int depth;

  /** Creates a reader for one host's lines. */
  public MtrJson(LogRecorder log, HopReports reports) {
    this.log = log;
    report = new MtrReport(log, reports);
  }

  /** Whether a line begins a report. */
  public static boolean signature(String text) {
    return REPORT.matcher(text).find();
  }

  @Override
  public boolean takesLongLines() {
    return true;
  }

  @Override
  public boolean take(LogLine line) {
    String text = line.text();
    boolean understood = start != null;
    int from = 0;
    for (Matcher next = REPORT.matcher(text); next.find(); from = next.end()) {
      append(text.substring(from, next.start()));
      dropUnfinished();
      start = line;
      understood = true;
    }
    append(text.substring(from));
    return understood;
  }

  /** Adds text to the open report, up to the brace that closes it. */
  private void append(String text) {
    LogLine first = start;
    if (first == null) {
      return;
    }
    boolean quoted = false;
    for (int i = 0; i < text.length(); i++) {
      char each = text.charAt(i);
      quoted ^= each == '"' && (i == 0 || text.charAt(i - 1) != '\\');
      json.append(each);
      depth += !quoted && each == '{' ? 1 : 0;
      if (!quoted && each == '}' && --depth == 0) {
        add(first, JsonReader.parse(json.toString()));
        json.setLength(0);
        start = null;
        return;
      }
    }
    json.append('\n');
    Limits.check(json.length(), Limits.LINE, "characters in a report");
  }

  private void add(LogLine line, JsonValue value) {
    if (value.get("hubs").kind() != JsonValue.Kind.LIST) {
      throw new InputException("expected an mtr report with a list \"hubs\"");
    }
    JsonValue run = value.get("mtr");
    report.begin(line, run.text("src"), run.text("dst"), line.timeOrMark());
    report.size(run.text("psize"));
    for (JsonValue hub : value.get("hubs").items()) {
      String count = hub.text("count");
      report.add(
          MtrReport.hop(
              count.matches("[1-9]\\d{0,2}") ? Integer.parseInt(count) : report.hops() + 1,
              MtrReport.name(Cells.trim(hub.text("host")), false),
              MtrReport.tally(hub::text, 2),
              hub::text,
              2));
    }
  }

  private void dropUnfinished() {
    if (start != null) {
      log.notice("the report at line " + start.number() + " is cut off, and is left out");
    }
    json.setLength(0);
    depth = 0;
    start = null;
  }

  @Override
  public void finish() {
    dropUnfinished();
    report.end();
  }
}
