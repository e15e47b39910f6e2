package opal.scenario.live.fping;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import opal.agent.node.AgentLoop;
import opal.agent.node.OutcomeSource;
import opal.agent.schedule.Learner;
import opal.net.input.Notices;
import opal.scenario.live.FaultEvent;
import opal.scenario.live.GiveUpRule;
import opal.scenario.live.LiveAgent;
import opal.scenario.live.LiveListener;
import opal.scenario.live.LiveResult;
import opal.scenario.live.LiveRun;
import opal.scenario.live.StopSignal;
import opal.sim.Time;
import opal.trace.Delivery;

/**
 * Sends an agent's probes from real hosts. Each batch is a <em>round</em>, which fping sends and
 * reports on as a whole, so no packet is in flight when the next is chosen.
 */
public final class FpingSource implements OutcomeSource {
  /** A round has at least this many probes, if the interval allows, since each starts processes. */
  private static final int LEAST_ROUND = 100;

  private static final long IDLE_POLL = 200 * Time.MILLISECOND;

  private final LiveScenario scenario;
  private final StopSignal stop;
  private final Pinger pinger;
  private final long timeout;
  private final LiveAgent agent;
  private final LiveListener listener;
  private final Senders senders;
  private final ReplyLimits limits;
  private final StarvationGuard starvationGuard;

  /** The time on the pinger's clock at which the run would have begun without pauses. */
  private final long origin;

  /** The pings of the latest round that count. */
  private List<Ping> pings = List.of();

  private long discarded;

  private FpingSource(
      Preflight preflight,
      long timeout,
      Senders senders,
      StarvationGuard starvationGuard,
      List<String> limited,
      LiveAgent agent,
      LiveListener listener) {
    this.starvationGuard = starvationGuard;
    this.agent = agent;
    this.listener = listener;
    scenario = preflight.scenario;
    stop = preflight.stop;
    pinger = preflight.pinger;
    this.timeout = timeout;
    this.senders = senders;
    limits = new ReplyLimits(probe -> scenario.route(probe).target(), limited);
    starvationGuard.add(List.of(), pinger.unsendable());
    pinger.skipTo(agent.lastProbe());
    origin = pinger.now() - agent.restoredTime();
  }

  /**
   * Probes after the checks, until a limit or the signal, as {@link LiveRun#run} describes.
   *
   * @param open the faults that an earlier run left open
   * @param limited the targets that an earlier run found to limit their replies
   */
  public static LiveResult run(
      Preflight preflight,
      PreflightResult checks,
      List<FaultEvent> open,
      List<String> limited,
      Path trace,
      LiveListener listener,
      Notices notices)
      throws IOException {
    LiveScenario scenario = preflight.scenario;
    var guard = new StarvationGuard(scenario.probes().size(), scenario.watches());
    try (var senders = new Senders(preflight, checks, listener)) {
      return new LiveRun(scenario.instance(), scenario.stop(), preflight.stop, open, listener)
          .run(
              Optional.of(trace),
              notices,
              work ->
                  scenario
                      .setup()
                      .withScheduler(own -> work.accept(view -> guard.insteadOf(own.next(view)))),
              agent ->
                  new FpingSource(
                          preflight, checks.timeout(), senders, guard, limited, agent, listener)
                      .drive());
    }
  }

  private LiveResult.Ending drive() {
    report();
    try {
      return sendRounds();
    } finally {
      agent.renew();
      report();
    }
  }

  private LiveResult.Ending sendRounds() {
    AgentLoop loop = agent.loop();
    Learner learner = agent.learner();
    var giveUp =
        new GiveUpRule(scenario.stop(), scenario.agent().memory(), scenario.probes().size());
    double widest = Double.POSITIVE_INFINITY;
    long recorded = elapsed();
    while (!stop.raised()) {
      senders.retry();
      pinger.awaitTurn();
      // While broken senders allow no probe, one is still chosen, to learn if the stop rule is met.
      boolean possible = starvationGuard.begin(senders::allow);
      if (loop.send(this, elapsed(), scenario.agent().interval(), possible ? roundSize(widest) : 1)
          == 0) {
        return LiveResult.Ending.of(learner);
      }
      loop.resolve();
      if (stop.await(possible ? 0 : IDLE_POLL)) {
        break;
      }
      recorded = pings.isEmpty() ? recorded : elapsed();
      limits.add(pings).forEach(listener::targetLimits);
      report();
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

  @Override
  public void send(int[] batch, int size) {
    List<Integer> round = Arrays.stream(batch, 0, size).filter(senders::allow).boxed().toList();
    pings = round.isEmpty() ? List.of() : ping(round);
    discarded += stop.raised() ? 0 : round.size() - pings.size();
    for (Ping ping : pings) {
      Delivery delivery = agent.loop().open(ping.probe(), ping.sentAt());
      if (!ping.lost()) {
        delivery.arrive(0, ping.sentAt() + ping.roundTrip(), false);
      }
      agent.loop().close(delivery);
    }
  }

  private List<Ping> ping(List<Integer> round) {
    Set<Integer> known = pinger.unsendable();
    List<Ping> counted = senders.usablePings(pinger.send(round, timeout));
    Set<Integer> unsendable = pinger.unsendable();
    starvationGuard.add(counted, unsendable);
    unsendable.stream()
        .filter(probe -> !known.contains(probe))
        .map(scenario::route)
        .forEach(listener::cannotSend);
    return counted;
  }

  /**
   * The probes in the next round. Early rounds are short, as each result still changes the plan
   * much. Rounds shorten again as the widest half-interval nears the target precision, so that few
   * probes are sent after it is reached.
   */
  private int roundSize(double widest) {
    double growth = scenario.agent().faults().settle() ? 0.15 : 1.0 / 3;
    if (scenario.stop().precision() > 0) {
      double ratio = widest / scenario.stop().precision();
      growth = Math.max(0.04, Math.min(growth, (ratio * ratio - 1) / 2));
    }
    return (int)
        Math.min(
            scenario.limits().probesPerRound(scenario.agent()),
            Math.max(LEAST_ROUND, growth * agent.learner().resolved()));
  }

  private long elapsed() {
    return pinger.now() - origin;
  }

  private void report() {
    agent.report(elapsed(), discarded, senders.states(), limits.limited());
  }
}
