package opal.scenario.plan;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import opal.agent.design.Design;
import opal.agent.model.Goal;
import opal.agent.model.Learnable;
import opal.agent.model.LinkEstimate;
import opal.net.input.InputException;
import opal.scenario.config.Values;
import opal.scenario.run.Instance;
import opal.scenario.run.Requirement;
import opal.scenario.spec.AgentSpec;
import opal.scenario.spec.Scenario;
import opal.sim.Time;

/** The best allocation for a scenario's first instance, and what a precision takes under it. */
public final class Plan {
  private static final double LARGEST_BUDGET = 1e13;

  private final Instance instance;
  private final Requirement requirement;
  private final Learnable learnable;
  private final double[] shares;
  private final long[] counts;
  private final double roundRobinBudget;
  private final Optional<MonitorAdvice> advice;

  /** Works out the plan. Refuses a precision that the scenario names and that cannot be reached. */
  public Plan(Scenario scenario) {
    instance = new Instance(scenario, 0);
    AgentSpec agent = scenario.agent();
    double[] values = instance.truth().values();
    boolean named = agent.stop().precision() > 0;
    requirement =
        new Requirement(
            instance, named ? agent.stop().precision() : agent.model().usualPrecision(values));
    learnable = instance.designer().inference().learnable(values);
    advice =
        agent.model().quantum()
            ? Optional.empty()
            : MonitorAdvice.best(
                instance.topology(),
                MonitorAdvice.monitors(instance.probes()),
                learnable.space(),
                scenario.probes().generator(instance.topology()));
    double budget = requirement.optimal();
    if (named && !requirement.applies()) {
      throw new InputException(
          agent.place("precision"),
          "it cannot be reached, as the probes identify no link; add a monitor"
              + advice.map(monitor -> " at " + monitor.node()).orElse(""));
    }
    if (named && budget > LARGEST_BUDGET) {
      throw new InputException(
          agent.place("precision"),
          String.format(
              Locale.ROOT,
              "it cannot be reached, as it takes about %.1e %s; ask for less precision",
              budget,
              Values.word(agent.cost())));
    }
    shares = requirement.design().shares();
    Goal goal = instance.designer().goal();
    counts =
        IntStream.range(0, shares.length)
            .mapToLong(
                m -> (long) Math.ceil(Math.min(LARGEST_BUDGET, budget) * shares[m] / goal.cost(m)))
            .toArray();
    double round = Arrays.stream(goal.costs()).sum();
    roundRobinBudget = Math.ceil(requirement.roundRobin() / round) * round;
  }

  public Instance instance() {
    return instance;
  }

  public Requirement requirement() {
    return requirement;
  }

  public Design design() {
    return requirement.design();
  }

  /** What the probes can tell apart. */
  public Learnable learnable() {
    return learnable;
  }

  /** A probe's share of the budget. */
  public double share(int probe) {
    return shares[probe];
  }

  /** How often to send a probe to reach the precision. */
  public long count(int probe) {
    return counts[probe];
  }

  /** The probes that the design uses, largest share first. */
  public List<Integer> used() {
    return IntStream.range(0, shares.length)
        .filter(m -> shares[m] > 0)
        .boxed()
        .sorted(Comparator.comparingDouble(m -> -shares[m]))
        .toList();
  }

  /** The probes to send in all. */
  public long probes() {
    return Arrays.stream(counts).sum();
  }

  /** What they take from the budget. */
  public double budget() {
    return IntStream.range(0, counts.length)
        .mapToDouble(m -> counts[m] * instance.designer().goal().cost(m))
        .sum();
  }

  /** The budget that whole rounds of round robin need for the same precision. */
  public double roundRobinBudget() {
    return roundRobinBudget;
  }

  /** The part of round robin's budget that is saved. */
  public double saving() {
    return 1 - budget() / roundRobinBudget;
  }

  /** The simulated seconds that the probes take. */
  public double seconds() {
    return Time.seconds(
        (double) probes() * instance.scenario().agent().interval() + instance.timeout());
  }

  /** What the probes can learn of a link. */
  public LinkEstimate.Status status(int link) {
    if (learnable.identifies(link)) {
      return LinkEstimate.Status.IDENTIFIED;
    }
    return instance.designer().inference().learnable().crosses(link)
        ? LinkEstimate.Status.AMBIGUOUS
        : LinkEstimate.Status.UNOBSERVED;
  }

  /** The monitor to add, if any would help. */
  public Optional<MonitorAdvice> advice() {
    return advice;
  }

  /** Each link's stated value, with the interval that the plan should give it. */
  public List<LinkEstimate> expected() {
    double[] values = instance.truth().values();
    double budget = budget();
    return IntStream.range(0, values.length)
        .mapToObj(
            link -> {
              double radius = requirement.halfWidth(link, budget);
              return learnable.identifies(link)
                  ? LinkEstimate.identified(
                      values[link], Math.max(0, values[link] - radius), values[link] + radius)
                  : new LinkEstimate(Double.NaN, Double.NaN, Double.NaN, status(link));
            })
        .toList();
  }
}
