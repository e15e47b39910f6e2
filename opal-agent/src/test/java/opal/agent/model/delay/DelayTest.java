package opal.agent.model.delay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import opal.agent.Lab;
import opal.agent.model.Evidence;
import opal.agent.schedule.Greedy;
import opal.net.route.ProbeGenerator;
import opal.net.topology.Attribute;
import opal.net.topology.Generators;
import opal.sim.Time;
import opal.trace.Delivery;
import org.junit.jupiter.api.Test;

class DelayTest {
  private static Lab star(double... microseconds) {
    var jitters = Arrays.stream(microseconds).iterator();
    return Lab.betweenLeaves(
        new DelayModel(),
        Generators.star(microseconds.length)
            .map(link ->
                link.with(Attribute.LOSS, 0.05).with(Attribute.JITTER, 1000 * jitters.next())),
        ProbeGenerator.Kind.UNICAST);
  }

  @Test
  void onABasisTheEstimateInvertsTheSampleVariancesWhateverTheClockOffset() {
    Lab lab = star(1, 1, 1);
    var evidence = new Evidence(lab.model, lab.probes.all());
    long[] spreads = {3, 4, 4};
    for (int m = 0; m < 3; m++) {
      for (int step = -1; step <= 1; step++) {
        evidence.accept(
            new Delivery()
                .start(0, m, 1, 0)
                .arrive(0, (100 * (m + 1) + step * spreads[m]) * Time.MILLISECOND, false));
      }
    }
    // The routes' variances are 9, 16 and 16.
    assertThat(lab.inference.estimate(evidence))
        .containsExactly(new double[] {4.5, 4.5, 11.5}, within(1e-6));
  }

  @Test
  void theInformationOfARouteIsHalfItsInverseSquaredVariance() {
    assertThat(star(100, 200, 300).inference.information(new double[] {1, 2, 3}).get(0).matrix()[0])
        .containsExactly(new double[] {1 / 18.0, 1 / 18.0}, within(1e-12));
  }

  @Test
  void linksWithoutJitterAreEstimatedAsSuch() {
    Lab lab = star(0, 0, 100, 0);
    assertThat(lab.run(new Greedy(), 5000, 1).estimate())
        .containsExactly(lab.truth, within(4 * 0.01 * Math.sqrt(2.0 / 2500)));
    assertThat(star(0, 0, 0).run(new Greedy(), 500, 1).estimate())
        .containsExactly(new double[3], within(1e-15));
  }
}
