package opal.trace.log.mtr;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import opal.trace.log.hop.HopReports;
import opal.trace.log.scan.LineReader;
import opal.trace.log.scan.LogLine;
import opal.trace.log.scan.LogRecorder;

/**
 * Reads {@code mtr --xml}. A log of it is many documents in a row, and old versions write the tag
 * {@code <Loss%>}, so no XML parser would take it.
 */
public final class MtrXml implements LineReader {
  private static final Pattern TAG =
      Pattern.compile("<([/?]?[\\w%]{1,20}+)([^<>]{0,1000}+)>([^<]{0,100}+)");
  private static final Pattern ATTRIBUTE = Pattern.compile("\\b(\\w++)=[\"']([^\"']*+)[\"']");

  private final MtrReport report;
  private final Map<String, String> hub = new HashMap<>();

  /** Creates a reader for one host's lines. */
  public MtrXml(LogRecorder log, HopReports reports) {
    report = new MtrReport(log, reports);
  }

  /** Whether a line can only be mtr's XML. */
  public static boolean signature(String text) {
    return text.contains("<MTR ") || text.startsWith("<HUB COUNT=");
  }

  @Override
  public boolean takesLongLines() {
    return true;
  }

  @Override
  public boolean take(LogLine line) {
    Matcher tag = TAG.matcher(line.text());
    boolean understood = false;
    while (tag.find()) {
      understood = true;
      switch (tag.group(1)) {
        case "MTR" -> {
          attributes(tag.group(2));
          report.begin(line, field("SRC"), field("DST"), line.timeOrMark());
          report.size(field("PSIZE"));
        }
        case "HUB" -> attributes(tag.group(2));
        case "Loss", "Loss%" -> hub.put("Loss%", tag.group(3).strip());
        case "Snt", "Drop", "Rcv", "Best", "Avg", "Wrst", "StDev" ->
            hub.put(tag.group(1), tag.group(3).strip());
        case "/HUB" -> understood = hop(line);
        default -> {}
      }
    }
    return understood;
  }

  private void attributes(String text) {
    hub.clear();
    ATTRIBUTE.matcher(text).results().forEach(each -> hub.put(each.group(1), each.group(2)));
  }

  private String field(String name) {
    return hub.getOrDefault(name, "");
  }

  private boolean hop(LogLine line) {
    if (!field("COUNT").matches("\\d{1,3}")) {
      return false;
    }
    int place = Integer.parseInt(field("COUNT"));
    if (!report.continuesAt(place)) {
      report.begin(line, "", "", line.timeOrMark());
    }
    report.add(
        MtrReport.hop(
            place,
            MtrReport.name(field("HOST"), false),
            MtrReport.tally(this::field, 0),
            this::field,
            0));
    hub.clear();
    return true;
  }

  @Override
  public void finish() {
    report.end();
  }
}
