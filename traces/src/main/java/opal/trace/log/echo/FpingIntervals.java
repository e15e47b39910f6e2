package opal.trace.log.echo;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import opal.trace.Delivery;
import opal.trace.log.scan.DelaySummary;
import opal.trace.log.scan.LogRecorder;

/**
 * One target's totals from {@code fping -Q}. With {@code -Q SECS,cumulative} they run on from the
 * start, and nothing but their growth says so. The first few are held until that is clear.
 */
final class FpingIntervals {
  private static final int HELD = 8;

  private record Totals(long time, long sent, long received, DelaySummary times) {}

  private final LogRecorder log;
  private final int probe;
  private final List<Totals> held = new ArrayList<>();
  private Totals last = new Totals(Delivery.UNKNOWN, 0, 0, DelaySummary.NONE);
  private boolean decided;
  private boolean cumulative;
  private long length;
  private long largest;
  private long sent;
  private long received;

  FpingIntervals(LogRecorder log, int probe) {
    this.log = log;
    this.probe = probe;
  }

  /** Takes the totals printed at the end of an interval. */
  void add(long time, long newSent, long newReceived, DelaySummary times) {
    var totals = new Totals(time, newSent, newReceived, times);
    if (decided) {
      record(totals);
    } else {
      held.add(totals);
      if (held.size() == HELD) {
        finish();
      }
    }
  }

  /** Ends a run that has no closing totals. */
  void finish() {
    decide(grows());
  }

  /** Ends the run at its closing totals, and counts what they add. */
  void finish(String target, long allSent, long allReceived) {
    long sum = held.stream().mapToLong(Totals::sent).sum();
    decide(grows() || (neverFalls() && allSent < sum));
    long rest = allSent - sent;
    long restReceived = allReceived - received;
    if (restReceived >= 0 && restReceived <= rest && rest <= 2 * largest + 2) {
      log.count(probe, last.time, rest, restReceived);
    } else {
      log.notice(
          String.format(
              Locale.ROOT,
              "the summary for %s counts %d replies to %d echoes, but its intervals show %d to %d,"
                  + " as in a log that starts in the middle; the intervals are used",
              target,
              allReceived,
              allSent,
              received,
              sent));
    }
  }

  private boolean neverFalls() {
    for (int i = 1; i < held.size(); i++) {
      if (!follows(held.get(i - 1), held.get(i))) {
        return false;
      }
    }
    return true;
  }

  private static boolean follows(Totals before, Totals after) {
    return after.received >= before.received
        && after.sent - after.received >= before.sent - before.received;
  }

  /** Equal intervals send about equally many, though the first may be short of a few. */
  private boolean grows() {
    if (held.size() < 2 || !neverFalls()) {
      return false;
    }
    long first = held.get(0).sent;
    long middle = held.get((held.size() - 1) / 2).sent;
    long latest = held.get(held.size() - 1).sent;
    return latest - first >= 2
        && (held.size() == 2 ? 2 * latest > 3 * first : 4 * (latest - middle) > latest - first);
  }

  private void decide(boolean isCumulative) {
    if (!decided) {
      decided = true;
      cumulative = isCumulative;
      length = held.size() < 2 ? 0 : Math.max(0, held.get(1).time - held.get(0).time);
      held.forEach(this::record);
      held.clear();
    }
  }

  private void record(Totals totals) {
    boolean adds = cumulative && follows(last, totals);
    long moreSent = totals.sent - (adds ? last.sent : 0);
    long moreReceived = totals.received - (adds ? last.received : 0);
    log.count(probe, LogRecorder.sentAt(totals.time, length / 2), moreSent, moreReceived);
    totals
        .times
        .since(last.times, adds ? last.received : 0, totals.received)
        .of(moreReceived)
        .ifPresent(delays -> log.delays(probe, LogRecorder.sentAt(totals.time, length), delays));
    sent += moreSent;
    received += moreReceived;
    largest = Math.max(largest, moreSent);
    last = totals;
  }
}
