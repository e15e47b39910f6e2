package opal.trace.log.traceroute;

import java.util.List;
import java.util.Optional;
import opal.trace.PacketKind;
import opal.trace.log.hop.Hop;
import opal.trace.log.hop.HopReports;
import opal.trace.log.hop.Probing;
import opal.trace.log.hop.Trace;
import opal.trace.log.scan.LogLine;
import opal.trace.log.scan.LogRecorder;
import org.jspecify.annotations.Nullable;

/** Splits one host's rows into traces. One begins at a heading, or where the hops start again. */
final class TraceRuns {
  private final LogRecorder log;
  private final HopReports reports;
  private @Nullable Trace trace;

  TraceRuns(LogRecorder log, HopReports reports) {
    this.log = log;
    this.reports = reports;
  }

  /** Ends the trace before it. The target's aliases and the sender's own name may be empty. */
  Trace begin(LogLine line, List<String> target, String own) {
    return begin(line, target, own, PacketKind.UNKNOWN);
  }

  /** The same, for a trace whose heading tells of its packets. */
  Trace begin(LogLine line, List<String> target, String own, PacketKind kind) {
    end();
    String sender = log.sender(line.host(), own);
    var probing = new Probing(sender, new Hop.Name(target, false), Probing.Method.TRACE, kind, "");
    trace = new Trace(log, probing, line.timeOrMark());
    return trace;
  }

  /** The trace to which a row at this place belongs. Some tools number each router of a hop. */
  Trace at(LogLine line, int place) {
    return trace != null
            && (place > trace.length() || (place == trace.length() && trace.awaitsTarget()))
        ? trace
        : begin(line, List.of(), "");
  }

  Optional<Trace> open() {
    return Optional.ofNullable(trace);
  }

  void end() {
    if (trace != null) {
      trace.end(reports);
    }
    trace = null;
  }
}
