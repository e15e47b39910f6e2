package opal.scenario.experiment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import opal.agent.model.Evidence;
import opal.agent.model.Inference;
import opal.agent.model.LinkEstimate;
import opal.agent.model.ObservationModel;
import opal.agent.schedule.Learner;
import opal.net.topology.Link;
import opal.sim.Simulator;
import opal.sim.Time;
import opal.trace.Delivery;
import opal.trace.DeliverySink;

/**
 * Times how long the agent takes to notice each change: until the link's interval excludes its old
 * value and is centred nearer the new one. It looks whenever the wait has grown by 5%. If the agent
 * missed a change, the return to what it believed all along does not count as noticed.
 */
final class DetectionDelay implements DeliverySink {
  private static final double GROWTH = 0.05;

  private final LinkHistory history;
  private final RunTruth truth;
  private final Simulator simulator;
  private final Learner learner;
  private final ObservationModel model;
  private final Inference inference;
  private final long shortestWait;

  /** For each of the scenario's changes, its step on the timeline. */
  private final int[] steps;

  private final double[] noticed;

  /** For each change, whether its link's last one was still unnoticed when it came. */
  private final boolean[] afterMiss;

  private final List<Integer> open = new ArrayList<>();
  private int made;
  private long nextLook;

  DetectionDelay(Instance instance, RunTruth truth, Simulator simulator, Learner learner) {
    this.simulator = simulator;
    this.learner = learner;
    this.truth = truth;
    history = instance.timeline().history();
    model = instance.scenario().agent().model();
    inference = instance.designer().inference();
    shortestWait = 10 * instance.scenario().agent().interval();
    steps =
        IntStream.range(0, history.steps().size())
            .filter(step -> history.steps().get(step).announced())
            .toArray();
    noticed = new double[steps.length];
    afterMiss = new boolean[steps.length];
    Arrays.fill(noticed, Double.NaN);
  }

  @Override
  public void accept(Delivery delivery) {
    long now = simulator.now();
    int firstNew = made;
    for (; made < noticed.length && time(made) <= now; made++) {
      afterMiss[made] = open.removeIf(change -> link(change) == link(made));
      if (before(made) != after(made)) {
        open.add(made);
      }
      nextLook = now;
    }
    if (!open.isEmpty() && now >= nextLook) {
      nextLook = now + Math.max(shortestWait, (long) (GROWTH * (now - time(made - 1))));
      List<LinkEstimate> links = ignoringOrder();
      for (int change : List.copyOf(open)) {
        if (shows(links.get(link(change)), before(change), after(change))) {
          if (change < firstNew || !afterMiss[change]) {
            noticed[change] = Time.seconds((double) (now - time(change)));
          }
          open.remove(Integer.valueOf(change));
        }
      }
    }
  }

  /**
   * Estimates from the totals alone. The usual intervals widen when outcomes drift in time, so they
   * would take the change for drift and hide it.
   */
  private List<LinkEstimate> ignoringOrder() {
    Evidence evidence = learner.evidence();
    var totals = new Evidence(model, evidence.probes());
    for (int probe = 0; probe < evidence.probes().size(); probe++) {
      totals.add(probe, evidence.sums(probe));
    }
    return inference.assess(totals).links();
  }

  private static boolean shows(LinkEstimate link, double before, double after) {
    double centre = (link.low() + link.high()) / 2;
    return (before < link.low() || before > link.high())
        && Math.abs(centre - after) < Math.abs(centre - before);
  }

  private long time(int change) {
    return history.steps().get(steps[change]).time();
  }

  private int link(int change) {
    return history.steps().get(steps[change]).link();
  }

  private double before(int change) {
    return value(link(change), steps[change], Math.max(0, time(change) - 1));
  }

  private double after(int change) {
    return value(link(change), steps[change] + 1, time(change));
  }

  /** A link's value after some of the scenario's steps, with what queues add at a time. */
  private double value(int link, int made, long time) {
    Reference reference = truth.timeline().reference();
    Link own = Jitter.asSimulated(history.after(made).links().get(link));
    return model.truth(reference.add(reference.period(time), link, own, false));
  }

  List<RunResult.Reaction> reactions() {
    return IntStream.range(0, noticed.length)
        .mapToObj(change ->
            new RunResult.Reaction(
                Time.seconds((double) time(change)),
                link(change),
                before(change),
                after(change),
                noticed[change]))
        .toList();
  }
}
