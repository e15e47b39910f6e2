package opal.scenario.live.serve;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import opal.agent.node.AgentLoop;
import opal.sim.Time;
import opal.trace.Delivery;

/**
 * Abandons packets that the caller does not report, as each holds back all later outcomes. The wait
 * begins when a later packet has been reported, since a batch may take any time to send.
 */
final class Overdue {
  /** How much longer than the timeout a report may take. */
  private static final long GRACE = 5 * Time.SECOND;

  /** By a time of the caller's, this packet had been reported. */
  private record Mark(long seq, long time) {}

  private final AgentLoop loop;
  private final long timeout;
  private final Deque<Mark> marks = new ArrayDeque<>();
  private final Set<Long> abandoned = new HashSet<>();
  private long latest = -1;

  Overdue(AgentLoop loop, long timeout) {
    this.loop = loop;
    this.timeout = timeout;
  }

  /** Notes a report, and returns whether it comes after its packet was abandoned. */
  boolean report(long seq) {
    latest = Math.max(latest, seq);
    return !abandoned.isEmpty() && abandoned.remove(seq);
  }

  /** Whether a packet was abandoned, and has still not been reported. */
  boolean has(long seq) {
    return abandoned.contains(seq);
  }

  /** Abandons what is overdue at a time of the caller's. */
  void advance(long now) {
    if (marks.isEmpty() || marks.getLast().seq < latest) {
      marks.add(new Mark(latest, now));
    }
    while (!marks.isEmpty() && now - marks.getFirst().time - GRACE > timeout) {
      abandonBefore(marks.remove().seq);
    }
  }

  /** Abandons the packets before one that have no outcome, and resolves the others. */
  void abandonBefore(long seq) {
    for (Delivery open = loop.oldest(); open != null && open.seq() < seq; open = loop.oldest()) {
      if (loop.find(open.seq()) != null) {
        abandoned.add(open.seq());
        loop.abandon(open);
      }
      loop.resolve();
    }
  }
}
