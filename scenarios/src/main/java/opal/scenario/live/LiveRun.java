package opal.scenario.live;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import opal.agent.analysis.Analyser;
import opal.agent.analysis.Findings;
import opal.agent.model.Assessment;
import opal.agent.model.Forgetting;
import opal.agent.schedule.AgentView;
import opal.agent.schedule.Learner;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.scenario.config.AgentConfig;
import opal.sim.Time;
import opal.trace.Recording;
import org.jspecify.annotations.Nullable;

/**
 * One live run: the {@link Learner} of a simulation, asked for a round of probes at a time.
 *
 * <p>The run is also the source of records of an {@link Analyser}. So its findings are those of a
 * replay of its trace, and are ready when it ends, without reading days of records again.
 */
public final class LiveRun {
  /** A round has at least this many probes, if the interval allows, since each starts processes. */
  private static final int LEAST_ROUND = 100;

  private static final long IDLE_POLL = 200 * Time.MILLISECOND;

  private final LiveScenario scenario;
  private final StopSignal stop;
  private final Pinger pinger;
  private final LiveListener listener;
  private final Senders senders;
  private final ReplyLimits limits;
  private final GiveUpRule giveUp;
  private final LiveStateTracker tracker;
  private final StarvationGuard starvationGuard;
  private final long timeout;
  private LiveResult.Ending ending = LiveResult.Ending.STOPPED;
  private @Nullable RuntimeException failure;
  private @Nullable LiveState state;
  private long discarded;
  private double widest = Double.POSITIVE_INFINITY;

  /** The time on the pinger's clock at which the run would have begun without pauses. */
  private long origin;

  /** Prepares a run after its checks. */
  public LiveRun(Preflight preflight, PreflightResult checks, LiveListener listener) {
    this.listener = listener;
    scenario = preflight.scenario();
    stop = preflight.stop();
    pinger = preflight.pinger();
    timeout = checks.timeout();
    tracker = new LiveStateTracker(listener, pinger::now);
    senders = new Senders(scenario, checks.spare(), pinger, stop, listener);
    limits = new ReplyLimits(probe -> scenario.route(probe).target());
    giveUp = new GiveUpRule(scenario.stop(), scenario.agent().memory(), scenario.probes().size());
    starvationGuard = new StarvationGuard(scenario.probes().size(), scenario.watches());
    starvationGuard.add(List.of(), pinger.unsendable());
    checks.broken().forEach(senders::fail);
  }

  /** Takes over an earlier run's open faults and limiting targets, before {@link #run}. */
  public void recall(List<FaultEvent> open, List<String> limited) {
    tracker.alarms().recall(open);
    limits.recall(limited);
  }

  /**
   * Probes until a limit or the signal. If the trace exists, it goes on from there.
   *
   * @throws CancellationException if the signal comes while that trace is read, which leaves it as
   *     it was
   */
  public LiveResult run(Path trace, Notices notices) throws IOException {
    AgentConfig agent = scenario.agent();
    Analyser analyser =
        new Analyser()
            .model(agent.model())
            .estimator(agent.estimator())
            .network(scenario.topology())
            .faultyAbove(agent.faults().threshold())
            .onNotice(notices);
    if (agent.memory() != Forgetting.NEVER) {
      analyser.memory(Duration.ofNanos(agent.memory()));
    }
    Optional<Findings> findings = Optional.empty();
    try (var file = new LiveTrace(trace, scenario.probes().all())) {
      findings = Optional.of(analyser.analyse((recording, told) -> record(file, recording, told)));
    } catch (InputException e) {
      // The analysis refuses a run that recorded nothing, which is no fault of the input.
      if (state == null || state.sent() > 0) {
        throw e;
      }
    }
    return new LiveResult(findings, requireNonNull(state), ending, Optional.ofNullable(failure));
  }

  private void record(LiveTrace trace, Recording recording, Notices notices) {
    AgentConfig agent = scenario.agent();
    try {
      scenario.withScheduler(
          scheduler -> {
            var learner =
                new Learner(
                    agent.model(),
                    scenario.designer(),
                    scenario.stop(),
                    agent.interval(),
                    scheduler,
                    scenario.random("scheduler"));
            agent.prepare(learner);
            var outcomes = new OutcomeDispatcher(scenario, learner, trace, recording);
            outcomes.recall(notices, stop);
            pinger.skipTo(outcomes.lastProbe());
            origin = pinger.now() - outcomes.recalledTime();
            listener.started(learner.resolved());
            report(learner, outcomes);
            try {
              ending = probe(learner, outcomes);
            } finally {
              tracker.renew();
              report(learner, outcomes);
            }
          });
    } catch (RuntimeException e) {
      if (state == null) {
        throw e;
      }
      // Ctrl-C also ends a plug-in's program.
      if (!stop.raised()) {
        ending = LiveResult.Ending.FAILED;
        failure = e;
      }
    } finally {
      senders.close();
    }
  }

  private LiveResult.Ending probe(Learner learner, OutcomeDispatcher outcomes) {
    long recorded = elapsed();
    while (!stop.raised()) {
      senders.retry();
      List<Integer> round = new ArrayList<>();
      if (!choose(learner, round) && round.isEmpty()) {
        return learner.precise()
            ? LiveResult.Ending.PRECISE
            : learner.settled() ? LiveResult.Ending.SETTLED : LiveResult.Ending.DONE;
      }
      List<Ping> pings = round.isEmpty() ? List.of() : send(round);
      outcomes.take(round, pings);
      if (stop.await(round.isEmpty() ? IDLE_POLL : 0)) {
        break;
      }
      discarded += round.size() - pings.size();
      recorded = pings.isEmpty() ? recorded : elapsed();
      limits.add(pings).forEach(listener::targetLimits);
      report(learner, outcomes);
      widest = scenario.stop().precision() > 0 ? learner.precision() : widest;
      if (!learner.precise() && giveUp.endsAt(elapsed(), learner.resolved(), widest)) {
        return LiveResult.Ending.STALLED;
      }
      if (pings.isEmpty() && giveUp.endsAfterIdling(elapsed() - recorded)) {
        return LiveResult.Ending.NO_SENDERS;
      }
    }
    return LiveResult.Ending.STOPPED;
  }

  private List<Ping> send(List<Integer> round) {
    Set<Integer> known = pinger.unsendable();
    List<Ping> pings = senders.sift(pinger.send(round, timeout));
    Set<Integer> unsendable = pinger.unsendable();
    starvationGuard.add(pings, unsendable);
    unsendable.stream()
        .filter(probe -> !known.contains(probe))
        .map(scenario::route)
        .forEach(listener::cannotSend);
    return pings;
  }

  /** Fills a round, and says whether the learner wants more. The rota has the last word. */
  private boolean choose(Learner learner, List<Integer> round) {
    pinger.awaitTurn();
    boolean possible = starvationGuard.begin(senders::allow);
    AgentView view = learner.view();
    long start = elapsed();
    for (int size = roundSize(learner.resolved()); round.size() < size; ) {
      int wanted = learner.choose(start + round.size() * scenario.agent().interval());
      if (wanted == Learner.DONE) {
        return false;
      }
      if (!possible) {
        learner.withdraw(wanted);
        return true;
      }
      int probe = starvationGuard.insteadOf(wanted);
      if (probe != wanted) {
        learner.withdraw(wanted);
        if (view.spent() + view.cost(probe) > scenario.stop().budget()) {
          return false;
        }
        learner.countAsSent(probe);
      }
      round.add(probe);
    }
    return true;
  }

  /**
   * The probes in the next round. Early rounds are short, as each result still changes the plan
   * much. Rounds shorten again near the target precision, so that few probes are sent after it is
   * reached.
   */
  private int roundSize(long resolved) {
    double growth = scenario.agent().faults().settle() ? 0.15 : 1.0 / 3;
    if (scenario.stop().precision() > 0) {
      double ratio = widest / scenario.stop().precision();
      growth = Math.max(0.04, Math.min(growth, (ratio * ratio - 1) / 2));
    }
    return (int)
        Math.min(
            scenario.limits().probesPerRound(scenario.agent()),
            Math.max(LEAST_ROUND, growth * resolved));
  }

  private long elapsed() {
    return pinger.now() - origin;
  }

  private void report(Learner learner, OutcomeDispatcher outcomes) {
    Assessment estimates = tracker.estimates(learner);
    state =
        new LiveState(
            elapsed(),
            learner.resolved(),
            outcomes.received(),
            discarded,
            outcomes.firstProbe(),
            outcomes.lastProbe(),
            estimates,
            tracker.faults(learner, estimates),
            tracker.alarms().open(),
            senders.states(),
            limits.limited());
    listener.update(state);
  }
}
