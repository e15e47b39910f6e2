package opal.scenario.config;

import java.util.function.Consumer;
import java.util.function.LongFunction;
import opal.agent.schedule.Scheduler;
import opal.agent.schedule.SchedulerType;

/**
 * One entry of {@code schedulers}.
 *
 * @param type the name of its kind
 * @param label its name in the results
 * @param oracle whether it is given the true optimum
 * @param factory makes each run's scheduler
 */
public record SchedulerConfig(String type, String label, boolean oracle, Factory factory) {
  /**
   * The oracle's name. It is no {@link SchedulerType}, since none of those can be given the truth.
   */
  public static final String ORACLE = "oracle";

  /** Makes a scheduler, lets one run use it, and cleans up after it. */
  @FunctionalInterface
  public interface Factory {
    /**
     * Makes a scheduler and passes it to a run. Only the oracle's factory reads {@code optimum},
     * which gives the true optimal shares at each simulated time.
     */
    void with(LongFunction<double[]> optimum, Consumer<Scheduler> run);
  }
}
