package opal.trace.log;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import opal.net.input.InputException;
import opal.net.input.TextFile;
import opal.trace.log.echo.Fping;
import opal.trace.log.echo.UnixPing;
import opal.trace.log.echo.WindowsPing;
import opal.trace.log.hop.HopReports;
import opal.trace.log.mtr.MtrCsv;
import opal.trace.log.mtr.MtrJson;
import opal.trace.log.mtr.MtrText;
import opal.trace.log.mtr.MtrXml;
import opal.trace.log.mtr.WinMtr;
import opal.trace.log.scan.LineReader;
import opal.trace.log.scan.LogRecorder;
import opal.trace.log.scan.LogScanner;
import opal.trace.log.scan.Tool;
import opal.trace.log.traceroute.Tracepath;
import opal.trace.log.traceroute.Traceroute;
import opal.trace.log.traceroute.Tracert;

/** The tools whose logs are read line by line. A new reader needs one entry in {@link #READERS}. */
final class TextLogs {
  private record Entry(
      RecordedProbes format,
      Predicate<String> signature,
      BiFunction<LogRecorder, HopReports, LineReader> reader) {}

  private static final List<Entry> READERS =
      List.of(
          new Entry(RecordedProbes.PING, UnixPing::signature, (log, hops) -> new UnixPing(log)),
          new Entry(RecordedProbes.FPING, Fping::signature, (log, hops) -> new Fping(log)),
          new Entry(RecordedProbes.MTR, MtrText::signature, MtrText::new),
          new Entry(RecordedProbes.MTR_JSON, MtrJson::signature, MtrJson::new),
          new Entry(RecordedProbes.MTR_CSV, MtrCsv::signature, MtrCsv::new),
          new Entry(RecordedProbes.MTR_XML, MtrXml::signature, MtrXml::new),
          new Entry(RecordedProbes.WINMTR, WinMtr::signature, WinMtr::new),
          new Entry(RecordedProbes.TRACEROUTE, Traceroute::signature, Traceroute::new),
          new Entry(RecordedProbes.TRACEROUTE, Tracepath::signature, Tracepath::new),
          new Entry(RecordedProbes.TRACEROUTE, Tracert::signature, Tracert::new),
          new Entry(
              RecordedProbes.WINDOWS_PING,
              text -> WindowsPing.signature(text) && !Tracert.signature(text),
              (log, hops) -> new WindowsPing(log)));

  private TextLogs() {}

  /** The first tool in a file's head that is read. */
  static Optional<RecordedProbes> format(TextFile file) {
    // Other JSON may have a "report" too.
    boolean hubs = file.head().contains("\"hubs\"");
    return head(file).stream()
        .flatMap(text -> READERS.stream().filter(entry -> entry.signature.test(text)))
        .map(Entry::format)
        .filter(format -> hubs || format != RecordedProbes.MTR_JSON)
        .findFirst();
  }

  /** The first tool in a file's head that is not read. */
  static Optional<RefusedTool> refused(TextFile file) {
    return head(file).stream().flatMap(TextLogs::refusing).findFirst();
  }

  private static Stream<RefusedTool> refusing(String text) {
    return Stream.of(RefusedTool.values()).filter(tool -> tool.signature(text));
  }

  private static List<String> head(TextFile file) {
    return LogScanner.head(
        file,
        text ->
            READERS.stream().anyMatch(entry -> entry.signature.test(text))
                || refusing(text).findAny().isPresent());
  }

  /** Reads every tool's output in a file. */
  static void read(TextFile file, LogRecorder log, HopReports reports) {
    long before = reports.added();
    Map<RefusedTool, Long> skipped = new LinkedHashMap<>();
    List<Tool> tools = new ArrayList<>();
    for (RefusedTool tool : RefusedTool.values()) {
      tools.add(new Tool(tool::signature, () -> tool.skipper(at -> skipped.putIfAbsent(tool, at))));
    }
    for (Entry entry : READERS) {
      tools.add(new Tool(entry.signature, () -> entry.reader.apply(log, reports)));
    }
    LogScanner.read(file, tools, log);
    if (reports.added() > before) {
      log.found();
    }
    skipped.forEach((tool, line) -> {
      if (log.isEmpty()) {
        throw new InputException(file.name() + ":" + line, "this is " + tool.refusal());
      }
      log.notice("left out, from line " + line + ", is " + tool.refusal());
    });
    log.reportUnread();
    if (log.isEmpty()) {
      log.notice("no line of it tells of a probe to a target that it names");
    }
  }
}
