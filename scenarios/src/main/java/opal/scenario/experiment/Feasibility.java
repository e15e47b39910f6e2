package opal.scenario.experiment;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import opal.agent.model.Forgetting;
import opal.agent.model.Goal;
import opal.agent.model.Inference;
import opal.agent.model.Learnable;
import opal.agent.plan.SampleSize;
import opal.agent.schedule.StopRule;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.scenario.config.AgentConfig;
import opal.scenario.config.yaml.Values;
import opal.sim.Time;
import opal.text.Names;
import opal.text.Numbers;

/** Refuses, before any simulation, an instance on which the agent could not do what is asked. */
final class Feasibility {
  /** A run that only a precision ends may need at most this budget. */
  private static final double LARGEST_BUDGET = 1e10;

  /**
   * An objective is warned of if a precision takes this many times round robin's budget under it.
   */
  private static final double NEGLECT = 1.5;

  private static final double CLOCK = 4e18;
  private static final double MOST_IN_FLIGHT = 1e6;

  private final Instance instance;
  private final AgentConfig agent;
  private final Goal goal;
  private final Learnable learnable;
  private final double horizon;

  /** The key that sets the horizon. */
  private final String limit;

  private Feasibility(Instance instance) {
    this.instance = instance;
    agent = instance.scenario().agent();
    goal = instance.designer().goal();
    learnable = instance.designer().inference().learnable();
    horizon = agent.stop().horizon(agent.interval(), goal);
    limit = horizon == agent.stop().budget() ? "budget" : "duration";
  }

  /**
   * Throws {@link InputException} with what to change, and gives a notice where the run can go
   * ahead but may fall short.
   */
  static void check(Instance instance, Notices notices) {
    var feasibility = new Feasibility(instance);

    feasibility.checkLimits();
    if (feasibility.agent.stop().precision() > 0) {
      feasibility.checkPrecision();
    }
    if (instance.index() == 0) {
      feasibility.warn(notices);
    }
  }

  private void checkLimits() {
    double least = Arrays.stream(learnable.spanning()).mapToDouble(goal::cost).sum();
    if (horizon < least) {
      throw new InputException(
          agent.place(limit),
          String.format(
              Locale.ROOT,
              "%,.0f %s are too few to identify the links, which takes at least %,.0f; raise the"
                  + " %s",
              horizon,
              Values.word(agent.cost()),
              least,
              limit));
    }
    if (Double.isFinite(agent.latestEnd()) && agent.latestEnd() > CLOCK) {
      // The budget times the interval is too large. The error names the larger of the two.
      throw new InputException(
          agent.place(agent.stop().budget() > agent.interval() ? "budget" : "interval"),
          String.format(
              Locale.ROOT,
              "the run would outlast the clock, which holds %,.0f probes at one every %s; lower the"
                  + " budget or the interval",
              CLOCK / agent.interval(),
              Time.format(agent.interval())));
    }
    if ((double) (instance.timeout() + instance.reportDelay()) / agent.interval() > MOST_IN_FLIGHT
        && horizon > MOST_IN_FLIGHT) {
      throw new InputException(
          agent.place("interval"),
          "more than the limit of 1,000,000 probes would be in flight; raise the interval or lower"
              + " the timeout");
    }
    if (agent.memory() / agent.interval() < learnable.spanning().length
        && agent.memory() != Forgetting.NEVER) {
      throw new InputException(
          agent.place("memory"),
          "it holds too few probes to identify the links; raise it to at least "
              + Time.format(agent.interval() * learnable.spanning().length));
    }
  }

  /** Refuses a precision if dead links leave the probes nothing to measure. */
  static void checkAlive(Instance instance) {
    List<Link> dead = instance.deadLinks();
    if (dead.isEmpty()) {
      return;
    }
    Inference inference = instance.designer().inference();
    Learnable alive = inference.learnable(instance.timeline().values(Timeline.Epoch.FIRST));
    int links = instance.probes().links();
    boolean deadHideAll =
        IntStream.range(0, links).anyMatch(inference.learnable()::identifies)
            && IntStream.range(0, links).noneMatch(alive::identifies);
    if (deadHideAll || (dead.size() == links && instance.timeline().history().steps().isEmpty())) {
      AgentConfig agent = instance.scenario().agent();
      throw new InputException(
          agent.place("precision"),
          unreachable(agent)
              + ", as "
              + Names.count(dead.size(), "link")
              + (dead.size() == 1 ? " is" : " are")
              + " dead, with a loss of 100%: "
              + Names.some(dead.stream().map(Link::toString).toList(), 4)
              + "; lower that loss, or give a budget instead of a precision");
    }
  }

  private static String unreachable(AgentConfig agent) {
    return "+/-" + agent.precisionText() + " cannot be reached";
  }

  private void checkPrecision() {
    checkAlive(instance);
    SampleSize size = instance.sampleSize().orElseThrow();
    String target = unreachable(agent);
    if (!size.applies()) {
      throw new InputException(
          agent.place("precision"),
          target
              + ", as the probes identify no link"
              + (learnable.hiddenByClocks().isEmpty()
                  ? "; add monitors (opal plan says where)"
                  : " between unknown clocks; opal plan says what would"));
    }
    double[] values = instance.timeline().values(Timeline.Epoch.FIRST);
    Learnable alive = instance.designer().inference().learnable(values);
    for (int link = 0; link < values.length; link++) {
      if (values[link] < 1
          && learnable.identifies(link)
          && !alive.identifies(link)
          && goal.matters(link)) {
        throw new InputException(
            agent.place("precision"),
            target
                + " on "
                + instance.topology().links().get(link)
                + ", which a dead link hides; add monitors, or give it a weight of 0");
      }
    }
    double remembered =
        new StopRule(StopRule.NONE, agent.memory(), 0).horizon(agent.interval(), goal);
    double available = Math.min(horizon, remembered);
    // The optimum is that of the criterion, not of the worst link, so a scheduler may need somewhat
    // less.
    double needed = size.optimal();
    if (needed > 2 * available || (Double.isInfinite(horizon) && needed > LARGEST_BUDGET)) {
      String key = remembered < horizon ? "memory" : limit;
      String advice =
          needed > 2 * available
              ? String.format(
                  Locale.ROOT,
                  ", but the %s allows %,.0f; raise agent.%s, or ask for less precision",
                  key,
                  available,
                  key)
              : String.format(
                  Locale.ROOT,
                  ", above the cap of %,.0f on a run without a budget; ask for less precision, or"
                      + " set agent.budget",
                  LARGEST_BUDGET);
      throw new InputException(
          agent.place("precision"),
          String.format(
              Locale.ROOT,
              "%s: it takes about %,.0f %s%s",
              target,
              needed,
              Values.word(agent.cost()),
              advice));
    }
  }

  private void warn(Notices notices) {
    if (instance.scenario().study().referenceRuns().isPresent()
        && !instance.queuesMatter()
        && instance.network().hooks().isEmpty()) {
      notices.add("reference_runs has no effect, as formulas give the truth of this scenario");
    }
    instance
        .sampleSize()
        .filter(size -> !agent.goal().errorIsMse() && size.optimal() > NEGLECT * size.roundRobin())
        .ifPresent(size ->
            notices.add(
                String.format(
                    Locale.ROOT,
                    "%s must be reached on the worst link, which this objective neglects, so a"
                        + " scheduler that follows it needs about %,.1f times round robin's"
                        + " budget; give a budget instead, or drop the weights",
                    agent.place("precision"),
                    size.optimal() / size.roundRobin())));
    double[] latencies =
        new Latency(instance.scenario(), instance.network(), instance.probes()).idle().toArray();
    long slow = Arrays.stream(latencies).filter(latency -> latency >= instance.timeout()).count();
    if (slow > 0) {
      notices.add(
          agent.place("timeout")
              + ": "
              + slow
              + " of "
              + Names.count(latencies.length, "route")
              + " take longer than "
              + Time.format(instance.timeout())
              + ", so their packets will all count as lost");
    }
    instance.scenario().changes().stream()
        .filter(change -> (double) change.time() > agent.latestEnd())
        .forEach(change -> notices.add(change.place() + ": the run ends before this change"));
    instance
        .scenario()
        .lifetimes()
        .filter(lifetime -> (double) lifetime.start() > agent.latestEnd() + instance.timeout())
        .forEach(lifetime ->
            notices.add(
                lifetime.place()
                    + ": the run ends before this traffic starts, so it has no effect"));
    if (instance.topology().links().stream()
        .anyMatch(link -> 3 * link.get(Attribute.JITTER) > link.get(Attribute.DELAY))) {
      notices.add(
          "jitter exceeds a third of the delay on some links; as no delay can be negative, it will"
              + " be less than stated");
    }
    long hidden =
        IntStream.range(0, instance.probes().links())
            .filter(link -> !learnable.identifies(link))
            .count();
    if (hidden > 0) {
      notices.add(
          "the probes cannot identify "
              + Numbers.whole((double) hidden)
              + " of "
              + Names.count(instance.probes().links(), "link")
              + (learnable.hiddenByClocks().isEmpty()
                  ? "; mse leaves them out, and opal plan says which monitor to add"
                  : " between unknown clocks; mse leaves them out"));
    }
    if (agent.clocks() != agent.model().clocks()) {
      notices.add(
          agent.place("clocks") + " has no effect on the " + agent.model().name() + " model");
    }
  }
}
