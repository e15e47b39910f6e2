package opal.agent.schedule;

import java.util.List;
import java.util.ServiceLoader;
import java.util.function.Supplier;

/**
 * A kind of scheduler that a scenario can name. Implementations are found by {@link
 * java.util.ServiceLoader}.
 */
public interface SchedulerType {
  /** The name in a scenario's {@code schedulers}. */
  String name();

  /** One line for {@code opal list}. */
  default String summary() {
    return "";
  }

  /** Reads the options, once and before any run, and returns the maker of each run's scheduler. */
  Supplier<Scheduler> configure(Options options);

  /** The types on the class path. */
  static List<SchedulerType> all() {
    return ServiceLoader.load(SchedulerType.class, SchedulerType.class.getClassLoader()).stream()
        .map(ServiceLoader.Provider::get)
        .toList();
  }
}
