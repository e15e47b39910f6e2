package opal.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A live run through dead targets, restarts and damage, on hosts that a script stands for. */
class ProbeWatchTest extends WithWorkspace {
  private MockHosts hosts;

  @BeforeEach
  void makeHosts() {
    hosts = new MockHosts(work);
    hosts.loss("loss", List.of(0.0, 0.0, 0.0, 0.0));
  }

  private static Map<String, Long> routes(List<Map<String, String>> rows) {
    return rows.stream()
        .collect(
            Collectors.groupingBy(row -> row.getOrDefault("route", ""), Collectors.counting()));
  }

  private Workspace.Outcome resume(Path results, int budget, String... more) {
    return hosts.probeInto(
        results,
        Stream.concat(Stream.of("--resume", "agent.budget=" + budget), Stream.of(more))
            .toArray(String[]::new));
  }

  @Test
  void aDeadTargetDoesNotHideTheNextFault() throws IOException {
    hosts.loss("dead", List.of(0.0, 0.0, 0.0, 1.0));
    hosts.loss("both", List.of(0.0, 0.2, 0.0, 1.0));
    hosts.before("[ $call -gt 3 ] && table=dead; [ $call -gt 9 ] && table=both");
    Workspace.Outcome run =
        hosts
            .probe(
                "agent.budget=4000", "agent.memory=5min", "agent.faulty_above=1%", "--round", "5ms")
            .succeeded();
    assertThat(run.text("metrics.prom"))
        .containsPattern("opal_link_fault_probability.*source=\"b\".*} (1|0\\.99)");
    // A quarter goes round the six routes, and the scheduler may add a twentieth for dead ones.
    assertThat(routes(MockHosts.trace(run.results()).subList(3000, 4000)))
        .hasSize(6)
        .allSatisfy(
            (route, count) -> assertThat(count).isBetween(35L, route.contains("d") ? 100L : 1000L));
  }

  @Test
  void silentRoutesGetLittleOfAnyRun() throws IOException {
    hosts.loss("dead", List.of(0.0, 0.0, 0.0, 1.0));
    hosts.before("[ $call -gt 2 ] && table=dead");
    Path results = hosts.probe("agent.budget=1500", "--round", "2ms").succeeded().results();
    assertThat(MockHosts.trace(results).subList(1000, 1500))
        .filteredOn(row -> "0".equals(row.get("delivered")))
        .hasSizeLessThan(30);
  }

  @Test
  void aResumedRunNeitherRepeatsNorForgetsAFault() {
    // The evidence is little more than the last round, however fast the machine is.
    String[] watch = {"agent.memory=10ms", "agent.faulty_above=2%"};
    Path results = hosts.folder.resolve("watch");
    hosts.loss("loss", List.of(0.0, 0.0, 0.0, 0.2));
    assertThat(resume(results, 1000, watch).succeeded().err()).contains("fault appeared: d - r");
    assertThat(resume(results, 1800, watch).succeeded().err()).doesNotContain("fault appeared");
    hosts.loss("loss", List.of(0.0, 0.0, 0.0, 0.0));
    assertThat(resume(results, 4200, watch).succeeded().text("run.log"))
        .containsOnlyOnce("fault appeared: d - r")
        .containsOnlyOnce("fault cleared: d - r");
  }

  @Test
  void aResumedRunRemembersALimitAndCountsThePause() throws InterruptedException {
    String[] keys = {
      "--round", "500us", "schedulers=uniform", "probes.senders=a", "probes.monitors=a,c"
    };
    Path results = hosts.folder.resolve("limited");
    hosts.before("tokens=10");
    assertThat(resume(results, 1500, keys).succeeded().out()).doesNotContain("pauses");
    Thread.sleep(1200);
    Workspace.Outcome run = resume(results, 1510, keys).succeeded();
    assertThat(run.err()).contains("c seems to limit its replies");
    assertThat(run.out()).contains(" s with pauses)");
    assertThat(run.text("metrics.prom"))
        .contains("opal_target_limits_replies{scenario=\"star\",node=\"c\"} 1");
  }

  @Test
  void aMisfitMayBeALimit() {
    work.write("loss", "a 203.0.113.2 0.5\n");
    assertThat(hosts.probe("agent.budget=1000", "schedulers=uniform").succeeded().err())
        .contains("do not fit", "may also come from a target that limits its replies");
  }

  @Test
  void aFinishedRunGoesOnFromATruncatedTraceAndNamesADamagedOne() throws IOException {
    Path results = hosts.probe("agent.budget=400").succeeded().results();
    List<Map<String, String>> before = MockHosts.trace(results);
    Path trace = results.resolve("traces/live.csv.gz");
    byte[] whole = Files.readAllBytes(trace);
    Files.delete(trace);
    assertThat(resume(results, 500).err())
        .contains("no traces/live.csv.gz")
        .doesNotContain("--overwrite");
    Files.writeString(trace, "damaged");
    assertThat(resume(results, 500).err())
        .contains("live.csv.gz", "is damaged")
        .doesNotContain("--overwrite");
    assertThat(trace).hasContent("damaged");
    Files.write(trace, Arrays.copyOf(whole, whole.length - 200));
    assertThat(hosts.probeInto(results).err()).contains("--resume").doesNotContain("--overwrite");
    resume(results, 500).succeeded();
    assertThat(MockHosts.trace(results)).hasSize(500).containsSequence(before.subList(0, 300));
  }

  @Test
  void anUnroutableTargetIsNamedAndTheOtherPingsAreKept() throws IOException {
    hosts.before("unroutable=203.0.113.4");
    hosts.probe().refused("nothing can be sent to d from a, b, c", "--keep-going");
    Workspace.Outcome run = hosts.probe("--keep-going", "agent.budget=400").succeeded();
    assertThat(run.err()).doesNotContain("failed", "does not work");
    assertThat(routes(MockHosts.trace(run.results())))
        .containsOnlyKeys("a>r>b>r>a", "a>r>c>r>a", "b>r>c>r>b");
  }

  @Test
  void aRouteThatGoesDuringARunIsNotTakenForLoss() throws IOException {
    hosts.before("[ $call -gt 2 ] && unroutable=203.0.113.4");
    Workspace.Outcome run = hosts.probe("agent.budget=500", "schedulers=uniform").succeeded();
    assertThat(run.err())
        .containsOnlyOnce("nothing can be sent to d from a")
        .doesNotContain("failed");
    assertThat(MockHosts.trace(run.results()))
        .hasSize(500)
        .allMatch(row -> "1".equals(row.get("delivered")));
  }
}
