package opal.agent.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import opal.agent.Lab;
import opal.agent.fault.FaultFinder;
import opal.agent.model.loss.LossModel;
import opal.net.route.Probe;
import opal.net.route.ProbeGenerator;
import opal.net.route.Route;
import opal.net.topology.Attribute;
import opal.net.topology.Generators;
import opal.trace.Delivery;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Independent losses are not reported as bursts, and bursts on the same networks are. */
class FalseAlarmTest {
  /** Probes between neighbouring leaves of a star, on which every estimate rests on every route. */
  private static Lab ring() {
    return new Lab(
        new LossModel(),
        Generators.star(39).map(link -> link.with(Attribute.LOSS, 0.1)),
        IntStream.rangeClosed(1, 39)
            .mapToObj(i ->
                new Probe("p" + i, List.of(new Route(List.of("n" + i, "n0", "n" + (i % 39 + 1))))))
            .toList());
  }

  /** A fabric on which most routes lose no packet. */
  private static Lab fabric() {
    return Lab.betweenLeaves(
        new LossModel(),
        Generators.fatTree(4).map(link -> link.with(Attribute.LOSS, 0.001)),
        ProbeGenerator.Kind.UNICAST);
  }

  /** Round robin, in which each outcome is drawn independently and then repeated. */
  private static Evidence evidence(Lab lab, int draws, int repeats, long seed) {
    var random = new SplittableRandom(seed);
    var evidence = new Evidence(lab.model, lab.probes.all());
    var delivery = new Delivery();
    double[] chances = new double[lab.probes.size()];
    Arrays.setAll(chances, m -> StrictMath.pow(1 - lab.truth[0], lab.probes.get(m).hops()));
    for (int i = 0; i < draws; i++) {
      delivery.start(i, i % chances.length, 1, i);
      if (random.nextDouble() < chances[delivery.probe()]) {
        delivery.arrive(0, i + 1, false);
      }
      for (int copy = 0; copy < repeats; copy++) {
        evidence.accept(delivery);
      }
    }
    return evidence;
  }

  private static List<Diagnostics> diagnose(Lab lab, int runs, int repeats) {
    return IntStream.range(0, runs)
        .mapToObj(seed -> lab.inference.fit(evidence(lab, 4000, repeats, seed)).diagnostics())
        .toList();
  }

  /** At a rate of 0.1%, three or more in 200 runs have a chance of 0.1%. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void onlyBurstsAreReported(boolean rare) {
    Lab lab = rare ? fabric() : ring();
    assertThat(diagnose(lab, 200, 1))
        .filteredOn(found -> found.dependence().isPresent())
        .hasSizeLessThan(3);
    // Confirming a suspicion loses none of the real bursts.
    assertThat(diagnose(lab, 20, 4))
        .filteredOn(Diagnostics::dependenceSuspected)
        .hasSizeGreaterThan(10)
        .allMatch(found -> found.dependence().isPresent());
  }

  @Test
  void aRoundTripsLossCountsOnceThoughItCrossesTheLinkTwice() {
    var lab = new Lab("ab", new double[] {0.05}, "aba");
    var finder = new FaultFinder(lab.probes, 0.001);
    assertThat(finder.find(evidence(lab, 10_000, 1, 0)).burstFactor()).isEqualTo(1);
    // At least 64 batches give the factor a standard error of at most 18%.
    assertThat(finder.find(evidence(lab, 10_000, 4, 0)).burstFactor()).isBetween(2.0, 7.0);
  }
}
