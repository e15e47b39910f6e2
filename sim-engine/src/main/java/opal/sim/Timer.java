package opal.sim;

import org.jspecify.annotations.Nullable;

/**
 * An event that is its own entry in the event queue, for what happens over and over, such as a
 * packet's next hop. It is cheaper than an {@link Event}, but can be pending only once at a time
 * and cannot be cancelled. Timers and events fire in one order.
 *
 * <pre>{@code
 * var simulator = new Simulator(new RandomStreams(1, 0, 0));
 * var tick =
 *     new Timer() {
 *       protected void fire() {
 *         simulator.start(Time.SECOND, this);
 *       }
 *     };
 * simulator.start(0, tick);
 * simulator.runUntil(9 * Time.SECOND); // fires ten times
 * }</pre>
 */
public abstract class Timer {
  long time;
  @Nullable Timer next;

  /** Whether it is in the queue and is still to fire. */
  boolean pending;

  /** Creates a timer that is not pending. */
  protected Timer() {}

  /** Runs when the timer is due. The simulator's clock stands at its time. */
  protected abstract void fire();
}
