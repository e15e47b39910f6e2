package opal.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import opal.agent.analysis.Findings;
import opal.agent.model.LinkEstimate;
import opal.net.route.Route;
import opal.scenario.script.Agent;
import opal.scenario.script.Script;
import opal.sim.Time;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code opal serve} and the same agent in Java, as a program that plays the network sees them. */
class ServeTest {
  private static final String STAR =
      """
      network:
        links: [{source: a, target: r}, {source: b, target: r}, {source: c, target: r}]
      agent: {budget: 6}
      schedulers: [uniform]
      """;
  private static final String NEXT = "{'type': 'next', 'now_ns': 0, 'count': 4}";
  private static final String FINISH = "{'type': 'finish'}";
  private static final Map<String, Double> LOSS = Map.of("a", 0.02, "b", 0.1, "c", 0.4);

  @TempDir Path folder;
  private Workspace work;
  private String scenario;

  @BeforeEach
  void writeScenario() {
    work = new Workspace(folder);
    scenario = work.write("star.yaml", STAR);
  }

  private Workspace.Outcome serve(List<String> requests, String... options) {
    InputStream before = System.in;
    String text = String.join("\n", requests).replace('\'', '"');
    System.setIn(new ByteArrayInputStream(text.getBytes(UTF_8)));
    try {
      return work.opal("serve", Stream.concat(Stream.of(scenario), Stream.of(options)).toArray());
    } finally {
      System.setIn(before);
    }
  }

  private static String outcomes(String... each) {
    return "{'type': 'outcomes', 'outcomes': [" + String.join(",", each) + "]}";
  }

  private static String outcome(int seq, String received) {
    return "{'seq': %d, 'sent_ns': %d, 'received_ns': [%s]}".formatted(seq, 10 * seq, received);
  }

  private static List<String> trace(Path results) throws IOException {
    try (var in =
        new GZIPInputStream(Files.newInputStream(results.resolve("traces/live.csv.gz")))) {
      return new String(in.readAllBytes(), UTF_8).lines().skip(1).toList();
    }
  }

  @Test
  void answersEachRequestWithOneLineAndStopsAtTheBudget() throws IOException {
    Workspace.Outcome served =
        serve(
                List.of(
                    "{'type': 'hello'}",
                    NEXT,
                    outcomes(outcome(3, "1e2"), outcome(1, "null")),
                    NEXT,
                    NEXT,
                    outcomes(outcome(0, "7"), outcome(2, "27"), outcome(4, "47"), outcome(5, "57")),
                    FINISH))
            .succeeded();
    List<String> replies = served.out().replace('"', '\'').lines().toList();
    assertThat(replies.getFirst())
        .startsWith("{'protocol':1,'probes':[{'name':'p0','routes':[['a','r','b']]},");
    assertThat(replies.subList(2, replies.size()))
        .containsExactly(
            "{}", "{'send':[{'seq':4,'probe':1},{'seq':5,'probe':2}]}", "{'send':[]}", "{}", "{}");
    assertThat(trace(served.results()))
        .hasSize(6)
        .startsWith(
            "0,p0,a>r>b,0,7,1", "1,p1,a>r>c,10,,0", "2,p2,b>r>c,20,27,1", "3,p0,a>r>b,30,100,1");
    assertThat(served.summary("ending")).isEqualTo("done");
    assertThat(served.text("metrics.prom")).contains("opal_probes_total{scenario=\"star\"} 6");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                                               | must be a JSON object
          {'type': 'next', 'now_ns': 0                     | not valid JSON
          {'type': 'hello'} {'type': 'hello'}              | only one request
          {'type': 'nxt'}                                  | next
          {'count': 1}                                     | needs a type
          {'type': 'next', 'count': 1}                     | needs now_ns and count
          {'type': 'next', 'now_ns': -1, 'count': 1}       | must not be before 0
          {'type': 'next', 'now_ns': 9, 'count': -1}       | at least 0
          {'type': 'next', 'now_ns': 0.5, 'count': 1}      | whole number
          {'type': 'next', 'now_ns': 0, 'count': '1'}      | whole number
          {'seq': 1, 'sent_ns': 0, 'received_ns': [1]}     | seq 1 has two outcomes
          {'seq': 0, 'sent_ns': 0, 'received_ns': [1]}     | seq 0 has an outcome already
          {'seq': 4, 'sent_ns': 0, 'received_ns': [1]}     | seq 4 has not been given out
          {'seq': 2, 'sent_ns': 0, 'received_ns': [1, 1]}  | has 1 route
          {'seq': 2, 'sent_ns': 5, 'received_ns': [1]}     | before it was sent
          {'seq': 2, 'sent_ns': -5, 'received_ns': [null]} | negative time
          {'seq': 2, 'sent_ns': 9223372036854775807, 'received_ns': [null]} | the most is
          {'seq': 2, 'sent_ns': 0, 'received_ns': [9223372036854775807]}  | the most is
          {'type': 'next', 'now_ns': 9223372036854775807, 'count': 1}     | must be at most
          {'seq': 2, 'sent_ns': 0, 'received_ns': null}    | must be a list
          {'seq': 2, 'received_ns': [1]}                   | needs seq, sent_ns and received_ns
          """)
  void aBadRequestChangesNothing(String bad, String cause) throws IOException {
    String request = bad.startsWith("{'seq'") ? outcomes(outcome(1, "null"), bad) : bad;
    Workspace.Outcome served =
        serve(List.of(NEXT, outcomes(outcome(0, "7")), request, outcomes(outcome(1, "17")), NEXT))
            .succeeded();
    List<String> replies = served.out().lines().toList();
    assertThat(replies).hasSize(5);
    assertThat(replies.get(2)).startsWith("{\"error\":").contains(cause);
    assertThat(replies.get(4)).startsWith("{\"send\":[{\"seq\":4,\"probe\":1},");
    assertThat(trace(served.results())).containsExactly("0,p0,a>r>b,0,7,1", "1,p1,a>r>c,10,17,1");
  }

  @Test
  void aCallerThatDiesLeavesItsOutcomesAndNoLossesForTheRest() {
    Workspace.Outcome served =
        serve(List.of(NEXT, outcomes(outcome(1, "17"), outcome(3, "37")), "{'type': 'outco"))
            .succeeded();
    assertThat(served.summary("sent")).isEqualTo(2);
    assertThat(served.summary("received")).isEqualTo(2);
    assertThat(served.summary("unreported")).isEqualTo(2);
    assertThat(served.summary("ending")).isEqualTo("stopped");
    assertThat(served.err()).contains("no outcome was reported for 2 probes");
  }

  @Test
  void aRunWithoutOutcomesEndsWell() {
    Workspace.Outcome served = serve(List.of(NEXT, FINISH)).succeeded();
    assertThat(served.out()).endsWith("\n{}\n");
    assertThat(served.err()).contains("there are no estimates");
  }

  @Test
  void aDurationCountsFromTheFirstRequestAndALatePacketIsLost() throws IOException {
    String next = "{'type': 'next', 'now_ns': 5000000000, 'count': 100}";
    Workspace.Outcome served =
        serve(
                List.of(next, outcomes(outcome(0, "999"), outcome(1, "1010"))),
                "--set=agent.duration=3ms",
                "--set=agent.timeout=1us")
            .succeeded();
    assertThat(served.out()).contains("\"seq\":2").doesNotContain("\"seq\":3");
    assertThat(trace(served.results())).containsExactly("0,p0,a>r>b,0,999,1", "1,p1,a>r>c,10,,0");
    assertThat(served.err()).contains("1 arrival counted as lost", "agent.timeout");
  }

  @Test
  void betweenUnknownClocksAnArrivalMayHaveAnyTime() throws IOException {
    Workspace.Outcome served =
        serve(
                List.of(NEXT, outcomes(outcome(0, "5000"), outcome(1, "3"))),
                "--set=agent.clocks=unknown",
                "--set=agent.timeout=1us")
            .succeeded();
    assertThat(trace(served.results())).containsExactly("0,p0,a>r>b,0,5000,1", "1,p1,a>r>c,10,3,1");
  }

  @Test
  void aPacketThatIsNotReportedDoesNotHoldBackAPrecision() {
    List<String> notices = new ArrayList<>();
    Agent.serve(
        Script.load(scenario).set("agent.budget", 20_000).set("agent.precision", "5%"),
        agent -> {
          long now = 0;
          for (var batch = agent.next(now, 100); !batch.isEmpty(); batch = agent.next(now, 100)) {
            now += Time.SECOND;
            for (Agent.Send send : batch) {
              var arrival = send.seq() % 10 == 5 ? OptionalLong.empty() : OptionalLong.of(now + 9);
              if (send.seq() > 1) {
                agent.report(send.seq(), now, List.of(arrival));
              }
            }
          }
          assertThat(now).isLessThan(30 * Time.SECOND);
          agent.report(1, 0, List.of(OptionalLong.empty()));
        },
        notices::add);
    assertThat(String.join("\n", notices))
        .contains("no outcome was reported for 1 probe", "1 outcome came too long after");
  }

  @Test
  void aPluginThatFailsEndsTheRunWithAnErrorAndKeepsTheResults() {
    String plugin =
        work.write(
            "Tired.java",
            """
            public class Tired implements opal.agent.schedule.Scheduler {
              public int next(opal.agent.schedule.AgentView agent) {
                return agent.sent() < 4 ? 0 : 99;
              }
            }
            """);
    Workspace.Outcome served =
        serve(
            List.of(NEXT, outcomes(outcome(2, "27")), NEXT, FINISH),
            "--plugin=" + plugin,
            "--set=schedulers=tired");
    assertThat(served.status()).isEqualTo(1);
    assertThat(served.out().lines().toList().getLast()).contains("\"error\"", "unknown probe 99");
    assertThat(served.summary("sent")).isEqualTo(1);
  }

  /** Plays a star whose links lose {@link #LOSS}, in both directions. */
  private static void play(Agent agent) {
    var random = new SplittableRandom(1);
    long now = 0;
    for (var batch = agent.next(now, 50); !batch.isEmpty(); batch = agent.next(now, 50)) {
      for (Agent.Send send : batch.reversed()) {
        long sent = send.seq() * Time.MILLISECOND;
        List<Route> routes = agent.probes().get(send.probe()).routes();
        boolean left = random.nextDouble() >= LOSS.getOrDefault(routes.getFirst().source(), 0.0);
        agent.report(
            send.seq(),
            sent,
            routes.stream()
                .map(route -> left && random.nextDouble() >= LOSS.getOrDefault(route.target(), 0.0))
                .map(arrived -> arrived ? OptionalLong.of(sent + 2000) : OptionalLong.empty())
                .toList());
        now = Math.max(now, sent);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"unicast", "multicast"})
  void aJavaProgramReachesAPrecisionAroundTheTruth(String kind) {
    Script script =
        Script.load(scenario)
            .set("probes.kind", kind)
            .set("schedulers", "greedy")
            .set("agent.budget", "none")
            .set("agent.precision", "2%");
    Findings findings = Agent.serve(script, ServeTest::play, _ -> {}).orElseThrow();
    LOSS.forEach((leaf, loss) -> {
      LinkEstimate link = findings.link(leaf, "r");
      assertThat(link.precision()).isLessThan(0.021);
      // The precision is two standard errors.
      assertThat(link.value()).isCloseTo(loss, within(2 * link.precision()));
    });
  }

  @Test
  void aPrecisionThatCannotBeReachedIsGivenUp() {
    List<String> notices = new ArrayList<>();
    Agent.serve(
        Script.load(scenario).set("agent.budget", "none").set("agent.precision", "2%"),
        agent -> {
          for (long now = 0; ; now += Time.SECOND) {
            List<Agent.Send> batch = agent.next(now, 50);
            if (batch.isEmpty() || now > 1000 * Time.SECOND) {
              return;
            }
            for (Agent.Send send : batch) {
              agent.report(send.seq(), now, List.of(OptionalLong.empty()));
            }
          }
        },
        notices::add);
    assertThat(notices).anyMatch(notice -> notice.contains("had stopped narrowing"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aJavaProgramThatThrowsLeavesTheResultsOfAReplayOfItsTrace(boolean directed) {
    Path results = folder.resolve("served");
    Script script = Script.load(scenario).set("agent.budget", 900);
    if (directed) {
      script.set("network.directed", true).set("probes.monitors", "all");
    }
    assertThatThrownBy(() ->
            Agent.serve(
                script,
                results,
                agent -> {
                  play(agent);
                  agent.report(0, 0, List.of());
                }))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessage("seq 0 has an outcome already");
    Workspace.Outcome replay =
        work.opal("replay", results.resolve("traces/live.csv.gz")).succeeded();
    assertThat(replay.summary("directed")).isEqualTo(directed);
    List<Map<String, String>> served = Workspace.rows(results.resolve("estimates.csv"));
    assertThat(served.stream().map(row -> row.get("loss") + " " + row.get("high")))
        .containsExactlyInAnyOrderElementsOf(
            replay.table("estimates.csv").stream()
                .map(row -> row.get("loss") + " " + row.get("high"))
                .toList());
    assertThat(results.resolve("latency.csv")).exists();
  }
}
