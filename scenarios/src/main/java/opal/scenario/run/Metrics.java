package opal.scenario.run;

import java.util.ArrayList;
import java.util.List;
import opal.agent.schedule.Learner;
import opal.sim.Simulator;
import opal.sim.Time;
import opal.trace.Delivery;
import opal.trace.DeliverySink;

/**
 * Takes checkpoints at 1, 1.5, 2, 3, 5 and 7 times each power of ten, once the links can be
 * identified.
 */
final class Metrics implements DeliverySink {
  private static final int[] STEPS = {10, 15, 20, 30, 50, 70};

  private final Instance instance;
  private final Simulator simulator;
  private final Learner learner;
  private final List<Checkpoint> checkpoints = new ArrayList<>();
  private long next;
  private long lastResolvedAt;

  Metrics(Instance instance, Simulator simulator, Learner learner) {
    this.instance = instance;
    this.simulator = simulator;
    this.learner = learner;
    next = after(learner.view().spanning().length - 1L);
  }

  private static long after(long probes) {
    for (long scale = 1; ; scale *= 10) {
      for (int step : STEPS) {
        if (step * scale > probes) {
          return step * scale;
        }
      }
    }
  }

  @Override
  public void accept(Delivery delivery) {
    lastResolvedAt = simulator.now();
    if (learner.resolved() == next) {
      checkpoints.add(measure());
      next = after(next);
    }
  }

  /** All the checkpoints, the last of which is the end of the run. */
  List<Checkpoint> finish() {
    if (checkpoints.isEmpty()
        || checkpoints.get(checkpoints.size() - 1).probes() < learner.resolved()) {
      checkpoints.add(measure());
    }
    return List.copyOf(checkpoints);
  }

  private Checkpoint measure() {
    Truth truth = instance.truth();
    double[] allocation = learner.allocation();
    return new Checkpoint(
        learner.resolved(),
        Time.seconds((double) lastResolvedAt),
        truth.squaredError(learner.estimate()),
        truth.problem().value(allocation),
        truth.optimum().value(),
        truth.distance(allocation),
        learner.scheduler().target().map(truth::distance).orElse(Double.NaN));
  }
}
