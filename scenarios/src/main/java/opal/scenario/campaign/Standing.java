package opal.scenario.campaign;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import opal.net.input.Names;
import opal.scenario.run.Checkpoint;
import opal.scenario.run.RunResult;

/** One scheduler's runs, summed up in memory that does not grow with their number. */
public final class Standing {
  private final String scheduler;
  private final Map<Long, Means> course = new TreeMap<>();
  private final Means end = new Means();
  private final Sample budgetRatio = new Sample();
  private final Sample mseChange = new Sample();
  private Optional<RunResult.Detail> detail = Optional.empty();
  private long late;
  private long imprecise;

  Standing(String scheduler) {
    this.scheduler = scheduler;
  }

  /** Adds a run, with the first scheduler's run on the same instance and replication. */
  void add(RunResult run, RunResult baseline) {
    for (Checkpoint checkpoint : run.checkpoints().subList(0, run.checkpoints().size() - 1)) {
      course
          .computeIfAbsent(checkpoint.probes(), probes -> new Means())
          .add(run.instance(), checkpoint);
    }
    end.add(run.instance(), run.end());
    budgetRatio.add(run.instance(), run.budgetRatio());
    mseChange.add(run.instance(), run.end().mse() - baseline.end().mse());
    detail = detail.or(run::detail);
    late += run.late();
    imprecise += run.imprecise() ? 1 : 0;
  }

  public String scheduler() {
    return scheduler;
  }

  /** The checkpoints that every run passed, and then the runs' ends. */
  public List<Means> course() {
    return Stream.concat(
            course.values().stream().filter(means -> means.runs() == end.runs()), Stream.of(end))
        .toList();
  }

  public Means end() {
    return end;
  }

  /** The budget spent over what the optimum would need: for A, criterion over optimum. */
  public Sample budgetRatio() {
    return budgetRatio;
  }

  /** The paired difference in mse from the first scheduler. */
  public Sample mseChange() {
    return mseChange;
  }

  /** The first run, link by link. */
  public Optional<RunResult.Detail> detail() {
    return detail;
  }

  /** What the user should know before trusting these runs. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    double probes = end.get(Metric.PROBES).mean() * end.runs();
    if (late > 1e-4 * probes) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "%s: %s arrived after the timeout and counted as lost (%.2f per 100 probes), so loss"
                  + " is overestimated; raise agent.timeout",
              scheduler,
              Names.count(late, "packet"),
              100 * late / probes));
    }
    if (imprecise > 0) {
      warnings.add(
          scheduler
              + ": "
              + imprecise
              + " of "
              + Names.count(end.runs(), "run")
              + " ended before reaching agent.precision");
    }
    return warnings;
  }
}
