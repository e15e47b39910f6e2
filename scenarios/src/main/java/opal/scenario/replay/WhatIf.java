package opal.scenario.replay;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.random.RandomGenerator;
import opal.agent.design.Criterion;
import opal.agent.model.Designer;
import opal.agent.model.Goal;
import opal.agent.model.LinkEstimate;
import opal.agent.schedule.Learner;
import opal.agent.schedule.Scheduler;
import opal.agent.schedule.StopRule;
import opal.net.input.InputException;
import opal.net.route.Probe;
import opal.scenario.spec.SchedulerSpec;
import opal.sim.RandomStreams;
import opal.sim.Time;
import opal.trace.Delivery;

/**
 * What a scheduler would have needed, had it chosen among the recorded probes and learned each
 * outcome at once.
 *
 * @param scheduler its label
 * @param target the half-width that every identifiable link was to reach
 * @param probes how many it used
 * @param precision the widest half-width that it ended with
 * @param exhausted the probe whose recorded outcomes ran out, if that ended it
 * @param available how many outcomes that probe had
 */
public record WhatIf(
    String scheduler,
    double target,
    long probes,
    double precision,
    Optional<Probe> exhausted,
    long available) {
  /**
   * Runs each scheduler. The target defaults to twice the recording's own widest half-width, which
   * takes about a quarter of its probes and so leaves a scheduler room to choose.
   */
  public static List<WhatIf> run(
      Replay replay, List<SchedulerSpec> schedulers, Optional<Double> precision) {
    List<LinkEstimate> links = replay.assessment().links();
    double reached =
        links.stream()
            .filter(LinkEstimate::isIdentified)
            .mapToDouble(LinkEstimate::precision)
            .max()
            .orElseThrow(
                () ->
                    new InputException(
                        "--what-if",
                        "the recording identifies no link, so there is no precision to aim at"));
    double target = precision.orElse(2 * reached);
    var designer =
        new Designer(
            replay.inference(),
            new Goal(
                replay.probes(),
                Criterion.A,
                Goal.Cost.PROBES,
                links.stream().mapToDouble(link -> link.isIdentified() ? 1 : 0).toArray()));
    double[] estimates = replay.inference().smoothed(replay.ledger().evidence());
    var optimum = new AtomicReference<double[]>();
    List<WhatIf> results = new ArrayList<>();
    for (SchedulerSpec spec : schedulers) {
      // The oracle takes the whole recording's estimates for the truth.
      spec.source()
          .lend(
              now ->
                  optimum.updateAndGet(
                      known -> known == null ? designer.optimum(estimates).shares() : known),
              scheduler -> results.add(play(replay, designer, spec.label(), scheduler, target)));
    }
    return results;
  }

  private static WhatIf play(
      Replay replay, Designer designer, String label, Scheduler scheduler, double target) {
    var streams = new RandomStreams(1, 0, 0);
    RandomGenerator order = streams.stream("outcomes");
    var learner =
        new Learner(
            replay.model(),
            designer,
            new StopRule(StopRule.NONE, StopRule.NONE, target),
            Time.MILLISECOND,
            scheduler,
            streams.stream("scheduler"));
    List<Outcomes> outcomes = replay.ledger().outcomes();
    List<Outcomes.Supply> supplies = outcomes.stream().map(each -> each.new Supply()).toList();
    var delivery = new Delivery();
    for (int probe = learner.choose(0);
        probe != Learner.DONE;
        probe = learner.choose(learner.resolved() * Time.MILLISECOND)) {
      if (!supplies
          .get(probe)
          .fill(
              delivery.start(learner.resolved(), probe, replay.probes().get(probe).receivers(), 0),
              order)) {
        double precision = learner.precision();
        return new WhatIf(
            label,
            target,
            learner.resolved(),
            precision,
            Optional.of(replay.probes().get(probe)).filter(last -> precision > target),
            outcomes.get(probe).size());
      }
      learner.accept(delivery);
    }
    return new WhatIf(label, target, learner.resolved(), learner.precision(), Optional.empty(), 0);
  }
}
