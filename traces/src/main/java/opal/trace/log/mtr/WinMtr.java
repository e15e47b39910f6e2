package opal.trace.log.mtr;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import opal.trace.Delivery;
import opal.trace.log.hop.Hop;
import opal.trace.log.hop.HopReports;
import opal.trace.log.hop.Tally;
import opal.trace.log.hop.Timings;
import opal.trace.log.scan.DelaySummary;
import opal.trace.log.scan.LineReader;
import opal.trace.log.scan.LogLine;
import opal.trace.log.scan.LogRecorder;

/**
 * Reads the text that WinMTR exports. Its rows have no numbers, so their order gives the places.
 */
public final class WinMtr implements LineReader {
  private static final Pattern HEADER =
      Pattern.compile("\\|? *+Host +- +%+ *\\| *Sent *\\| *Recv.*");
  private static final Pattern HOP =
      Pattern.compile(
          "\\|? *+([^|]*?) - ++\\d{1,3} *+\\| *+(\\d{1,9}) *+\\| *+(\\d{1,9}) *+\\|([\\d |]*+)");
  private static final Pattern FRAME = Pattern.compile("\\|[-_|]++");

  private final MtrReport report;
  private long time = Delivery.UNKNOWN;

  /** Creates a reader for one host's lines. */
  public WinMtr(LogRecorder log, HopReports reports) {
    report = new MtrReport(log, reports);
  }

  /** Whether a line can only be WinMTR's. */
  public static boolean signature(String text) {
    return text.endsWith("|")
        && (text.contains("MTR statistics")
            || HEADER.matcher(text).matches()
            || HOP.matcher(text).matches());
  }

  @Override
  public boolean take(LogLine line) {
    String text = line.text();
    time = line.timeOrMark() == Delivery.UNKNOWN ? time : line.timeOrMark();
    Matcher hop = HOP.matcher(text);
    if (hop.matches()) {
      if (report.hops() == 0) {
        report.begin(line, "", "", time);
      }
      long sent = Long.parseLong(hop.group(2));
      long received = Math.min(sent, Long.parseLong(hop.group(3)));
      String[] cells = hop.group(4).strip().split(" *\\| *", -1);
      DelaySummary times =
          cells.length > 3
              ? DelaySummary.parse(cells[0], cells[1], cells[2], "", 0)
              : DelaySummary.NONE;
      report.add(
          new Hop(
              report.hops() + 1,
              List.of(MtrReport.name(hop.group(1).strip(), false)),
              Tally.exact(sent, sent - received),
              Timings.of(times.of(received))));
      return true;
    }
    boolean frame = FRAME.matcher(text).matches() || signature(text) || text.contains("MTR v");
    if (frame) {
      report.end();
    }
    return frame;
  }

  @Override
  public void finish() {
    report.end();
  }
}
