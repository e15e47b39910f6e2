package opal.scenario.experiment;

import java.util.Arrays;
import java.util.Optional;
import opal.agent.design.DesignProblem;
import opal.agent.schedule.AgentView;
import opal.agent.schedule.Scheduler;
import opal.scenario.config.SchedulerConfig;

/**
 * An instance's first run under a scheduler that learns, with the reward for its choices.
 *
 * <p>The <em>objective</em> is the criterion at the true values, for the probes sent so far. That
 * would be infinite until they identify the links, so it also counts a prior: round robin, with the
 * budget of the fewest probes that do.
 */
public final class Episode {
  private final Instance instance;
  private final RunTruth truths;
  private final double[] prior;

  /** By probe, the prior and the budget spent, as of the last reward. */
  private final double[] amounts;

  private Truth truth;
  private DesignProblem problem;
  private double objective;

  /** An episode in which nothing has been sent. */
  public Episode(Instance instance) {
    this.instance = instance;
    truths = new RunTruth(instance);
    truth = truthAt(0);
    problem = instance.designer().problem(truth.values());
    double least =
        Arrays.stream(instance.designer().inference().learnable().spanning())
            .mapToDouble(instance.designer().goal()::cost)
            .sum();
    prior = Arrays.stream(problem.roundRobin()).map(share -> share * least).toArray();
    amounts = prior.clone();
    objective = problem.value(amounts);
  }

  private Truth truthAt(long time) {
    Timeline timeline = truths.timeline();
    return timeline.truth(timeline.epoch(time));
  }

  /** Simulates the run. It writes no file. */
  public RunResult play(Scheduler scheduler) {
    var config =
        new SchedulerConfig("episode", "episode", false, (_, run) -> run.accept(scheduler));
    return new Simulation(new Run(instance, config, 0), scheduler, truths)
        .run(Optional.empty(), _ -> {}, _ -> {});
  }

  /** The objective as of the last reward. */
  public double objective() {
    return objective;
  }

  /**
   * How far the probes sent since the last call have lowered the objective. A change in the network
   * moves the objective too, but earns nothing.
   */
  public double reward(AgentView agent) {
    Truth present = truthAt(agent.now());
    if (!present.equals(truth)) {
      truth = present;
      problem = instance.designer().problem(truth.values());
      objective = problem.value(amounts);
    }
    double before = objective;
    Arrays.setAll(amounts, probe -> prior[probe] + agent.sent(probe) * agent.cost(probe));
    objective = problem.value(amounts);
    return before - objective;
  }
}
