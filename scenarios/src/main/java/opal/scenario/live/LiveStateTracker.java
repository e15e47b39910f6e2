package opal.scenario.live;

import java.util.Optional;
import java.util.function.LongSupplier;
import opal.agent.fault.Faults;
import opal.agent.model.Assessment;
import opal.agent.schedule.Learner;
import org.jspecify.annotations.Nullable;

/**
 * Works out a live run's state for its listener. No packet is sent meanwhile, so the estimates and
 * the faults are recomputed only so often that most of the time goes to probing.
 */
final class LiveStateTracker {
  /** After a fit, this many times as long as it took goes to probing. */
  private static final int PROBING_PER_FIT = 4;

  private final LiveListener listener;
  private final LongSupplier clock;
  private final FaultAlarms alarms = new FaultAlarms();
  private @Nullable Assessment estimates;
  private long estimatesDue;
  private Optional<Faults> faults = Optional.empty();
  private long faultsDue;
  private long faultsRestOn;

  LiveStateTracker(LiveListener listener, LongSupplier clock) {
    this.listener = listener;
    this.clock = clock;
  }

  /** Makes the next estimates and faults new ones, whatever they cost. */
  void renew() {
    estimatesDue = 0;
    faultsDue = 0;
  }

  /** The links' latest estimates. */
  Assessment estimates(Learner learner) {
    long start = clock.getAsLong();
    if (estimates == null || start >= estimatesDue) {
      estimates = learner.view().assessment();
      estimatesDue = dueAfter(start);
    }
    return estimates;
  }

  /** The latest faults. If they are new, the listener hears of any that appeared or cleared. */
  Optional<Faults> faults(Learner learner, Assessment links) {
    long start = clock.getAsLong();
    if (start >= faultsDue && learner.resolved() > faultsRestOn) {
      Optional<Faults> rough = learner.view().faults();
      faults = rough.filter(alarms::pointsToEvent).isPresent() ? learner.faults() : rough;
      faults.ifPresent(found -> alarms.update(found, links).forEach(listener::faultChanged));
      faultsRestOn = learner.resolved();
      faultsDue = dueAfter(start);
    }
    return faults;
  }

  private long dueAfter(long start) {
    long now = clock.getAsLong();
    return now + PROBING_PER_FIT * (now - start);
  }

  FaultAlarms alarms() {
    return alarms;
  }
}
