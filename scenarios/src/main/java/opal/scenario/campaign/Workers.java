package opal.scenario.campaign;

import java.io.IOException;
import java.util.stream.LongStream;

/** Gets runs done. */
@FunctionalInterface
public interface Workers {
  /**
   * Simulates the numbered runs. Each ends up in the store, finished or failed; only a failure to
   * write is thrown.
   */
  void simulate(Campaign campaign, LongStream numbers, RunStore store, Progress progress)
      throws IOException;
}
