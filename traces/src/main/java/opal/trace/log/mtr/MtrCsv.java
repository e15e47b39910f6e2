package opal.trace.log.mtr;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import opal.sim.Time;
import opal.trace.log.hop.Hop;
import opal.trace.log.hop.HopReports;
import opal.trace.log.hop.Tally;
import opal.trace.log.scan.LineReader;
import opal.trace.log.scan.LogLine;
import opal.trace.log.scan.LogRecorder;
import opal.trace.log.scan.Stamps;

/** Reads {@code mtr --csv}, also after a spreadsheet has saved it with quotes or semicolons. */
public final class MtrCsv implements LineReader {
  private static final Pattern SIGNATURE =
      Pattern.compile(
          "(?:^|(?<=[,;\\x09]))\"?(?:Mtr_Version|MTR\\.\\d[\\w.-]*+)\"?(?:[,;\\x09]|$)");
  private static final List<String> USUAL =
      List.of(
          "Mtr_Version",
          "Start_Time",
          "Status",
          "Host",
          "Hop",
          "Ip",
          "Loss%",
          "Snt",
          "",
          "Last",
          "Avg",
          "Best",
          "Wrst",
          "StDev");

  private final MtrReport report;
  private List<String> columns = USUAL;
  private String run = "";
  private String address = "";

  /** Creates a reader for one host's lines. */
  public MtrCsv(LogRecorder log, HopReports reports) {
    report = new MtrReport(log, reports);
  }

  /** Whether a line can only be mtr's CSV. */
  public static boolean signature(String text) {
    return (text.contains("MTR.") || text.contains("Mtr_Version"))
        && SIGNATURE.matcher(text).find();
  }

  @Override
  public boolean take(LogLine line) {
    if (!signature(line.text())) {
      return false;
    }
    String separator = line.text().contains(";") ? ";" : line.text().contains("\t") ? "\t" : ",";
    List<String> cells =
        Stream.of(line.text().split(separator + "(?=(?:[^\"]*+\"[^\"]*+\")*+[^\"]*+$)", -1))
            .map(cell -> cell.replace("\"", "").strip())
            .toList();
    if (cells.contains("Mtr_Version")) {
      columns = cells;
      return true;
    }
    // The last cell of a line without its end may have lost digits.
    int whole = cells.size() - (line.whole() ? 0 : 1);
    UnaryOperator<String> cell =
        column -> {
          int index = columns.indexOf(column);
          return index >= 0 && index < whole ? cells.get(index) : "";
        };
    if (!cell.apply("Hop").matches("\\d{1,3}(?:[.,]0+)?") || columns.indexOf("Snt") >= whole) {
      return false;
    }
    int place = Integer.parseInt(cell.apply("Hop").replaceFirst("[.,].*", ""));
    String newRun = cell.apply("Start_Time") + " " + cell.apply("Host");
    Hop hop = MtrReport.hop(place, MtrReport.name(cell.apply("Ip"), false), tally(cell), cell, 2);
    if (place == report.hops() && newRun.equals(run) && !cell.apply("Ip").equals(address)) {
      report.addToLast(hop.names());
      return true;
    }
    if (!report.continuesAt(place) || !newRun.equals(run)) {
      // Start_Time is stamped when mtr ends, and by default it sends one round a second.
      long end = Stamps.parse(cell.apply("Start_Time"));
      long start = LogRecorder.sentAt(end, hop.tally().sent() * Time.SECOND);
      report.begin(line, "", cell.apply("Host"), start);
      run = newRun;
    }
    address = cell.apply("Ip");
    report.add(hop);
    return true;
  }

  /** In the column that has a blank for its title, mtr prints the number lost. */
  private static Tally tally(UnaryOperator<String> cell) {
    Tally tally = MtrReport.tally(cell, 2);
    long lost = cell.apply("").matches("\\d{1,15}") ? Long.parseLong(cell.apply("")) : -1;
    return lost >= tally.least() && lost <= tally.most() ? Tally.exact(tally.sent(), lost) : tally;
  }

  @Override
  public void finish() {
    report.end();
  }
}
