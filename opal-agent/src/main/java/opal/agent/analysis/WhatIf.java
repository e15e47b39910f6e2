package opal.agent.analysis;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import opal.agent.design.Criterion;
import opal.agent.internal.clock.ClockGraph;
import opal.agent.model.Clocks;
import opal.agent.model.Designer;
import opal.agent.model.Evidence;
import opal.agent.model.Goal;
import opal.agent.schedule.Learner;
import opal.agent.schedule.Scheduler;
import opal.agent.schedule.StopRule;
import opal.net.input.InputException;
import opal.net.route.Probe;
import opal.sim.RandomStreams;
import opal.sim.Time;
import opal.trace.Delivery;
import org.jspecify.annotations.Nullable;

/**
 * Says what a scheduler would have needed, had it chosen among the recorded probes and learned each
 * outcome at once. No outcome is used twice or invented.
 *
 * <pre>{@code
 * WhatIf whatIf = new Analyser().keepOutcomes().analyse(records).whatIf();
 * long probes = whatIf.run(new Greedy(), 0.02).probes();
 * }</pre>
 */
public final class WhatIf {
  /**
   * How one scheduler fared.
   *
   * @param target the half-width that every identified link was to reach
   * @param probes how many it used
   * @param precision the widest half-width that it ended with
   * @param exhausted the probe whose recorded outcomes ran out, if that ended it
   * @param available how many outcomes that probe had
   */
  public record Outcome(
      double target, long probes, double precision, Optional<Probe> exhausted, long available) {}

  private final Findings findings;
  private final Designer designer;
  private double @Nullable [] optimum;

  WhatIf(Findings findings) {
    this.findings = findings;
    if (findings.model().clocks() == Clocks.UNKNOWN
        && findings.probes().all().stream().anyMatch(ClockGraph::isOneWay)) {
      throw new InputException(
              "a what-if takes the delays out of their order in time, so it cannot allow for the"
                  + " drift of unknown clocks")
          .see("clocks");
    }
    if (findings.assessment().widths().getCount() == 0) {
      throw new InputException(
          "the recording identifies no link, so there is no precision to aim at");
    }
    double[] weights =
        findings.assessment().links().stream()
            .mapToDouble(link -> link.isIdentified() ? 1 : 0)
            .toArray();
    designer =
        new Designer(
            findings.inference(),
            new Goal(findings.probes(), Criterion.A, Goal.Cost.PROBES, weights));
  }

  /**
   * {@return twice the recording's widest half-interval, which takes about a quarter of its probes
   * and so leaves a scheduler room to choose}
   */
  public double usualTarget() {
    return 2 * findings.assessment().widths().getMax();
  }

  /**
   * {@return the optimal shares if the whole recording's estimates are the truth, for an {@code
   * Oracle} to chase}
   */
  public synchronized double[] optimalShares() {
    if (optimum == null) {
      Evidence evidence = findings.records().evidence();
      optimum = designer.given(evidence).optimum(findings.inference().smoothed(evidence)).shares();
    }
    return optimum.clone();
  }

  /**
   * Runs a scheduler until it reaches a precision or the outcomes of a probe run out.
   *
   * @param scheduler one that has served no run yet
   * @param target the half-width to reach
   * @return how it fared
   * @throws IllegalArgumentException unless the target is above 0
   */
  public Outcome run(Scheduler scheduler, double target) {
    if (!(target > 0)) {
      throw new IllegalArgumentException("the target must be above 0, not " + target);
    }
    var streams = new RandomStreams(1, 0, 0);
    RandomGenerator order = streams.stream("outcomes");
    var learner =
        new Learner(
            findings.model(),
            designer,
            new StopRule(StopRule.NONE, StopRule.NONE, target),
            Time.MILLISECOND,
            scheduler,
            streams.stream("scheduler"));
    List<RecordedOutcomes> outcomes = findings.records().outcomes();
    List<RecordedOutcomes.Supply> supplies =
        outcomes.stream().map(each -> each.new Supply()).toList();
    var delivery = new Delivery();
    for (int index = learner.choose(0);
        index != Learner.DONE;
        index = learner.choose(learner.resolved() * Time.MILLISECOND)) {
      Probe probe = findings.probes().get(index);
      delivery.start(learner.resolved(), index, probe.receivers(), 0);
      if (!supplies.get(index).fill(delivery, order)) {
        boolean reached = learner.reaches(findings.inference().fit(learner.evidence()));
        return new Outcome(
            target,
            learner.resolved(),
            learner.precision(),
            reached ? Optional.empty() : Optional.of(probe),
            outcomes.get(index).size());
      }
      learner.accept(delivery);
    }
    return new Outcome(target, learner.resolved(), learner.precision(), Optional.empty(), 0);
  }
}
