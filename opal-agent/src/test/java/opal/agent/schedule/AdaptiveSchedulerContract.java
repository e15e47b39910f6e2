package opal.agent.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.Stream;
import opal.agent.Lab;
import opal.agent.design.Criterion;
import opal.agent.design.DesignProblem;
import opal.agent.model.Designer;
import opal.agent.model.Goal;
import opal.agent.model.LinkEstimate;
import opal.agent.model.delay.DelayModel;
import opal.net.route.ProbeGenerator;
import opal.net.topology.Attribute;
import opal.net.topology.Generators;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every scheduler that aims at the optimum must do, on every model and kind of probe set. */
abstract class AdaptiveSchedulerContract {
  private static final String STAR = "ha hb hc hd";
  private static final String BASIS = "ahb ahc bhc ahd";
  private static final String PAIRS = BASIS + " bhd chd";
  private static final double[] UNEVEN = {0.02, 0.1, 0.4, 0.8};

  abstract Scheduler create(Designer designer, double[] truth);

  private Learner run(Lab lab, Designer designer, long budget) {
    return lab.run(designer, create(designer, lab.truth), budget, 1);
  }

  static Stream<Arguments> problems() {
    return Stream.of(
            new Lab(STAR, UNEVEN, BASIS),
            new Lab(STAR, UNEVEN, PAIRS),
            new Lab(STAR, UNEVEN, "ahb chd ahb+ahc+ahd dha+dhb"),
            new Lab("ab bc cd", UNEVEN, "abc cd abcd"),
            Lab.quantum(0.01, 0.05, 0.4, 0.5),
            Lab.betweenLeaves(
                new DelayModel(),
                Generators.star(4)
                    .map(link ->
                        link.with(
                            Attribute.JITTER, 5e4 * Integer.parseInt(link.target().substring(1)))),
                ProbeGenerator.Kind.UNICAST))
        .flatMap(lab ->
            Stream.of(
                Arguments.of(lab, Criterion.A, Goal.Cost.PROBES),
                Arguments.of(lab, Criterion.A, Goal.Cost.HOPS),
                Arguments.of(lab, Criterion.D, Goal.Cost.PROBES)));
  }

  @ParameterizedTest
  @MethodSource("problems")
  void endsNearTheOptimumWithinItsBudget(Lab lab, Criterion criterion, Goal.Cost cost) {
    Designer designer = lab.designer(criterion, cost);
    Learner learner = run(lab, designer, 60_000);
    double optimum = designer.optimum(lab.truth).value();
    DesignProblem problem = designer.problem(lab.truth);
    double regret = problem.value(learner.allocation()) - optimum;
    assertThat(regret / (criterion == Criterion.A ? optimum : problem.dimension()))
        .isBetween(-1e-6, 0.05);
    assertThat(learner.view().spent()).isBetween(60_000 - 4.0, 60_000.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {BASIS, PAIRS})
  void worksWhereLinksLoseNothingOrEverything(String probes) {
    for (double[] loss :
        List.of(
            new double[] {0, 0, 0, 0},
            new double[] {0, 0, 0.2, 0},
            new double[] {0.1, 0, 0.2, 1})) {
      var lab = new Lab(STAR, loss, probes);
      Learner learner = run(lab, lab.designer(), 20_000);
      List<LinkEstimate> links = learner.view().assessment().links();
      assertThat(links).allMatch(LinkEstimate::isIdentified);
      for (int link = 0; link < 4; link++) {
        assertThat(links.get(link).value())
            .isCloseTo(loss[link], within(1e-9 + Math.min(0.08, 2 * links.get(link).precision())));
      }
      assertThat(lab.designer().problem(loss).value(learner.allocation())).isFinite();
    }
  }

  @Test
  void worksWhereEveryLinkIsDead() {
    var lab = new Lab(STAR, new double[] {1, 1, 1, 1}, PAIRS);
    assertThat(run(lab, lab.designer(), 2000).view().assessment().links())
        .allMatch(link -> link.status() == LinkEstimate.Status.AMBIGUOUS);
  }

  @Test
  void worksWhereQubitsNeverOrAlwaysFlip() {
    Lab lab = Lab.quantum(0, 1, 0, 1);
    assertThat(run(lab, lab.designer(), 2000).estimate()).containsExactly(0, 1, 0, 1);
  }

  @Test
  void keepsSendingProbesThatHaveLostNothing() {
    var lab = new Lab("ab bc", new double[] {0.0005, 0.01}, "ab bc");
    assertThat(run(lab, lab.designer(), 2000).view().sent(0)).isGreaterThan(200);
  }
}
