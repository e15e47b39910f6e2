package opal.trace.log.echo;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import opal.sim.Time;
import opal.text.Names;
import opal.trace.Delivery;
import opal.trace.log.scan.DelaySummary;
import opal.trace.log.scan.LogLine;
import opal.trace.log.scan.LogRecorder;

/**
 * The echoes of one Windows ping. They have no numbers, so each loss rests on a line. The latest
 * are held, for the summary to confirm or refute the lines that only look like timeouts.
 */
final class WindowsRun {
  /** What a line says of an echo. */
  enum Outcome {
    REPLY,
    /** An ICMP error, which Windows counts as received. */
    ERROR,
    TIMEOUT,
    /** A sentence in a language that we do not know, where an echo's line belongs. */
    LIKELY_TIMEOUT
  }

  private static final int HELD = 1 << 11;
  private static final long TIMEOUT = 4 * Time.SECOND;

  private record Echo(Outcome outcome, LogLine line, long sentAt, long roundTrip) {}

  private final LogRecorder log;
  private final Deque<Echo> held = new ArrayDeque<>();
  private final boolean fromStart;
  private String sender = "";
  private List<String> target = List.of();
  private String size = "";
  private int probe = -1;

  /** When the next echo is due, if that is known. */
  private long due;

  private long sent;
  private long replies;
  private long errors;
  private long sentAtSummary;
  private long onlyCounted;
  private boolean summed;

  WindowsRun(LogRecorder log, boolean fromStart, long time) {
    this.log = log;
    this.fromStart = fromStart;
    due = time;
  }

  /** Empty until a line has named it. */
  List<String> target() {
    return target;
  }

  void name(String newSender, List<String> newTarget) {
    sender = newSender;
    target = newTarget;
  }

  /** Gives the bytes in each echo, as the header has them. */
  void size(String bytes) {
    size = bytes;
  }

  /** Whether the last that was surely this run's is a summary. */
  boolean summed() {
    return summed;
  }

  void add(Outcome outcome, LogLine line, long roundTrip) {
    boolean waited = outcome == Outcome.TIMEOUT || outcome == Outcome.LIKELY_TIMEOUT;
    long sentAt;
    if (line.time() == Delivery.UNKNOWN) {
      sentAt = line.mark().time() == Delivery.UNKNOWN ? due : line.mark().time();
      due = sentAt == Delivery.UNKNOWN ? sentAt : sentAt + Time.SECOND + (waited ? TIMEOUT : 0);
    } else {
      // A timeout is printed when the wait is over.
      sentAt =
          waited && due != Delivery.UNKNOWN
              ? Math.min(line.time(), Math.max(due, line.time() - TIMEOUT))
              : LogRecorder.sentAt(line.time(), roundTrip);
      due = line.time() + Time.SECOND;
    }
    held.add(new Echo(outcome, line, sentAt, roundTrip));
    sent++;
    replies += outcome == Outcome.REPLY ? 1 : 0;
    errors += outcome == Outcome.ERROR ? 1 : 0;
    summed &= outcome == Outcome.LIKELY_TIMEOUT;
    if (held.size() > HELD) {
      release(held.remove(), false);
    }
  }

  /** Takes a summary. Ctrl+Break prints one and goes on, so it counts from the run's start. */
  void summary(long allSent, long allReceived) {
    boolean afresh = sentAtSummary > 0 && allSent == sent - sentAtSummary;
    for (var each = held.descendingIterator(); each.hasNext() && sent > allSent && !afresh; ) {
      Echo echo = each.next();
      if (echo.outcome == Outcome.LIKELY_TIMEOUT) {
        log.unread(echo.line.number(), echo.line.text());
        each.remove();
        sent--;
      }
    }
    while (!held.isEmpty()) {
      release(held.remove(), true);
    }
    boolean agrees = sent == allSent && allReceived >= replies && allReceived <= replies + errors;
    if (!afresh && !agrees) {
      reconcile(allSent, allReceived);
    }
    sentAtSummary = sent;
    summed = true;
  }

  private void reconcile(long allSent, long allReceived) {
    long moreSent = allSent - sent;
    long moreReplies = Math.max(0, allReceived - replies - errors);
    boolean used = (fromStart || sent == 0) && moreSent >= moreReplies && allReceived >= replies;
    if (sent > 0 && !target.isEmpty()) {
      log.notice(
          String.format(
              Locale.ROOT,
              "the summary for %s counts %d replies to %d echoes, but the lines show %d to %d; %s",
              target.get(0),
              allReceived,
              allSent,
              replies,
              sent,
              used ? "the summary is used" : "the lines are used"));
    }
    if (used && !target.isEmpty()) {
      log.count(probe(), due, moreSent, moreReplies);
      onlyCounted = replies == 0 ? moreReplies : 0;
      sent = allSent;
      replies += moreReplies;
    }
  }

  /** Takes the summary's round-trip times, which count if no line gave a reply's own. */
  void summarise(DelaySummary times) {
    times.of(onlyCounted).ifPresent(delays -> log.delays(probe(), due, delays));
    onlyCounted = 0;
  }

  void finish() {
    for (Echo echo : held) {
      if (summed) {
        log.unread(echo.line.number(), echo.line.text());
      } else {
        release(echo, false);
      }
    }
  }

  private void release(Echo echo, boolean confirmed) {
    if (target.isEmpty()) {
      log.unread(echo.line.number(), echo.line.text());
    } else if (echo.outcome == Outcome.REPLY) {
      log.answered(probe(), echo.sentAt, echo.roundTrip);
    } else {
      log.lost(probe(), echo.sentAt);
      if (echo.outcome == Outcome.LIKELY_TIMEOUT && !confirmed) {
        log.notice(
            Names.quote(echo.line.text())
                + " stands where an echo's line belongs, and is taken for a timeout");
      }
    }
  }

  private int probe() {
    if (probe < 0) {
      probe = log.echo(sender, target, LogRecorder.kind("ICMP", size));
    }
    return probe;
  }
}
