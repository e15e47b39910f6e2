package opal.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static opal.scenario.Workspace.assertSameTables;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import opal.agent.design.Criterion;
import opal.agent.model.Estimator;
import opal.agent.model.Goal;
import opal.net.input.InputException;
import opal.scenario.Workspace.Outcome;
import opal.scenario.script.LinkHelper;
import opal.scenario.script.Results;
import opal.scenario.script.SchedulerResult;
import opal.scenario.script.Script;
import opal.scenario.script.TrafficHelper;
import opal.sim.Time;
import opal.text.Numbers;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScriptTest extends WithWorkspace {
  private static Outcome outcome(Path results) {
    return new Outcome(0, "", "", results);
  }

  @Test
  void aScriptGivesTheResultsOfTheSameYaml() {
    var script = new Script("congestion");
    var plain = new LinkHelper();
    script
        .network()
        .link("a", "left", plain)
        .link("b", "left", plain)
        .link("left", "right", new LinkHelper().rate(10_000_000).queue(10))
        .link("right", "c", plain)
        .link("right", "d", plain)
        .defaults(new LinkHelper().loss(0.005))
        .traffic("a", "c", TrafficHelper.poisson(8_000_000))
        .traffic(
            "b>left>right>d",
            TrafficHelper.onOff(6_000_000, Duration.ofMillis(50), Duration.ofMillis(100)));
    script.agent().budget(1000).interval(Duration.ofMillis(5)).poissonSpacing();
    assertSameTables(
        outcome(script.run(folder.resolve("script"))),
        work.opal("run", Workspace.EXAMPLES.resolve("congestion.yaml"), "agent.budget=1000"));
  }

  @Test
  void everyHelperSetsAKeyThatTheSavedScenarioKeeps() {
    var script =
        Script.load("mesh")
            .seed(3)
            .instances(2)
            .replications(1)
            .threads(1)
            .scheduler("opal", Map.of("batch", 50))
            .sweep("agent.size", List.of(64, 100));
    Duration second = Duration.ofSeconds(1);
    script
        .network()
        .generate("grid", Map.of("rows", 2, "columns", 3))
        .directed(false)
        .defaults(
            new LinkHelper()
                .loss(0.01, 0.1)
                .burst(2)
                .delay(Duration.ofMillis(1), Duration.ofMillis(2))
                .jitter(Duration.ofNanos(1000)))
        .change(second, "n0>n1", new LinkHelper().loss(0.3))
        .down(second, "n1>n2")
        .up(second.multipliedBy(2), "n1>n2")
        .traffic(
            "n0>n1",
            TrafficHelper.constant(10_000).size(100).during(second, second.multipliedBy(2)));
    script.probes().add("tree", "n0>n1>n2", "n0>n1>n4").add("one", "n0>n1");
    script
        .agent()
        .model("loss")
        .criterion(Criterion.A)
        .estimator(Estimator.MLE)
        .cost(Goal.Cost.HOPS)
        .duration(second.multipliedBy(3))
        .timeout(second)
        .node("n0")
        .reportDelay(second)
        .memory(second)
        .weights(Map.of("n0>n1", 2.0));
    Outcome run = outcome(script.run(folder.resolve("script")));
    assertThat(run.table("changes.csv")).hasSize(12);
    assertSameTables(run, work.opal("run", run.results().resolve("scenario.yaml")).succeeded());
  }

  @Test
  void oneWayOverridesAndSourceRoutesAreThoseOfTheSameYaml() {
    var script = new Script("ring").scheduler("uniform").replications(1);
    script
        .network()
        .generate("grid", Map.of("rows", 2, "columns", 2))
        .overrideOneWay("n0>n1", new LinkHelper().loss(0.3));
    script.probes().sourceRouting(2);
    script.agent().budget(500);
    String yaml =
        """
        network:
          generate: {grid: {rows: 2, columns: 2}}
          override: [{link: n0>n1, direction: one, loss: 30%}]
        probes: {routing: source, max_hops: 2}
        agent: {budget: 500}
        schedulers: [uniform]
        replications: 1
        """;
    assertSameTables(
        outcome(script.run(folder.resolve("script"))),
        work.opal("run", work.write("ring.yaml", yaml)).succeeded());
  }

  @Test
  void aScriptAddsItsOwnErrorModelEventsAndScheduler() {
    var script = new Script("own").scheduler("first", () -> agent -> 0);
    script
        .network()
        .link("a", "b", new LinkHelper().delay(Duration.ZERO))
        .errorModel("a", "b", random -> now -> now / Time.MILLISECOND % 4 == 0)
        .at(Duration.ofMillis(800), network -> network.channel("a", "b").setUp(false));
    script.agent().budget(1000);
    assertThat(outcome(script.run(folder.resolve("script"))).table("drops.csv").get(0))
        .containsEntry("dropped_error", "200")
        .containsEntry("dropped_down", "200");
  }

  @Test
  void aBadValueNamesItsLineInTheScript() {
    var script = Script.load("mesh");
    script.network().defaults(new LinkHelper().loss(1.5));
    assertThatThrownBy(() -> script.plan(folder.resolve("script")))
        .isInstanceOf(InputException.class)
        .hasMessageMatching("ScriptTest.java:\\d+: network.loss: '1.5' is outside 0 to 1.*");
  }

  private static Script star(String scheduler) {
    var script = new Script("star").scheduler(scheduler).replications(3);
    script
        .network()
        .generate("star", Map.of("links", 4))
        .defaults(new LinkHelper().loss(0.05, 0.3));
    script.agent().budget(1000);
    return script;
  }

  @Test
  void aScriptCanAimAtRoutesAndSendReportsInBand() {
    Script script = star("greedy");
    script.agent().targetRoutes().inBandReports();
    Outcome run = outcome(script.run(folder.resolve("routes")));
    assertThat(run.text("scenario.yaml")).contains("target: routes", "reports: in-band");
    assertThat(run.mean("greedy", "error")).isNotEqualTo(run.mean("greedy", "mse"));
  }

  @Test
  void twoScriptsAtOnceEachGetTheirOwnLog() {
    // Each run waits for the other at its 300th probe, so both logs are surely open together.
    var meeting = new CyclicBarrier(2);
    Function<String, CompletableFuture<Path>> start =
        name -> {
          Script script =
              star("uniform")
                  .replications(1)
                  .scheduler(
                      name,
                      () ->
                          agent -> {
                            if (agent.sent() == 300) {
                              try {
                                meeting.await();
                              } catch (Exception e) {
                                throw new IllegalStateException(e);
                              }
                            }
                            return (int) (agent.sent() % agent.probes().size());
                          });
          return CompletableFuture.supplyAsync(
              () -> script.run(folder.resolve(name)), task -> new Thread(task).start());
        };
    CompletableFuture<Path> left = start.apply("left");
    CompletableFuture<Path> right = start.apply("right");
    assertThat(outcome(left.join()).text("run.log"))
        .contains("left-0-0: 100 probes", "left-0-0: 1000 probes", "done in")
        .doesNotContain("right-0-0");
    assertThat(outcome(right.join()).text("run.log"))
        .contains("right-0-0: 100 probes", "right-0-0: 1000 probes", "done in")
        .doesNotContain("left-0-0");
  }

  @Test
  void simulatingInMemoryGivesWhatTheFilesHold() {
    Script script = star("uniform").scheduler("greedy");
    Outcome files = outcome(script.run(folder.resolve("script")));
    Results results = script.simulate();
    SchedulerResult greedy = results.scheduler("greedy");
    assertThat(greedy.runs())
        .map(run -> Numbers.exact(run.mse()))
        .isEqualTo(
            files.table("runs.csv").stream()
                .filter(row -> row.get("scheduler").equals("greedy"))
                .map(row -> row.get("mse"))
                .toList());
    assertThat(Numbers.exact(greedy.minus(results.scheduler("uniform")).mse().value()))
        .isEqualTo(files.table("comparisons.csv").get(0).get("difference"));
    assertThat(Numbers.exact(greedy.links().get(3).estimate().high()))
        .isEqualTo(files.table("estimates.csv").get(7).get("high"));
    assertThat(script.plan(notice -> {}).totalProbes())
        .isEqualTo(
            (long)
                Workspace.number(outcome(script.plan(folder.resolve("plan"))).summary("probes")));
    assertThatThrownBy(() -> results.scheduler("gredy"))
        .hasMessageContaining("did you mean 'greedy'");
    assertThatThrownBy(script.scheduler("bad", () -> agent -> -1)::simulate)
        .hasMessageContaining("3 runs failed")
        .hasMessageContaining("unknown probe -1");
  }

  /** The examples read their files from their own folder. */
  @ParameterizedTest
  @CsvSource({"Estimate, r-c loss 0.300", "PlanProbes, on a>r>b", "Simulate, greedy mse"})
  @Tag("slow")
  void theLibraryExamplesNeedNeitherPicocliNorLog4j(String example, String printed)
      throws IOException {
    String jars =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(jar -> !jar.contains("picocli") && !jar.contains("log4j"))
            .collect(Collectors.joining(File.pathSeparator));
    Process process =
        new ProcessBuilder(
                ProcessHandle.current().info().command().orElseThrow(),
                "-cp",
                jars,
                "src/main/java/" + example + ".java")
            .directory(Workspace.EXAMPLES.resolve("library").toFile())
            .redirectErrorStream(true)
            .start();
    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
        .contains(printed)
        .doesNotContain("Exception", "Error");
  }
}
