package opal.agent.node;

import opal.sim.Event;

/**
 * The time by which an agent acts: a simulator's, or the wall's. It runs tasks one at a time, in
 * order of their time, on the thread on which the {@link Transport} reports arrivals.
 */
public interface Clock {
  /** Runs one task each time that it is set. */
  @FunctionalInterface
  interface Alarm {
    /** Runs the task no sooner than this many nanoseconds from now. It must not be set already. */
    void set(long delay);
  }

  /** The nanoseconds since the run began. */
  long now();

  /** An alarm for a task, not yet set. */
  Alarm alarm(Event task);

  /** Runs no further task, as the agent has finished. */
  void stop();
}
