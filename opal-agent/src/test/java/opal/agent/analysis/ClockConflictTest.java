package opal.agent.analysis;

import static opal.agent.analysis.ClockedNetwork.JITTER;
import static opal.agent.analysis.ClockedNetwork.latency;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Optional;
import opal.agent.model.Clocks;
import opal.agent.model.LinkEstimate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Clocks that are taken to be synchronised. */
class ClockConflictTest {
  private static final String OUT = "arb arc brc";
  private static final String BOTH = OUT + " bra cra crb";

  private static Optional<Misfit.Cause> cause(Findings findings) {
    return findings.check().misfit().map(Misfit::cause).filter(Misfit.Cause::isOfClocks);
  }

  @ParameterizedTest
  @CsvSource({
    "-50, 0, false, NEGATIVE_DELAYS",
    "7.2e6, 20, true, NEGATIVE_DELAYS",
    "0, 5, false, CLOCK_DRIFT",
    "0, 5, true, CLOCK_DRIFT",
    "0.5, 0, true, CLOCK_OFFSETS"
  })
  void clocksThatDisagreeLeaveOnlyRanges(
      double offset, double ppm, boolean back, Misfit.Cause cause) {
    Findings findings =
        new ClockedNetwork(1)
            .clock("b", offset, ppm)
            .send(back ? BOTH : OUT, 6000, 0, 200)
            .analyse(Clocks.SYNCHRONISED);

    assertThat(cause(findings)).contains(cause);
    assertThat(findings.changes().orElseThrow().all()).isEmpty();
    for (String node : new String[] {"a", "b", "c"}) {
      LinkEstimate link = findings.link(node, "r");
      assertThat(link.status()).isEqualTo(LinkEstimate.Status.AMBIGUOUS);
      assertThat(latency(node, "r")).isBetween(link.low() - JITTER / 10, link.high() + JITTER / 10);
    }
  }

  @Test
  void roundTripsStillIdentifyTheirLinks() {
    Findings findings =
        new ClockedNetwork(2)
            .clock("b", -50, 0)
            .send("ara arb", 2000, 0, 100)
            .analyse(Clocks.SYNCHRONISED);

    assertThat(cause(findings)).contains(Misfit.Cause.NEGATIVE_DELAYS);
    assertThat(findings.link("a", "r").value()).isCloseTo(latency("a", "r"), within(JITTER / 10));
    assertThat(findings.link("r", "b").high()).isInfinite();
  }

  /** All but the first are on the way to b only, as an error of its clock would be. */
  @ParameterizedTest
  @Tag("slow")
  @ValueSource(strings = {"steady", "step", "small step", "queue", "wandering queue", "spikes"})
  void whatLinksDoIsSeldomBlamedOnClocks(String kind) {
    int runs = 100;
    int blamed = 0;
    for (int run = 0; run < runs; run++) {
      var network = new ClockedNetwork(run);
      double at = network.random.nextDouble(10, 90);
      double[] queue = {0};
      network.wait =
          (_, to, seconds) -> {
            queue[0] = Math.abs(queue[0] + 0.02 * network.random.nextGaussian());
            double more =
                switch (kind) {
                  case "step" -> seconds > at ? 3 : 0;
                  case "small step" -> seconds > at ? JITTER : 0;
                  case "queue" -> network.random.nextExponential();
                  case "wandering queue" -> queue[0];
                  case "spikes" -> network.random.nextInt(200) == 0 ? 50 : 0;
                  default -> 0;
                };
            return JITTER * network.random.nextGaussian() + (to.equals("b") ? more : 0);
          };
      network.send(run % 2 == 0 ? OUT : BOTH, 3000, 0, 100);
      blamed += cause(network.analyse(Clocks.SYNCHRONISED)).isPresent() ? 1 : 0;
    }
    assertThat(blamed).isLessThanOrEqualTo(runs / 50);
  }
}
