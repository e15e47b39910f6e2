package opal.trace.log.echo;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import opal.trace.Delivery;
import opal.trace.log.scan.Addresses;
import opal.trace.log.scan.DelaySummary;
import opal.trace.log.scan.LineReader;
import opal.trace.log.scan.LogLine;
import opal.trace.log.scan.LogRecorder;
import org.jspecify.annotations.Nullable;

/**
 * Reads ping on Linux, macOS, the BSDs and BusyBox. iputils translates its words but not its
 * punctuation or {@code icmp_seq}, so lines are known by those. Runs may follow one another or go
 * side by side.
 */
public final class UnixPing implements LineReader {
  private static final int MOST_OPEN = 1000;
  private static final Pattern HEADER =
      Pattern.compile("\\bPING6? ([^\\s(]++) ?\\((?:\\S++ \\()?([^\\s()]++)\\){1,2}(.*\\d.*)");
  private static final Pattern HEADER_6 =
      Pattern.compile("PING6?\\(\\d+=[\\d+]+ bytes\\) (\\S+) --> (\\S+)");
  private static final Pattern REPLY =
      Pattern.compile("[:,：] ?(?:icmp_)?[sr]eq=(\\d{1,9})(?:\\.? [^\\s=]{1,20}=\\d| \\(|$)");
  private static final Pattern FROM = Pattern.compile("bytes from (?:\\S++ \\((\\S+)\\)|(\\S++))$");
  private static final Pattern SEQUENCE = Pattern.compile("icmp_[sr]eq[= ](\\d{1,9})(?!\\d)");
  private static final Pattern TIMEOUT =
      Pattern.compile("(?:no answer yet|Request timeout) for icmp_seq|From \\S.* icmp_seq=");
  private static final Pattern TIME =
      Pattern.compile("[=<](\\d{1,9}(?:[.,]\\d{1,9})?) ?[^\\s\\d=.,(]++(?:\\s|$)");
  private static final Pattern MARKED = Pattern.compile("[!！][)）]");
  private static final Pattern TITLE = Pattern.compile("(?<!-)--- (.*(?i:ping).*) ---$");
  private static final Pattern SUMMARY =
      Pattern.compile("(?<!\\d)(\\d{1,15}) packets transmitted, (\\d{1,15}) (packets )?received");
  private static final Pattern TRANSLATED_SUMMARY =
      Pattern.compile("[^\\d=]*+(\\d{1,15})[^\\d=/.:]++(\\d{1,15})()[^\\d=][^=]*%[^=]*");
  private static final Pattern DURATION = Pattern.compile("%.*[,，、][^\\d+]++(\\d{1,12})\\D*+$");

  private static final Pattern SIZE = Pattern.compile("(\\d++)(?:\\(\\d++\\))? (?:data )?\\D++$");
  private static final Pattern FAILURE =
      Pattern.compile("(?:\\S*/)?ping6?: (?:local error|sendmsg|sendto): .*");
  private static final Pattern STATISTICS =
      Pattern.compile("[^%=]*+= ?([\\d.,]++)/([\\d.,]++)/([\\d.,]++)(?:/([\\d.,]++))?.*");

  /** Round-trip statistics, SIGQUIT's interim totals, -R and -T, quoted packets, and warnings. */
  private static final Pattern HARMLESS =
      Pattern.compile(
          String.join(
              "|",
              ".*\\S/\\S+/\\S+ ?= ?[\\d.,]+/.*",
              ",? ?(?:pipe|ipg/ewma) .*",
              "\\d+/\\d+ .*%.*",
              "(?:RR|TS|[LS]SRR):.*|NOP|\\(same route\\)",
              "\\S+(?: \\(\\S+\\))?\\x09\\d+.*",
              "\\S+ \\([\\p{XDigit}.:]+\\)",
              "Vr HL TOS .*",
              "\\d +\\d +\\p{XDigit}{2} \\p{XDigit}{4} .*",
              "\\d+ bytes from .*: (?:Dest|Time to|Redirect|Communic|frag|Source).*",
              "\\S+: 0x\\p{XDigit}+",
              "(?:\\S*/)?ping6?: .*|(?i:warning): .*",
              "[.E\\x08\\x07 ]+(?:\\^C)?"));

  /** A timeout or error that came before any line named its target. */
  private record Orphan(LogLine line, long number) {}

  /** A run that waits for the line after its summary. */
  private record Closing(PingRun run, PingRun.Summary summary) {}

  private final LogRecorder log;
  private final List<Orphan> orphans = new ArrayList<>();
  private final Map<String, PingRun> open = new LinkedHashMap<>();
  private @Nullable PingRun current;
  private @Nullable Closing closing;
  private boolean sideBySide;

  /** Creates a reader for one host's lines. */
  public UnixPing(LogRecorder log) {
    this.log = log;
  }

  /** Whether a line can only be ping's. */
  public static boolean signature(String text) {
    return (text.contains("eq")
            && (REPLY.matcher(text).find() || TIMEOUT.matcher(text).lookingAt()))
        || (text.contains("PING") && (HEADER.matcher(text).find() || HEADER_6.matcher(text).find()))
        || (text.endsWith("---") && TITLE.matcher(text).find())
        || (text.contains("transmitted") && SUMMARY.matcher(text).find());
  }

  @Override
  public boolean take(LogLine line) {
    String text = line.text();
    Matcher found = STATISTICS.matcher(text);
    if (closing != null && found.matches() && isWhole(line, found, 3)) {
      String deviation = line.whole() ? requireNonNullElse(found.group(4), "") : "";
      close(DelaySummary.parse(found.group(1), found.group(2), found.group(3), deviation, 0));
      return true;
    }
    close(DelaySummary.NONE);
    if (current != null && text.contains("^C")) {
      current.interrupt();
    }
    if (found.usePattern(REPLY).find(0)) {
      return isWhole(line, found, 1) && reply(line, found);
    } else if (found.usePattern(SEQUENCE).find(0)) {
      return isWhole(line, found, 1) && unanswered(line, Long.parseLong(found.group(1)));
    } else if (found.usePattern(HEADER).find(0)) {
      // Linux counts from 1. The others, whose header has a colon before the size, count from 0.
      String rest = found.group(3);
      start(line, Addresses.in(rest), List.of(found.group(2), found.group(1)), rest)
          .startAt(rest.matches("(?: from \\S+)?: .*") ? 0 : 1, line.timeOrMark());
    } else if (found.usePattern(HEADER_6).find(0)) {
      start(line, List.of(found.group(1)), List.of(found.group(2)), "")
          .startAt(0, line.timeOrMark());
    } else if (found.usePattern(TITLE).find(0)) {
      title(line, List.of(found.group(1).split("[\\s']+", -1)));
    } else if (found.usePattern(SUMMARY).find(0)
        || found.usePattern(TRANSLATED_SUMMARY).matches()) {
      return summary(text, found);
    } else if (current != null && FAILURE.matcher(text).matches()) {
      current.failed();
    } else {
      return HARMLESS.matcher(text).matches() || Addresses.is(text);
    }
    return true;
  }

  /** A last line without its end may have lost digits of a number. */
  private static boolean isWhole(LogLine line, Matcher found, int group) {
    return line.whole() || found.end(group) < line.text().length();
  }

  private PingRun start(LogLine line, List<String> source, List<String> target, String rest) {
    String key = Addresses.withoutZone(target.get(0));
    PingRun ended = open.remove(key);
    if (ended == null && open.size() == MOST_OPEN) {
      ended = open.remove(open.keySet().iterator().next());
    }
    if (ended != null) {
      ended.finish();
    }
    Matcher size = SIZE.matcher(rest);
    var run =
        new PingRun(
            log,
            log.sender(line.host(), source.isEmpty() ? "" : source.get(0)),
            target,
            size.find() ? size.group(1) : "");
    open.put(key, run);
    current = run;
    sideBySide = false;
    return run;
  }

  private boolean reply(LogLine line, Matcher found) {
    String text = line.text();
    String from = replier(text.substring(0, found.start()));
    if (from.isEmpty()) {
      return false;
    }
    boolean marked = MARKED.matcher(text).find(found.end(1));
    PingRun run = open.get(Addresses.withoutZone(from));
    boolean fromTarget = run != null || current == null || !(marked || current.takesOthers());
    if (run != null) {
      sideBySide |= !run.equals(current);
    } else if (fromTarget) {
      run = resume(line, from);
    } else {
      run = requireNonNull(current);
      log.notice(
          "replies to "
              + run.aliases().get(0)
              + " came from other addresses; an echo counts as answered if any replied");
    }
    current = run;
    long number = Long.parseLong(found.group(1));
    if (text.contains("BAD CHECKSUM")) {
      run.error(number, line.time());
    } else {
      Matcher time = TIME.matcher(text);
      long roundTrip =
          time.find(found.end(1)) ? LogRecorder.milliseconds(time.group(1)) : Delivery.UNKNOWN;
      run.reply(number, line.timeOrMark(), roundTrip, fromTarget, marked);
    }
    return true;
  }

  private static String replier(String start) {
    Matcher english = FROM.matcher(start);
    if (english.find()) {
      return english.group(english.group(1) != null ? 1 : 2);
    }
    List<String> addresses = Addresses.in(start);
    return addresses.isEmpty() ? "" : addresses.get(addresses.size() - 1);
  }

  /** Such a line names no target. Where runs go side by side, their gaps show the losses. */
  private boolean unanswered(LogLine line, long number) {
    if (current == null) {
      // Only the first and the last are needed, since the numbers between them were sent too.
      if (orphans.size() == 2) {
        orphans.remove(1);
      }
      orphans.add(new Orphan(line, number));
    } else if (!sideBySide) {
      unanswered(current, line, number);
    }
    return true;
  }

  private static void unanswered(PingRun run, LogLine line, long number) {
    if (Addresses.in(line.text()).isEmpty()) {
      run.timeout(number, line.time());
    } else {
      run.error(number, line.time());
    }
  }

  /** Starts a run that has no header, and gives it the losses that came before its name. */
  private PingRun resume(LogLine line, String target) {
    PingRun run = start(line, List.of(), List.of(target), "");
    orphans.forEach(orphan -> unanswered(run, orphan.line, orphan.number));
    orphans.clear();
    return run;
  }

  /** The title says whose summary follows. Languages put the target at different places in it. */
  private void title(LogLine line, List<String> words) {
    List<PingRun> named =
        open.values().stream().filter(run -> !Collections.disjoint(run.aliases(), words)).toList();
    String target =
        words.stream()
            .filter(word -> word.matches(".*\\w[.:]+\\w.*|::1"))
            .findFirst()
            .orElse(words.get(0));
    if (!named.isEmpty()) {
      current = current != null && named.contains(current) ? current : named.get(0);
    } else if (current == null || current.aliases().size() > 1 || isOther(current, target)) {
      resume(line, target).endedAt(line.timeOrMark());
    }
  }

  private static boolean isOther(PingRun run, String target) {
    return Addresses.is(target) && !run.takesOthers();
  }

  private boolean summary(String text, Matcher found) {
    PingRun run = current;
    if (run == null) {
      return false;
    }
    Matcher duration = DURATION.matcher(text);
    var summary =
        new PingRun.Summary(
            Long.parseLong(found.group(1)),
            Long.parseLong(found.group(2)),
            duration.find() ? LogRecorder.milliseconds(duration.group(1)) : Delivery.UNKNOWN,
            "packets ".equals(found.group(3)) ? 0 : 1);
    open.values().remove(run);
    closing = new Closing(run, summary);
    current = null;
    return true;
  }

  private void close(DelaySummary times) {
    if (closing != null) {
      closing.run.finish(closing.summary, times);
    }
    closing = null;
  }

  @Override
  public void finish() {
    close(DelaySummary.NONE);
    open.values().forEach(PingRun::finish);
    orphans.forEach(orphan -> log.unread(orphan.line.number(), orphan.line.text()));
  }
}
