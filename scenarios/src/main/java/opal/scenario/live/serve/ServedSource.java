package opal.scenario.live.serve;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import opal.agent.model.Clocks;
import opal.agent.node.AgentLoop;
import opal.agent.node.OutcomeSource;
import opal.agent.schedule.Learner;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.net.route.Route;
import opal.scenario.config.Extensions;
import opal.scenario.config.ScenarioSource;
import opal.scenario.config.yaml.Setting;
import opal.scenario.live.GiveUpRule;
import opal.scenario.live.LiveAgent;
import opal.scenario.live.LiveListener;
import opal.scenario.live.LiveResult;
import opal.scenario.live.LiveRun;
import opal.scenario.live.LiveSetup;
import opal.scenario.live.SimulatedKeys;
import opal.scenario.live.StopSignal;
import opal.sim.Time;
import opal.text.Names;
import opal.trace.Delivery;

/**
 * The source of outcomes for a caller that plays the network and keeps the time. A call that is
 * refused with an {@link IllegalArgumentException} changes nothing.
 */
public final class ServedSource {
  /** The most probes in one batch, whatever is asked for. */
  private static final int MOST_BATCH = 100_000;

  /** The wall time from one report of the run's state to the next. */
  private static final long REPORT_GAP = 10 * Time.SECOND;

  /** Whether to give up on a precision is judged when the outcomes have grown by this factor. */
  private static final double GIVE_UP_GROWTH = 1.25;

  /** Times up to this, in 2116 if they count from 1970, can be added without overflow. */
  private static final long LATEST_TIME = Long.MAX_VALUE / 2;

  private final LiveSetup setup;
  private final LiveAgent agent;
  private final AgentLoop loop;
  private final GiveUpRule giveUp;
  private final long timeout;
  private final Overdue overdue;
  private long lateArrivals;
  private long lateReports;
  private long origin = -1;
  private long now;
  private long issued;
  private long reportDue;
  private double giveUpDue;
  private boolean exhausted;
  private boolean stalled;

  private ServedSource(LiveSetup setup, LiveAgent agent) {
    this.setup = setup;
    this.agent = agent;
    loop = agent.loop();
    giveUp = new GiveUpRule(setup.stop(), setup.agent().memory(), setup.probes().size());
    timeout = setup.agent().timeout().orElse(Long.MAX_VALUE);
    overdue = new Overdue(loop, setup.agent().timeout().orElse(Time.SECOND));
  }

  /** Reads and checks a scenario to serve, or throws {@link InputException}. */
  public static LiveSetup read(ScenarioSource source, Extensions extensions, Notices notices) {
    Setting settings = SimulatedKeys.setAside(source.settings(), List.of("agent.node"), notices);
    LiveSetup setup =
        LiveSetup.read(
            new ScenarioSource(settings, source.name()), extensions, notices, (same, _) -> same);
    setup.checkLearnable();
    return setup;
  }

  /**
   * Serves a caller until it returns or throws, as {@link LiveRun#run} describes. Packets that it
   * has not reported on by then are no evidence.
   */
  public static LiveResult run(
      LiveSetup setup,
      Optional<Path> trace,
      StopSignal stop,
      LiveListener listener,
      Notices notices,
      Consumer<ServedSource> caller)
      throws IOException {
    return new LiveRun(setup.instance(), setup.stop(), stop, List.of(), listener)
        .run(
            trace,
            notices,
            setup::withScheduler,
            agent -> new ServedSource(setup, agent).serve(caller, notices));
  }

  private LiveResult.Ending serve(Consumer<ServedSource> caller, Notices notices) {
    report();
    try {
      caller.accept(this);
    } finally {
      overdue.abandonBefore(Long.MAX_VALUE);
      warn(notices);
      agent.renew();
      report();
    }
    if (stalled) {
      return LiveResult.Ending.STALLED;
    }
    return exhausted ? LiveResult.Ending.of(agent.learner()) : LiveResult.Ending.STOPPED;
  }

  private void warn(Notices notices) {
    if (loop.unreported() > lateReports) {
      notices.add(
          "no outcome was reported for "
              + Names.count(loop.unreported() - lateReports, "probe")
              + ", which count neither as lost nor as delivered");
    }
    if (lateReports > 0) {
      notices.add(
          Names.count(lateReports, "outcome")
              + " came too long after those of later probes to be counted. If losses are reported"
              + " later than arrivals, the estimates are too low; raise agent.timeout");
    }
    if (lateArrivals > 0) {
      notices.add(
          Names.count(lateArrivals, "arrival")
              + " counted as lost, for taking agent.timeout or longer; raise it if that is not"
              + " meant");
    }
  }

  /** What is served. */
  public LiveSetup setup() {
    return setup;
  }

  /** The number that the next packet will have. */
  public long issued() {
    return issued;
  }

  /**
   * Chooses up to {@code count} probes, whose packets are numbered from {@link #issued}. The run
   * begins at the time of the first call.
   */
  public int[] next(long time, long count) {
    if (count < 0) {
      throw new BadRequest("count is " + count + ", but must be at least 0");
    }
    if (time < now) {
      throw new BadRequest("the time is " + time + " ns, but must not be before " + now + " ns");
    }
    if (time > LATEST_TIME) {
      throw new BadRequest("the time is " + time + " ns, but must be at most " + LATEST_TIME);
    }
    origin = origin < 0 ? time : origin;
    now = time;
    overdue.advance(time);
    IntStream.Builder chosen = IntStream.builder();
    OutcomeSource caller =
        (batch, size) -> {
          for (int i = 0; i < size; i++) {
            loop.open(batch[i], time);
            chosen.add(batch[i]);
          }
        };
    int most = (int) Math.min(count, MOST_BATCH);
    int size = loop.send(caller, elapsed(), setup.agent().interval(), most);
    issued += size;
    exhausted = most == 0 ? exhausted : size < most || spentAll();
    return chosen.build().toArray();
  }

  private boolean spentAll() {
    return agent.learner().view().spent() >= setup.stop().budget();
  }

  /** Takes outcomes in any order: all of them, or none if one is wrong. */
  public void accept(List<Outcome> outcomes) {
    outcomes.forEach(this::check);
    long[] numbers = outcomes.stream().mapToLong(Outcome::seq).sorted().toArray();
    for (int i = 1; i < numbers.length; i++) {
      if (numbers[i] == numbers[i - 1]) {
        throw new BadRequest("seq " + numbers[i] + " has two outcomes");
      }
    }
    outcomes.forEach(this::close);
    loop.resolve();
    watchPrecision();
    if (System.nanoTime() - reportDue >= 0) {
      report();
    }
  }

  private void check(Outcome outcome) {
    Delivery open = loop.find(outcome.seq());
    if (open == null && overdue.has(outcome.seq())) {
      return;
    }
    if (open == null) {
      boolean known = outcome.seq() >= 0 && outcome.seq() < issued;
      throw refusal(outcome, known ? "has an outcome already" : "has not been given out");
    }
    if (outcome.received().size() != open.receivers()) {
      throw refusal(
          outcome,
          "has "
              + Names.count(open.receivers(), "route")
              + ", and needs a time of arrival or a loss for each, but has "
              + outcome.received().size());
    }
    checkTime(outcome, "was sent", outcome.sent());
    for (int receiver = 0; receiver < open.receivers(); receiver++) {
      long time = outcome.received().get(receiver).orElse(outcome.sent());
      checkTime(outcome, "arrived", time);
      if (time < outcome.sent() && byOneClock(open, receiver)) {
        throw refusal(
            outcome,
            "arrived before it was sent; give both times by one clock or, for one-way probes, set"
                + " agent.clocks: unknown");
      }
    }
  }

  private static void checkTime(Outcome outcome, String event, long time) {
    if (time < 0) {
      throw refusal(outcome, event + " at a negative time");
    }
    if (time > LATEST_TIME) {
      throw refusal(outcome, event + " at " + time + " ns, but the most is " + LATEST_TIME);
    }
  }

  /** Whether the difference between a packet's two times is its delay. */
  private boolean byOneClock(Delivery delivery, int receiver) {
    if (setup.agent().clocks() == Clocks.SYNCHRONISED) {
      return true;
    }
    Route route = loop.routes().all().get(delivery.probe()).routes().get(receiver);
    return route.source().equals(route.target());
  }

  private static BadRequest refusal(Outcome outcome, String cause) {
    return new BadRequest("seq " + outcome.seq() + " " + cause);
  }

  private void close(Outcome outcome) {
    if (overdue.report(outcome.seq())) {
      lateReports++;
      return;
    }
    Delivery delivery = requireNonNull(loop.find(outcome.seq()));
    delivery.start(delivery.seq(), delivery.probe(), delivery.receivers(), outcome.sent());
    for (int receiver = 0; receiver < delivery.receivers(); receiver++) {
      OptionalLong time = outcome.received().get(receiver);
      if (time.isEmpty()) {
        continue;
      }
      if (time.getAsLong() - outcome.sent() >= timeout && byOneClock(delivery, receiver)) {
        lateArrivals++;
      } else {
        delivery.arrive(receiver, time.getAsLong(), false);
      }
    }
    loop.close(delivery);
  }

  private void watchPrecision() {
    Learner learner = agent.learner();
    if (setup.stop().precision() > 0 && !learner.precise() && learner.resolved() > giveUpDue) {
      giveUpDue = GIVE_UP_GROWTH * learner.resolved();
      if (giveUp.endsAt(elapsed(), learner.resolved(), learner.precision())) {
        stalled = true;
        learner.halt();
      }
    }
  }

  private long elapsed() {
    return now - Math.max(0, origin);
  }

  private void report() {
    agent.report(elapsed(), loop.unreported(), List.of(), List.of());
    reportDue = System.nanoTime() + REPORT_GAP;
  }
}
