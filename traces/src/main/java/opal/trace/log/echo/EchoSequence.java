package opal.trace.log.echo;

import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import opal.trace.Delays;
import opal.trace.Delivery;
import opal.trace.log.scan.DelaySummary;
import opal.trace.log.scan.LogRecorder;

/**
 * The echoes of one run to one target, put in order by number. Replies may come late or twice. A
 * number that is passed over is a loss, dated between its neighbours. Only the latest are held.
 */
final class EchoSequence {
  /** A longer outage is recorded as totals, in {@link #PARTS} parts. */
  private static final int MOST_SINGLE_LOSSES = 1 << 16;

  private static final int PARTS = 1 << 10;

  private record Reply(long sentAt, long roundTrip) {}

  private final EchoClock clock = new EchoClock();
  private final LogRecorder log;
  private final int probe;
  private final String target;
  private final int held;
  private final NavigableMap<Long, Reply> replies = new TreeMap<>();
  private boolean fromStart;
  private boolean begun;
  private long first;
  private long next;
  private long highest = -1;
  private long received;
  private long onlyCounted;
  private long unsent;
  private long lastNumber;
  private long lastTime = Delivery.UNKNOWN;

  /** Takes how many numbers a reply may lag behind. */
  EchoSequence(LogRecorder log, int probe, String target, int held) {
    this.log = log;
    this.probe = probe;
    this.target = target;
    this.held = held;
  }

  /** The log holds the run from its first echo on, which has this number. */
  void startAt(long number) {
    begin(number);
    fromStart = true;
  }

  private void begin(long number) {
    begun = true;
    first = number;
    next = number;
    highest = number - 1;
  }

  EchoClock clock() {
    return clock;
  }

  boolean fromStart() {
    return fromStart;
  }

  /** Whether no echo has been seen. */
  boolean isEmpty() {
    return highest < first;
  }

  long first() {
    return first;
  }

  long highest() {
    return highest;
  }

  /** Whether an echo is known to have been sent, and a reply to it could still be taken. */
  boolean awaits(long number) {
    return number >= next && number <= highest && !replies.containsKey(number);
  }

  void sent(long number) {
    if (!begun) {
      begin(number);
    }
    highest = Math.max(highest, number);
    release(highest - held);
  }

  /** The log began after this echo was sent, but before its outcome was printed. */
  void reachBack(long number) {
    if (next == first && number < first) {
      first = number;
      next = number;
    }
  }

  void answered(long number, long sentAt, long roundTrip) {
    if (!begun || number >= next) {
      replies.putIfAbsent(number, new Reply(sentAt, roundTrip));
      clock.answered(number, sentAt);
    }
    sent(number);
  }

  /** Hands on the echoes below a number. */
  void release(long below) {
    while (next < below) {
      Reply reply = replies.remove(next);
      if (reply == null) {
        lose(replies.isEmpty() ? below : Math.min(below, replies.firstKey()));
      } else {
        log.answered(
            probe, reply.sentAt == Delivery.UNKNOWN ? timeOf(next) : reply.sentAt, reply.roundTrip);
        if (reply.sentAt != Delivery.UNKNOWN) {
          lastNumber = next;
          lastTime = reply.sentAt;
        }
        received++;
        next++;
      }
    }
  }

  /** Hands on the echoes up to the first that is neither answered nor timed out. */
  void releaseSettled(long lastTimeout) {
    release(Math.min(highest, lastTimeout) + 1);
    while (replies.containsKey(next)) {
      release(next + 1);
    }
  }

  /** One of the echoes that have no reply failed in the sender. */
  void unsent() {
    unsent++;
    log.found();
    log.notice("some pings to " + target + " failed in the sender, and do not count as sent");
  }

  /** How many of so many unanswered echoes were never sent. Each is told once. */
  private long takeUnsent(long unanswered) {
    long taken = Math.max(0, Math.min(unsent, unanswered));
    unsent -= taken;
    return taken;
  }

  private void lose(long below) {
    next += takeUnsent(below - next);
    long part = below - next > MOST_SINGLE_LOSSES ? (below - next) / PARTS : 1;
    while (next < below) {
      long size = Math.min(part, below - next);
      if (size == 1) {
        log.lost(probe, timeOf(next));
      } else {
        log.count(probe, timeOf(next + size / 2), size, 0);
      }
      next += size;
    }
  }

  private long timeOf(long number) {
    Map.Entry<Long, Reply> later = replies.ceilingEntry(number);
    if (later == null || later.getValue().sentAt == Delivery.UNKNOWN) {
      if (number > first && clock.isGuess()) {
        log.notice("a ping has a stamp only at its start; its echoes are taken to be 1 s apart");
      }
      return clock.timeOf(number, lastNumber, lastTime);
    }
    long laterTime = later.getValue().sentAt;
    if (lastTime == Delivery.UNKNOWN) {
      return clock.timeOf(number, later.getKey(), laterTime);
    }
    double share = (double) (number - lastNumber) / (double) (later.getKey() - lastNumber);
    return lastTime + Math.round(share * (double) (laterTime - lastTime));
  }

  /** Ends a run that has no summary. */
  void finish() {
    release(highest + 1);
  }

  /**
   * Ends the run at its summary, which also knows of the echoes lost after the last line.
   *
   * @param trailing how many echoes the summary counts after the highest number seen
   */
  void finish(long sent, long summaryReceived, long trailing) {
    long listed = received + replies.size();
    long span = highest + 1 - first;
    if (isEmpty() && (summaryReceived > 0 || !fromStart)) {
      log.count(
          probe,
          timeOf(first + sent / 2),
          sent - takeUnsent(sent - summaryReceived),
          summaryReceived);
      onlyCounted = summaryReceived;
    } else if (!fromStart) {
      finishTail(sent, summaryReceived, trailing);
    } else if (listed == summaryReceived && span <= sent) {
      release(first + sent);
    } else {
      long restSent = sent - (next - first);
      long restReceived = summaryReceived - received;
      boolean fits = span <= sent && restReceived >= 0 && restReceived <= restSent;
      log.notice(
          String.format(
              Locale.ROOT,
              "the summary for %s counts %d replies to %d echoes, but the lines show %d to %d; %s",
              target,
              summaryReceived,
              sent,
              listed,
              span,
              fits ? "the summary is used" : "the lines are used"));
      if (fits) {
        log.count(probe, timeOf(next + restSent / 2), restSent, restReceived);
        replies.values().stream()
            .filter(reply -> reply.roundTrip != Delivery.UNKNOWN)
            .forEach(reply -> log.delays(probe, reply.sentAt, Delays.of((double) reply.roundTrip)));
      } else {
        release(Math.max(highest + 1, first + sent));
      }
    }
  }

  /** Takes the summary's round-trip times, which count if no line gave a reply's own. */
  void summarise(DelaySummary times) {
    times.of(onlyCounted).ifPresent(delays -> log.delays(probe, timeOf(first), delays));
    onlyCounted = 0;
  }

  /** Ends a run whose start is missing. What came before may be in another file. */
  private void finishTail(long sent, long summaryReceived, long trailing) {
    long listed = received + replies.size();
    long span = highest + 1 - first;
    long unlistedLosses = sent - summaryReceived - (span - listed);
    long after = trailing >= 0 && trailing <= unlistedLosses ? trailing : 0;
    long before = sent - span - after;
    if (listed == summaryReceived && before >= 0 && before <= first) {
      // Every reply is listed, so the echoes before the first of them were lost.
      if (next == first) {
        reachBack(first - before);
      } else {
        log.count(probe, timeOf(first - 1), before, 0);
      }
    } else {
      log.notice(
          String.format(
              Locale.ROOT,
              "the summary for %s counts %d echoes, but the log starts in the middle of that run;"
                  + " only the %d that it shows are counted",
              target,
              sent,
              span + after));
    }
    release(highest + 1 + after);
  }
}
