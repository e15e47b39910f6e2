package opal.trace.log.echo;

import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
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
 * Reads Windows' ping in any language and code page, by the shape of its lines: a header with an
 * address and a size, a line per echo, and a summary of numbers after equals signs. Windows counts
 * an error such as "host unreachable" as received; here only a reply with a time is.
 */
public final class WindowsPing implements LineReader {
  private static final Pattern REPLY =
      Pattern.compile(
          "(?:=|(?=<))(<? ?\\d{1,9}) ?[^\\s\\d=]{1,8} ++TTL ?= ?\\d"
              + "|: ++[^=<:\"\\d]{1,20}(?:=|(?=<))(<? ?\\d{1,9}) ?[^\\s\\d=,;\"\\]]{1,8}$");
  private static final Pattern VALUE = Pattern.compile("= ?(\\d{1,15})(?!\\d| ?(?:ms|мс))");
  private static final Pattern STATISTICS =
      Pattern.compile("[^=]++" + "= ?(\\d{1,9}+) ?(?:ms|мс)[^=]*+".repeat(3));
  private static final Pattern SIZE = Pattern.compile("(?<![\\w.-])\\d{1,5}(?![\\d.])");
  private static final Pattern NAME = Pattern.compile("([\\w.-]++) \\[");
  private static final Pattern PINGING = Pattern.compile("^Pinging | Ping |^Ping wird ");
  private static final Pattern ENGLISH = Pattern.compile("Pinging |Reply from ");
  private static final Pattern TIMEOUT =
      Pattern.compile(
          "(?:Request timed out|Zeit.{1,2}berschreitung der Anforderung|Richiesta scaduta"
              + "|D.{1,2}lai d.{1,3}attente de la demande d.{1,2}pass.{1,2}"
              + "|Tiempo de espera agotado para esta solicitud|Esgotado o tempo limite do pedido"
              + "|Превышен интервал ожидания для запроса|请求超时|要求がタイムアウトしました)[.。]?$");
  private static final Pattern FAILURE =
      Pattern.compile(
          "(?:General failure|[Tt]ransmit failed.*|Destination \\w+ unreachable|Hardware error|No"
              + " resources|TTL expired in transit|Packet needs to be fragmented but DF set)\\.$");
  private static final Pattern SENTENCE =
      Pattern.compile("[^\\d=>]{4,100}(?:[.。]|[^\\x00-\\x7f]B?)");

  /** The routes and stamps of -r and -s, the rest of the summary, and the keys that ask for it. */
  private static final Pattern HARMLESS =
      Pattern.compile(
          ".*->|(?:\\S+: +)?[\\p{XDigit}.:]+(?: : \\d+)?|\\D*:|.*=.*|\\(.*%.*\\)[,.]?"
              + "|(?i:Control|Ctrl|STRG)[-+].*");

  private final LogRecorder log;
  private @Nullable WindowsRun run;
  private boolean english;
  private boolean titled;

  /** Creates a reader for one host's lines. */
  public WindowsPing(LogRecorder log) {
    this.log = log;
  }

  /** Whether a line can only be this ping's. */
  public static boolean signature(String text) {
    return isReply(text)
        || (isHeading(text) && (hasSize(text) || text.toLowerCase(Locale.ROOT).contains("ping")))
        || TIMEOUT.matcher(text).matches()
        || (text.startsWith("Reply from ") && FAILURE.matcher(text).find());
  }

  private static boolean isReply(String text) {
    return REPLY.matcher(text).find()
        && !text.toLowerCase(Locale.ROOT).contains("seq")
        && Addresses.in(text).size() == 1;
  }

  /** Whether it is the header or the summary's title. A few languages end a header without ":". */
  private static boolean isHeading(String text) {
    return (text.endsWith(":")
            || text.endsWith("：")
            || (PINGING.matcher(text).find() && hasSize(text)))
        && text.indexOf(' ') > 0
        && text.chars().noneMatch(each -> "=<>\"".indexOf(each) >= 0)
        && !Addresses.in(text).isEmpty();
  }

  private static boolean hasSize(String text) {
    return SIZE.matcher(Addresses.PATTERN.matcher(text).replaceAll(" ")).find();
  }

  @Override
  public boolean take(LogLine line) {
    String text = line.text();
    Matcher reply = REPLY.matcher(text);
    if (isReply(text) && reply.find()) {
      english = ENGLISH.matcher(text).find();
      runTo(line, Addresses.in(text).get(0))
          .add(
              WindowsRun.Outcome.REPLY,
              line,
              LogRecorder.wholeMilliseconds(reply.group(reply.group(1) != null ? 1 : 2)));
    } else if (run != null && reply.usePattern(STATISTICS).matches()) {
      run.summarise(DelaySummary.parse(reply.group(1), reply.group(3), reply.group(2), "", 0));
    } else if (isHeading(text)) {
      heading(line);
    } else if (TIMEOUT.matcher(text).find()) {
      run(line).add(WindowsRun.Outcome.TIMEOUT, line, Delivery.UNKNOWN);
    } else if (FAILURE.matcher(text).find() || (!english && isError(text))) {
      run(line).add(WindowsRun.Outcome.ERROR, line, Delivery.UNKNOWN);
    } else if (!english && line.whole() && SENTENCE.matcher(text).matches()) {
      run(line).add(WindowsRun.Outcome.LIKELY_TIMEOUT, line, Delivery.UNKNOWN);
    } else {
      return summary(line) || HARMLESS.matcher(text).matches();
    }
    return true;
  }

  /** Whether it reads "Reply from ADDRESS: a sentence". */
  private static boolean isError(String text) {
    Matcher address = Addresses.PATTERN.matcher(text);
    return address.find() && text.substring(address.end()).matches("[^\\d:]{0,30}: [^\\d=>]{4,}");
  }

  private void heading(LogLine line) {
    String text = line.text();
    List<String> addresses = Addresses.in(text);
    titled = !hasSize(text);
    if (titled) {
      runTo(line, addresses.get(0));
      return;
    }
    finish();
    english = ENGLISH.matcher(text).find();
    Matcher name = NAME.matcher(text);
    String target = addresses.get(0);
    String source = addresses.get(addresses.size() - 1);
    run = new WindowsRun(log, true, line.timeOrMark());
    Matcher size = SIZE.matcher(Addresses.PATTERN.matcher(text).replaceAll(" "));
    run.size(size.find() ? size.group() : "");
    run.name(
        log.sender(line.host(), source.equals(target) ? "" : source),
        name.find() ? List.of(target, name.group(1)) : List.of(target));
  }

  private WindowsRun run(LogLine line) {
    if (run == null) {
      run = new WindowsRun(log, false, line.mark().time());
    }
    return run;
  }

  /** The run to an address. Timeouts that came before any address was named belong to it. */
  private WindowsRun runTo(LogLine line, String address) {
    List<String> target = run(line).target();
    if (!target.isEmpty()
        && !Addresses.withoutZone(target.get(0)).equals(Addresses.withoutZone(address))) {
      if (!run(line).summed()) {
        log.notice(
            "the target changes without a header, and a timeout does not name its own; each is"
                + " counted against the target named last");
      }
      finish();
    }
    WindowsRun open = run(line);
    if (open.target().isEmpty()) {
      open.name(log.sender(line.host(), ""), List.of(address));
    }
    return open;
  }

  private boolean summary(LogLine line) {
    List<MatchResult> values = VALUE.matcher(line.text()).results().toList();
    if (values.size() < 2
        || run == null
        || (run.summed() && !titled)
        || (!line.whole() && values.get(1).end() == line.text().length())) {
      return false;
    }
    run.summary(Long.parseLong(values.get(0).group(1)), Long.parseLong(values.get(1).group(1)));
    titled = false;
    return true;
  }

  @Override
  public void finish() {
    if (run != null) {
      run.finish();
    }
    run = null;
  }
}
