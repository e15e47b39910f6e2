package opal.scenario.output.text;

import static opal.agent.model.LinkEstimate.identified;
import static opal.agent.model.LinkEstimate.range;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import opal.agent.analysis.Change;
import opal.agent.fault.Faults;
import opal.agent.fault.LinkFault;
import opal.agent.fault.Suspect;
import opal.agent.model.Assessment;
import opal.agent.model.LinkEstimate;
import opal.agent.model.ObservationModel;
import opal.net.route.Route;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.scenario.config.Providers;
import opal.scenario.output.table.LinkResults;
import org.junit.jupiter.api.Test;

/** The sentences and tables about links, from made-up estimates on a star of four. */
class LinkWordingTest {
  private static final ObservationModel LOSS = Providers.model("loss", List.of());
  private static final Topology STAR =
      new Topology(Stream.of("a", "b", "c", "d").map(leaf -> new Link(leaf, "r")).toList(), false);
  private static final LinkEstimate LOW = identified(0.01, 0.005, 0.015);
  private static final LinkEstimate HIGH = identified(0.3, 0.28, 0.32);
  private static final LinkFault HEALTHY = new LinkFault(0, 0.02, 0.001, true);

  private static LinkResults links(List<List<Integer>> confounded, LinkEstimate... estimates) {
    var assessment = new Assessment(List.of(estimates), confounded);
    return new LinkResults(LOSS, STAR, assessment, List.of(), Optional.empty(), List.of());
  }

  private static FaultText faults(List<Suspect> suspects, LinkFault... links) {
    return new FaultText(STAR, new Faults(0.015, List.of(links), suspects, 1, true));
  }

  @Test
  void theHeadlineNamesALinkOnlyIfItStandsOut() {
    assertThat(new LinkHeadline(links(List.of(), LOW, LOW, HIGH, LOW)).text())
        .isEqualTo(
            "The worst link is c - r, with a loss of 30.00% (95% interval 28.00% to 32.00%).");
    assertThat(new LinkHeadline(links(List.of(), LOW, LOW, LOW, LOW)).text())
        .isEqualTo(
            "No link stands out among the 4. Their mean loss is 1.00%, and the highest interval"
                + " ends at 1.50%.");
  }

  @Test
  void theHeadlineOfChangesTakesTheLargestStepAndWhatFollowedIt() {
    List<Change> changes =
        List.of(
            new Change(List.of(0), 5, LOW, identified(0.05, 0.04, 0.06)),
            new Change(List.of(2), 10, LOW, HIGH),
            new Change(List.of(2), 20, HIGH, identified(0.1, 0.09, 0.11)));
    assertThat(new LinkHeadline(links(List.of(), LOW, LOW, HIGH, LOW)).byChanges(changes))
        .isEqualTo(
            "c - r went from a loss of 1.00% to 30.00% at 10.0 s, and has been at 10.00% since 20.0"
                + " s. There are 3 changes in all.");
  }

  @Test
  void anAmbiguousLinkRanksByTheMiddleOfItsRangeAndAnUnobservedOneNotAtAll() {
    LinkResults links = links(List.of(), LOW, range(0, 0.2, true), HIGH, range(0, 1, false));
    assertThat(TextTable.lines(links.worst()))
        .containsExactly(
            "  link     loss      95% interval",
            "  c - r  30.00%  28.00% to 32.00%",
            "  b - r       ?   0.00% to 20.00%  ambiguous",
            "  a - r   1.00%    0.50% to 1.50%");
  }

  @Test
  void eachUnidentifiedLinkIsListedOnceWithItsCause() {
    LinkEstimate vague = range(0, 1, true);
    LinkResults links = links(List.of(List.of(0, 1)), vague, vague, vague, range(0, 1, false));
    assertThat(LinkText.unidentified(links))
        .containsExactly(
            "Cannot be told apart: a - r, b - r",
            "Only on routes that deliver nothing: c - r",
            "Measured by no probe: d - r");
    assertThat(LinkText.unobserved(links)).containsExactly("Measured by no probe: d - r");
  }

  @Test
  void competingLinksAreOneFaultWithARouteThatTellsThemApart() {
    var suspect =
        new Suspect(
            List.of(0, 1), 0.999, Optional.empty(), Optional.of(new Route(List.of("a", "r", "c"))));
    FaultText text =
        faults(
            List.of(suspect),
            new LinkFault(0.6, 0.1, 0, false),
            new LinkFault(0.4, 0.2, 0, false),
            HEALTHY,
            HEALTHY);
    assertThat(text.headline()).isEqualTo("Losing more than 1.5%: at least one of a - r, b - r.");
    assertThat(text.lines())
        .containsExactly(
            "  fault                          probability    loss",
            "  at least one of a - r, b - r          >99%  10.00%",
            "  To tell a - r (60%), b - r (40%) apart, probe a>r>c.",
            "  2 links are still in doubt, and more probes could change the answer.");
  }

  @Test
  void withoutSuspectsTheHeadlineSaysWhatIsRuledOut() {
    var open = new LinkFault(0.2, 0.02, 0, false);
    var unprobed = new LinkFault(Double.NaN, 0.02, 0, true);
    assertThat(faults(List.of(), HEALTHY, HEALTHY, HEALTHY, HEALTHY).headline())
        .isEqualTo("No link is likely to lose more than 1.5%.");
    assertThat(faults(List.of(), HEALTHY, HEALTHY, HEALTHY, unprobed).headline())
        .isEqualTo("No probed link is likely to lose more than 1.5%.");
    assertThat(faults(List.of(), HEALTHY, open, HEALTHY, unprobed).headline())
        .isEqualTo(
            "No link is shown to lose more than 1.5%, but for 1 of 3 it takes more probes to rule"
                + " that out.");
    assertThat(faults(List.of(), open, open, open, open).headline())
        .isEqualTo(
            "No link is shown to lose more than 1.5%, but it takes more probes to rule that out.");
  }
}
