package opal.trace.log.traceroute;

import static java.util.Objects.requireNonNullElse;

import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import opal.sim.Time;
import opal.trace.log.hop.Hop;
import opal.trace.log.hop.HopReports;
import opal.trace.log.hop.Refusal;
import opal.trace.log.hop.Trace;
import opal.trace.log.scan.LineReader;
import opal.trace.log.scan.LogLine;
import opal.trace.log.scan.LogRecorder;

/**
 * Reads tracepath. It tries a hop three times and prints only a reply, or that all three were lost,
 * so it gives a route but no counts. A late reply is printed later, with its own hop's number.
 */
public final class Tracepath implements LineReader {
  private static final Pattern ROW =
      Pattern.compile(
          "([1-9]\\d?|1\\d\\d|2[0-4]\\d|25[0-5])(\\??): ++(?:(\\[LOCALHOST\\].*)|([\\w.:%-]++)(?:"
              + " \\((\\S+)\\))? ++(?:asymm ++\\d++ ++)?(\\d++[.,]\\d++) ?\\p{L}++(.*)"
              + "|(\\D{2,40}))");
  private static final Pattern END = Pattern.compile("\\D{2,60}[:：] ?(?:pmtu|PMTU) \\d++.*");
  private static final int TRIES = 3;

  /** How long tracepath waits before its next try. */
  private static final long WAIT = Time.SECOND;

  private final LogRecorder log;
  private final TraceRuns runs;
  private final BitSet answered = new BitSet();

  /** Creates a reader for one host's lines. */
  public Tracepath(LogRecorder log, HopReports reports) {
    this.log = log;
    runs = new TraceRuns(log, reports);
  }

  /** Whether a line can only be tracepath's. */
  public static boolean signature(String text) {
    Matcher row = ROW.matcher(text);
    return row.matches() && (row.group(8) == null || row.group(8).equals("no reply"));
  }

  @Override
  public boolean take(LogLine line) {
    Matcher row = ROW.matcher(line.text());
    if (!row.matches()) {
      boolean ends = END.matcher(line.text()).matches();
      if (ends) {
        runs.end();
      }
      return ends;
    }
    int place = Integer.parseInt(row.group(1));
    boolean local = row.group(3) != null;
    boolean late = row.group(6) != null && LogRecorder.milliseconds(row.group(6)) >= WAIT;
    Trace trace =
        runs.open()
            .filter(open -> late || place >= open.length() + (local && place == 1 ? 1 : 0))
            .orElseGet(() -> begin(line));
    if (row.group(4) != null) {
      reply(trace, place, row);
    } else if (!local) {
      for (int i = 0; i < TRIES; i++) {
        trace.add(place, Hop.Name.SILENT);
      }
    }
    return true;
  }

  private Trace begin(LogLine line) {
    log.notice(
        "tracepath does not tell the probes that it sends again, so it shows a route but not its"
            + " loss; traceroute and mtr do");
    answered.clear();
    Trace trace = runs.begin(line, List.of(), "");
    trace.hidesLosses();
    return trace;
  }

  /** A "pmtu" comes from the router before the place, and the place is then tried again. */
  private void reply(Trace trace, int place, Matcher row) {
    Hop.Name name = Hop.Name.of(requireNonNullElse(row.group(5), ""), row.group(4));
    if (row.group(7).contains("pmtu") || !row.group(2).isEmpty() || answered.get(place)) {
      return;
    }
    answered.set(place);
    if (row.group(7).contains("!")) {
      trace.refuse(place, name, Refusal.of(row.group(7).replaceFirst(".*(!\\S*).*", "$1")));
    } else {
      trace.add(place, name, LogRecorder.milliseconds(row.group(6)));
    }
  }

  @Override
  public void finish() {
    runs.end();
  }
}
