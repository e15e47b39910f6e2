package opal.agent.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Optional;
import java.util.stream.LongStream;
import opal.agent.Lab;
import opal.agent.model.loss.LossModel;
import opal.agent.schedule.Greedy;
import opal.agent.schedule.Scheduler;
import opal.agent.schedule.StopRule;
import opal.agent.schedule.Uniform;
import opal.net.route.ProbeGenerator;
import opal.net.topology.Attribute;
import opal.net.topology.Generators;
import opal.net.topology.Topology;
import opal.sim.Time;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SteadinessTest {
  private static Optional<Steadiness.Misfit> test(
      double loss, double burst, Scheduler scheduler, long seed) {
    Topology star =
        Generators.star(5)
            .map(link ->
                link.with(Attribute.LOSS, loss)
                    .with(Attribute.BURST, link.target().equals("n3") ? burst : 0));
    Lab lab = Lab.betweenLeaves(new LossModel(), star, ProbeGenerator.Kind.UNICAST);
    var steadiness = new Steadiness(lab.model);
    lab.simulate(
        lab.learner(lab.designer(), scheduler, StopRule.budget(20_000), seed),
        Time.SECOND,
        seed,
        steadiness);
    return steadiness.test(lab.probes, Forgetting.NEVER);
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(doubles = {0.001, 0.02, 0.3})
  void independentLossRarelyRaisesAnAlarm(double loss) {
    // At the nominal 0.1%, three or more alarms in 100 runs have a chance of 0.015%.
    assertThat(
            LongStream.range(0, 100)
                .filter(seed -> test(loss, 0, new Greedy(), seed).isPresent())
                .count())
        .isLessThan(3);
  }

  @Test
  void burstsAreFoundOnTheirLinkWithTheirEffect() {
    var factors = new SummaryStatistics();
    for (int seed = 0; seed < 20; seed++) {
      Steadiness.Misfit misfit = test(0.1, 15, new Uniform(), seed).orElseThrow();
      assertThat(misfit.link()).isEqualTo(2);
      factors.addValue(misfit.factor() * misfit.factor());
    }
    // The chain's memory λ inflates its part of a route's variance by (1 + λ)/(1 − λ).
    double memory = 1 - 1 / (15 * 0.9);
    double expected = 1 + 0.81 * 0.09 * 2 * memory / (1 - memory) / (0.81 * 0.19);
    assertThat(factors.getMean())
        .isCloseTo(expected, within(4 * Math.sqrt(factors.getVariance() / 20)));
  }

  @Test
  void forgottenEvidenceWeighsOneOverEAfterOneMemory() {
    var forgetting = new Forgetting(3200);
    assertThat(
            LongStream.rangeClosed(0, 3200)
                .mapToDouble(forgetting::factor)
                .reduce(1, (a, b) -> a * b))
        .isCloseTo(StrictMath.exp(-1), within(1e-12));
  }
}
