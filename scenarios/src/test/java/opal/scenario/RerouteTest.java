package opal.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import opal.scenario.script.LinkHelper;
import opal.scenario.script.Script;
import opal.sim.Time;
import org.junit.jupiter.api.Test;

/** The key {@code network.reroute}, and cross traffic over equal-cost paths. */
class RerouteTest extends WithWorkspace {
  /** Only x–c loses packets, and it is far. The link b–c is down from 1 s to 3 s. */
  private String square(String routes) {
    return work.write(
        "square.yaml",
        """
        network:
          links:
            - {source: a, target: b}
            - {source: b, target: c}
            - {source: a, target: x}
            - {source: x, target: c, loss: 30%%, delay: 40ms}
          loss: 0
          reroute: 50ms
        changes:
          - {at: 1s, link: b>c, state: down}
          - {at: 3s, link: b>c, state: up}
        probes: {routes: {%s}}
        agent: {duration: 4s}
        schedulers: [uniform]
        """
            .formatted(routes));
  }

  private static List<Map<String, String>> trace(Workspace.Outcome run) throws IOException {
    try (var in = new GZIPInputStream(Files.newInputStream(traceFile(run)))) {
      Path plain = run.results().resolveSibling("trace.csv");
      Files.copy(in, plain, StandardCopyOption.REPLACE_EXISTING);
      return Workspace.rows(plain);
    }
  }

  private static Path traceFile(Workspace.Outcome run) {
    return run.succeeded().results().resolve("traces/uniform-0-0.csv.gz");
  }

  private static double loss(Workspace.Outcome outcome, String one, String other) {
    return Workspace.byLink(
            outcome.succeeded().table("estimates.csv").stream()
                .filter(row -> !row.get("loss").isEmpty())
                .toList(),
            "loss")
        .get(Set.of(one, other));
  }

  @Test
  void routesLeaveAndComeBackAfterTheDelayAndTheTraceSaysSo() throws IOException {
    List<Map<String, String>> rows =
        trace(work.opal("run", square("p: a>b>c"), "network.links.3.loss=0"));
    assertThat(rows).hasSize(4000);
    for (Map<String, String> row : rows) {
      long sent = Long.parseLong(row.get("sent_ns")) / Time.MILLISECOND;
      assertThat(row.get("route")).isEqualTo(sent >= 1050 && sent < 3050 ? "a>x>c" : "a>b>c");
      // A packet takes just over 2 ms to reach c, so those of the last 2 ms meet the failure too.
      assertThat(row.get("delivered"))
          .as("at %d ms", sent)
          .isEqualTo(sent >= 998 && sent < 1050 ? "0" : "1");
    }
  }

  @Test
  void lossesOnADetourAreNotBlamedOnTheRouteThatWasAskedFor() {
    Workspace.Outcome run =
        work.opal("run", square("p: a>b>c, q: a>b, r: a>x"), "agent.duration=3.9s");
    // Of p's 1,300 packets, 667 take the detour. Of the other 633, 17 meet the failure.
    assertThat(loss(run, "b", "c")).isCloseTo(17.0 / 633, within(1e-4));
    assertThat(loss(run, "a", "b")).isCloseTo(0, within(1e-6));
    assertThat(loss(run, "a", "x")).isCloseTo(0, within(1e-6));
    assertThat(List.of(run.mean("uniform", "rerouted"), run.mean("uniform", "set_aside")))
        .containsOnly(667.0);
    assertThat(run.err()).contains("rerouted");

    Workspace.Outcome replay = work.opal("replay", traceFile(run));
    assertThat(loss(replay, "b", "c")).isCloseTo(17.0 / 633, within(1e-4));
    assertThat(loss(replay, "x", "c")).isCloseTo(0.3, within(4 * Math.sqrt(0.21 / 667)));
  }

  @Test
  void aDetourThatIsOneOfTheProbesCountsForThatProbe() throws IOException {
    Workspace.Outcome run = work.opal("run", square("p: a>b>c, q: a>b, r: a>x, s: a>x>c"));
    double[] outcomes =
        trace(run).stream()
            .filter(row -> row.get("route").equals("a>x>c"))
            .mapToDouble(row -> Workspace.number(row, "delivered"))
            .toArray();
    assertThat(outcomes).hasSize(1000 + 500);
    assertThat(List.of(run.mean("uniform", "rerouted"), run.mean("uniform", "set_aside")))
        .containsExactly(500.0, 0.0);
    assertThat(loss(run, "x", "c"))
        .isCloseTo(1 - DoubleStream.of(outcomes).average().orElseThrow(), within(1e-5));
  }

  @Test
  void aMulticastTreeIsMendedAndReplays() throws IOException {
    Workspace.Outcome run = work.opal("run", square("t: [a>b, a>b>c, a>x]"));
    assertThat(trace(run).stream().map(row -> row.get("route")).distinct())
        .containsExactlyInAnyOrder("a>b", "a>b>c", "a>x", "a>x>c");
    assertThat(loss(run, "b", "c")).isCloseTo(52.0 / 2000, within(1e-4));
    assertThat(loss(work.opal("replay", traceFile(run)), "x", "c"))
        .isCloseTo(0.3, within(4 * Math.sqrt(0.21 / 2000)));
  }

  @Test
  void aBundlesPacketsMoveToItsOtherMember() throws IOException {
    String scenario =
        work.write(
            "bundle.yaml",
            """
            network:
              links: [{source: a, target: b}, {source: a, target: b}, {source: b, target: c}]
              parallel: keep
              loss: 0
              reroute: 0s
            changes: [{at: 0s, link: b>a (member 1), state: down}]
            probes: {routes: {p: a>b (member 1)>c>b>a (member 1)}}
            agent: {budget: 10}
            schedulers: [uniform]
            """);
    assertThat(trace(work.opal("run", scenario)).get(9))
        .containsEntry("route", "a>b (member 2)>c>b>a (member 2)")
        .containsEntry("delivered", "1");
  }

  /** The cross traffic that each link was given. */
  private static Map<Set<String>, Double> traffic(Workspace.Outcome run) {
    return Workspace.byLink(run.succeeded().table("drops.csv"), "traffic");
  }

  @Test
  void crossTrafficMovesToo() {
    Map<Set<String>, Double> packets =
        traffic(
            work.opal(
                "run",
                square("p: a>b"),
                "traffic=[{from: a, to: c, kind: constant, rate: 8Mbps, stop: 4s}]",
                "network.links.3.loss=0"));
    assertThat(packets.get(Set.of("a", "x"))).isEqualTo(2000);
    assertThat(packets.get(Set.of("a", "b"))).isEqualTo(1999);
  }

  @Test
  void trafficThatCongestsOnlyItsDetourMakesLinksDirected() {
    String[] congested = {"traffic=[{from: a, to: c, rate: 8Mbps}]", "network.links.2.rate=5Mbps"};
    assertThat(work.opal("run", square("p: a>b"), congested[0], congested[1]).succeeded().err())
        .contains("overflow the queue of a>x");
  }

  @Test
  void flowsAreHashedEvenlyOverEqualPathsAndEachKeepsToOne() {
    String scenario = square("p: a>b");
    Object[] common = {
      scenario,
      "changes=[]",
      "network.reroute=never",
      "network.links.3.loss=0",
      "probes={monitors: all, routing: ecmp}"
    };
    Function<Integer, Map<Set<String>, Double>> withFlows =
        flows ->
            traffic(
                work.opal(
                    "run",
                    Stream.concat(
                            Stream.of(common),
                            Stream.of(
                                "traffic=[{from: a, to: c, kind: constant, rate: 8Mbps, stop:"
                                    + " 2.0005s, flows: "
                                    + flows
                                    + "}]"))
                        .toArray()));
    Map<Set<String>, Double> one = withFlows.apply(1);
    assertThat(List.of(one.get(Set.of("a", "b")), one.get(Set.of("a", "x"))))
        .containsExactlyInAnyOrder(0.0, 2000.0);
    Map<Set<String>, Double> many = withFlows.apply(400);
    assertThat(many.get(Set.of("a", "b")) + many.get(Set.of("a", "x"))).isEqualTo(2000);
    assertThat(many.get(Set.of("a", "b")) / 2000).isCloseTo(0.5, within(4 * Math.sqrt(0.25 / 400)));
  }

  @Test
  void withNoFailureItChangesNothingAndSaysSo() {
    String scenario = square("p: a>b>c, q: a>x>c");
    Workspace.Outcome idle = work.opal("run", scenario, "changes=[]").succeeded();
    assertThat(idle.err()).contains("network.reroute has no effect");
    Workspace.Outcome fixed =
        work.opal("run", scenario, "changes=[]", "network.reroute=never").succeeded();
    for (String table : List.of("convergence.csv", "estimates.csv", "drops.csv")) {
      assertThat(idle.text(table)).isEqualTo(fixed.text(table));
    }
  }

  @Test
  void aScriptsOwnFailureMovesRoutesToo() {
    var script = new Script("ring").scheduler("uniform").set("probes.routes.p", "a>b");
    var link = new LinkHelper().loss(0);
    script
        .network()
        .link("a", "b", link)
        .link("b", "c", link)
        .link("c", "a", link)
        .reroute(Duration.ofMillis(100))
        .at(Duration.ofMillis(200), network -> network.channel("a", "b").setUp(false));
    script.agent().duration(Duration.ofSeconds(1));
    assertThat(script.simulate().scheduler("uniform").runs().get(0).rerouted()).isEqualTo(700);
  }
}
