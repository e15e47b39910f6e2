package opal.sim;

/** Something that happens at one instant. Scheduling an existing instance allocates nothing. */
@FunctionalInterface
public interface Event {
  /** Runs the event. The simulator's clock stands at its time. */
  void fire();
}
