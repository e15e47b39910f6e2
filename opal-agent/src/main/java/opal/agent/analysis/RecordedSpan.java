package opal.agent.analysis;

import java.util.OptionalLong;
import opal.agent.model.Forgetting;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.sim.Time;
import opal.text.Names;
import opal.trace.Delivery;

/** The span of time that records cover, and which of them lie in the range that was asked for. */
final class RecordedSpan {
  static final String NO_TIMES =
      "the recording has no time stamps; ping and fping write them with -D";

  private final Timing timing;
  private long untimed;
  private long earliest = Long.MAX_VALUE;
  private long origin = Long.MAX_VALUE;
  private long latest = Delivery.UNKNOWN;

  RecordedSpan(Timing timing) {
    this.timing = timing;
  }

  /** Notes some packets' time, and returns whether they are in range. */
  boolean admit(long time, long packets) {
    if (time == Delivery.UNKNOWN) {
      untimed += packets;
      return !timing.needsTimes();
    }
    origin = Math.min(origin, time);
    if (!timing.holds(time)) {
      return false;
    }
    // A clock that is behind gives times below 0, so the first time may be less than the mark.
    latest = latest == Delivery.UNKNOWN ? time : Math.max(latest, time);
    if (timing.memory() != Forgetting.NEVER && latest - time > timing.memory()) {
      throw new InputException(
              "a memory needs the probes in order of time; for files that overlap, use windows")
          .see("memory", "window");
    }
    earliest = Math.min(earliest, time);
    return true;
  }

  /** Counts time from where another analysis of the same records does. */
  void alignWith(RecordedSpan other) {
    origin = Math.min(origin, other.origin);
    earliest = Math.min(earliest, other.earliest);
  }

  /** Refuses records without any time, and says how many packets lack one. */
  void requireTimes(Notices notices) {
    if (untimed > 0 && latest == Delivery.UNKNOWN) {
      throw new InputException(NO_TIMES);
    }
    if (untimed > 0) {
      notices.add(
          Names.count(untimed, "probe")
              + " without a time stamp are left out wherever time matters");
    }
  }

  /** Whether every packet has a time. */
  boolean allTimed() {
    return untimed == 0;
  }

  /** The sending time of the first probe in range, if any is known. */
  OptionalLong start() {
    return latest == Delivery.UNKNOWN ? OptionalLong.empty() : OptionalLong.of(earliest);
  }

  /** That of the last, or {@link Delivery#UNKNOWN}. */
  long latest() {
    return latest;
  }

  /** The sending time of the first probe, in range or not. */
  long origin() {
    return origin;
  }

  /** The seconds from the first probe to a time, or NaN. */
  double since(long time) {
    return time == Delivery.UNKNOWN ? Double.NaN : Time.seconds((double) (time - earliest));
  }
}
