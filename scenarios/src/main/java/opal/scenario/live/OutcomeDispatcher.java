package opal.scenario.live;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import opal.agent.schedule.Learner;
import opal.net.input.Notices;
import opal.sim.Time;
import opal.trace.Delivery;
import opal.trace.Recording;
import org.jspecify.annotations.Nullable;

/**
 * Gives each outcome of a live run to the trace, then to the learner and to the analysis, so that
 * all three agree.
 */
final class OutcomeDispatcher {
  /**
   * A gap between probes that is this much longer than the interval was a pause between two runs.
   */
  private static final long PAUSE = 5 * Time.SECOND;

  private final LiveScenario scenario;
  private final Learner learner;
  private final LiveTrace trace;
  private final Recording analysis;

  /** Each probe's index in the analysis, which learns of probes as a trace's reader does; or -1. */
  private final int[] declared;

  private final Delivery delivery = new Delivery();
  private long received;
  private long firstProbe;
  private long lastProbe;
  private long recalledTime;
  private @Nullable Ping recalled;

  OutcomeDispatcher(LiveScenario scenario, Learner learner, LiveTrace trace, Recording analysis) {
    this.scenario = scenario;
    this.learner = learner;
    this.trace = trace;
    this.analysis = analysis;
    declared = new int[scenario.probes().size()];
    Arrays.fill(declared, -1);
    analysis.describe(false, false);
  }

  /** Begins the trace, and takes the outcomes that it holds already. */
  void recall(Notices notices, StopSignal stop) {
    try {
      trace.begin(
          earlier -> {
            if (stop.raised()) {
              throw new CancellationException("stopped while the earlier trace was read");
            }
            recall(earlier);
          },
          notices);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (recalled != null) {
      learn(recalled);
    }
  }

  /**
   * Each outcome is held until the next probe is counted. A learner that has reached its precision
   * fits again whenever no probe is unresolved, which should be only after the last.
   */
  private void recall(Delivery earlier) {
    if (recalled == null) {
      // A scheduler may set itself up when it sees that nothing has been sent.
      int first = learner.choose(0);
      if (first != Learner.DONE) {
        learner.withdraw(first);
      }
    }
    learner.countAsSent(earlier.probe());
    if (recalled != null) {
      long gap = earlier.sentAt() - recalled.sentAt();
      recalledTime += gap < PAUSE + 2 * scenario.agent().interval() ? gap : 0;
      learn(recalled);
    }
    recalled =
        new Ping(
            earlier.probe(),
            earlier.sentAt(),
            earlier.delivered(0)
                ? Math.max(0, earlier.receivedAt(0) - earlier.sentAt())
                : Fping.LOST);
  }

  /** Takes the pings that came of a round. Its other probes are returned to the budget. */
  void take(List<Integer> round, List<Ping> pings) {
    int[] known = new int[declared.length];
    pings.forEach(ping -> known[ping.probe()]++);
    for (int probe : round) {
      if (--known[probe] < 0) {
        learner.withdraw(probe);
      }
    }
    long seq = learner.resolved();
    for (Ping ping : pings) {
      trace.add(fill(seq++, ping.probe(), ping));
    }
    trace.flush();
    pings.forEach(this::learn);
  }

  private void learn(Ping ping) {
    if (declared[ping.probe()] < 0) {
      declared[ping.probe()] = analysis.declare(scenario.probes().get(ping.probe()));
    }
    analysis.accept(fill(learner.resolved(), declared[ping.probe()], ping));
    learner.accept(fill(learner.resolved(), ping.probe(), ping));
    received += ping.lost() ? 0 : 1;
    firstProbe = learner.resolved() == 1 ? ping.sentAt() : firstProbe;
    lastProbe = ping.sentAt();
  }

  private Delivery fill(long seq, int probe, Ping ping) {
    delivery.start(seq, probe, 1, ping.sentAt());
    return ping.lost() ? delivery : delivery.arrive(0, ping.sentAt() + ping.roundTrip(), false);
  }

  long received() {
    return received;
  }

  /** When the first probe was sent, in nanoseconds since 1970, or 0. */
  long firstProbe() {
    return firstProbe;
  }

  /** When the latest probe was sent, in nanoseconds since 1970, or 0. */
  long lastProbe() {
    return lastProbe;
  }

  /** The nanoseconds for which earlier runs probed. */
  long recalledTime() {
    return recalledTime;
  }
}
