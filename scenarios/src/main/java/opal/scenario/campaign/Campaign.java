package opal.scenario.campaign;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import opal.net.input.Notices;
import opal.scenario.config.Setting;
import opal.scenario.run.Feasibility;
import opal.scenario.run.Instance;
import opal.scenario.run.Run;
import opal.scenario.run.RunResult;
import opal.scenario.spec.Scenario;
import opal.scenario.spec.SchedulerSpec;

/**
 * Every run of a scenario. Results are handed on in the order of instance, replication and
 * scheduler, so they do not depend on the number of threads.
 */
public final class Campaign {
  private final Scenario scenario;
  private final Instance first;
  private final boolean oneTimeout;

  /** Checks every instance, so that bad input is refused before any simulation. */
  public Campaign(Scenario scenario, Notices notices) {
    this.scenario = scenario;
    first = new Instance(scenario, 0);
    boolean same = true;
    for (int index = 0; index < scenario.instances(); index++) {
      Instance instance = instance(index);
      Feasibility.check(instance, notices);
      same &= instance.timeout() == first.timeout();
    }
    oneTimeout = same;
  }

  private Instance instance(int index) {
    return index == 0 ? first : new Instance(scenario, index);
  }

  public Instance first() {
    return first;
  }

  public long runs() {
    return (long) scenario.instances() * scenario.replications() * scenario.schedulers().size();
  }

  /** The scenario as it runs, with the derived timeout if all instances share it. */
  public Setting resolved() {
    return oneTimeout ? first.resolved() : scenario.resolved();
  }

  /** Simulates every run, gives each result to the sink, and returns each scheduler's standing. */
  public List<Standing> run(int threads, Path traces, Progress progress, Consumer<RunResult> sink)
      throws IOException {
    List<Standing> standings =
        scenario.schedulers().stream().map(scheduler -> new Standing(scheduler.label())).toList();
    List<RunResult> replication = new ArrayList<>();
    try (var pool =
        new OrderedPool<RunResult>(
            threads,
            result -> {
              sink.accept(result);
              replication.add(result);
              standings.get(replication.size() - 1).add(result, replication.get(0));
              if (replication.size() == standings.size()) {
                replication.clear();
              }
            })) {
      for (int index = 0; index < scenario.instances(); index++) {
        Instance instance = instance(index);
        for (int r = 0; r < scenario.replications(); r++) {
          for (SchedulerSpec scheduler : scenario.schedulers()) {
            pool.submit(task(new Run(instance, scheduler, r), traces, progress));
          }
        }
      }
      pool.drain();
    }
    return standings;
  }

  private static Callable<RunResult> task(Run run, Path traces, Progress progress) {
    return () -> {
      var told = new AtomicLong();
      DoubleConsumer tell =
          part ->
              progress.advance(
                  (long) (part * Progress.PER_RUN)
                      - told.getAndSet((long) (part * Progress.PER_RUN)));
      RunResult result = run.simulate(traces, tell);
      tell.accept(1);
      return result;
    };
  }
}
