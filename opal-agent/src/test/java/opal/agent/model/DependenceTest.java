package opal.agent.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import opal.agent.Lab;
import opal.agent.model.delay.DelayModel;
import opal.agent.model.loss.LossModel;
import opal.agent.plan.SampleSize;
import opal.agent.schedule.Greedy;
import opal.agent.schedule.Learner;
import opal.agent.schedule.Oracle;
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
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Intervals, stopping and planning when loss comes in bursts. */
class DependenceTest {
  private static final double LOSS = 0.03;
  private static final int LINKS = 12;

  /** A star of which every so-manyth link has bursts. */
  private static Lab star(double burst, int every) {
    Topology star =
        Generators.star(LINKS)
            .map(link ->
                link.with(Attribute.LOSS, LOSS)
                    .with(
                        Attribute.BURST,
                        Integer.parseInt(link.target().substring(1)) % every == 0 ? burst : 0));
    return Lab.betweenLeaves(new LossModel(), star, ProbeGenerator.Kind.UNICAST);
  }

  private static Learner run(Lab lab, String scheduler, StopRule stop, long seed) {
    return run(lab, scheduler.equals("greedy") ? new Greedy() : new Uniform(), stop, seed);
  }

  private static Learner run(Lab lab, Scheduler scheduler, StopRule stop, long seed) {
    Learner learner = lab.learner(lab.designer(), scheduler, stop, seed);
    lab.simulate(learner, 20 * Time.MILLISECOND, seed, delivery -> {});
    return learner;
  }

  private static double covers(LinkEstimate link, double truth) {
    return link.low() <= truth && truth <= link.high() ? 1 : 0;
  }

  /** The share that holds the truth may lie four standard errors below 95%. */
  private static void assertCovers(SummaryStatistics covered) {
    assertThat(covered.getMean())
        .isGreaterThanOrEqualTo(0.95 - 4 * Math.sqrt(0.95 * 0.05 / covered.getN()));
  }

  /**
   * A link's half-width by Fisher's information at the truth, padded by z² losses: the interval
   * under independence.
   */
  private static double[] independentWidths(Lab lab, Learner learner) {
    double[] padded = new double[LINKS];
    Arrays.fill(padded, LOSS + 3.84 / (2.0 * learner.resolved() / LINKS));
    return Arrays.stream(lab.designer().problem(padded).variances(learner.allocation()))
        .map(variance -> 1.96 * Math.sqrt(variance / learner.resolved()))
        .toArray();
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({
    "uniform,4,1",
    "uniform,20,1",
    "uniform,4,3",
    "uniform,20,3",
    "greedy,4,1",
    "greedy,20,1",
    "greedy,4,3",
    "greedy,20,3"
  })
  void afterTwentyBurstsIntervalsCoverAndSteadyLinksStayNarrow(
      String scheduler, double burst, int every) {
    Lab lab = star(burst, every);
    var covered = new SummaryStatistics();
    var steadyWidth = new SummaryStatistics();
    for (int seed = 0; seed < 100; seed++) {
      Learner learner =
          run(lab, scheduler, StopRule.budget((long) (20 * burst / LOSS * LINKS / 2)), seed);
      List<LinkEstimate> links = learner.view().assessment().links();
      double[] independent = independentWidths(lab, learner);
      for (int link = 0; link < LINKS; link++) {
        covered.addValue(covers(links.get(link), LOSS));
        if ((link + 1) % every != 0) {
          steadyWidth.addValue(links.get(link).precision() / independent[link]);
        }
      }
    }
    assertCovers(covered);
    if (every > 1) {
      assertThat(steadyWidth.getMean()).isLessThanOrEqualTo(1.5);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"uniform", "greedy"})
  void withoutBurstsIntervalsAreHardlyWider(String scheduler) {
    Lab lab = star(0, 1);
    var width = new SummaryStatistics();
    for (int seed = 0; seed < 60; seed++) {
      Learner learner = run(lab, scheduler, StopRule.budget(15_000), seed);
      double[] independent = independentWidths(lab, learner);
      List<LinkEstimate> links = learner.view().assessment().links();
      IntStream.range(0, LINKS)
          .forEach(link -> width.addValue(links.get(link).precision() / independent[link]));
    }
    assertThat(width.getMean()).isBetween(0.95, 1.15);
  }

  /** Taken as independent, these links would reach the precision after a burst or two. */
  @ParameterizedTest
  @Tag("slow")
  @CsvSource({
    "uniform,4,1",
    "uniform,20,1",
    "uniform,20,3",
    "greedy,4,3",
    "greedy,20,1",
    "greedy,20,3"
  })
  void aPrecisionStopHasEarnedItsIntervals(String scheduler, double burst, int every) {
    Lab lab = star(burst, every);
    var covered = new SummaryStatistics();
    for (int seed = 0; seed < 100; seed++) {
      for (LinkEstimate link :
          run(lab, scheduler, new StopRule(StopRule.NONE, StopRule.NONE, 0.03), seed)
              .view()
              .assessment()
              .links()) {
        covered.addValue(covers(link, LOSS));
        assertThat(link.precision()).isLessThanOrEqualTo(0.03);
      }
    }
    assertCovers(covered);
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({"0,1", "4,1", "10,1", "20,3"})
  void theSampleSizeIsWhatTheOracleNeeds(double burst, int every) {
    Lab lab = star(burst, every);
    var size = new SampleSize(lab.designer(), lab.model, lab.topology, 0.025);
    double needed =
        LongStream.range(0, 20)
            .map(seed ->
                run(
                        lab,
                        new Oracle(now -> size.designShares()),
                        new StopRule(StopRule.NONE, StopRule.NONE, 0.025),
                        seed)
                    .resolved())
            .average()
            .orElseThrow();
    assertThat(size.optimal()).isCloseTo(needed, withinPercentage(25));
  }

  @Test
  void theFactorIsThatOfTheMarkovChain() {
    Topology link =
        Generators.star(1).map(each -> each.with(Attribute.LOSS, 0.1).with(Attribute.BURST, 10));
    Lab lab = Lab.betweenLeaves(new LossModel(), link, ProbeGenerator.Kind.UNICAST);
    var factors = new SummaryStatistics();
    for (int seed = 0; seed < 20; seed++) {
      double factor =
          lab.inference
              .fit(run(lab, "uniform", StopRule.budget(100_000), seed).evidence())
              .diagnostics()
              .dependence()
              .orElseThrow()
              .factor();
      factors.addValue(factor * factor);
    }
    double correlation = 1 - 1 / (10 * 0.9);
    assertThat(factors.getMean())
        .isCloseTo(
            (1 + correlation) / (1 - correlation),
            within(4 * Math.sqrt(factors.getVariance() / 20)));
  }

  /**
   * Every model sees the same outcomes ten times in a row, which leaves a tenth as many independent
   * ones.
   */
  @ParameterizedTest
  @ValueSource(strings = {"multicast", "bit-flip", "delay"})
  void everyModelAllowsForRepeatedOutcomes(String kind) {
    Lab lab =
        switch (kind) {
          case "bit-flip" -> Lab.quantum(0.1, 0.2, 0.1, 0.2);
          case "delay" ->
              Lab.betweenLeaves(
                  new DelayModel(),
                  Generators.star(4).map(link -> link.with(Attribute.JITTER, 1e5)),
                  ProbeGenerator.Kind.UNICAST);
          default ->
              Lab.betweenLeaves(
                  new LossModel(),
                  Generators.tree(3, 2).map(link -> link.with(Attribute.LOSS, 0.1)),
                  ProbeGenerator.Kind.MULTICAST);
        };
    var widening = new SummaryStatistics();
    for (int seed = 0; seed < 10; seed++) {
      var repeated = new Evidence(lab.model, lab.probes.all());
      Learner learner = lab.learner(lab.designer(), new Uniform(), StopRule.budget(3000), seed);
      lab.simulate(
          learner,
          20 * Time.MILLISECOND,
          seed,
          delivery -> IntStream.range(0, 10).forEach(copy -> repeated.accept(delivery)));
      widening.addValue(
          lab.inference.assess(repeated).widths().getAverage()
              / learner.view().assessment().widths().getAverage());
    }
    // Under independence it would be 0.32.
    assertThat(widening.getMean()).isBetween(0.9, 1.2);
  }

  @Test
  void rangesCoverHoweverManySumsBoundThem() {
    // Only what enters the hub is lost, so every route out of a leaf bounds its link from above, at
    // the truth.
    Topology star =
        Generators.star(12)
            .bothWays()
            .map(link -> link.with(Attribute.LOSS, link.target().equals("n0") ? 0.1 : 0));
    Lab lab = Lab.betweenLeaves(new LossModel(), star, ProbeGenerator.Kind.UNICAST);
    var covered = new SummaryStatistics();
    for (int seed = 0; seed < 200; seed++) {
      List<LinkEstimate> links =
          run(lab, "uniform", StopRule.budget(20_000), seed).view().assessment().links();
      IntStream.range(0, links.size())
          .filter(link -> lab.truth[link] > 0)
          .forEach(link -> covered.addValue(covers(links.get(link), 0.1)));
    }
    assertCovers(covered);
  }
}
