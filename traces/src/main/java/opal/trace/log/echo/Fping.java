package opal.trace.log.echo;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import opal.net.input.InputException;
import opal.text.Limits;
import opal.text.Names;
import opal.trace.Delivery;
import opal.trace.log.scan.DelaySummary;
import opal.trace.log.scan.LineReader;
import opal.trace.log.scan.LogLine;
import opal.trace.log.scan.LogRecorder;

/** Reads fping's {@code -C}, {@code -c}, {@code -l} and {@code -Q} output. */
public final class Fping implements LineReader {
  private static final Pattern LINE =
      Pattern.compile("([^\\s\\[\"]{1,255}+)(?: \\((\\S{1,100})\\))? ++: ");
  private static final Pattern ECHO =
      Pattern.compile("\\[(\\d{1,9})\\], (?:\\d+ bytes, (\\d{1,9}(?:[.,]\\d{1,9})?) ms|timed out)");
  private static final Pattern TOTALS =
      Pattern.compile("xmt/rcv/%(?:loss|return) = (\\d{1,15})/(\\d{1,15})/");

  private static final Pattern STATISTICS =
      Pattern.compile("min/avg/max = ([\\d.,]++)/([\\d.,]++)/([\\d.,]++)");

  /** From 100 ms on, fping prints no decimals. */
  private static final Pattern TIMES =
      Pattern.compile("(?:(?:-|\\d{1,9}[.,]\\d{1,9}(?:e\\+\\d\\d)?|\\d{3,9})(?: ++|$))++");

  /** With -Q, such a stamp starts the totals of one interval. */
  private static final Pattern INTERVAL = Pattern.compile("\\[\\d\\d:\\d\\d:\\d\\d\\]");

  /** Errors, whose echoes also time out, and the totals of -s, which repeat the targets'. */
  private static final Pattern HARMLESS =
      Pattern.compile(
          "ICMP .* from \\S+ for ICMP Echo sent to .*|\\S+: error while sending ping: .*|\\S+ +:"
              + " duplicate for .*|\\[<- \\S+\\]|(?:Not e|E)nough hosts reachable .*|\\d+"
              + " (?:targets|alive|unreachable|unknown addresses|timeouts .*|(?:other )?ICMP"
              + " .*)|[\\d.,]+ (?:ms|sec) \\(.* time\\)");

  private final LogRecorder log;
  private final Map<List<String>, FpingTarget> targets = new LinkedHashMap<>();
  private long interval;
  private long mark = Delivery.UNKNOWN;

  /** Creates a reader for one host's lines. */
  public Fping(LogRecorder log) {
    this.log = log;
  }

  /** Whether a line can only be fping's. */
  public static boolean signature(String text) {
    Matcher found = LINE.matcher(text);
    if (!found.lookingAt()) {
      return text.startsWith("ICMP ") && text.contains(" for ICMP Echo sent to ");
    }
    found.region(found.end(), text.length());
    return found.usePattern(ECHO).lookingAt()
        || found.usePattern(TOTALS).lookingAt()
        || found.usePattern(TIMES).lookingAt();
  }

  @Override
  public boolean takesLongLines() {
    return true;
  }

  @Override
  public boolean take(LogLine line) {
    if (line.mark().time() != Delivery.UNKNOWN) {
      mark = line.mark().time();

      interval += INTERVAL.matcher(line.mark().text()).matches() ? 1 : 0;
    }
    Matcher start = LINE.matcher(line.text());
    if (!start.lookingAt()) {
      return isHarmless(line.text());
    }
    String rest = line.text().substring(start.end());
    long time = line.time() == Delivery.UNKNOWN ? mark : line.time();
    Matcher found = ECHO.matcher(rest);
    if (found.lookingAt()) {
      long index = Long.parseLong(found.group(1));
      if (found.group(2) == null) {
        target(line, start).timeout(index, line);
      } else {
        target(line, start).reply(index, line, LogRecorder.milliseconds(found.group(2)));
      }
    } else if (found.usePattern(TOTALS).lookingAt()) {
      long sent = Long.parseLong(found.group(1));
      long received = Long.parseLong(found.group(2));
      DelaySummary times =
          line.whole() && found.usePattern(STATISTICS).find()
              ? DelaySummary.parse(found.group(1), found.group(2), found.group(3), "", 0)
              : DelaySummary.NONE;
      target(line, start).totals(interval, time, sent, received, times);
    } else if (found.usePattern(TIMES).lookingAt()) {
      if (found.end() < rest.length() && line.whole()) {
        throw new InputException(
            "expected only times and dashes after the colon, but found "
                + Names.quote(rest.substring(found.end())));
      }
      target(line, start).times(time, found.group());
    } else {
      return isHarmless(line.text());
    }
    return true;
  }

  private static boolean isHarmless(String text) {
    return text.length() < 500 && HARMLESS.matcher(text).matches();
  }

  /** One name may stand for several addresses, each a target of its own. */
  private FpingTarget target(LogLine line, Matcher start) {
    Limits.check(targets.size(), Limits.PROBES, "targets");
    return targets.computeIfAbsent(
        start.group(2) == null ? List.of(start.group(1)) : List.of(start.group(2), start.group(1)),
        aliases -> new FpingTarget(log, log.sender(line.host(), ""), aliases));
  }

  @Override
  public void finish() {
    targets.values().forEach(FpingTarget::finish);
  }
}
