package opal.trace.log.scan;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import opal.net.input.Notices;
import opal.text.Limits;
import opal.text.Lines;
import opal.trace.Delivery;

/**
 * Takes off what people and programs put around a tool's lines: time stamps, syslog's fields, the
 * host prefixes of pdsh and its like, and prompts. Colour is already gone, in {@link Lines}.
 */
final class Unwrapper {
  /** A tool's line, and the source that wrote it: a host, and under syslog also a program. */
  record Unwrapped(
      String text, String host, String source, long time, LogLine.Mark mark, String command) {}

  private static final int MOST_LAYERS = 5;
  private static final int MOST_SOURCES = 10_000;
  private static final String NAME = "(\\w[\\w.-]{0,100}+)";
  private static final Pattern SYSLOG =
      Pattern.compile(NAME + " ([A-Za-z][\\w./@-]{0,60}+)(\\[\\d{1,10}\\])?:(?:\\s++|$)");
  private static final Pattern PREFIX =
      Pattern.compile(
          "(?!(?i:f?ping6?|mtr):)\\[?(?:\\w{1,32}@)?"
              + NAME
              + "(?::(?= |$)|\\]:?| ++\\||\\t)\\s*+");
  private static final Pattern QUOTE = Pattern.compile(">(?:\\s++|$)");
  private static final Pattern DECORATION = Pattern.compile("[-=#*]{1,80}+ *+");
  private static final Pattern USER_PROMPT =
      Pattern.compile(
          "(?:\\(\\S{1,40}\\) )?\\[?[\\w.-]{1,40}@" + NAME + "[^$#%>]{0,200}[$#%>] ?(.*)");
  private static final Pattern OTHER_PROMPT =
      Pattern.compile(
          "(?:PS )?[A-Za-z]:\\\\[^>]{0,260}>.*|PS /[^>]{0,260}>.*|[$#%+❯➜](?: .*)?|#.*"
              + "|[\\w.:/~-]{1,60} ?[#$](?: ?[a-z./].*)?|[\\w.-]{1,60}>(?: ?[a-z]{2,20} .*)?");
  private static final Pattern MININET =
      Pattern.compile("(?:mini|container)net> ?" + NAME + " (.*)");
  private static final Pattern LOCAL_COMMAND =
      Pattern.compile("(?:sudo )?(?:f?ping6?|mtr|trace(?:route|path)6?) .*");

  /** How JSON, XML, WinMTR and fping -Q begin, before any line that is surely theirs. */
  private static final Pattern OPENING =
      Pattern.compile("\\{|<\\?xml .*|\\|-++\\||\\[[\\d:]{8}\\]");

  /** Ansible and pssh name a host once, above its output. */
  private static final Pattern SECTION =
      Pattern.compile(
          NAME
              + " \\| (?:CHANGED|SUCCESS|FAILED) \\| rc=\\d+ >>"
              + "|\\[\\d+\\] [\\d:]{8} \\[(?:SUCCESS|FAILURE)\\] (?:\\w+@)?"
              + NAME
              + ".*");

  private final Predicate<String> isToolLine;
  private final Stamps stamps;
  private final Processes processes = new Processes();
  private final Set<String> sources = new HashSet<>();
  private String shellHost = "";
  private String command = "";

  Unwrapper(Predicate<String> isToolLine, Notices notices) {
    this.isToolLine = isToolLine;
    stamps = new Stamps(notices);
  }

  /** The text is empty if the line is all wrapping. */
  Unwrapped unwrap(String line) {
    String text = line;
    String host = "";
    String source = "";
    Stamps.Stamp best = null;
    LogLine.Mark mark = LogLine.Mark.NONE;
    for (int layer = 0; layer < MOST_LAYERS && !text.isEmpty(); layer++) {
      Stamps.Stamp stamp = stamps.read(text);
      Matcher found = SYSLOG.matcher(text);
      if (stamp != null) {
        // The innermost stamp is the nearest to the event, unless it says less.
        best = best == null || stamp.absolute() ? stamp : best;
        mark = stamp.end() == text.length() ? new LogLine.Mark(text, best.time()) : mark;
        text = text.substring(stamp.end());
        continue;
      }
      if (best != null && found.lookingAt() && isSyslog(found, text)) {
        host = found.group(1);
        source = host + " " + found.group(2);
        source += " " + processes.lane(source, found.group(3), text.substring(found.end()));
      } else if (found.usePattern(PREFIX).lookingAt()
          && isSource(found.group(1), text.substring(found.end()))) {
        host = found.group(1);
        source = host;
      } else if (!found.usePattern(QUOTE).lookingAt()) {
        break;
      }
      text = text.substring(found.end());
    }
    long decorated = decoratedStamp(text);
    if (decorated != Delivery.UNKNOWN) {
      mark = new LogLine.Mark(text, decorated);
    }
    return new Unwrapped(
        decorated != Delivery.UNKNOWN || isPrompt(text) ? "" : text,
        host.isEmpty() ? shellHost : host,
        source.isEmpty() ? shellHost : source,
        best == null ? Delivery.UNKNOWN : best.time(),
        mark,
        command);
  }

  private boolean isSyslog(Matcher found, String text) {
    return found.group(3) != null
        || isSource(found.group(1) + " " + found.group(2), text.substring(found.end()));
  }

  /** "word: " starts many a line, so it names a source only once a tool's line has followed it. */
  private boolean isSource(String name, String rest) {
    if (sources.contains(name)) {
      return true;
    }
    Stamps.Stamp stamp = new Stamps(notice -> {}).read(rest);
    String text = stamp == null ? rest : rest.substring(stamp.end());
    if (!isToolLine.test(text) && !OPENING.matcher(text.isEmpty() ? rest : text).matches()) {
      return false;
    }
    sources.add(name);
    Limits.check(sources.size(), MOST_SOURCES, "hosts in one log");
    return true;
  }

  /** The time of a line such as "=== 2024-03-05 10:00:00 ===". */
  private long decoratedStamp(String text) {
    Matcher found = DECORATION.matcher(text);
    if (!found.lookingAt()) {
      return Delivery.UNKNOWN;
    }
    String rest = text.substring(found.end());
    Stamps.Stamp stamp = stamps.read(rest);
    return stamp != null && rest.substring(stamp.end()).matches("[-=#*]*+")
        ? stamp.time()
        : Delivery.UNKNOWN;
  }

  /** A prompt's host is the sender if the command runs there, as one behind ssh does not. */
  private boolean isPrompt(String text) {
    if (text.length() > LogLine.SHORT) {
      return false;
    }
    Matcher found = USER_PROMPT.matcher(text);
    if ((text.indexOf('@') > 0 && found.matches()) || found.usePattern(MININET).matches()) {
      shellHost = LOCAL_COMMAND.matcher(found.group(2)).matches() ? found.group(1) : "";
      command = found.group(2);
      return true;
    }
    if (found.usePattern(SECTION).matches()) {
      shellHost = found.group(found.group(1) != null ? 1 : 2);
      command = "";
      return true;
    }
    boolean prompt = found.usePattern(OTHER_PROMPT).matches();
    command = prompt ? text : command;
    return prompt;
  }
}
