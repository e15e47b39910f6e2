package opal.agent.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import opal.agent.Lab;
import opal.agent.analysis.Analyser;
import opal.agent.analysis.Findings;
import opal.agent.design.DesignProblem;
import opal.agent.family.Normal;
import opal.agent.model.delay.DelayModel;
import opal.agent.model.flip.BitFlipModel;
import opal.agent.model.loss.LossModel;
import opal.agent.model.werner.WernerModel;
import opal.agent.plan.SampleSize;
import opal.agent.schedule.Greedy;
import opal.agent.schedule.Learner;
import opal.agent.schedule.Opal;
import opal.agent.schedule.Oracle;
import opal.agent.schedule.Scheduler;
import opal.agent.schedule.StopRule;
import opal.agent.schedule.Uniform;
import opal.net.route.Probe;
import opal.net.route.ProbeGenerator;
import opal.net.route.Route;
import opal.net.topology.Attribute;
import opal.net.topology.Generators;
import opal.net.topology.Link;
import opal.sim.Draws;
import opal.sim.Time;
import opal.trace.Delivery;
import opal.trace.Records;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a model of one's own gets from the shared fit. */
class AdditiveModelTest {
  private static final class MeanDelay extends AdditiveModel {
    MeanDelay() {
      super(new Normal(), Unit.MILLISECONDS);
    }

    @Override
    public String name() {
      return "mean-delay";
    }

    @Override
    public String summary() {
      return "each link's mean delay";
    }

    @Override
    public String quantity() {
      return "delay";
    }

    @Override
    public boolean timed() {
      return true;
    }

    /** A probe of 64 bytes takes 512 ns to send. */
    @Override
    public double truth(Link link) {
      return (link.get(Attribute.DELAY) + 512) / Time.MILLISECOND;
    }

    @Override
    protected double noise(Link link) {
      return new DelayModel().truth(link);
    }

    @Override
    public double outcome(Delivery delivery, int receiver) {
      return new DelayModel().outcome(delivery, receiver) / Time.MILLISECOND;
    }
  }

  /** A star whose links' variances differ a hundredfold. */
  private static Lab star() {
    var random = new SplittableRandom(1);
    return Lab.betweenLeaves(
        new MeanDelay(),
        Generators.star(6)
            .map(link ->
                link.with(Attribute.DELAY, (double) random.nextLong(4_000_000, 9_000_000))
                    .with(Attribute.JITTER, link.target().equals("n2") ? 1e6 : 1e5)),
        ProbeGenerator.Kind.UNICAST);
  }

  private static Learner run(Lab lab, Scheduler scheduler, StopRule stop, long seed) {
    Learner learner = lab.learner(lab.designer(), scheduler, stop, seed);
    lab.simulate(learner, 50 * Time.MILLISECOND, seed, delivery -> {});
    return learner;
  }

  /**
   * With few probes a route's own variance is hardly known, and the intervals may only be wider.
   */
  @ParameterizedTest
  @CsvSource({
    "uniform,30,true",
    "uniform,60,true",
    "greedy,200,true",
    "greedy,60,true",
    "uniform,3000,false",
    "greedy,3000,false",
    "opal,3000,false"
  })
  @Tag("slow")
  void intervalsHoldTheMeanDelay(String name, long budget, boolean few) {
    Lab lab = star();
    var covered = new SummaryStatistics();
    for (int seed = 0; seed < 150; seed++) {
      Scheduler scheduler =
          switch (name) {
            case "uniform" -> new Uniform();
            case "greedy" -> new Greedy();
            default -> new Opal(0.1, OptionalLong.empty());
          };
      List<LinkEstimate> links =
          run(lab, scheduler, StopRule.budget(budget), seed).view().assessment().links();
      for (int link = 0; link < links.size(); link++) {
        double truth = lab.truth[link];
        covered.addValue(links.get(link).low() <= truth && truth <= links.get(link).high() ? 1 : 0);
      }
    }
    double errors = 3.5 * Math.sqrt(0.95 * 0.05 / covered.getN());
    assertThat(covered.getMean()).isBetween(0.95 - errors, few ? 1 : 0.95 + errors);
  }

  @Test
  void aDesignFollowsTheNoiseThatTheMeansDoNotShow() {
    Lab lab = star();
    Designer informed = lab.designer().given(lab.topology.links());
    DesignProblem problem = informed.problem(lab.truth);
    double optimum = problem.value(informed.optimum(lab.truth).shares());

    // Round robin's information is the mean over the routes of q qᵀ over the route's variance.
    RealMatrix information = MatrixUtils.createRealMatrix(6, 6);
    for (int m = 0; m < lab.probes.size(); m++) {
      int[] route = lab.probes.crossed(m);
      double variance = route[0] == 1 || route[1] == 1 ? 1.01 : 0.02;
      for (int one : route) {
        for (int other : route) {
          information.addToEntry(one, other, 1 / variance / lab.probes.size());
        }
      }
    }
    assertThat(problem.value(problem.roundRobin()))
        .isCloseTo(MatrixUtils.inverse(information).getTrace(), withinPercentage(1e-6));
    assertThat(problem.value(run(lab, new Greedy(), StopRule.budget(10_000), 1).allocation()))
        .isLessThan(1.05 * optimum);
  }

  @Test
  void aPlanIsWhatTheOracleNeeds() {
    Lab lab = star();
    var size = new SampleSize(lab.designer(), lab.model, lab.topology, 0.04);
    var stop = new StopRule(StopRule.NONE, StopRule.NONE, 0.04);
    assertThat(
            LongStream.range(0, 10)
                .map(
                    seed -> run(lab, new Oracle(now -> size.designShares()), stop, seed).resolved())
                .average()
                .orElseThrow())
        .isCloseTo(size.optimal(), withinPercentage(25));
  }

  private static Findings replay(double step, double noise, long seed) {
    var random = new SplittableRandom(seed);
    var records = new Records();
    for (long i = 0; i < 3000; i++) {
      String route = List.of("a>r>b", "a>r>c", "b>r>c").get((int) (i % 3));
      double delay =
          10 + noise * Draws.normal(random) + (i >= 1800 && route.contains("c") ? step : 0);
      long sent = 10 * i * Time.MILLISECOND;
      records.arrival(route, sent, sent + Math.round(delay * Time.MILLISECOND));
    }
    return new Analyser().model(new MeanDelay()).analyse(records);
  }

  @ParameterizedTest
  @CsvSource({"3,0.5", "-0.5,0.5", "200,0.01", "3,0"})
  void aStepIsPutOnItsLink(double step, double noise) {
    Findings findings = replay(step, noise, 1);
    assertThat(findings.changes().orElseThrow().all())
        .singleElement()
        .satisfies(change -> {
          assertThat(change.links()).containsExactly(findings.topology().link("r", "c"));
          assertThat(change.seconds()).isCloseTo(18, within(0.5));
          assertThat(change.after().value() - change.before().value())
              .isCloseTo(step, within(1e-4 + 0.15 * noise));
        });
  }

  /** At the search's level of 1%, four or more in 60 recordings have a chance of 0.3%. */
  @Test
  void steadyDelaysSeldomGetAStep() {
    assertThat(
            LongStream.range(0, 60)
                .filter(seed -> !replay(0, 0.5, seed).changes().orElseThrow().all().isEmpty())
                .count())
        .isLessThan(4);
    assertThat(replay(0, 0, 1).changes().orElseThrow().all()).isEmpty();
  }

  /** About one route in two meets none of a link's spikes, and looks steady. */
  @Test
  void rareSpikesCountTowardsTheMean() {
    var random = new SplittableRandom(1);
    for (int run = 0; run < 20; run++) {
      var records = new Records();
      var spiked = new SummaryStatistics();
      for (long i = 0; i < 7200; i++) {
        long from = i % 9;
        long to = (from + 1 + i / 9 % 4) % 9;
        boolean crosses = from == 0 || to == 0;
        double delay =
            8 + 0.3 * Draws.normal(random) + (crosses && random.nextDouble() < 0.004 ? 50 : 0);
        records.arrival("h" + from + ">r>h" + to, i, i + Math.round(delay * Time.MILLISECOND));
        if (crosses) {
          spiked.addValue(delay - 4);
        }
      }
      LinkEstimate link = new Analyser().model(new MeanDelay()).analyse(records).link("h0", "r");
      // The two differ only by the errors of the other links, which about 1,400 packets cross.
      assertThat(link.value()).isCloseTo(spiked.getMean(), within(4 * 0.3 / Math.sqrt(1400)));
    }
  }

  @Test
  void fadingLeavesTheLastDelayWhole() {
    var model = new DelayModel();
    var probe = new Probe("p", List.of(Route.parse("a>b")));
    var evidence = new Evidence(model, List.of(probe));
    for (long i = 0; i < 10; i++) {
      evidence.accept(
          new Delivery()
              .start(i, 0, 1, i * Time.SECOND)
              .arrive(0, i * Time.SECOND + 7_000_000, false));
      evidence.fade(0.5);
    }
    // A delay that never changes has no successive differences.
    assertThat(model.measure().orElseThrow().localTotal(probe, 0, evidence.sums(0)))
        .isCloseTo(0, within(1e-20));
  }

  @Test
  void eachModelStatesItsOwnValueOnALink() {
    var link = new Link("a", "b");
    for (ObservationModel model :
        List.of(new LossModel(), new DelayModel(), new WernerModel(), new BitFlipModel())) {
      assertThat(model.truth(model.stating(link, 0.04)))
          .as(model.name())
          .isCloseTo(0.04, within(1e-12));
      assertThat(model.isStated(model.stating(link, Double.NaN))).as(model.name()).isFalse();
    }
    // Its quantity is named as an attribute is, but in another unit.
    assertThat(new MeanDelay().stating(link, 5).states(Attribute.DELAY)).isFalse();
  }
}
