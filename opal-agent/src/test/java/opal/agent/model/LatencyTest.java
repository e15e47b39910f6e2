package opal.agent.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import opal.agent.Lab;
import opal.agent.model.latency.LatencyModel;
import opal.agent.schedule.Greedy;
import opal.agent.schedule.Learner;
import opal.agent.schedule.Opal;
import opal.agent.schedule.Scheduler;
import opal.agent.schedule.StopRule;
import opal.agent.schedule.Uniform;
import opal.net.route.ProbeGenerator;
import opal.net.topology.Attribute;
import opal.net.topology.Generators;
import opal.sim.Time;
import opal.trace.Delays;
import opal.trace.Delivery;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A star of five links, whose floors are 1 ms to 5 ms and whose usual wait is 0.2 ms. */
class LatencyTest {
  private static final double WAIT = 0.2;
  private static final Lab STAR =
      Lab.betweenLeaves(
          new LatencyModel(),
          Generators.star(5).map(link -> link.with(Attribute.JITTER, 1e5)),
          ProbeGenerator.Kind.UNICAST);

  private static Delivery crossing(long seq, int probe, DoubleSupplier wait) {
    double delay = 0;
    for (int link : STAR.probes.crossed(probe)) {
      delay += link + 1 + wait.getAsDouble();
    }
    return new Delivery()
        .start(seq, probe, 1, seq * Time.MILLISECOND)
        .arriveAfter(0, Math.round(delay * Time.MILLISECOND));
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({
    "uniform, 0, 2000",
    "uniform, 0.01, 2000",
    "uniform, 0.002, 10000",
    "greedy, 0.01, 2000",
    "greedy, 0.002, 10000",
    "opal, 0.002, 10000"
  })
  void intervalsHoldUnderRareSpikes(String name, double chance, long budget) {
    int runs = 200;
    double covered = 0;
    for (int run = 0; run < runs; run++) {
      var random = new SplittableRandom(run);
      Scheduler scheduler =
          switch (name) {
            case "uniform" -> new Uniform();
            case "greedy" -> new Greedy();
            default -> new Opal(0.1, OptionalLong.empty());
          };
      Learner learner = STAR.learner(STAR.designer(), scheduler, StopRule.budget(budget), run);
      for (long seq = 0; seq < budget; seq++) {
        int probe = learner.choose(seq * Time.MILLISECOND);
        learner.accept(
            crossing(
                seq,
                probe,
                () -> WAIT * (random.nextDouble() < chance ? 100 : random.nextExponential())));
      }
      List<LinkEstimate> links = learner.view().assessment().links();
      for (int link = 0; link < links.size(); link++) {
        double truth = link + 1 + WAIT * (1 + 99 * chance);
        covered += links.get(link).low() <= truth && truth <= links.get(link).high() ? 1 : 0;
      }
    }

    assertThat(covered / (5 * runs)).isBetween(0.92, 0.98);
  }

  @Test
  void theFloorTellsDistanceFromQueueing() {
    var random = new SplittableRandom(1);
    var evidence = new Evidence(STAR.model, STAR.probes.all());
    for (int seq = 0; seq < 20_000; seq++) {
      evidence.accept(
          crossing(
              seq,
              seq % STAR.probes.size(),
              () -> random.nextBoolean() ? 0 : 6 * random.nextExponential()));
    }
    List<LinkEstimate> links = STAR.inference.assess(evidence).links();
    for (int link = 0; link < links.size(); link++) {
      assertThat(links.get(link).floor()).isCloseTo(link + 1, within(1e-4));
      assertThat(links.get(link).value())
          .isCloseTo(link + 1 + 3, within(2 * links.get(link).precision()));
    }
  }

  @Test
  void aFloorIsForgottenWithTheEvidence() {
    var evidence = new Evidence(STAR.model, STAR.probes.all());
    for (int seq = 0; seq < 2000; seq++) {
      double added = seq < 1000 ? 0 : 7;
      evidence.accept(crossing(seq, seq % STAR.probes.size(), () -> added));
      evidence.fade(0.99);
    }
    assertThat(STAR.inference.assess(evidence).links().getFirst().floor())
        .isCloseTo(8, within(0.01));
  }

  @ParameterizedTest
  @CsvSource({"150, 150.4", "20.1, 20.14", "0.5, 0.05"})
  void aReadingThatNeverVariesIsNoMoreExactThanItsLastDigit(double printed, double truth) {
    var lab = new Lab(STAR.model, STAR.topology, List.of(STAR.probes.get(0)));
    var evidence = new Evidence(lab.model, lab.probes.all());
    for (int seq = 0; seq < 1000; seq++) {
      evidence.accept(
          new Delivery()
              .start(seq, 0, 1, seq)
              .arriveAfter(0, Math.round(printed * Time.MILLISECOND)));
    }
    LinkEstimate route = lab.inference.fit(evidence).shared().getFirst().together();
    assertThat(truth).isBetween(route.low(), route.high());
    assertThat(route.precision()).isLessThan(2 * Math.abs(truth - printed));
  }

  @Test
  void aSummaryCountsAsItsPacketsDo() {
    var packets = new Evidence(STAR.model, STAR.probes.all());
    var summaries = new Evidence(STAR.model, STAR.probes.all());
    for (int probe = 0; probe < STAR.probes.size(); probe++) {
      for (long delay : new long[] {4_000_000, 5_000_000, 9_000_000}) {
        packets.accept(new Delivery().start(0, probe, 1, Delivery.UNKNOWN).arriveAfter(0, delay));
      }
      summaries.add(probe, new Delays(3, 6e6, Math.sqrt(7) * 1e6, 4e6));
      assertThat(summaries.sums(probe)).containsExactly(packets.sums(probe), within(1e-9));
    }
    LinkEstimate link = STAR.inference.assess(summaries).links().getFirst();
    assertThat(new double[] {link.value(), link.floor()})
        .containsExactly(new double[] {3, 2}, within(1e-6));
  }
}
