package opal.scenario.live;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import opal.agent.fault.Faults;
import opal.agent.model.Assessment;
import opal.agent.node.AgentLoop;
import opal.agent.node.RoutedProbes;
import opal.agent.schedule.Learner;
import opal.sim.Time;
import opal.trace.Delivery;
import opal.trace.Recording;
import org.jspecify.annotations.Nullable;

/**
 * The agent of a live run, as its source of outcomes sees it: a loop whose outcomes go to the trace
 * and to the analysis, and whose state is reported to a listener.
 *
 * <p>No packet is sent during a report, so the estimates and the faults are recomputed only so
 * often that most of the time goes to probing.
 */
public final class LiveAgent {
  /** After a fit, this many times as long as it took goes to probing. */
  private static final int PROBING_PER_FIT = 4;

  /** A gap between probes that is this much longer than the interval was a pause between runs. */
  private static final long PAUSE = 5 * Time.SECOND;

  private final Learner learner;
  private final AgentLoop loop;
  private final Optional<LiveTrace> trace;
  private final Recording analysis;
  private final FaultAlarms alarms;
  private final LiveListener listener;

  /** Each probe's index in the analysis, which learns of probes as a trace's reader does; or -1. */
  private final int[] declared;

  private final Delivery relabelled = new Delivery();
  private long recorded;
  private long received;
  private long firstProbe;
  private long lastProbe;
  private long restoredTime;
  private @Nullable LiveState state;

  /** The values of {@link System#nanoTime} from which the next fits are due. */
  private long estimatesDue = System.nanoTime();

  private long faultsDue = estimatesDue;
  private Optional<Faults> faults = Optional.empty();
  private long resolvedAtFaults;

  LiveAgent(
      Learner learner,
      Optional<LiveTrace> trace,
      Recording analysis,
      FaultAlarms alarms,
      LiveListener listener) {
    this.learner = learner;
    this.trace = trace;
    this.analysis = analysis;
    this.alarms = alarms;
    this.listener = listener;
    declared = new int[learner.view().probes().size()];
    Arrays.fill(declared, -1);
    loop = new AgentLoop(learner);
    trace.ifPresent(loop::record);
    loop.record(this::analyse);
  }

  private void analyse(Delivery delivery) {
    int probe = delivery.probe();
    if (declared[probe] < 0) {
      declared[probe] = analysis.declare(loop.routes().all().get(probe));
    }
    analysis.accept(RoutedProbes.copy(delivery, delivery.seq(), declared[probe], relabelled));
    received += delivery.complete() ? 1 : 0;
    firstProbe = recorded++ == 0 ? delivery.sentAt() : firstProbe;
    lastProbe = delivery.sentAt();
  }

  /** Takes an outcome of an earlier run, whose probes were some nanoseconds apart. */
  void restore(Delivery earlier, long interval) {
    loop.restore(earlier);
    long gap = earlier.sentAt() - lastProbe;
    restoredTime += learner.resolved() > 0 && gap < PAUSE + 2 * interval ? gap : 0;
  }

  /** The nanoseconds for which earlier runs probed. */
  public long restoredTime() {
    return restoredTime;
  }

  /** The loop, which holds the outcomes of any earlier run already. */
  public AgentLoop loop() {
    return loop;
  }

  /** The loop's learner. */
  public Learner learner() {
    return learner;
  }

  /** When the latest resolved probe was sent, in nanoseconds since 1970, or 0. */
  public long lastProbe() {
    return lastProbe;
  }

  /** Makes the next report's estimates and faults new ones, whatever they cost. */
  public void renew() {
    estimatesDue = System.nanoTime();
    faultsDue = estimatesDue;
  }

  /**
   * Writes the resolved outcomes to the trace, and tells the listener how the run stands. The
   * arguments are what only the source knows of a {@link LiveState}.
   */
  public void report(
      long elapsed, long discarded, List<LiveState.Sender> senders, List<String> limited) {
    trace.ifPresent(LiveTrace::flush);
    Assessment estimates = estimates();
    updateFaults(estimates);
    state =
        new LiveState(
            elapsed,
            recorded,
            received,
            discarded,
            firstProbe,
            lastProbe,
            estimates,
            faults,
            alarms.open(),
            senders,
            limited);
    listener.update(state);
  }

  /** The state in the latest report, if there has been one. */
  @Nullable LiveState state() {
    return state;
  }

  private Assessment estimates() {
    long start = System.nanoTime();
    if (state != null && start - estimatesDue < 0) {
      return state.assessment();
    }
    Assessment estimates = learner.view().assessment();
    estimatesDue = dueAfter(start);
    return estimates;
  }

  /** If new faults are due, finds them and tells the listener of any that appeared or cleared. */
  private void updateFaults(Assessment links) {
    long start = System.nanoTime();
    if (start - faultsDue >= 0 && learner.resolved() > resolvedAtFaults) {
      Optional<Faults> rough = learner.view().faults();
      faults = rough.filter(alarms::pointsToEvent).isPresent() ? learner.faults() : rough;
      faults.ifPresent(found -> alarms.update(found, links).forEach(listener::faultChanged));
      resolvedAtFaults = learner.resolved();
      faultsDue = dueAfter(start);
    }
  }

  private static long dueAfter(long start) {
    long now = System.nanoTime();
    return now + PROBING_PER_FIT * (now - start);
  }
}
