package opal.trace.log.scan;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import opal.net.input.TextFile;
import opal.text.Limits;
import opal.text.Lines;
import opal.trace.Delivery;
import org.jspecify.annotations.Nullable;

/**
 * Splits a text log among the readers of its tools, in one pass. A line goes to the tool whose
 * signature it matches, or else to the tool that wrote the line before it on the same host. One
 * that no reader understands is reported by its number.
 */
public final class LogScanner {
  private static final int MOST_SOURCES = 20_000;
  private static final int LONGEST_HEADING = 3;

  /** Rules, brackets, interrupts, and what programs print before or around a tool's output. */
  private static final Pattern HARMLESS =
      Pattern.compile(
          "[\\p{Punct}\\p{Cntrl}\\s]*+|(?:\\^[CZ\\\\])++|exit|logout|Terminated|Killed|Script"
              + " (?:started|done) .*|==> .* <==|-- .* --|Connection to \\S+ closed\\.|nohup:"
              + " .*|=~=~.*|<\\?xml .*\\?>|PATTERN: 0x.*|WARNING: pinging broadcast address");

  /** What one host, or one program under syslog, has written so far. */
  private static final class Source {
    final Map<Tool, LineReader> readers = new LinkedHashMap<>();
    final List<LogLine> unread = new ArrayList<>();
    @Nullable Tool active;
    LogLine.Mark mark = LogLine.Mark.NONE;
  }

  private final List<Tool> tools;
  private final LogRecorder log;
  private final Map<String, Source> sources = new LinkedHashMap<>();

  /** The last mark that no host prefixed. It dates the output of every host below it. */
  private LogLine.Mark sharedMark = LogLine.Mark.NONE;

  private LogScanner(List<Tool> tools, LogRecorder log) {
    this.tools = tools;
    this.log = log;
  }

  /** The unwrapped lines of a file's head, by which to recognise it. Long ones are cut. */
  public static List<String> head(TextFile file, Predicate<String> isToolLine) {
    var unwrapper = new Unwrapper(text -> isToolLine.test(start(text)), notice -> {});
    return Lines.wholeHead(file)
        .map(line -> start(unwrapper.unwrap(line).text()))
        .filter(text -> !text.isEmpty())
        .toList();
  }

  /** Reads a whole file. Where two tools' signatures match a line, the earlier tool has it. */
  public static void read(TextFile file, List<Tool> tools, LogRecorder log) {
    var scanner = new LogScanner(tools, log);
    var unwrapper = new Unwrapper(text -> scanner.toolOf(text) != null, log::notice);
    var lines = new Lines(file);
    lines.forEach(line -> scanner.take(unwrapper.unwrap(line), lines));
    for (Source source : scanner.sources.values()) {
      scanner.report(source, source.unread.size());
      source.readers.values().forEach(LineReader::finish);
    }
  }

  private static String start(String text) {
    return text.substring(0, Math.min(text.length(), LogLine.SHORT));
  }

  private @Nullable Tool toolOf(String text) {
    String start = start(text);
    for (Tool tool : tools) {
      if (tool.signature().test(start)) {
        return tool;
      }
    }
    return null;
  }

  private void take(Unwrapper.Unwrapped line, Lines lines) {
    Source source = sources.computeIfAbsent(line.source(), name -> new Source());
    Limits.check(sources.size(), MOST_SOURCES, "hosts and programs in one log");
    if (line.mark().time() != Delivery.UNKNOWN) {
      source.mark = line.mark();
      if (line.source().isEmpty()) {
        sharedMark = line.mark();
        sources.values().forEach(each -> each.mark = sharedMark);
      }
    } else if (source.active == null && source.mark.time() == Delivery.UNKNOWN) {
      source.mark = sharedMark;
    }
    String text = line.text();
    if (text.isEmpty()) {
      return;
    }
    LineReader reader = readerOf(source, text);
    var whole =
        new LogLine(
            lines.number(),
            text,
            lines.whole(),
            line.host(),
            line.time(),
            source.mark,
            line.command());
    if (reader != null && (text.length() <= LogLine.SHORT || reader.takesLongLines())) {
      int size = source.unread.size();
      if (size > 0) {
        source.unread.subList(size - reader.heading(whole, source.unread), size).clear();
      }
      if (reader.take(whole)) {
        source.mark = LogLine.Mark.NONE;
        report(source, source.unread.size());
        return;
      }
    }
    if (!HARMLESS.matcher(start(text)).matches()) {
      source.unread.add(
          new LogLine(
              whole.number(),
              start(text),
              true,
              line.host(),
              line.time(),
              source.mark,
              line.command()));
      report(source, source.unread.size() - LONGEST_HEADING);
    }
  }

  /** Reports the oldest of the lines that were held back in case they were a heading. */
  private void report(Source source, int count) {
    for (int i = 0; i < count; i++) {
      LogLine line = source.unread.remove(0);
      log.unread(line.number(), line.text());
    }
  }

  private @Nullable LineReader readerOf(Source source, String text) {
    Tool active = source.active;
    LineReader reader = active == null ? null : source.readers.get(active);
    String start = start(text);
    if (active != null
        && reader != null
        && (reader.keeps(start) || active.signature().test(start))) {
      return reader;
    }
    Tool tool = toolOf(text);
    if (tool == null) {
      return reader;
    }
    source.active = tool;
    return source.readers.computeIfAbsent(tool, key -> key.reader().get());
  }
}
