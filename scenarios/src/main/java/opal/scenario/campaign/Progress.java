package opal.scenario.campaign;

/** Is told of work done, from any thread. */
@FunctionalInterface
public interface Progress {
  /** The units of work in one run. */
  int PER_RUN = 1000;

  /** Adds units of work. */
  void advance(long units);
}
