package opal.trace.log.echo;

import java.util.List;
import opal.sim.Time;
import opal.text.Names;
import opal.trace.log.scan.DelaySummary;
import opal.trace.log.scan.LogRecorder;

/**
 * One target of a Unix ping. Its sequence numbers have 16 bits, so a number that goes back is a
 * late reply, a duplicate, a wrap, or a new run whose header was filtered out.
 */
final class PingRun {
  private static final int WRAP = 1 << 16;
  private static final int HELD = 1 << 11;

  /** A new run is expected to show itself by this number. */
  private static final int EARLY = 100;

  /** How far the stamps may disagree with a count of wraps, as a share of the outage. */
  private static final double TOLERANCE = 0.05;

  private final LogRecorder log;
  private final int probe;
  private final List<String> aliases;
  private EchoSequence echoes;
  private long lastRoundTrip;
  private boolean targetReplied;
  private boolean interrupted;

  PingRun(LogRecorder log, String sender, List<String> aliases, String size) {
    this.log = log;
    this.aliases = aliases;
    probe = log.echo(sender, aliases, LogRecorder.kind("ICMP", size));
    echoes = new EchoSequence(log, probe, aliases.get(0), HELD);
  }

  /** The run has a header, so its first number is known. */
  void startAt(int number, long time) {
    echoes.startAt(number);
    echoes.clock().start(number, time);
  }

  /** The target's address, and its name if the log gave one. */
  List<String> aliases() {
    return aliases;
  }

  /** Whether replies from other addresses may be this run's, as they are to a broadcast. */
  boolean takesOthers() {
    return echoes.fromStart() && !targetReplied;
  }

  /** Takes a reply. A marked one is known to be a duplicate, or to come from another address. */
  void reply(long printed, long stamp, long roundTrip, boolean fromTarget, boolean marked) {
    long sentAt = LogRecorder.sentAt(stamp, roundTrip);
    targetReplied |= fromTarget;
    long number = ahead(printed, sentAt);
    if (number < 0) {
      long back = Math.floorMod(echoes.highest() - printed, WRAP);
      number = echoes.highest() - back;
      boolean late =
          (echoes.awaits(number) || number < echoes.first())
              && back < HELD
              && (echoes.fromStart() ? number >= echoes.first() : isSlow(roundTrip, back));
      if (late) {
        echoes.reachBack(number);
      } else if (marked || !fromTarget || (echoes.fromStart() && isRepeat(back, roundTrip))) {
        return;
      } else {
        number = restart(printed);
      }
    }
    lastRoundTrip = roundTrip;
    echoes.answered(number, sentAt, roundTrip);
  }

  /** Whether a reply took long enough to have been overtaken by that many later echoes. */
  private boolean isSlow(long roundTrip, long back) {
    double interval = echoes.clock().interval();
    double lead = (double) back * (interval > 0 ? interval / 2 : 5.0 * Time.MILLISECOND);
    return back == 0 || (double) roundTrip >= Math.min(lead + (double) lastRoundTrip, 1e9);
  }

  /** Whether a reply is the last one again, or one too late to be taken. */
  private static boolean isRepeat(long back, long roundTrip) {
    return back == 0 || (back >= HELD && roundTrip > Time.SECOND);
  }

  /** Takes "no answer yet" or "request timeout", which ping prints in order. */
  void timeout(long printed, long stamp) {
    long number = ahead(printed, stamp);
    if (number < 0) {
      if (echoes.fromStart() || Math.floorMod(echoes.highest() - printed, WRAP) == 0) {
        return;
      }
      number = restart(printed);
    }
    echoes.clock().timedOut(number, stamp);
    echoes.sent(number);
  }

  /** Takes an ICMP error, which may quote an echo of long ago. */
  void error(long printed, long stamp) {
    long number = ahead(printed, stamp);
    if (number >= 0 && (number < WRAP || number - echoes.highest() < HELD)) {
      echoes.clock().timedOut(number - 1, stamp);
      echoes.sent(number);
    }
  }

  /** The number without wrap-around if it is beyond all so far, or else -1. */
  private long ahead(long printed, long time) {
    boolean fromStart = echoes.fromStart();
    if (echoes.isEmpty()) {
      if (fromStart && printed < echoes.first()) {
        echoes.startAt(printed);
      }
      return printed;
    }
    long highest = echoes.highest();
    long step = Math.floorMod(printed - highest, WRAP);
    double expected = echoes.clock().numberAt(time) - (double) highest;
    if (expected > HELD && step > 1 && (fromStart || printed > EARLY)) {
      long far = step + WRAP * Math.max(0, Math.round((expected - (double) step) / WRAP));
      if (Math.abs((double) far - expected) < TOLERANCE * expected) {
        return highest + far;
      }
    }
    if (step == 0 || (step > WRAP - HELD && highest >= WRAP - step)) {
      return -1;
    }
    if (printed % WRAP > highest % WRAP || step < HELD) {
      return highest + step;
    }
    // With its header in the log, a new run would have had one too.
    boolean wrapped = fromStart && Double.isNaN(expected) && (step < WRAP / 2 || printed > EARLY);
    return wrapped ? highest + step : -1;
  }

  private long restart(long printed) {
    echoes.finish();
    log.notice(
        "the sequence numbers to "
            + aliases.get(0)
            + " start again without a header; each start is taken as a new run");
    echoes = new EchoSequence(log, probe, aliases.get(0), HELD);
    return printed;
  }

  /** Ends a run that has no summary. */
  void finish() {
    echoes.finish();
    log.notice("a ping has no closing summary, so echoes lost after its last line are not counted");
  }

  /** Notes an echo that failed in the sender, though ping numbers and counts it. */
  void failed() {
    echoes.unsent();
  }

  /** Notes that the user stopped the run. */
  void interrupt() {
    interrupted = true;
  }

  /**
   * The totals that close a run.
   *
   * @param duration from the first echo to the last, or unknown
   * @param firstNumber the number of a run's first echo in this ping
   */
  record Summary(long sent, long received, long duration, int firstNumber) {}

  /** Ends the run at its summary, and at the round-trip times below that. */
  void finish(Summary summary, DelaySummary times) {
    echoes.clock().lasted(summary.sent, summary.duration);
    long trailing = Math.floorMod(summary.firstNumber + summary.sent - 1 - echoes.highest(), WRAP);
    long awaited = echoes.isEmpty() ? summary.sent - summary.received : trailing;
    double interval = echoes.clock().interval();
    long inFlight = 0;
    if (awaited > 0 && interval > 0 && awaited <= Math.round(times.mean() / interval)) {
      // Without lines, nothing shows that the unanswered echoes were the last ones.
      inFlight = interrupted || !echoes.isEmpty() ? awaited : 0;
      log.notice(
          Names.count(awaited, "ping")
              + " to "
              + aliases.get(0)
              + " may still have been in flight when ping stopped, and "
              + (inFlight > 0 ? "do not count" : "count")
              + " as lost");
    }
    echoes.finish(summary.sent - inFlight, summary.received, Math.max(0, trailing - inFlight));
    echoes.summarise(times);
  }

  /** A run that has only its summary ended at this time. */
  void endedAt(long time) {
    echoes.clock().start(0, time);
  }
}
