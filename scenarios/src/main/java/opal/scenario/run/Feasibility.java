package opal.scenario.run;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import opal.agent.model.Goal;
import opal.agent.model.Inference;
import opal.agent.model.Learnable;
import opal.net.input.InputException;
import opal.net.input.Names;
import opal.net.input.Notices;
import opal.scenario.config.Values;
import opal.scenario.spec.AgentSpec;
import opal.sim.Time;

/** Refuses, before any simulation, an instance on which the agent could not do what is asked. */
public final class Feasibility {
  /** A run that only a precision ends may need at most this budget. */
  private static final double LARGEST_BUDGET = 1e10;

  private static final double CLOCK = 4e18;

  private Feasibility() {}

  /**
   * Throws {@link InputException} with what to change, and gives notice of what will merely
   * disappoint.
   */
  public static void check(Instance instance, Notices notices) {
    AgentSpec agent = instance.scenario().agent();
    Goal goal = instance.designer().goal();
    Learnable learnable = instance.designer().inference().learnable();
    double horizon = agent.stop().horizon(agent.interval(), goal);
    String limit = horizon == agent.stop().budget() ? "budget" : "duration";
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
    if (Double.isFinite(horizon) && horizon * agent.interval() > CLOCK) {
      throw new InputException(
          agent.place("interval"),
          "the run would outlast the clock; lower the interval or the budget");
    }
    double[] latencies = Latency.least(instance).toArray();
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
    if ((double) instance.timeout() / agent.interval() > 1e6 && horizon > 1e6) {
      throw new InputException(
          agent.place("interval"),
          "more than the limit of 1,000,000 probes would be in flight; raise the interval or lower"
              + " the timeout");
    }
    if (agent.stop().precision() > 0) {
      checkPrecision(instance, horizon, limit);
    }
    long hidden =
        IntStream.range(0, instance.probes().links())
            .filter(link -> !learnable.identifies(link))
            .count();
    if (hidden > 0 && instance.index() == 0) {
      notices.add(
          "the probes cannot identify "
              + hidden
              + " of "
              + Names.count(instance.probes().links(), "link")
              + "; mse leaves them out, and opal plan says which monitor to add");
    }
  }

  private static void checkPrecision(Instance instance, double horizon, String limit) {
    AgentSpec agent = instance.scenario().agent();
    var requirement = new Requirement(instance, agent.stop().precision());
    String target = "+/-" + agent.model().format(requirement.precision()) + " cannot be reached";
    if (!requirement.applies()) {
      throw new InputException(
          agent.place("precision"),
          target + ", as the probes identify no link; add monitors (opal plan says where)");
    }
    Inference inference = instance.designer().inference();
    double[] values = instance.truth().values();
    Learnable alive = inference.learnable(values);
    for (int link = 0; link < values.length; link++) {
      if (values[link] < 1
          && inference.learnable().identifies(link)
          && !alive.identifies(link)
          && instance.designer().goal().matters(link)) {
        throw new InputException(
            agent.place("precision"),
            target
                + " on "
                + instance.topology().links().get(link)
                + ", which a dead link hides; add monitors, or give it a weight of 0");
      }
    }
    // The optimum is that of the criterion, not of the worst link, so a scheduler may need somewhat
    // less.
    double needed = requirement.optimal();
    if (needed > Math.min(2 * horizon, LARGEST_BUDGET)) {
      String advice =
          Double.isFinite(horizon) && needed < LARGEST_BUDGET
              ? String.format(
                  Locale.ROOT,
                  ", but the %s allows %,.0f; raise agent.%s or set it to none, or ask for less"
                      + " precision",
                  limit,
                  horizon,
                  limit)
              : "; ask for less precision";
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
}
