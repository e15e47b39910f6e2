package opal.scenario.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import opal.agent.fault.Faults;
import opal.agent.fault.LinkFault;
import opal.agent.fault.Suspect;
import opal.agent.model.Assessment;
import opal.agent.model.LinkEstimate;
import org.junit.jupiter.api.Test;

/** When changing probabilities become a line in the log. */
class FaultAlarmsTest {
  private final FaultAlarms alarms = new FaultAlarms(List.of());
  private double high = 0.01;

  /**
   * The events from some updates with these probabilities for two links, which compete if neither
   * is sure.
   */
  private List<String> after(int updates, double first, double second) {
    List<Suspect> suspects =
        first + second >= 1 && Math.max(first, second) < 0.95
            ? List.of(new Suspect(List.of(0, 1), 1, Optional.empty(), Optional.empty()))
            : List.of();
    var faults =
        new Faults(
            0.001,
            List.of(new LinkFault(first, 0.05, 0, false), new LinkFault(second, 0.05, 0, false)),
            suspects,
            1,
            true);
    var estimates =
        new Assessment(Collections.nCopies(2, LinkEstimate.identified(0, 0, high)), List.of());
    return IntStream.range(0, updates)
        .mapToObj(update -> alarms.update(faults, estimates))
        .flatMap(List::stream)
        .map(event -> event.kind() + " " + event.links())
        .toList();
  }

  @Test
  void aFaultIsOneEventWhenItAppearsAndOneWhenItClears() {
    assertThat(after(1, 1, 0)).isEmpty();
    assertThat(after(9, 0.9, 0)).isEmpty();
    assertThat(after(9, 1, 0)).containsExactly("APPEARED [0]");
    assertThat(after(9, 0.3, 0)).isEmpty();
    assertThat(after(9, 1, 0)).isEmpty();
    assertThat(after(9, 0, 0)).containsExactly("CLEARED [0]");
    assertThat(after(9, 1, 1)).containsExactly("APPEARED [0]", "APPEARED [1]");
  }

  @Test
  void evidenceThatOnlyFadesClearsNothing() {
    assertThat(after(2, 1, 0)).hasSize(1);
    high = 0.6;
    assertThat(after(9, 0.01, 0)).isEmpty();
    assertThat(after(9, Double.NaN, 0)).isEmpty();
  }

  @Test
  void linksThatCompeteAppearTogether() {
    assertThat(after(9, 0.5, 0.5)).containsExactly("APPEARED [0, 1]");
    assertThat(after(9, 0, 1)).containsExactly("NARROWED [1]");
    assertThat(after(9, 0.5, 0.5)).isEmpty();
    assertThat(after(9, 0, 0)).containsExactly("CLEARED [1]");
  }

  @Test
  void aRepairedLinkClearsAlthoughItsProbabilityStaysNearThePrior() {
    assertThat(after(2, 1, 0)).hasSize(1);
    high = 0.04;
    assertThat(after(9, 0.18, 0)).isEmpty();
    high = 0.01;
    assertThat(after(9, 0.18, 0)).containsExactly("CLEARED [0]");
  }
}
