package opal.sim;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The clock and event queue of one run. Events fire in order of time, and simultaneous events in
 * the order that they were scheduled. Scheduling and firing take O(log n) for n pending events and
 * allocate nothing once the queue has grown. An instance belongs to one thread.
 */
public final class Simulator {
  /** An event's id is its insertion number followed by the bits of the slot that holds it. */
  private static final int SLOT_BITS = 24;

  private static final int SLOT_MASK = (1 << SLOT_BITS) - 1;

  private final RandomStreams streams;
  private final EventHeap heap = new EventHeap();
  private @Nullable Event[] events = new Event[0];
  private long[] ids = new long[0];
  private int[] freeSlots = new int[0];
  private int free;
  private long inserted;
  private long now;
  private long fired;
  private boolean stopped;

  /** Creates a simulator at time 0. */
  public Simulator(RandomStreams streams) {
    this.streams = streams;
  }

  /** The simulated time in nanoseconds. */
  public long now() {
    return now;
  }

  /** How many events have fired. */
  public long fired() {
    return fired;
  }

  /** Returns a new generator at the start of this run's stream of that name. */
  public SplittableRandom random(String name) {
    return streams.stream(name);
  }

  /**
   * Schedules an event {@code delay} nanoseconds from now, and returns an id for {@link #cancel}.
   */
  public long schedule(long delay, Event event) {
    long time = now + delay;
    if (delay < 0 || time < 0) {
      throw new IllegalArgumentException(
          "a delay of " + delay + " ns is negative or runs past the clock's 292 years");
    }
    if (free == 0) {
      grow();
    }
    int slot = freeSlots[--free];
    long id = (++inserted << SLOT_BITS) | slot;
    events[slot] = event;
    ids[slot] = id;
    heap.add(time, id);
    return id;
  }

  /** Cancels an event in O(1). Returns false if it has already fired or been cancelled. */
  public boolean cancel(long id) {
    int slot = (int) id & SLOT_MASK;
    if (slot >= events.length || ids[slot] != id || events[slot] == null) {
      return false;
    }
    release(slot);
    return true;
  }

  /** Ends the current call to run once the firing event returns. Pending events stay queued. */
  public void stop() {
    stopped = true;
  }

  /** Fires events until none is left or one calls {@link #stop}. */
  public void run() {
    stopped = false;
    while (!stopped && heap.size() > 0) {
      step();
    }
  }

  /**
   * Fires the events up to and including {@code time} and moves the clock there. Returns false if
   * it was stopped first.
   */
  public boolean runUntil(long time) {
    stopped = false;
    while (!stopped && heap.size() > 0 && heap.firstTime() <= time) {
      step();
    }
    if (!stopped) {
      now = Math.max(now, time);
    }
    return !stopped;
  }

  /** Like {@link #run}, but also ends when the condition holds. It is asked before each event. */
  public void runUntil(BooleanSupplier condition) {
    stopped = false;
    while (!stopped && heap.size() > 0 && !condition.getAsBoolean()) {
      step();
    }
  }

  private void step() {
    long time = heap.firstTime();
    long id = heap.firstId();
    heap.removeFirst();
    int slot = (int) id & SLOT_MASK;
    Event event = events[slot];
    if (event != null && ids[slot] == id) {
      release(slot);
      now = time;
      fired++;
      event.fire();
    }
  }

  private void release(int slot) {
    events[slot] = null;
    freeSlots[free++] = slot;
  }

  private void grow() {
    int old = events.length;
    if (old > SLOT_MASK) {
      throw new IllegalStateException("more than " + old + " events are pending");
    }
    int size = Math.max(16, 2 * old);
    events = Arrays.copyOf(events, size);
    ids = Arrays.copyOf(ids, size);
    freeSlots = new int[size];
    for (int slot = size - 1; slot >= old; slot--) {
      freeSlots[free++] = slot;
    }
  }
}
