package opal.scenario.live.fping;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Keeps a scheduler from starving routes. Schedulers spend most where they know least, and that is
 * behind a dead link, where more packets teach nothing and a new fault elsewhere goes unseen.
 */
final class StarvationGuard {
  /** In a run that monitors the network, one probe in this many goes to the routes in turn. */
  private static final int WATCH_PERIOD = 4;

  /** The scheduler may send at most one probe in this many on silent routes. */
  private static final int SILENT_PERIOD = 20;

  /** A route is silent after this many packets in rounds that brought it no reply. */
  private static final int SILENT_AFTER = 20;

  private final boolean watches;
  private final long[] unanswered;
  private int[] allowed = {};
  private int[] substitutes = {};
  private boolean anyAnswers;
  private long chosen;
  private long silentDue;
  private int turn;
  private int substitute;

  StarvationGuard(int probes, boolean watches) {
    this.watches = watches;
    unanswered = new long[probes];
  }

  /** Starts a round in which some probes may be sent, and says whether there are any. */
  boolean begin(IntPredicate allow) {
    allowed = IntStream.range(0, unanswered.length).filter(allow).toArray();
    int[] answering = Arrays.stream(allowed).filter(probe -> !isSilent(probe)).toArray();
    anyAnswers = answering.length > 0;
    substitutes = anyAnswers ? answering : allowed;
    return allowed.length > 0;
  }

  /** The probe to send when the scheduler wants one. That is its own choice if none is allowed. */
  int insteadOf(int wanted) {
    if (allowed.length == 0) {
      return wanted;
    }
    chosen++;
    if (watches && chosen % WATCH_PERIOD == 0) {
      turn = (turn + 1) % allowed.length;
      return allowed[turn];
    }
    if (Arrays.binarySearch(allowed, wanted) >= 0) {
      if (!isSilent(wanted) || !anyAnswers) {
        return wanted;
      }
      if (chosen >= silentDue) {
        silentDue = chosen + SILENT_PERIOD;
        return wanted;
      }
    }
    substitute = (substitute + 1) % substitutes.length;
    return substitutes[substitute];
  }

  /** Takes what came of a round, and the probes that their senders cannot send. */
  void add(List<Ping> pings, Set<Integer> unsendable) {
    pings.forEach(ping -> unanswered[ping.probe()]++);
    pings.stream().filter(ping -> !ping.lost()).forEach(ping -> unanswered[ping.probe()] = 0);
    unsendable.forEach(probe -> unanswered[probe] = SILENT_AFTER);
  }

  private boolean isSilent(int probe) {
    return unanswered[probe] >= SILENT_AFTER;
  }
}
