package opal.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import opal.scenario.Workspace.Outcome;
import opal.scenario.script.LinkHelper;
import opal.scenario.script.Script;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Traffic and changes that treat the two directions of a link differently. */
class DirectionsTest extends WithWorkspace {
  private static final String STAR =
      """
      network:
        links:
          - {source: a, target: r}
          - {source: b, target: r, rate: 10Mbps, queue: 5}
          - {source: c, target: r}
        loss: 2%
      agent: {spacing: poisson, interval: 10ms, budget: 6000}
      trace: none
      """;
  private static final String FLOOD = "traffic=[{route: r>b, rate: 10Mbps}]";
  private static final String DIRECTED = "so links are directed";

  private Outcome run(String... settings) {
    return work.opal(
        "run", Stream.concat(Stream.of(work.write("s.yaml", STAR)), Stream.of(settings)).toArray());
  }

  private static Map<String, Double> column(Outcome run, String table, String column) {
    return run.table(table).stream()
        .collect(
            Collectors.toMap(
                row -> row.get("source") + ">" + row.get("target"),
                row -> Workspace.number(row, column)));
  }

  private void assertRunsAgain(Outcome run) {
    Outcome again = work.opal("run", run.results().resolve("scenario.yaml")).succeeded();
    Workspace.assertSameTables(run, again);
    assertThat(again.text("scenario.yaml")).isEqualTo(run.text("scenario.yaml"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"r>b", "b>r"})
  void theCongestedDirectionIsBlamedAndNoOther(String congested) {
    Outcome run = run("traffic=[{route: " + congested + ", rate: 10Mbps}]").succeeded();
    assertThat(run.err()).contains("overflow the queue of " + congested, DIRECTED);
    Map<String, Double> loss = column(run, "estimates.csv", "loss");
    assertThat(loss).hasSize(6);
    // M/D/1 with six places drops 8.6% at a load of 1, and the link 2% of the rest.
    loss.forEach((link, value) ->
        assertThat(value).as(link).isCloseTo(link.equals(congested) ? 0.104 : 0.02, within(0.025)));
    assertRunsAgain(run);
  }

  @Test
  void queueingVarianceIsFoundInItsDirection() {
    Outcome run =
        run(
                "agent.model=delay",
                "network.jitter=100us",
                "network.loss=0",
                "network.links.1.queue=100",
                "traffic=[{route: r>b, rate: 5Mbps}]")
            .succeeded();
    // Takács: M/D/1 at half load and 0.8 ms a packet has a variance of 0.373 ms².
    column(run, "estimates.csv", "variance")
        .forEach((link, value) ->
            assertThat(value)
                .as(link)
                .isCloseTo(
                    link.equals("r>b") ? 0.383 : 0.01,
                    withinPercentage(link.equals("r>b") ? 15 : 50)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[{route: r>b, rate: 100kbps}]|false",
        "[{route: r>a, rate: 100Mbps}]|false",
        "[{route: r>b, rate: 10Mbps}, {route: b>r, rate: 10Mbps}]|false",
        "[{route: r>b, rate: 10Mbps}, {route: b>r, rate: 5Mbps}, {route: b>r, rate: 5Mbps}]|false",
        "[{route: r>b, rate: 10Mbps, start: 1h}]|false",
        "[{route: r>b, rate: 10Mbps}, {route: b>r, rate: 10Mbps, stop: 5s}]|true",
        "[{route: r>b, rate: 10Mbps}, {route: b>r, rate: 10Mbps, kind: constant}]|true",
        "[{route: r>b, rate: 20Mbps, kind: on-off, on: 10ms, off: 10s}]|true",
        "[{from: a, to: b, rate: 10Mbps}]|true"
      })
  void onlyTrafficThatMattersMakesLinksDirected(String traffic, boolean directed) {
    Outcome plan = work.opal("plan", work.write("s.yaml", STAR), "traffic=" + traffic).succeeded();
    assertThat(plan.out().contains("6 directed links")).isEqualTo(directed);
    assertThat(plan.err().contains(DIRECTED)).isEqualTo(directed);
  }

  @Test
  void filesAndGeneratorsAreSplitTooAndKeepOneDrawForBothDirections() {
    String file = work.write("links.csv", "source,target\nn0,n1\nn0,n2\nn0,n3\n");
    for (String links : List.of("network.file=" + file, "network.generate={star: {links: 3}}")) {
      Outcome run =
          run(
                  links,
                  "network.rate=1Mbps",
                  "network.loss={uniform: [0, 0.1]}",
                  "agent.budget=300",
                  "traffic=[{route: n0>n1, rate: 1Mbps}]")
              .succeeded();
      Map<String, Double> truth = column(run, "estimates.csv", "true_loss");
      assertThat(truth.get("n0>n1")).isEqualTo(truth.get("n1>n0")).isNotEqualTo(truth.get("n0>n2"));
      assertRunsAgain(run);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{at: 1s, link: a>r, loss: 30%}|" + FLOOD + "|0.3",
        "{at: 1s, link: a>r, loss: 30%, direction: one}|seed=1|0.02",
        "{at: 1s, link: a>r, loss: 30%}, {at: 1s, link: r>a, loss: 10%}|seed=1|0.1",
        "{at: 1s, link: a>r, loss: 30%}, {at: 1s, link: r>c, loss: 1%, direction: one}|seed=1|0.3",
        "{at: 1s, link: a>r, loss: 30%}|network.directed=true|0.02",
        "{at: 1s, link: a>r, loss: 30%, direction: both}|network.directed=true|0.3"
      })
  void aChangeReachesTheDirectionsThatItMeans(String changes, String setting, double reverse) {
    Outcome run = run("changes=[" + changes + "]", setting, "schedulers=uniform").succeeded();
    assertThat(column(run, "estimates.csv", "true_loss"))
        .containsEntry("a>r", 0.3)
        .containsEntry("r>a", reverse);
    Map<String, Double> realised = column(run, "drops.csv", "realised_loss");
    assertThat(realised.get("a>r")).isCloseTo(0.3, within(0.05));
    assertThat(realised.get("r>a")).isCloseTo(reverse, within(0.05));
    assertRunsAgain(run);
  }

  @Test
  void aWeightOnASplitLinkIsForBothDirections() {
    Map<String, Double> probes =
        column(
            run(FLOOD, "agent.weights={a>r: 100}", "schedulers=oracle").succeeded(),
            "drops.csv",
            "probes");
    // Shares go with the square root of the weight.
    assertThat(probes.get("r>a") / probes.get("r>c")).isCloseTo(10, within(1.0));
  }

  @Test
  void aSweepWhosePointsDifferInDirectionRunsAgain() {
    assertRunsAgain(
        run(
                FLOOD,
                "agent.budget=300",
                "changes=[{at: 1s, link: a>r, loss: 30%}]",
                "sweep={traffic.0.rate: [10Mbps, 10kbps]}")
            .succeeded());
  }

  @Test
  void undirectedLinksThatWereAskedForAreKeptWithAWarning() {
    String undirected = "network.directed=false";
    Outcome run = run(FLOOD, undirected).succeeded();
    assertThat(run.err()).contains("r>b", "may blame the wrong link");
    assertThat(run.table("estimates.csv")).hasSize(3);
    assertThat(
            run(
                    undirected,
                    "changes=[{at: 1s, link: a>r, state: down}, {at: 1s, link: r>a, state: up}]")
                .succeeded()
                .err())
        .contains("the later entry sets both");
    run(undirected, "changes=[{at: 1s, link: a>r, loss: 9%, direction: one}]")
        .refused("needs directed links");
  }

  @Test
  void aScriptChangesOneWayAndItsErrorModelStillHasBoth() {
    var script = new Script("one-way").scheduler("uniform");
    script
        .network()
        .link("a", "b", new LinkHelper().loss(0))
        .link("b", "c", new LinkHelper().loss(0))
        .changeOneWay(Duration.ZERO, "a>b", new LinkHelper().loss(1))
        .downOneWay(Duration.ZERO, "b>a")
        .upOneWay(Duration.ofMillis(500), "b>a")
        .errorModel("b", "c", random -> now -> true);
    script.agent().budget(1000);
    var run = new Outcome(0, "", "", script.run(folder.resolve("script")));
    assertThat(column(run, "drops.csv", "dropped_error"))
        .isEqualTo(Map.of("a>b", 250.0, "b>a", 0.0, "b>c", 250.0, "c>b", 250.0));
    assertThat(column(run, "drops.csv", "dropped_down"))
        .containsEntry("b>a", 125.0)
        .containsEntry("a>b", 0.0);
  }
}
