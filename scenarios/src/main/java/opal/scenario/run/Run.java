package opal.scenario.run;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleConsumer;
import opal.agent.design.Criterion;
import opal.agent.node.AgentNode;
import opal.agent.node.ConvergenceLog;
import opal.agent.node.Probing;
import opal.agent.schedule.Learner;
import opal.agent.schedule.Scheduler;
import opal.net.packet.Network;
import opal.scenario.spec.AgentSpec;
import opal.scenario.spec.Scenario;
import opal.scenario.spec.SchedulerSpec;
import opal.sim.RandomStreams;
import opal.sim.Simulator;
import opal.trace.TraceWriter;

/** One simulation: one scheduler on one instance, with one replication's random streams. */
public final class Run {
  /**
   * A run that only a precision ends gives up at this many times the budget that should be enough.
   */
  private static final int PATIENCE = 50;

  private final Instance instance;
  private final SchedulerSpec scheduler;
  private final int replication;

  public Run(Instance instance, SchedulerSpec scheduler, int replication) {
    this.instance = instance;
    this.scheduler = scheduler;
    this.replication = replication;
  }

  /** {@code SCHEDULER-INSTANCE-REPLICATION}. */
  public String name() {
    return scheduler.label() + "-" + instance.index() + "-" + replication;
  }

  /**
   * Simulates the run.
   *
   * @param traces the folder for its trace, if the scenario asks for one
   * @param progress told now and then what part of the run is done
   */
  public RunResult simulate(Path traces, DoubleConsumer progress) throws IOException {
    Scenario scenario = instance.scenario();
    AgentSpec spec = scenario.agent();
    var simulator =
        new Simulator(new RandomStreams(scenario.seed(), instance.index(), replication));
    Optional<Requirement> target =
        spec.stop().precision() > 0
            ? Optional.of(new Requirement(instance, spec.stop().precision()))
            : Optional.empty();
    Scheduler chooser =
        scheduler
            .maker()
            .apply(
                () -> target.map(Requirement::design).orElse(instance.truth().optimum()).shares());
    var learner =
        new Learner(
            spec.model(),
            instance.designer(),
            spec.stop(),
            spec.interval(),
            chooser,
            simulator.random("scheduler"));
    var agent =
        new AgentNode(
            new Network(simulator, instance.topology()),
            learner,
            new Probing(spec.interval(), instance.timeout(), spec.bytes(), spec.model().quantum()));
    var metrics = new Metrics(instance, simulator, learner);
    agent.subscribe(metrics);
    boolean first = instance.index() == 0 && replication == 0;
    Optional<ConvergenceLog> log =
        first
            ? Optional.of(new ConvergenceLog(name(), simulator, learner, spec.model()))
            : Optional.empty();
    log.ifPresent(agent::subscribe);
    try (TraceWriter trace = scenario.traces(replication) ? openTrace(traces) : null) {
      if (trace != null) {
        agent.subscribe(trace);
      }
      agent.start();
      drive(simulator, learner, target, progress);
    }
    log.ifPresent(ConvergenceLog::log);
    List<Checkpoint> checkpoints = metrics.finish();
    Optional<RunResult.Detail> detail =
        first
            ? Optional.of(
                new RunResult.Detail(
                    learner.view().assessment(),
                    boxed(instance.truth().values()),
                    boxed(learner.allocation())))
            : Optional.empty();
    boolean imprecise = target.isPresent() && learner.precision() > spec.stop().precision();
    return new RunResult(
        scheduler.label(),
        instance.index(),
        replication,
        checkpoints,
        budgetRatio(checkpoints.get(checkpoints.size() - 1)),
        agent.late(),
        imprecise,
        detail);
  }

  /**
   * Runs the simulator in slices of time, between which progress is told and interruption is seen.
   */
  private void drive(
      Simulator simulator, Learner learner, Optional<Requirement> target, DoubleConsumer progress)
      throws IOException {
    AgentSpec spec = instance.scenario().agent();
    double horizon = spec.stop().horizon(spec.interval(), instance.designer().goal());
    double expected = Math.min(horizon, target.map(Requirement::optimal).orElse(horizon));
    double giveUp =
        Double.isFinite(horizon)
            ? Double.POSITIVE_INFINITY
            : PATIENCE
                * (Math.max(expected, target.orElseThrow().roundRobin())
                    + learner.view().horizon());
    long slice = (long) Math.min(1e17, 50_000.0 * spec.interval());
    try {
      while (simulator.runUntil(simulator.now() + slice)) {
        progress.accept(Math.min(1, learner.view().spent() / expected));
        if (learner.view().spent() > giveUp) {
          learner.halt();
        }
        if (Thread.currentThread().isInterrupted()) {
          throw new CancellationException();
        }
      }
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
  }

  private TraceWriter openTrace(Path folder) throws IOException {
    return new TraceWriter(
        Files.createDirectories(folder).resolve(name() + ".csv.gz"),
        instance.probes().all(),
        instance.topology().directed(),
        instance.scenario().agent().model().quantum());
  }

  private double budgetRatio(Checkpoint end) {
    return instance.designer().goal().criterion() == Criterion.A
        ? end.criterion() / end.optimum()
        : StrictMath.exp(end.regret() / instance.truth().problem().dimension());
  }

  private static List<Double> boxed(double[] values) {
    return Arrays.stream(values).boxed().toList();
  }
}
