package opal.agent.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import opal.agent.Lab;
import opal.agent.model.delay.DelayModel;
import opal.agent.model.loss.LossModel;
import opal.agent.schedule.Greedy;
import opal.agent.schedule.Learner;
import opal.agent.schedule.Opal;
import opal.agent.schedule.Uniform;
import opal.net.route.ProbeGenerator;
import opal.net.topology.Attribute;
import opal.net.topology.Generators;
import opal.net.topology.Link;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Intervals must cover at least 93% and, away from the boundary, be at most 1.3 times the bound's
 * width.
 */
class CoverageTest {
  private static final int RUNS = 150;

  private static Lab lab(String kind, double level) {
    var random = new SplittableRandom(1);
    UnaryOperator<Link> draw =
        link -> link.with(Attribute.LOSS, level * random.nextDouble(0.8, 1.2));
    Lab pairs =
        Lab.betweenLeaves(
            new LossModel(), Generators.star(12).map(draw), ProbeGenerator.Kind.UNICAST);
    return switch (kind) {
      case "pairs" -> pairs;
      case "basis" -> new Lab(pairs.model, pairs.topology, pairs.probes.basis());
      case "multicast" ->
          Lab.betweenLeaves(
              new LossModel(), Generators.tree(6, 2).map(draw), ProbeGenerator.Kind.MULTICAST);
      case "delay" ->
          Lab.betweenLeaves(
              new DelayModel(),
              Generators.star(12)
                  .map(link -> link.with(Attribute.JITTER, random.nextDouble(5e4, 2e5))),
              ProbeGenerator.Kind.UNICAST);
      default -> Lab.quantum(random.doubles(12, 0.8 * level, 1.2 * level).toArray());
    };
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({
    "basis, uniform, 0.001, 20000",
    "basis, opal, 0.001, 20000",
    "basis, opal, 0.3, 5000",
    "basis, greedy, 0.001, 5000",
    "pairs, greedy, 0.001, 20000",
    "pairs, greedy, 0.3, 5000",
    "multicast, greedy, 0.001, 5000",
    "multicast, greedy, 0.3, 3000",
    "quantum, opal, 0.001, 3000",
    "quantum, greedy, 0.3, 1000",
    "delay, greedy, 0.3, 3000"
  })
  void intervalsCoverAndAreTight(String kind, String scheduler, double level, long budget) {
    check(kind, scheduler, level, budget);
  }

  @Test
  void underRoundRobinIntervalsCoverAndAreTight() {
    check("pairs", "uniform", 0.3, 5000);
  }

  private static void check(String kind, String scheduler, double level, long budget) {
    Lab lab = lab(kind, level);
    Designer designer = lab.designer();
    var covered = new SummaryStatistics();
    double[] widths = new double[lab.truth.length];
    for (int run = 0; run < RUNS; run++) {
      Learner learner =
          lab.run(
              designer,
              switch (scheduler) {
                case "uniform" -> new Uniform();
                case "opal" -> new Opal(0.1, OptionalLong.empty());
                default -> new Greedy();
              },
              budget,
              run);
      List<LinkEstimate> links = learner.view().assessment().links();
      double[] variances = designer.problem(lab.truth).variances(learner.allocation());
      for (int link = 0; link < widths.length; link++) {
        covered.addValue(
            links.get(link).low() <= lab.truth[link] && lab.truth[link] <= links.get(link).high()
                ? 1
                : 0);
        widths[link] +=
            links.get(link).precision() / (1.96 * Math.sqrt(variances[link] / budget)) / RUNS;
      }
    }
    // With about 1,700 intervals, 93% is nearly four standard errors below 95%.
    assertThat(covered.getMean()).isGreaterThanOrEqualTo(0.93);
    if (level > 0.01) {
      assertThat(Arrays.stream(widths).max().orElseThrow()).isLessThanOrEqualTo(1.3);
    }
  }
}
