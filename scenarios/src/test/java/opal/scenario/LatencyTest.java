package opal.scenario;

import static opal.scenario.Workspace.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import opal.scenario.Workspace.Outcome;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The latency model in simulations, and on a lab's logs in which r2 - r4 takes over 10 ms. */
class LatencyTest extends WithWorkspace {
  private static final Path LAB =
      Workspace.ROOT.resolve("scenarios/src/test/resources/lab/latency");

  private static final String STAR =
      """
      network:
        generate: {star: {links: 5}}
        rate: 1Mbps
        jitter: 100us
        override: [{link: n0>n3, delay: 20ms, jitter: 1ms}]
      agent: {model: latency, size: 125, interval: 100ms, budget: 2000}
      """;

  private static Map<String, String> row(Outcome outcome, String table, String ends) {
    return outcome.table(table).stream()
        .filter(row -> ends.equals(row.get("source") + " " + row.get("target")))
        .findFirst()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({"uniform,A", "greedy,worst", "opal,E", "iterative,D", "oracle,A"})
  void everySchedulerFindsTheSlowLinkWithItsTimeToSend(String scheduler, String criterion) {
    Outcome run =
        work.opal(
                "run",
                work.write("s.yaml", STAR),
                "schedulers=" + scheduler,
                "agent.criterion=" + criterion)
            .succeeded();
    Map<String, String> slow = row(run, "estimates.csv", "n0 n3");
    assertThat(number(slow, "true_latency")).isCloseTo(21, within(0.01));
    assertThat(number(slow, "latency")).isCloseTo(21, within(0.2));
    assertThat(run.out()).contains("The slowest link is n0 - n3");
  }

  @Test
  void aPlanForecastsTheProbesThatAPrecisionTakes() {
    String file = work.write("s.yaml", STAR);
    Object[] more = {
      file, "agent.precision=50us", "agent.budget=none", "replications=10", "schedulers=oracle"
    };
    assertThat(work.opal("run", more).succeeded().mean("oracle", "probes"))
        .isCloseTo(
            number(work.opal("plan", more).succeeded().summary("probes")), withinPercentage(25));
  }

  @Test
  void aTraceOfLossAlsoGivesLatency() {
    Outcome run =
        work.opal("run", work.write("s.yaml", STAR), "agent.model=loss", "schedulers=uniform")
            .succeeded();
    Outcome replay =
        work.opal("replay", run.results().resolve("traces/uniform-0-0.csv.gz")).succeeded();
    assertThat(replay.table("estimates.csv").getFirst()).containsKey("loss");
    assertThat(number(row(replay, "latency.csv", "n0 n3"), "latency")).isCloseTo(21, within(0.2));
    assertThat(replay.table("latency-changes.csv")).isEmpty();
    assertThat(replay.out()).contains("The slowest link is n0 - n3");
  }

  @Test
  void countsHoldNoDelays() {
    String counts = work.write("counts.csv", "route,sent,received\na>b,10,9\n");
    assertThat(work.opal("replay", counts).succeeded().results().resolve("latency.csv"))
        .doesNotExist();
    work.opal("replay", counts, "--model", "latency").refused("no delays");
  }

  @Test
  void aPlugInMayStillBeCalledLatency() {
    String plugin =
        work.write(
            "Latency.java",
            """
            public class Latency extends opal.agent.model.AdditiveModel {
              public Latency() { super(new opal.agent.family.Bernoulli(), opal.agent.model.Unit.FRACTION); }
              public String name() { return "latency"; }
              public String summary() { return "an older program's"; }
              public String quantity() { return "lateness"; }
              public double truth(opal.net.topology.Link link) { return 0.01; }
            }
            """);
    assertThat(
            work.opal("run", work.write("s.yaml", STAR), "--plugin", plugin)
                .succeeded()
                .text("estimates.csv"))
        .contains("lateness");
  }

  @ParameterizedTest
  @ValueSource(strings = {"fping-20ms-h%d.txt.gz", "jitter-h%d.ping.gz", "mtr-20ms-h%d.txt"})
  void eachKindOfLogNamesTheSlowLink(String pattern) {
    List<Object> line =
        new ArrayList<>(
            List.of("--nodes", LAB.resolve("nodes.csv"), "--network", LAB.resolve("links.csv")));
    for (int host = 1; host <= 6; host++) {
      Path log = LAB.resolve(pattern.formatted(host));
      if (log.toFile().exists()) {
        line.add("h" + host + "=" + log);
      }
    }
    Outcome replay = work.opal("replay", line.toArray()).succeeded();
    assertThat(replay.out().lines().skip(2).findFirst().orElseThrow())
        .containsPattern("^(In 1 trace, [^.]*\\. )?The slowest link is r2 - r4");
    assertThat(number(row(replay, "latency.csv", "r2 r4"), "low")).isBetween(9.0, 13.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"loss", "latency"})
  void aWatchLeadsWithTheLinkThatBecameSlow(String model) {
    Outcome replay =
        work.opal("replay", LAB.resolve("jitter-watch.csv.gz"), "--model", model).succeeded();
    assertThat(replay.out().lines().skip(2).findFirst().orElseThrow())
        .startsWith("r2 - r4 became 10.");
    assertThat(replay.table("latency-changes.csv")).hasSize(1);
    assertThat(number(row(replay, "latency-changes.csv", "r2 r4"), "at_s"))
        .isCloseTo(46, within(1.0));
  }

  @Test
  void aWatchOfVarianceLeadsWithTheLinkThatBeganToJitter() {
    assertThat(
            work.opal("replay", LAB.resolve("jitter-watch.csv.gz"), "--model", "delay")
                .succeeded()
                .out())
        .containsPattern("r2 - r4 went from a variance of .* at 9[67]\\.");
  }

  @Test
  @Tag("slow")
  void intervalsHoldUnderTraffic() {
    Outcome run =
        work.opal(
                "run",
                Workspace.ROOT.resolve("benchmarks/jobs/latency.yaml"),
                "replications=40",
                "reference_runs=40")
            .succeeded();
    Map<String, List<Double>> shares = new java.util.TreeMap<>();
    for (Map<String, String> end : run.table("runs.csv")) {
      shares
          .computeIfAbsent(end.get("variant"), _ -> new ArrayList<>())
          .add(number(end, "coverage"));
    }
    assertThat(shares).hasSize(4);
    shares.forEach((load, each) ->
        assertThat(each.stream().mapToDouble(share -> share).average().orElseThrow())
            .as(load)
            .isBetween(0.92, 0.98));
  }
}
