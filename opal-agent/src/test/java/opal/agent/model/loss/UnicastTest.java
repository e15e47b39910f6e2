package opal.agent.model.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import opal.agent.Lab;
import opal.agent.design.Criterion;
import opal.agent.design.Design;
import opal.agent.design.DesignProblem;
import opal.agent.model.Assessment;
import opal.agent.model.ClosedForm;
import opal.agent.model.Designer;
import opal.agent.model.Estimator;
import opal.agent.model.Evidence;
import opal.agent.model.Goal;
import opal.agent.model.LinkEstimate;
import opal.agent.model.Planner;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.net.topology.Attribute;
import opal.net.topology.Generators;
import opal.net.topology.Topology;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class UnicastTest {
  private static final double[] ANY = {0.1, 0.2, 0.3, 0.4};
  private final Lab star = new Lab("ha hb hc", ANY, "ahb ahc bhc");

  private static List<LinkEstimate> assess(Lab lab, long sent, long... received) {
    return lab.inference.assess(lab.counts(sent, received)).links();
  }

  @ParameterizedTest
  @EnumSource(Estimator.class)
  void bothEstimatorsInvertExactRates(Estimator estimator) {
    assertThat(star.model.bind(star.probes, estimator).estimate(star.counts(1000, 720, 630, 560)))
        .containsExactly(new double[] {0.1, 0.2, 0.3}, within(1e-9));
  }

  @Test
  void onTheBoundaryTheMlePoolsWhatTheLogLinearFitClips() {
    var line = new Lab("ab bc", ANY, "ab abc");
    Evidence evidence = line.counts(100, 80, 90);
    double[] mle = line.inference.estimate(evidence);
    assertThat(mle[0]).isCloseTo(0.15, within(1e-9));
    assertThat(mle[1]).isZero();
    assertThat(line.model.bind(line.probes, Estimator.LOG_LINEAR).estimate(evidence))
        .containsExactly(new double[] {0.2, 0}, within(1e-9));
  }

  @Test
  void theLogLinearFitTakesNoDeliveryInNAsOneInNPlusOne() {
    var link = new Lab("ab", ANY, "ab");
    assertThat(link.model.bind(link.probes, Estimator.LOG_LINEAR).estimate(link.counts(9, 0))[0])
        .isCloseTo(0.9, within(1e-9));
  }

  @Test
  void aRoundTripSquaresTheDelivery() {
    var link = new Lab("ab", ANY, "aba");
    assertThat(link.inference.estimate(link.counts(100, 81))[0]).isCloseTo(0.1, within(1e-9));
  }

  @Test
  void anIntervalDoesNotCollapseWhenNothingWasLost() {
    LinkEstimate estimate = assess(new Lab("ab", ANY, "ab"), 1000, 1000).get(0);
    assertThat(estimate.value()).isZero();
    // Clopper and Pearson's exact bound is 1 − 0.025^(1/1000).
    assertThat(estimate.high()).isCloseTo(0.00368, withinPercentage(5));
  }

  @Test
  void linksInSeriesGetARangeAndNoEvenSplit() {
    var lab = new Lab("ab bc cd de", ANY, "abc cd");
    Assessment assessment = lab.inference.assess(lab.counts(1_000_000, 720_000, 700_000));
    assertThat(assessment.links())
        .map(UnicastTest::describe)
        .containsExactly(
            "AMBIGUOUS NaN 0.00 0.28",
            "AMBIGUOUS NaN 0.00 0.28",
            "IDENTIFIED 0.30 0.30 0.30",
            "UNOBSERVED NaN 0.00 1.00");
    assertThat(assessment.confounded()).containsExactly(List.of(0, 1));
  }

  @Test
  void rangesUseEveryRoute() {
    // With μa·μb = 0.9 and μa·μc = 0.45, μa lies in [0.9, 1], so μc lies in [0.45, 0.5].
    assertThat(assess(new Lab("ha hb hc", ANY, "ahb ahc"), 100_000_000, 90_000_000, 45_000_000))
        .map(UnicastTest::describe)
        .containsExactly(
            "AMBIGUOUS NaN 0.00 0.10", "AMBIGUOUS NaN 0.00 0.10", "AMBIGUOUS NaN 0.50 0.55");
  }

  @Test
  void aDeadLinkIsFoundAndHidesWhatLiesBehindIt() {
    assertThat(assess(new Lab("ab bc cd", ANY, "ab abc abcd"), 100_000, 90_000, 0, 0))
        .map(UnicastTest::describe)
        .containsExactly(
            "IDENTIFIED 0.10 0.10 0.10", "IDENTIFIED 1.00 1.00 1.00", "AMBIGUOUS NaN 0.00 1.00");
  }

  @Test
  void theCriterionOfABasisHasKappaSquared() {
    // Every entry of Q⁻¹ is ±½, so A = (1 − ν)/ν · Σ μ²/4.
    double[] roots =
        DoubleStream.of(0.72, 0.63, 0.56)
            .map(nu -> Math.sqrt((1 - nu) / nu * (0.81 + 0.64 + 0.49) / 4))
            .toArray();
    double sum = Arrays.stream(roots).sum();
    Design optimum = star.designer().optimum(star.truth);
    assertThat(optimum.value()).isCloseTo(sum * sum, within(1e-9));
    assertThat(optimum.shares()).containsExactly(DesignProblem.normalised(roots), within(1e-9));
  }

  @Property(tries = 60, seed = "1")
  void theClosedFormIsOptimalAndItsPlannerFollowsIt(
      @ForAll("smooth") Criterion criterion,
      @ForAll Goal.Cost cost,
      @ForAll boolean ring,
      @ForAll long seed) {
    var random = new SplittableRandom(seed);
    // A basis with confounded links, or a ring, whose probes all share one sum.
    var lab =
        ring
            ? new Lab(
                "ha hb hc hd he", random.doubles(5, 0.05, 0.5).toArray(), "ahb bhc chd dhe eha")
            : new Lab(
                "ha hb hc cd de", random.doubles(5, 0.05, 0.5).toArray(), "ahb ahc bhc ahcde");
    var goal = new Goal(lab.probes, criterion, cost, random.doubles(5, 0.5, 5).toArray());
    ClosedForm form = lab.inference.closedForm(goal).orElseThrow();
    assertThat(
            new Designer(lab.inference, goal)
                .problem(lab.truth)
                .certify(form.shares(lab.truth))
                .efficiency())
        .isCloseTo(1, within(1e-9));
    Planner planner = form.newPlanner();
    Evidence evidence = ring ? lab.counts(10, 3, 10, 0, 7, 5) : lab.counts(10, 3, 10, 0, 7);
    planner.plan(evidence);
    for (int m = 0; m < lab.probes.size(); m++) {
      evidence.add(
          m,
          1_000_000_000,
          Math.round(
              1e9
                  * Arrays.stream(lab.probes.crossed(m))
                      .mapToDouble(link -> 1 - lab.truth[link])
                      .reduce(1, (a, b) -> a * b)));
    }
    assertThat(planner.plan(evidence)).containsExactly(form.shares(lab.truth), within(1e-6));
  }

  @Test
  void theDCriterionSurvivesADeterminantThatOverflows() {
    Topology topology = Generators.star(200).map(link -> link.with(Attribute.LOSS, 1e-6));
    var lab =
        new Lab(
            new LossModel(),
            topology,
            topology.links().stream()
                .map(link ->
                    new Probe(
                        link.target(), List.of(new Route(List.of(link.source(), link.target())))))
                .toList());
    assertThat(lab.designer(Criterion.D, Goal.Cost.PROBES).optimum(lab.truth).value())
        .isCloseTo(200 * StrictMath.log(200 * 1e-6 * (1 - 1e-6)), within(1e-6));
  }

  private static String describe(LinkEstimate link) {
    return String.format(
        Locale.ROOT, "%s %.2f %.2f %.2f", link.status(), link.value(), link.low(), link.high());
  }

  /** The criteria that have second derivatives and closed forms. */
  @Provide
  Arbitrary<Criterion> smooth() {
    return Arbitraries.of(Criterion.A, Criterion.D);
  }
}
