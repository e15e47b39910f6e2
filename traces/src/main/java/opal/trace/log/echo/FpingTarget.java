package opal.trace.log.echo;

import java.util.List;
import java.util.StringTokenizer;
import opal.trace.Delivery;
import opal.trace.log.scan.DelaySummary;
import opal.trace.log.scan.LogLine;
import opal.trace.log.scan.LogRecorder;
import org.jspecify.annotations.Nullable;

/** One target of fping, over any number of runs. What a summary repeats is counted once. */
final class FpingTarget {
  /** The echoes by which a reply may lag. It is small, since fping may have many targets. */
  private static final int HELD = 64;

  private final LogRecorder log;
  private final int probe;
  private final String name;
  private @Nullable EchoSequence echoes;
  private @Nullable FpingIntervals intervals;
  private long lastTimeout = -1;
  private long lastInterval;

  FpingTarget(LogRecorder log, String sender, List<String> aliases) {
    this.log = log;
    name = aliases.get(0);
    probe = log.echo(sender, aliases);
  }

  void reply(long index, LogLine line, long roundTrip) {
    EchoSequence run = echoes;
    if (run == null || !(index > run.highest() || run.awaits(index))) {
      run = begin(index, line);
    }
    run.answered(index, LogRecorder.sentAt(line.time(), roundTrip), roundTrip);
    settle(run, line);
  }

  /** Timeouts come in order, but may come after the replies to later echoes. */
  void timeout(long index, LogLine line) {
    EchoSequence run = echoes;
    if (run != null && index > lastTimeout && index < run.first() && run.first() - index < HELD) {
      run.reachBack(index);
    }
    boolean given =
        run != null && index > Math.max(0, lastTimeout) && run.highest() - index >= HELD;
    if (run == null || !(index > run.highest() || run.awaits(index) || given)) {
      run = begin(index, line);
    }
    lastTimeout = index;
    run.clock().timedOut(index, line.time());
    run.sent(index);
    settle(run, line);
  }

  /** Hands echoes on early, so that those of all targets stay in order of time. */
  private void settle(EchoSequence run, LogLine line) {
    boolean datable = line.time() == Delivery.UNKNOWN || run.clock().interval() > 0;
    if (datable && (run.fromStart() || run.highest() - run.first() > HELD / 4)) {
      run.releaseSettled(lastTimeout);
    }
  }

  private EchoSequence begin(long index, LogLine line) {
    finish();
    var run = new EchoSequence(log, probe, name, HELD);
    if (index == 0) {
      run.startAt(0);
    }
    run.clock()
        .start(index, line.time() == Delivery.UNKNOWN ? line.mark().time() : Delivery.UNKNOWN);
    echoes = run;
    return run;
  }

  /** Takes a line of totals. The first after each of -Q's stamps is that interval's. */
  void totals(long interval, long time, long sent, long received, DelaySummary times) {
    if (interval == lastInterval) {
      if (!close(sent, received)) {
        log.count(probe, time, sent, received);
        times.of(Math.min(sent, received)).ifPresent(delays -> log.delays(probe, time, delays));
      }
    } else if (echoes == null) {
      if (intervals == null) {
        intervals = new FpingIntervals(log, probe);
      }
      intervals.add(time, sent, received, times);
    }
    lastInterval = interval;
  }

  /** Takes -C's summary: a time or a dash for each echo. */
  void times(long time, String times) {
    long sent = 0;
    long received = 0;
    for (var each = new StringTokenizer(times); each.hasMoreTokens(); sent++) {
      received += each.nextToken().equals("-") ? 0 : 1;
    }
    if (close(sent, received)) {
      return;
    }
    for (var each = new StringTokenizer(times); each.hasMoreTokens(); ) {
      String roundTrip = each.nextToken();
      if (roundTrip.equals("-")) {
        log.lost(probe, time);
      } else {
        log.answered(probe, time, LogRecorder.milliseconds(roundTrip));
      }
    }
  }

  /** Ends the run at its summary, and returns whether any line came before that. */
  private boolean close(long sent, long received) {
    boolean listed = echoes != null || intervals != null;
    if (echoes != null) {
      echoes.finish(sent, received, sent - 1 - echoes.highest());
      echoes = null;
    } else if (intervals != null) {
      intervals.finish(name, sent, received);
      intervals = null;
    }
    finish();
    return listed;
  }

  /** Ends a run that has no summary. */
  void finish() {
    if (echoes != null) {
      echoes.finish();
    }
    if (intervals != null) {
      intervals.finish();
    }
    echoes = null;
    intervals = null;
    lastTimeout = -1;
  }
}
