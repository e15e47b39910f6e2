package opal.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import opal.scenario.Workspace.Outcome;
import opal.scenario.script.Script;
import opal.text.Numbers;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A run that cannot give a true answer says so, and names the real cause. */
class DiagnosisTest extends WithWorkspace {
  private static final String STAR =
      "network: {generate: {star: {links: 4}}, loss: 5%}\ntrace: none\n";
  private String tiny;
  private String precise;

  @BeforeEach
  void writeScenarios() {
    tiny = work.write("tiny.yaml", STAR + "agent: {budget: 2000}");
    precise = work.write("precise.yaml", STAR + "agent: {precision: 1%}");
  }

  @ParameterizedTest
  @CsvSource({"1, 4", "3, 3"})
  void pairsAreTheUnitsBehindTheInterval(int instances, String pairs) {
    Outcome run =
        work.opal(
                "run",
                tiny,
                "schedulers=uniform,greedy",
                "replications=4",
                "instances=" + instances)
            .succeeded();
    assertThat(run.table("comparisons.csv"))
        .extracting(row -> row.get("pairs"))
        .containsOnly(pairs);
  }

  @ParameterizedTest
  @ValueSource(strings = {"network.loss=100%", "agent.timeout=1us"})
  void aRunThatDeliversNothingHasNoError(String setting) {
    Outcome run =
        work.opal("run", tiny, setting, "schedulers=uniform,greedy", "replications=2").succeeded();
    assertThat(run.err()).contains("nothing was delivered in 2 of 2 runs");
    for (String table : List.of("runs.csv", "convergence.csv")) {
      assertThat(run.table(table))
          .isNotEmpty()
          .allSatisfy(row -> assertThat(row).containsEntry("mse", "").containsEntry("regret", ""));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"run", "plan"})
  void aPrecisionOutOfReachIsRefusedForItsCause(String command) {
    Outcome dead = work.opal(command, precise, "network.loss=100%");
    dead.refused("4 links are dead", "n0-n1");
    assertThat(dead.err()).doesNotContain("monitor");
    work.opal(command, precise, "network.loss=100%", "agent.model=delay", "agent.precision=0.01")
        .refused("4 links are dead");
    work.opal(command, work.write("fine.yaml", STAR + "agent: {precision: 0.00001%}"))
        .refused("0.00001%", "cannot be reached");
  }

  @Test
  void aSmallPercentageKeepsItsDigits() {
    assertThat(work.opal("plan", precise, "agent.precision=0.004%").succeeded().out())
        .contains("±0.004%");
    assertThat(Stream.of(0.0, 1e-7, 4.94e-5, 5e-5, 0.125).map(Numbers::percent))
        .containsExactly("0.00%", "0.00001%", "0.0049%", "0.01%", "12.50%");
  }

  @Test
  void aRunThatGivesUpNamesTheCapAndItsKey() {
    // Three of the four links go down for good, so that the precision can never be reached.
    Outcome run =
        work.opal(
                "run",
                precise,
                "agent.precision=10%",
                "changes=[{at: 0.001s, link: n0>n1, state: down}, {at: 0.001s, link: n0>n2, state:"
                    + " down}, {at: 0.001s, link: n0>n3, state: down}]")
            .succeeded();
    assertThat(run.err())
        .contains(
            "giving up after " + Numbers.whole(run.mean("greedy", "probes")),
            "capped at about 50 times",
            "agent.budget");
    work.opal("run", precise, "agent.precision=0.0001%")
        .refused("cap of 10,000,000,000", "agent.budget");
  }

  @Test
  void probesThatOverflowTheQueuesAreBlamedThemselves() {
    String own = "the probes themselves overflow";
    for (String command : List.of("run", "plan")) {
      assertThat(work.opal(command, tiny, "agent.interval=1ns").succeeded().err())
          .contains(own, "agent.interval")
          .doesNotContain("bursts", "drift");
      assertThat(
              work.opal(
                      command,
                      tiny,
                      "network.rate=10Mbps",
                      "traffic=[{route: n0>n1, rate: 20Mbps}]")
                  .succeeded()
                  .err())
          .doesNotContain(own);
    }
  }

  @Test
  void aRunThatOutlastsTheClockPointsAtTheOutlandishKey() {
    work.opal("run", tiny, "agent.budget=1e18").refused(": agent.budget: ");
    work.opal("run", tiny, "agent.interval=100d").refused(": agent.interval: ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"network.bitrate=2Mbps", "network.threshold=0.3"})
  void roofnetsKeysSayWhatTheyAreFor(String setting) {
    work.opal("run", tiny, setting).refused("Roofnet");
    work.opal("run", tiny, setting, "network.links=[{source: a, target: b}]").refused("Roofnet");
  }

  @Test
  void whatHasNoEffectIsPointedOut() {
    String traffic = "traffic=[{route: n0>n1, rate: 1Mbps, start: 3s}]";
    assertThat(work.opal("run", tiny, traffic).succeeded().err())
        .contains("traffic.start", "no effect");
    assertThat(work.opal("run", tiny, traffic, "agent.budget=4000").succeeded().err())
        .doesNotContain("no effect");
    Path plugin = Workspace.EXAMPLES.resolve("WidestFirst.java");
    assertThat(work.opal("run", tiny, "--plugin", plugin).succeeded().err())
        .contains("WidestFirst.java has no effect", "widest-first");
    assertThat(
            work.opal(
                    "run", tiny, "--plugin", plugin, "sweep={schedulers: [uniform, widest-first]}")
                .succeeded()
                .err())
        .doesNotContain("no effect");
  }

  @ParameterizedTest
  @CsvSource({
    "mesh, nodes, 2",
    "mesh, links, 1",
    "erdos-renyi, nodes, 2",
    "erdos-renyi, links, 1",
    "barabasi-albert, nodes, 2",
    "barabasi-albert, attach, 28",
    "star, links, 1",
    "tree, receivers, 1",
    "grid, rows, 2"
  })
  void noGeneratorIsRefusedForItsOwnDefault(String generator, String option, int least) {
    for (int size = least; size < least + 7; size++) {
      String generate = "network.generate={" + generator + ": {" + option + ": " + size + "}}";
      Workspace.execute(
              folder, "run", tiny, "--dry-run", "--set", generate, "--set", "probes.monitors=all")
          .succeeded();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "static { System.exit(0); } public int next(AgentView agent) { return 0; }",
        "public int next(AgentView agent) { if (agent.sent() == 500) System.exit(0); return 0; }",
        "public int next(AgentView agent) { new Thread(() -> System.exit(0)).start(); while (true)"
            + " java.util.concurrent.locks.LockSupport.park(); }"
      })
  @Tag("slow")
  void aPluginThatExitsIsNamedAndGivesStatusOne(String body) throws IOException {
    String plugin =
        work.write(
            "Exiter.java",
            "import opal.agent.schedule.*;\npublic class Exiter implements Scheduler {"
                + body
                + "}");
    Process process =
        new ProcessBuilder(
                CampaignTest.inNewProcess(
                    "run",
                    tiny,
                    "--plugin",
                    plugin,
                    "--set",
                    "schedulers=exiter",
                    "--out",
                    folder.resolve("out").toString()))
            .redirectErrorStream(true)
            .start();
    String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.onExit().join().exitValue()).as(printed).isOne();
    assertThat(printed).contains("error: plug-in ", "called System.exit at Exiter.java:2");
  }

  @Test
  void aScriptsOwnExitKeepsItsStatus() throws IOException {
    String script =
        work.write(
            "Quit.java", "class Quit { public static void main(String[] a) { System.exit(7); } }");
    Process process = new ProcessBuilder(CampaignTest.inNewProcess("script", script)).start();
    assertThat(process.onExit().join().exitValue()).isEqualTo(7);
  }

  @Test
  void aSavedScenarioSaysWhichCodeItLacks() {
    var script = Script.load(tiny);
    script
        .network()
        .errorModel("n0", "n1", random -> now -> random.nextDouble() < 0.3)
        .at(Duration.ZERO, network -> {});
    assertThat(script.simulate().warnings()).noneMatch(warning -> warning.contains("omitted_code"));
    Path saved = script.run(folder.resolve("own")).resolve("scenario.yaml");
    Outcome again = work.opal("run", saved).succeeded();
    assertThat(again.err())
        .contains(
            "lacks its error model on n0-n1 at DiagnosisTest.java:",
            "event at DiagnosisTest.java:");
    assertThat(again.text("scenario.yaml"))
        .contains("omitted_code")
        .isEqualTo(Workspace.read(saved));
  }
}
