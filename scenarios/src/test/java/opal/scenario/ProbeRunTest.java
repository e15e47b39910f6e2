package opal.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import opal.agent.analysis.Findings;
import opal.scenario.script.Prober;
import opal.scenario.script.Script;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code opal probe} from start to end, on hosts that a script stands for. */
class ProbeRunTest extends WithWorkspace {
  private MockHosts hosts;

  @BeforeEach
  void makeHosts() {
    hosts = new MockHosts(work);
  }

  /** Each link is within twice its interval's half-width, which is four standard errors. */
  private static void assertNear(Workspace.Outcome run, List<Double> truth) {
    List<Map<String, String>> rows = run.table("estimates.csv");
    for (int link = 0; link < truth.size(); link++) {
      Map<String, String> row = rows.get(link);
      double width = Workspace.number(row, "high") - Workspace.number(row, "low");
      assertThat(width).isLessThan(0.05);
      assertThat(Workspace.number(row, "loss"))
          .as(row.toString())
          .isCloseTo(truth.get(link), within(width));
    }
  }

  private void assertReplays(Workspace.Outcome run, Object... options) {
    Workspace.Outcome replay =
        work.opal(
                "replay",
                Stream.concat(
                        Stream.of(run.results().resolve("traces/live.csv.gz")), Stream.of(options))
                    .toArray())
            .succeeded();
    for (String column : List.of("loss", "low", "high")) {
      Map<Set<String>, Double> replayed = Workspace.byLink(replay.table("estimates.csv"), column);
      Workspace.byLink(run.table("estimates.csv"), column)
          .forEach((link, value) -> assertThat(value).isCloseTo(replayed.get(link), within(1e-7)));
    }
  }

  @Test
  void aSenderKeepsWithinItsCap() throws IOException {
    Workspace.Outcome run = hosts.probe("agent.budget=1000", "agent.max_share={a: 5%}").succeeded();
    List<Map<String, String>> trace = MockHosts.trace(run.results());
    assertThat(trace).hasSize(1000);
    assertThat(trace.stream().filter(row -> row.get("route").startsWith("a>")).count())
        .isBetween(25L, 50L);
  }

  @Test
  void estimatesEachLinkAndReplaysToTheSame() throws IOException {
    Workspace.Outcome run = hosts.probe("agent.budget=8000").succeeded();
    assertNear(run, MockHosts.LOSS);
    assertReplays(run);
    List<Map<String, String>> trace = MockHosts.trace(run.results());
    assertThat(trace).hasSize(8000);
    assertThat(trace.stream().map(row -> Long.parseLong(row.get("sent_ns"))).toList()).isSorted();
    assertThat(trace.stream().map(row -> row.get("route"))).contains("a>r>d>r>a");
    assertThat(run.out()).contains("8,000 probes", "d - r");
    assertThat(run.summary("command")).isEqualTo("probe");
    assertThat(run.summary("limited_targets")).isEqualTo(List.of());
    assertThat(run.text("metrics.prom"))
        .contains(
            "opal_probes_total{scenario=\"star\"} 8000\n",
            "opal_link_loss_ratio{scenario=\"star\",source=\"d\",target=\"r\"} "
                + run.table("estimates.csv").get(3).get("loss").substring(0, 6));
    assertThat(run.results().resolve("report.html")).isNotEmptyFile();
    // The saved scenario simulates the same round trips.
    Workspace.Outcome simulated =
        work.opal(
                "run",
                run.results().resolve("scenario.yaml"),
                "network.file=" + run.results().resolve("network.csv"))
            .succeeded();
    assertThat(Workspace.byLink(simulated.table("estimates.csv"), "true_loss"))
        .isEqualTo(Workspace.byLink(run.table("estimates.csv"), "loss"));
  }

  @Test
  void keepsToTheIntervalAndInterleavesWithoutRetries() {
    long start = System.nanoTime();
    hosts
        .probe("agent.budget=600", "agent.interval=1ms", "schedulers=uniform", "agent.size=128")
        .succeeded();
    assertThat(System.nanoTime() - start).isGreaterThan(500_000_000L);
    List<List<String>> rounds = hosts.calls().stream().filter(call -> call.contains("-C")).toList();
    assertThat(rounds)
        .hasSizeGreaterThan(12)
        .allSatisfy(call -> {
          assertThat(call).containsSequence("-r", "0").containsSequence("-b", "100");
          assertThat(Double.parseDouble(call.get(call.indexOf("-i") + 1)))
              .isGreaterThanOrEqualTo(1);
          assertThat(call.subList(call.indexOf("-i") + 2, call.size()))
              .isSubsetOf("203.0.113.2", "203.0.113.3", "203.0.113.4");
        });
    // Of a round's 100 probes a sends half, to three targets in turn, so one every 2 ms.
    List<String> last =
        rounds.stream()
            .filter(call -> call.get(0).equals("a") && call.size() > 60)
            .findFirst()
            .orElseThrow();
    assertThat(Double.parseDouble(last.get(last.indexOf("-i") + 1))).isCloseTo(2, within(0.1));
    assertThat(String.join(" ", last)).doesNotContainPattern("(203\\S+) \\1 \\1");
  }

  @Test
  void stopsAtAPrecision() {
    Workspace.Outcome run = hosts.probe("agent.precision=1.5%").succeeded();
    assertThat(run.summary("ending")).isEqualTo("precise");
    assertThat(
            run.table("estimates.csv").stream()
                .mapToDouble(
                    row -> (Workspace.number(row, "high") - Workspace.number(row, "low")) / 2)
                .max()
                .orElseThrow())
        .isBetween(0.005, 0.015);
  }

  @Test
  void aFailedRoundIsDiscardedAndItsBudgetReturned() throws IOException {
    hosts.loss("loss", List.of(0.0, 0.0, 0.0, 0.0));
    hosts.before(
        "if [ $node$call = b3 ]; then echo 'Connection closed by remote host'; exit 255; fi");
    Workspace.Outcome run = hosts.probe("agent.budget=500", "schedulers=uniform").succeeded();
    assertThat(run.text("run.log"))
        .containsOnlyOnce("sender b failed")
        .contains("exit status 255: Connection closed");
    assertThat(MockHosts.trace(run.results()))
        .hasSize(500)
        .allMatch(row -> row.get("delivered").equals("1"));
    assertThat(Workspace.number(run.summary("discarded"))).isBetween(45.0, 55.0);
  }

  /** The monitor d may send, but all its probes are sent from the other end. */
  @ParameterizedTest
  @Tag("slow")
  @ValueSource(strings = {"b", "d"})
  void aHostThatDiesGetsNoLinkBlamedAndIsTriedAgain(String host) throws IOException {
    hosts.loss("loss", List.of(0.0, 0.0, 0.0, 0.0));
    hosts.loss(
        "dead", MockHosts.HOSTS.stream().map(each -> each.equals(host) ? 1.0 : 0.0).toList());
    // It answers no one in the fourth round, though it does its own part, and is back at the second
    // check.
    hosts.before(
        "[ $call = 4 ] && [ $2 = -C ] && [ $node != HOST ] && table=dead && touch died\n"
                .replace("HOST", host)
            + "if [ $node$2 = "
            + host
            + "-v ] && [ -f died ]; then rm died; exit 255; fi");
    Workspace.Outcome run =
        hosts
            .probe(
                "agent.budget=2000", "agent.interval=1ms", "--round", "100ms", "schedulers=uniform")
            .succeeded();
    assertThat(run.text("run.log"))
        .containsSubsequence("sender " + host + " failed", "sender " + host + " works again");
    List<Map<String, String>> trace = MockHosts.trace(run.results());
    assertThat(trace).allMatch(row -> row.get("delivered").equals("1"));
    assertThat(trace.subList(300, 400)).noneMatch(row -> row.get("route").contains(host));
  }

  @Test
  void aProgramWatchesUntilItHasSeenEnough() throws IOException {
    hosts.loss("loss", List.of(0.0, 0.0, 0.0, 0.3));
    Script script =
        Script.load(hosts.scenario).set("agent.budget", "none").set("agent.faulty_above", "5%");
    Prober prober = new Prober(script, Path.of(hosts.nodes)).via(hosts.via).maxRate(100_000);
    prober.onUpdate((estimates, faults) ->
        faults.filter(found -> found.unsettled().isEmpty()).ifPresent(found -> prober.stop()));
    Findings findings = prober.probe(folder.resolve("traces/live.csv.gz"), notice -> {});
    assertThat(findings.faults().orElseThrow().named()).containsExactly(3);
    assertThat(MockHosts.trace(folder)).hasSize((int) findings.sent());
  }

  @Test
  void stopsWhenEveryLinkIsSettled() {
    hosts.loss("loss", List.of(0.0, 0.1, 0.0, 0.0));
    Workspace.Outcome run =
        hosts.probe("schedulers=locate", "agent.settle=true", "agent.faulty_above=1%").succeeded();
    assertThat(run.summary("ending")).isEqualTo("settled");
    assertThat(run.out()).contains("osing more than 1%: b - r.");
    assertThat(run.text("metrics.prom")).contains("opal_suspects{scenario=\"star\"} 1\n");
  }

  @Test
  void pointsOutATargetThatLimitsItsReplies() {
    hosts.before("tokens=10");
    Workspace.Outcome run =
        hosts
            .probe(
                "agent.budget=1500",
                "--round",
                "500us",
                "schedulers=uniform",
                "probes.senders=a",
                "probes.monitors=a,c")
            .succeeded();
    assertThat(run.err()).contains("c seems to limit its replies");
    assertThat(run.text("metrics.prom"))
        .contains("opal_target_limits_replies{scenario=\"star\",node=\"c\"} 1");
  }

  @Test
  void resumesFromATraceThatWasCutOff() throws IOException {
    // This scheduler sets itself up only when it sees that nothing has been sent.
    String scheduler = "iterative";
    Path results =
        hosts.probe("agent.budget=1000", "schedulers=" + scheduler).succeeded().results();
    List<Map<String, String>> before = MockHosts.trace(results);
    // As after a kill: the last round is half written, and the list of files has no checksums.
    Path trace = results.resolve("traces/live.csv.gz");
    Files.write(trace, Arrays.copyOf(Files.readAllBytes(trace), (int) Files.size(trace) - 200));
    Files.writeString(
        results.resolve(".opal-files"),
        Workspace.read(results.resolve(".opal-files")).replaceAll("(?m)^\\d+:\\w+", "-"));
    assertThat(hosts.probeInto(results).err()).contains("holds earlier results", "--resume");
    byte[] cut = Files.readAllBytes(trace);
    Workspace.Outcome other = hosts.probeInto(results, "--resume", "probes.monitors=a,b");
    assertThat(other.status()).isEqualTo(2);
    assertThat(other.err()).contains("needs the scenario that began the run");
    assertThat(trace).hasBinaryContent(cut);

    Workspace.Outcome run =
        hosts
            .probeInto(
                results,
                "--resume",
                "agent.budget=2000",
                "agent.memory=10s",
                "schedulers=" + scheduler)
            .succeeded();
    List<Map<String, String>> after = MockHosts.trace(results);
    assertThat(after).hasSize(2000).startsWith(before.get(0));
    assertThat(after.subList(0, 900)).isEqualTo(before.subList(0, 900));
    assertThat(after.stream().map(row -> Long.parseLong(row.get("seq"))).toList())
        .isSorted()
        .doesNotHaveDuplicates();
    assertReplays(run, "--memory", "10s");
  }

  @Test
  void aPluginThatFailsLeavesTheResultsSoFar() throws IOException {
    String plugin =
        work.write(
            "tired.sh",
            """
            #!/bin/sh
            read -r hello_or_start; echo '{"name": "tired", "protocol": 1}'
            for round in 1 2; do read -r state; echo "{\\"probes\\": [$(seq -s, 0 99 | sed -E 's/[0-9]+/3/g')]}"; done
            """);
    assertThat(Path.of(plugin).toFile().setExecutable(true)).isTrue();
    Workspace.Outcome run = hosts.probe("--plugin", plugin, "schedulers=tired");
    assertThat(run.status()).as(run.err()).isEqualTo(1);
    assertThat(run.summary("ending")).isEqualTo("failed");
    assertThat(MockHosts.trace(run.results()))
        .hasSize(200)
        .allMatch(row -> row.get("probe").equals("p3"));
  }

  @Test
  void estimatesTheVarianceOfRoundTripTimes() {
    Workspace.Outcome run =
        hosts.probe("agent.budget=3000", "agent.model=delay", "schedulers=uniform").succeeded();
    // Every round trip crosses four links, and its time is uniform over 1 ms.
    assertThat(run.table("estimates.csv"))
        .allSatisfy(row ->
            assertThat(Workspace.number(row, "variance")).isCloseTo(1.0 / 12 / 4, within(0.006)));
    assertThat(run.text("metrics.prom")).contains("opal_link_variance_square_seconds{");
  }
}
