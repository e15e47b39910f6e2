package opal.agent.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import opal.agent.Lab;
import opal.agent.model.delay.DelayModel;
import opal.agent.model.loss.LossModel;
import opal.agent.node.AgentLoop;
import opal.agent.schedule.Greedy;
import opal.agent.schedule.Scheduler;
import opal.agent.schedule.StopRule;
import opal.agent.schedule.Uniform;
import opal.net.packet.Network;
import opal.net.route.ProbeGenerator;
import opal.net.topology.Attribute;
import opal.net.topology.Generators;
import opal.net.topology.Link;
import opal.sim.RandomStreams;
import opal.sim.Simulator;
import opal.sim.Time;
import opal.trace.RecordSource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChangeTest {
  /** From this second on, a link has this value of its attribute. */
  private record Step(int link, double seconds, Attribute attribute, double value) {
    Step(int link, double seconds, double loss) {
      this(link, seconds, Attribute.LOSS, loss);
    }
  }

  private static Lab star(int links, double loss, double burst) {
    return Lab.betweenLeaves(
        new LossModel(),
        Generators.star(links)
            .map(link -> link.with(Attribute.LOSS, loss).with(Attribute.BURST, burst)),
        ProbeGenerator.Kind.UNICAST);
  }

  /** Analyses a run of one probe a millisecond as it is simulated. */
  private static Findings replay(
      Lab lab, Scheduler scheduler, long budget, long seed, Step... steps) {
    RecordSource run =
        (recording, notices) -> {
          recording.describe(false, lab.model.quantum());
          lab.probes.all().forEach(recording::declare);
          var simulator = new Simulator(new RandomStreams(seed, 0, 0));
          var network = new Network(simulator, lab.topology);
          for (Step step : steps) {
            Link link = lab.topology.links().get(step.link);
            simulator.schedule(
                (long) (step.seconds * Time.SECOND),
                () ->
                    network
                        .link(link.source(), link.target())
                        .forEach(channel -> channel.set(Map.of(step.attribute, step.value))));
          }
          var loop =
              new AgentLoop(lab.learner(lab.designer(), scheduler, StopRule.budget(budget), seed));
          loop.subscribe(recording);
          lab.start(loop, network, 20 * Time.MILLISECOND);
          simulator.run();
        };
    return new Analyser().model(lab.model).network(lab.topology).analyse(run);
  }

  private static List<Change> changes(Findings findings) {
    return findings.changes().orElseThrow().all();
  }

  private static void assertStep(
      Change change, int link, double seconds, double before, double after) {
    assertThat(change.links()).containsExactly(link);
    assertThat(change.seconds()).isCloseTo(seconds, within(1.0));
    // Twice a 95% interval is about four standard errors.
    assertThat(change.before().value()).isCloseTo(before, within(2 * change.before().precision()));
    assertThat(change.after().value()).isCloseTo(after, within(2 * change.after().precision()));
  }

  @Test
  void aStepFromOneToTenPerCentIsPlacedWithin300Crossings() {
    Lab lab = star(6, 0.01, 0);
    for (int seed = 0; seed < 40; seed++) {
      // A third of the probes cross each link.
      assertThat(changes(replay(lab, new Uniform(), 20_000, seed, new Step(2, 8, 0.1))))
          .as("seed %d", seed)
          .anyMatch(change ->
              change.links().equals(List.of(2))
                  && Math.abs(change.seconds() - 8) * 1000 / 3 <= 300);
    }
  }

  @Test
  void eachStepHasItsOwnTimeAndValuesRecoveriesIncluded() {
    List<Change> changes =
        changes(
            replay(
                star(6, 0.01, 0),
                new Greedy(),
                50_000,
                1,
                new Step(2, 10, 0.2),
                new Step(4, 15, 0.3),
                new Step(2, 20, 1),
                new Step(2, 30, 0.01)));
    assertThat(changes).hasSize(4);
    assertStep(changes.get(0), 2, 10, 0.01, 0.2);
    assertStep(changes.get(1), 4, 15, 0.01, 0.3);
    assertStep(changes.get(2), 2, 20, 0.2, 1);
    assertStep(changes.get(3), 2, 30, 1, 0.01);
  }

  @Test
  void linksThatChangeAtOnceAreAllFound() {
    assertThat(
            changes(
                replay(
                    star(3, 0.01, 0),
                    new Uniform(),
                    20_000,
                    1,
                    new Step(0, 10, 0.1),
                    new Step(1, 10, 0.1),
                    new Step(2, 10, 0.1))))
        .flatMap(Change::links)
        .containsExactlyInAnyOrder(0, 1, 2);
  }

  @Test
  void linksInSeriesShareTheirChange() {
    var lab = new Lab("ab bc", new double[] {0.01, 0.01}, "abc");
    Change change = changes(replay(lab, new Uniform(), 10_000, 1, new Step(1, 5, 0.2))).get(0);
    assertThat(change.links()).containsExactly(0, 1);
    assertThat(change.after().value())
        .isCloseTo(1 - 0.99 * 0.8, within(4 * Math.sqrt(0.16 / 5000)));
  }

  @Test
  void flipsAndDelayVarianceStepToo() {
    assertThat(
            changes(
                replay(
                    Lab.quantum(0.02, 0.02, 0.02),
                    new Uniform(),
                    10_000,
                    1,
                    new Step(1, 4, Attribute.FLIP, 0.2))))
        .singleElement()
        .satisfies(change -> assertStep(change, 1, 4, 0.02, 0.2));
    Lab delay =
        Lab.betweenLeaves(
            new DelayModel(),
            Generators.star(4).map(link -> link.with(Attribute.JITTER, 5e4)),
            ProbeGenerator.Kind.UNICAST);
    assertThat(
            changes(replay(delay, new Uniform(), 10_000, 1, new Step(1, 4, Attribute.JITTER, 2e5))))
        .singleElement()
        .satisfies(change -> assertStep(change, 1, 4, 0.0025, 0.04));
  }

  @Test
  void aRecordingPastAMillionPacketsStillPlacesItsStep() {
    assertThat(
            changes(replay(star(3, 0.01, 0), new Uniform(), 1_500_000, 1, new Step(0, 700, 0.1))))
        .singleElement()
        .satisfies(change -> assertStep(change, 0, 700, 0.01, 0.1));
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({"uniform,0", "uniform,4", "uniform,20", "greedy,0", "greedy,20"})
  void steadyNetworksRarelyGetAStepAMisfitOrAWorstLink(String scheduler, double burst) {
    Lab lab = star(9, 0.03, burst);
    int alarms = 0;
    int blamed = 0;
    for (int seed = 0; seed < 100; seed++) {
      Findings findings =
          replay(lab, scheduler.equals("greedy") ? new Greedy() : new Uniform(), 10_000, seed);
      alarms += changes(findings).isEmpty() && findings.check().misfit().isEmpty() ? 0 : 1;
      blamed +=
          WorstLinks.of(findings.assessment(), findings.shared()).standouts().isEmpty() ? 0 : 1;
    }
    assertThat(alarms).isLessThanOrEqualTo(5);
    assertThat(blamed).isLessThanOrEqualTo(5);
  }
}
