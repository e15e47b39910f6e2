package opal.trace.log.traceroute;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import opal.trace.log.hop.Commands;
import opal.trace.log.hop.Hop;
import opal.trace.log.hop.HopReports;
import opal.trace.log.hop.Refusal;
import opal.trace.log.hop.Trace;
import opal.trace.log.scan.Addresses;
import opal.trace.log.scan.LineReader;
import opal.trace.log.scan.LogLine;
import opal.trace.log.scan.LogRecorder;

/** Reads traceroute on Linux, BSD, macOS and BusyBox, and on routers that print it alike. */
public final class Traceroute implements LineReader {
  private static final Pattern HEADER =
      Pattern.compile(
          "(?:(?:tcp)?traceroute6? to|Tracing the (?:route|path) to) ++([^\\s(,]++)"
              + "(?: ?\\(([^\\s)]++)\\))?.*");
  private static final Pattern SIZE = Pattern.compile(" (\\d++) byte packets");
  private static final Pattern HARMLESS =
      Pattern.compile(
          "traceroute6?: .*|Type escape sequence to abort\\.|VRF info: .*|\\[?MPLS[ :].*");
  private static final Pattern ROW =
      Pattern.compile("([1-9]\\d?|1\\d\\d|2[0-4]\\d|25[0-5])\\s++(.++)");

  /** Notes are AS numbers, MPLS labels, TCP flags, hops back, an MTU, a reply's TTL and a loss. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "\\G\\s*+(?:(?<star>[*?])|(?<time>\\d++(?:[.,]\\d++)?) *+ms(?:ec)?(?![\\w.-])"
              + "|(?<error>![\\w<>-]++)|\\[[^\\]]*+\\]|<[^>]*+>|'-?\\d++'|F=\\d++|!|\\(\\d++(?:%"
              + " loss)?\\)|\\(TOS=\\d++!\\)|(?<name>[\\w:][\\w.:%/-]*+)(?:"
              + " ?\\((?!\\d++\\))(?<address>[\\w%.:-]++)\\))?)");

  private record Reply(Hop.Name from, String error, String time) {}

  private final TraceRuns runs;

  /** Creates a reader for one host's lines. */
  public Traceroute(LogRecorder log, HopReports reports) {
    runs = new TraceRuns(log, reports);
  }

  /** Whether a line can only be traceroute's. */
  public static boolean signature(String text) {
    Matcher row = ROW.matcher(text);
    if (!row.matches()) {
      return HEADER.matcher(text).matches()
          || text.startsWith("traceroute: Warning")
          || text.equals("Type escape sequence to abort.");
    }
    List<Reply> replies = replies(row.group(2));
    return !replies.isEmpty()
        && replies.stream()
            .allMatch(reply -> reply.from.silent() || Addresses.is(reply.from.aliases().get(0)));
  }

  /** The probes on a row, or none if it is not one. A router is named only when it changes. */
  private static List<Reply> replies(String text) {
    List<Reply> replies = new ArrayList<>();
    Hop.Name from = Hop.Name.SILENT;
    boolean timed = false;
    boolean named = false;
    int end = 0;
    for (Matcher token = TOKEN.matcher(text); token.find(); end = token.end()) {
      if (token.group("name") != null) {
        if (named) {
          return List.of();
        }
        from = name(token.group("name"), requireNonNullElse(token.group("address"), ""));
        named = true;
      } else if (token.group("star") != null) {
        replies.add(new Reply(Hop.Name.SILENT, "", ""));
        timed = false;
      } else if (token.group("time") != null || token.group("error") != null) {
        if (from.silent()) {
          return List.of();
        }
        boolean error = token.group("error") != null;
        // Cisco prints an error in place of the time, and others after it.
        if (error && timed) {
          replies.remove(replies.size() - 1);
        }
        replies.add(
            new Reply(from, error ? token.group("error") : "", error ? "" : token.group("time")));
        timed = !error;
        named = false;
      }
    }
    return end == text.length() && !named ? replies : List.of();
  }

  /** GNU inetutils puts the name in the brackets, and the others the address. */
  private static Hop.Name name(String first, String bracketed) {
    return Addresses.is(first) && !Addresses.is(bracketed)
        ? Hop.Name.of(first, bracketed)
        : Hop.Name.of(bracketed, first);
  }

  @Override
  public boolean take(LogLine line) {
    String text = line.text();
    Matcher found = HEADER.matcher(text);
    if (found.matches()) {
      Matcher size = SIZE.matcher(text);
      runs.begin(
          line,
          Hop.Name.of(requireNonNullElse(found.group(2), ""), found.group(1)).aliases(),
          "",
          LogRecorder.kind(
              text.startsWith("tcp") ? "TCP" : Commands.protocol(line.command(), "traceroute"),
              size.find() ? size.group(1) : ""));
      return true;
    }
    if (found.usePattern(ROW).matches()) {
      int place = Integer.parseInt(found.group(1));
      List<Reply> replies = replies(found.group(2));
      if (!replies.isEmpty()) {
        add(runs.at(line, place), place, replies);
      }

      return !replies.isEmpty();
    }
    // BSD starts a line, without a number, for each further router at a place.
    List<Reply> more = replies(text);
    Optional<Trace> trace = runs.open().filter(open -> open.length() > 0 && !more.isEmpty());
    trace.ifPresent(open -> add(open, open.length(), more));
    return trace.isPresent() || signature(text) || HARMLESS.matcher(text).matches();
  }

  private static void add(Trace trace, int place, List<Reply> replies) {
    for (Reply reply : replies) {
      if (!reply.error.isEmpty()) {
        trace.refuse(place, reply.from, Refusal.of(reply.error));
      } else if (reply.from.silent()) {
        trace.add(place, reply.from);
      } else {
        if (reply.time.matches("\\d++")) {
          trace.roundsTimes();
        }
        trace.add(place, reply.from, LogRecorder.milliseconds(reply.time));
      }
    }
  }

  @Override
  public void finish() {
    runs.end();
  }
}
