package opal.agent.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import opal.agent.model.delay.DelayModel;
import opal.net.packet.GilbertElliott;
import opal.sim.Draws;
import opal.sim.Time;
import opal.trace.Records;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Recordings that break more than one assumption, or come in no order. */
class MessyRecordingsTest {
  /** The chance that a packet sent on a route at some second is lost. */
  private interface Loss {
    double at(String route, double seconds);
  }

  /** The ordered pairs of a star's four leaves, in turn. */
  private static String route(int packet) {
    int from = packet % 4;
    return "abcd".charAt(from) + ">r>" + "abcd".charAt((from + 1 + packet / 4 % 3) % 4);
  }

  /** Forty seconds of one packet a millisecond. */
  private static Records star(Loss loss) {
    var random = new SplittableRandom(1);
    var records = new Records();
    for (int i = 0; i < 40_000; i++) {
      records.packet(
          route(i), i * Time.MILLISECOND, random.nextDouble() >= loss.at(route(i), i / 1e3));
    }
    return records;
  }

  @Test
  void anOutageOfEveryRouteIsNoLinksStep() {
    Findings.Changes changes =
        new Analyser()
            .analyse(star((route, at) -> at >= 20 && at < 21 ? 1 : 0.02))
            .changes()
            .orElseThrow();
    assertThat(changes.all()).isEmpty();
    assertThat(changes.outages()).hasSize(1);
    Outage outage = changes.outages().get(0);
    assertThat(outage.widespread()).isTrue();
    assertThat(outage.from()).isCloseTo(20, within(0.005));
    assertThat(outage.to()).isCloseTo(21, within(0.005));
  }

  @Test
  void aGapTooShortForAStepIsStillNamed() {
    var records = new Records();
    for (int i = 0; i < 3600; i++) {
      records.packet("a>b", i * Time.SECOND, i < 1800 || i >= 1860);
    }
    assertThat(new Analyser().analyse(records).changes().orElseThrow().outages())
        .containsExactly(new Outage(1800, 1859, 60, false));
  }

  @Test
  void ordinaryBurstsAreRarelyOutages() {
    var random = new SplittableRandom(1);
    int outages = 0;
    for (int recording = 0; recording < 100; recording++) {
      var errors = new GilbertElliott(0.05, 20, random);
      var records = new Records();
      for (int i = 0; i < 10_000; i++) {
        records.packet("a>b", i * Time.SECOND, !errors.drops(0));
      }
      outages +=
          new Analyser().analyse(records).changes().orElseThrow().outages().isEmpty() ? 0 : 1;
    }
    assertThat(outages).isLessThanOrEqualTo(5);
  }

  @Test
  void aStepDoesNotHideAMisfit() {
    Records records = star((route, at) -> at >= 20 && route.endsWith("b") ? 0.2 : 0.02);
    assertThat(new Analyser().analyse(records).check().misfit().orElseThrow().cause())
        .isEqualTo(Misfit.Cause.DIRECTIONS);
  }

  @Test
  void stepsAreTimedFromTheFirstProbeEvenIfItIsLeftOut() {
    Records records = star((route, at) -> at >= 20 && route.contains("b") ? 0.2 : 0.02);
    Findings findings = new Analyser().from(Duration.ofSeconds(10)).analyse(records);
    assertThat(findings.changes().orElseThrow().all().get(0).seconds()).isCloseTo(20, within(0.6));
  }

  /** The longer recording has more packets than are kept one by one. */
  @ParameterizedTest
  @CsvSource({"20000, 1e-9", "1200000, 0.2"})
  @Tag("slow")
  void shuffledRowsShowTheSameBursts(int packets, double tolerance) {
    var errors = new GilbertElliott(0.05, 20, new SplittableRandom(1));
    var lost = new BitSet();
    IntStream.range(0, packets).forEach(i -> lost.set(i, errors.drops(0)));
    List<Integer> rows = new ArrayList<>(IntStream.range(0, packets).boxed().toList());
    DoubleSupplier precision =
        () -> {
          var records = new Records();
          rows.forEach(i -> records.packet("a>b", i * Time.MILLISECOND, !lost.get(i)));
          return new Analyser().analyse(records).link("a", "b").precision();
        };
    double inOrder = precision.getAsDouble();
    Collections.shuffle(rows, new Random(1));
    assertThat(precision.getAsDouble()).isCloseTo(inOrder, within(tolerance * inOrder));
  }

  @Test
  void neitherSpikesNorAShiftInMeanDelayAreStepsInVariance() {
    var random = new SplittableRandom(1);
    for (int recording = 0; recording < 10; recording++) {
      var records = new Records();
      for (int i = 0; i < 12_000; i++) {
        double shift = recording % 2 == 0 && i > 6000 && route(i).contains("a") ? 20 : 0;
        double spike = random.nextDouble() < 0.004 ? 50 : 0;
        long sent = i * Time.MILLISECOND;
        records.arrival(
            route(i), sent, sent + Math.round(1e6 * (20 + Draws.normal(random) + shift + spike)));
      }
      assertThat(
              new Analyser().model(new DelayModel()).analyse(records).changes().orElseThrow().all())
          .as("recording %d", recording)
          .isEmpty();
    }
  }
}
