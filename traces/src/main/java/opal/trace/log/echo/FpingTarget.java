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
  private long lastReply = -1;
  private long duplicates;

  /**
   * A second reply to echo 0, which is a duplicate if the run goes on, or else a run of its own.
   */
  private @Nullable Reply undecided;

  private record Reply(LogLine line, long roundTrip) {}

  FpingTarget(LogRecorder log, String sender, List<String> aliases) {
    this.log = log;
    name = aliases.get(0);
    probe = log.echo(sender, aliases);
  }

  void reply(long index, LogLine line, long roundTrip) {
    decide(index > 0);
    if (index != lastReply) {
      answer(index, line, roundTrip);
    } else if (index > 0) {
      duplicates++;
    } else {
      undecided = new Reply(line, roundTrip);
    }
  }

  private void decide(boolean runGoesOn) {
    Reply reply = undecided;
    undecided = null;
    if (reply != null && runGoesOn) {
      duplicates++;
    } else if (reply != null) {
      answer(0, reply.line, reply.roundTrip);
    }
  }

  private void answer(long index, LogLine line, long roundTrip) {
    EchoSequence run = echoes;
    if (run == null || !(index > run.highest() || run.awaits(index))) {
      run = begin(index, line);
    }
    run.answered(index, LogRecorder.sentAt(line.time(), roundTrip), roundTrip);
    lastReply = index;
    settle(run, line);
  }

  /** Timeouts come in order, but may come after the replies to later echoes. */
  void timeout(long index, LogLine line) {
    decide(index > 0);
    if (index > 0 && (index == lastTimeout || index == lastReply)) {
      // A target that is named twice has two lines for each number.
      return;
    }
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
    decide(false);
    if (echoes != null) {
      // In a loop, fping counts each duplicate as one more echo and one more reply.
      long extra = sent - duplicates > echoes.highest() ? duplicates : 0;
      echoes.finish(sent - extra, received - extra, sent - extra - 1 - echoes.highest());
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
    decide(false);
    if (echoes != null) {
      echoes.finish();
    }
    if (intervals != null) {
      intervals.finish();
    }
    echoes = null;
    intervals = null;
    lastTimeout = -1;
    lastReply = -1;
    duplicates = 0;
  }
}
