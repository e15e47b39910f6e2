package opal.agent.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import opal.agent.model.LinkEstimate;
import opal.agent.model.PointEstimator;
import opal.agent.model.delay.DelayModel;
import opal.agent.schedule.Uniform;
import opal.net.input.InputException;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.sim.Time;
import opal.trace.Records;
import org.junit.jupiter.api.Test;

class AnalyserTest {
  /** The exact counts of a star whose links lose 10%, 20% and 30%. */
  private static Records star() {
    return new Records()
        .count("a>r>b", 1000, 720)
        .count("a>r>c", 1000, 630)
        .count("b>r>c", 1000, 560);
  }

  /** One packet a second over one link: every fifth is lost for 100 s, and then every second. */
  private static Records stepping() {
    var records = new Records();
    for (int i = 0; i < 200; i++) {
      records.packet("a>b", (1000 + i) * Time.SECOND, i % (i < 100 ? 5 : 2) != 0);
    }
    return records;
  }

  @Test
  void exactCountsGiveTheLinksLoss() {
    Findings findings = new Analyser().analyse(star());
    assertThat(
            Stream.of("a", "b", "c")
                .mapToDouble(leaf -> findings.link("r", leaf).value())
                .toArray())
        .containsExactly(new double[] {0.1, 0.2, 0.3}, within(1e-7));
    assertThat(findings.sent()).isEqualTo(3000);
    assertThat(findings.received()).isEqualTo(1910);
    assertThatThrownBy(() -> findings.link("a", "b")).isInstanceOf(InputException.class);
  }

  @Test
  void aGivenNetworkShowsWhatWasNotMeasuredAndWhatToSendNext() {
    var network =
        new Topology(
            List.of(new Link("r", "a"), new Link("r", "b"), new Link("r", "c"), new Link("c", "d")),
            false);
    Findings findings =
        new Analyser()
            .network(network)
            .analyse(new Records().count("a>r>b", 100, 90).count("a>r>c", 100, 80));
    assertThat(findings.link("c", "d").status()).isEqualTo(LinkEstimate.Status.UNOBSERVED);
    assertThat(findings.assessment().confounded()).containsExactly(List.of(0, 1, 2));
    assertThat(findings.nextProbes().fresh()).containsExactly(Route.parse("b>r>c"));
  }

  @Test
  void directionsAreSeparateOnRequestOrOnADirectedNetwork() {
    Records records = new Records().count("a>b", 100, 90).count("b>a", 100, 70);
    assertThat(new Analyser().analyse(records).link("a", "b").value()).isCloseTo(0.2, within(1e-7));
    for (Analyser analyser :
        List.of(
            new Analyser().directed(true),
            new Analyser().network(new Topology(List.of(new Link("a", "b")), false).bothWays()))) {
      assertThat(analyser.analyse(records).link("b", "a").value()).isCloseTo(0.3, within(1e-7));
    }
  }

  @Test
  void aRangeOrAWindowTakesOnlyItsOwnProbes() {
    assertThat(
            new Analyser().to(Duration.ofSeconds(100)).analyse(stepping()).link("a", "b").value())
        .isCloseTo(0.2, within(1e-7));
    assertThat(
            new Analyser()
                .from(Instant.ofEpochSecond(1100))
                .analyse(stepping())
                .link("a", "b")
                .value())
        .isCloseTo(0.5, within(1e-7));
    Duration half = Duration.ofSeconds(100);
    assertThat(
            new Analyser()
                .windows(half, half).analyse(stepping()).windows().stream()
                    .mapToDouble(window -> window.links().get(0).value())
                    .toArray())
        .containsExactly(new double[] {0.2, 0.5}, within(1e-7));
    assertThatThrownBy(() -> new Analyser().from(half).analyse(star()))
        .hasMessageContaining("no time stamps");
  }

  @Test
  void delaysGiveTheirSampleVariance() {
    var records = new Records();
    for (long milliseconds : new long[] {1, 2, 6}) {
      records.arrival("a>b", Time.SECOND, Time.SECOND + milliseconds * Time.MILLISECOND);
    }
    assertThat(new Analyser().model(new DelayModel()).analyse(records).link("a", "b").value())
        .isCloseTo(7, within(1e-6));
  }

  @Test
  void anEstimatorOfOnesOwnReplacesThePointEstimates() {
    PointEstimator doubled =
        (inference, evidence) ->
            Arrays.stream(inference.estimate(evidence)).map(loss -> 2 * loss).toArray();
    LinkEstimate link = new Analyser().estimator(doubled).analyse(star()).link("r", "c");
    assertThat(link.value()).isCloseTo(0.6, within(1e-7));
    assertThat(link.low()).isEqualTo(new Analyser().analyse(star()).link("r", "c").low());
  }

  @Test
  void theTruthCountsOnlyWhereItIsStated() {
    var known =
        new Topology(
            List.of(
                new Link("r", "a").with(Attribute.LOSS, 0.11),
                new Link("r", "b").with(Attribute.LOSS, 0.5),
                new Link("r", "c")),
            false);
    Accuracy accuracy = new Analyser().analyse(star()).against(known);
    assertThat(accuracy.mse()).isCloseTo(0.01 * 0.01 + 0.3 * 0.3, within(1e-7));
    assertThat(List.of(accuracy.given(), accuracy.covered())).containsExactly(2, 1);
  }

  @Test
  void aWhatIfStopsWhenTheOutcomesRunOut() {
    WhatIf.Outcome outcome =
        new Analyser().keepOutcomes().analyse(star()).whatIf().run(new Uniform(), 0.001);
    assertThat(outcome.probes()).isEqualTo(3000);
    assertThat(outcome.exhausted()).map(Probe::name).hasValue("a>r>b");
    assertThatThrownBy(new Analyser().analyse(star())::whatIf).hasMessageContaining("keepOutcomes");
  }

  @Test
  void badArgumentsAreRefused() {
    assertThatIllegalArgumentException().isThrownBy(() -> new Records().count("a>b", 10, 11));
    assertThatIllegalArgumentException().isThrownBy(() -> new Records().packet("a>b", -5, true));
    assertThatIllegalArgumentException().isThrownBy(() -> new Analyser().memory(Duration.ZERO));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Analyser().windows(Duration.ofSeconds(1), Duration.ofSeconds(2)));
    assertThatIllegalArgumentException().isThrownBy(() -> new Analyser().analyse());
    assertThatThrownBy(() -> new Analyser().analyse(new Records()))
        .hasMessageContaining("no probe was recorded");
  }

  @Test
  void aLargeNetworksCourseStartsOnceEveryRouteOrManyHaveBeenProbed() {
    var records = new Records();
    for (int i = 0; i < 20_000; i++) {
      records.packet("a" + i % 7000 + ">b" + i % 7000, i, true);
    }
    Findings findings = new Analyser().analyse(records);
    assertThat(findings.course())
        .extracting(Stage::probes)
        .containsExactly(8192L, 16_384L, 20_000L);
    assertThat(findings.sampledVariances()).isFalse();
  }
}
