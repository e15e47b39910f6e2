package opal.scenario.live;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import opal.agent.analysis.Analyser;
import opal.agent.analysis.Findings;
import opal.agent.model.Forgetting;
import opal.agent.schedule.Learner;
import opal.agent.schedule.Scheduler;
import opal.agent.schedule.StopRule;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.net.topology.Link;
import opal.scenario.config.AgentConfig;
import opal.scenario.experiment.Instance;
import opal.sim.RandomStreams;
import opal.trace.Recording;
import org.jspecify.annotations.Nullable;

/**
 * The trace and the results of one run whose outcomes come from outside opal, whatever their
 * source.
 *
 * <p>The run is the source of records of an {@link Analyser}. So its findings are those of a replay
 * of its trace, and are ready when it ends, without reading days of records again.
 */
public final class LiveRun {
  private final Instance instance;
  private final StopRule rule;
  private final StopSignal stop;
  private final LiveListener listener;
  private final FaultAlarms alarms;
  private LiveResult.Ending ending = LiveResult.Ending.STOPPED;
  private @Nullable RuntimeException failure;
  private @Nullable LiveAgent agent;

  /** Prepares a run, which takes over the faults that an earlier one left open. */
  public LiveRun(
      Instance instance,
      StopRule rule,
      StopSignal stop,
      List<FaultEvent> open,
      LiveListener listener) {
    this.instance = instance;
    this.rule = rule;
    this.stop = stop;
    this.listener = listener;
    alarms = new FaultAlarms(open);
  }

  /**
   * Has a source of outcomes drive the agent. If the trace exists, the run goes on from there.
   *
   * @param file where the trace goes, if one is kept
   * @param withScheduler lets the work that it is given use a new scheduler
   * @param source sends probes until the run ends, reports at least once, and says why it ended
   * @throws CancellationException if the signal comes while that trace is read, which leaves it as
   *     it was
   */
  public LiveResult run(
      Optional<Path> file,
      Notices notices,
      Consumer<Consumer<Scheduler>> withScheduler,
      Function<LiveAgent, LiveResult.Ending> source)
      throws IOException {
    Optional<Findings> findings = Optional.empty();
    try (LiveTrace opened =
        file.isPresent() ? new LiveTrace(file.get(), instance.probes().all(), directed()) : null) {
      Optional<LiveTrace> trace = Optional.ofNullable(opened);
      findings =
          Optional.of(
              analyser(notices)
                  .analyse((analysis, told) ->
                      keepingResults(
                          withScheduler,
                          scheduler -> source.apply(begin(scheduler, trace, analysis, told)))));
    } catch (InputException e) {
      // The analysis refuses a run that recorded nothing, which is no fault of the input.
      if (state().filter(last -> last.sent() == 0).isEmpty()) {
        throw e;
      }
    }
    return new LiveResult(findings, state().orElseThrow(), ending, Optional.ofNullable(failure));
  }

  private Analyser analyser(Notices notices) {
    AgentConfig config = instance.scenario().agent();
    Analyser analyser =
        new Analyser()
            .model(config.model())
            .clocks(config.clocks())
            .estimator(config.estimator())
            .network(instance.topology().map(link -> new Link(link.source(), link.target())))
            .faultyAbove(config.faults().threshold())
            .onNotice(notices);
    return config.memory() == Forgetting.NEVER
        ? analyser
        : analyser.memory(Duration.ofNanos(config.memory()));
  }

  /** Does the work. A failure after the first report ends the run, but keeps its results. */
  private void keepingResults(
      Consumer<Consumer<Scheduler>> withScheduler, Function<Scheduler, LiveResult.Ending> work) {
    try {
      withScheduler.accept(scheduler -> ending = work.apply(scheduler));
    } catch (RuntimeException e) {
      if (state().isEmpty()) {
        throw e;
      }
      // Ctrl-C also ends a plug-in's program.
      if (!stop.raised()) {
        ending = LiveResult.Ending.FAILED;
        failure = e;
      }
    }
  }

  /** Makes the agent, and gives it the outcomes that the trace holds already. */
  private LiveAgent begin(
      Scheduler scheduler, Optional<LiveTrace> trace, Recording analysis, Notices notices) {
    AgentConfig config = instance.scenario().agent();
    RandomGenerator random =
        new RandomStreams(instance.scenario().seed(), 0, 0).stream("scheduler");
    var learner =
        new Learner(
            config.model(), instance.designer(), rule, config.interval(), scheduler, random);
    config.prepare(learner);
    analysis.describe(directed(), false);
    var begun = new LiveAgent(learner, trace, analysis, alarms, listener);
    trace.ifPresent(kept ->
        kept.readEarlier(
            earlier -> {
              if (stop.raised()) {
                throw new CancellationException("stopped while the earlier trace was read");
              }
              begun.restore(earlier, config.interval());
            },
            notices));
    begun.loop().resolve();
    trace.ifPresent(LiveTrace::replaceEarlier);
    agent = begun;
    listener.started(learner.resolved());
    return begun;
  }

  private boolean directed() {
    return instance.topology().directed();
  }

  private Optional<LiveState> state() {
    return Optional.ofNullable(agent).map(LiveAgent::state);
  }
}
