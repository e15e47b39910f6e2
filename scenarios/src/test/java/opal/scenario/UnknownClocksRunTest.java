package opal.scenario;

import static opal.scenario.Workspace.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import opal.scenario.Workspace.Outcome;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Latency between clocks that are hours apart, and drift by 100 standard errors a second. */
class UnknownClocksRunTest extends WithWorkspace {
  private static final String STAR =
      """
      network:
        generate: {star: {links: 4}}
        delay: {uniform: [1ms, 5ms]}
        clocks: {offset: {uniform: [-3h, 3h]}, drift: {uniform: [-200ppm, 200ppm]}}
      agent: {model: latency, clocks: unknown, budget: 3000}
      schedulers: [greedy]
      """;

  private Outcome opal(String command, String... settings) {
    return work.opal(
        command,
        Stream.concat(Stream.of(work.write("s.yaml", STAR)), Stream.of(settings)).toArray());
  }

  private static List<Map<String, String>> table(Outcome outcome, String name) {
    return Workspace.rows(outcome.succeeded().results().resolve(name));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "agent.criterion=A",
        "agent.criterion=D",
        "agent.criterion=E",
        "agent.criterion=worst",
        "agent.target=routes",
        "agent.max_share=30%",
        "agent.memory=2s",
        "agent.precision=0.02ms",
        "probes.select=basis",
        "probes.routing=ecmp",
        "probes.kind=round-trip"
      })
  void everySchedulerAndObjectiveFindsTheLinks(String setting) {
    Outcome run = opal("run", setting, "schedulers=[uniform, greedy, opal, iterative, oracle]");

    assertThat(table(run, "estimates.csv"))
        .hasSize(20)
        .allSatisfy(row -> {
          assertThat(row.get("status")).isEqualTo("identified");
          double width = number(row, "high") - number(row, "low");
          assertThat(width).isLessThan(0.06);
          assertThat(number(row, "latency")).isCloseTo(number(row, "true_latency"), within(width));
        });
    assertThat(run.err()).doesNotContain("warning");
  }

  /** The error that the design predicts holds only if it knows what the offsets cost. */
  @Test
  @Tag("slow")
  void greedyReachesTheOptimumAndItsErrorIsAsDesigned() {
    int runs = 300;
    List<Map<String, String>> rows = table(opal("run", "replications=" + runs), "runs.csv");

    assertThat(rows).allMatch(row -> number(row, "criterion") < 1.02 * number(row, "optimum"));
    double bound = number(rows.getFirst(), "optimum") / 3000;
    // A run's squared error has a relative deviation of at most √2.
    assertThat(rows.stream().mapToDouble(row -> number(row, "mse")).average().orElseThrow() / bound)
        .isCloseTo(1, within(3 * Math.sqrt(2.0 / runs)));
    assertThat(rows.stream().mapToDouble(row -> number(row, "coverage")).average().orElseThrow())
        .isBetween(0.92, 0.98);
  }

  @Test
  void aPlanSharesOneLinkEquallyBetweenItsDirections() {
    Outcome plan =
        work.opal(
            "plan",
            work.write(
                "link.yaml",
                """
                network: {links: [{source: a, target: b, delay: 5ms, jitter: 1ms}]}
                agent: {model: latency, clocks: unknown}
                """));

    assertThat(table(plan, "allocation.csv"))
        .hasSize(2)
        .allSatisfy(row -> assertThat(number(row, "share")).isCloseTo(0.5, within(1e-3)));
  }

  @Test
  void whatTheClocksHideIsSaid() {
    for (String command : List.of("plan", "run")) {
      assertThat(opal(command, "probes.senders=[n1, n2]").succeeded().out())
          .contains("Unknown clocks hide the latency of n0 - n3, n0 - n4", "both ways");
      assertThat(opal(command, "network.directed=true").succeeded().out())
          .contains("only synchronised clocks can split it");
    }
    assertThat(opal("run", "network.directed=true", "agent.target=routes").err())
        .contains("routes cannot be the targets");
  }

  @Test
  void synchronisedClocksAreContradictedAndTheKeyIsNamed() {
    Outcome run = opal("run", "agent.clocks=synchronised");

    assertThat(run.err()).contains("impossible for synchronised clocks", "agent.clocks: unknown");
    assertThat(table(run, "estimates.csv")).allMatch(row -> row.get("status").equals("ambiguous"));
  }

  @Test
  void aReplayGivesTheRunsEstimatesOnlyWithTheFlag() {
    Outcome run = opal("run");
    String trace = run.succeeded().results().resolve("traces/greedy-0-0.csv.gz").toString();

    Outcome trusting = work.opal("replay", trace);
    assertThat(trusting.err()).contains("--clocks unknown");
    assertThat(table(trusting, "latency.csv")).allMatch(row -> row.get("latency").isEmpty());

    Outcome beside = work.opal("replay", trace, "--clocks", "unknown");
    Outcome alone = work.opal("replay", trace, "--clocks", "unknown", "--model", "latency");
    assertThat(alone.err()).isEmpty();
    assertThat(table(beside, "latency-changes.csv")).isEmpty();
    assertThat(table(beside, "latency.csv")).isEqualTo(table(alone, "estimates.csv"));
    for (Map<String, String> row : table(alone, "estimates.csv")) {
      assertThat(table(run, "estimates.csv"))
          .anyMatch(own -> Math.abs(number(own, "latency") - number(row, "latency")) < 1e-3);
    }
  }

  /** Its design is sampled. */
  @Test
  @Tag("slow")
  void aLargeNetworkIsDesignedAndFitted() {
    Outcome run =
        opal(
            "run",
            "network.generate={grid: {rows: 14, columns: 14}}",
            "probes.monitors=all",
            "agent.budget=60000");

    Map<String, String> end = table(run, "runs.csv").getFirst();
    assertThat(number(end, "coverage")).isBetween(0.91, 0.99);
    assertThat(number(end, "criterion") / number(end, "optimum")).isLessThan(1.1);
  }
}
