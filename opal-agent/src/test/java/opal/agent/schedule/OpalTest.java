package opal.agent.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import opal.agent.Lab;
import opal.agent.model.Designer;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OpalTest extends AdaptiveSchedulerContract {
  private final Lab star =
      new Lab("ha hb hc hd", new double[] {0.05, 0.2, 0.4, 0.6}, "ahb ahc bhc ahd");

  @Override
  Scheduler create(Designer designer, double[] truth) {
    return new Opal(0.05, OptionalLong.empty());
  }

  @Test
  void theInitialPhaseIsATotalSpreadEvenly() {
    Learner learner =
        star.learner(
            star.designer(), new Opal(0.1, OptionalLong.empty()), StopRule.budget(4000), 1);
    IntStream.range(0, 400).forEach(learner::choose);
    assertThat(IntStream.range(0, 4).mapToLong(learner.view()::sent)).containsOnly(100L);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 50})
  void replansOncePerBatch(int batch) {
    var opal = new Opal(0, OptionalLong.of(batch));
    List<Long> changes = new ArrayList<>();
    star.run(
        agent -> {
          double[] before = opal.target().orElseThrow();
          int probe = opal.next(agent);
          if (agent.sent() >= 100 && !Arrays.equals(before, opal.target().orElseThrow())) {
            changes.add(agent.sent());
          }
          return probe;
        },
        500,
        1);
    assertThat(changes)
        .isEqualTo(LongStream.range(100, 500).filter(sent -> sent % batch == 0).boxed().toList());
  }

  /** The log-log slope of mean regret between two horizons, plus three of its standard errors. */
  private static double slope(Lab lab, LongFunction<Double> initial) {
    Designer designer = lab.designer();
    double optimum = designer.optimum(lab.truth).value();
    double logRatio = 0;
    double variance = 0;
    for (long horizon : new long[] {2000, 64_000}) {
      var regret = new SummaryStatistics();
      for (int seed = 0; seed < 30; seed++) {
        regret.addValue(
            designer
                    .problem(lab.truth)
                    .value(
                        lab.run(
                                designer,
                                new Opal(initial.apply(horizon), OptionalLong.empty()),
                                horizon,
                                seed)
                            .allocation())
                - optimum);
      }
      logRatio = StrictMath.log(regret.getMean()) - logRatio;
      variance += regret.getVariance() / regret.getN() / (regret.getMean() * regret.getMean());
    }
    return (logRatio + 3 * Math.sqrt(variance)) / StrictMath.log(32);
  }

  @Test
  void regretFallsAtLeastAsTheSquareRootOnTheClassicalStar() {
    assertThat(slope(star, horizon -> 0.1)).isLessThan(-0.5);
  }

  /**
   * The paper's initial phase is T^(−1/3) of the budget. Its cost alone falls at that rate, up to
   * the paper's factor log T.
   */
  @Test
  @Tag("slow")
  void regretFallsAtLeastAsTheCubeRootOnTheQuantumStar() {
    double papersSlope =
        (StrictMath.log(StrictMath.log(64_000) / StrictMath.log(2000)) / StrictMath.log(32) - 1)
            / 3;
    assertThat(slope(Lab.quantum(0.02, 0.05, 0.3, 0.4, 0.5), horizon -> 1 / Math.cbrt(horizon)))
        .isLessThan(papersSlope);
  }
}
