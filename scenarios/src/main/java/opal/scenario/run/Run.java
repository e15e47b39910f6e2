package opal.scenario.run;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoubleConsumer;
import opal.scenario.spec.SchedulerSpec;

/** One scheduler on one instance, with one replication's random streams. */
public record Run(Instance instance, SchedulerSpec scheduler, int replication) {
  /** {@code SCHEDULER-INSTANCE-REPLICATION}. */
  public String name() {
    return scheduler.label() + "-" + instance.index() + "-" + replication;
  }

  /** Whether it is its scheduler's first run, which is reported in detail. */
  public boolean isFirst() {
    return instance.index() == 0 && replication == 0;
  }

  /**
   * Simulates the run. A failure to write is an {@code UncheckedIOException}.
   *
   * @param traces the folder for its trace and captures, if the scenario asks for them
   * @param progress told now and then what part of the run is done
   */
  public RunResult simulate(Path traces, DoubleConsumer progress) {
    double precision = instance.scenario().agent().stop().precision();
    Optional<Requirement> target =
        precision > 0 ? Optional.of(new Requirement(instance, precision)) : Optional.empty();
    var result = new AtomicReference<RunResult>();
    scheduler
        .source()
        .lend(
            instance.timeline().optimum(target.map(Requirement::design)),
            chooser -> result.set(new Simulation(this, chooser, target).run(traces, progress)));
    return requireNonNull(result.get());
  }
}
