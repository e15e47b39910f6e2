package opal.scenario;

import static opal.scenario.Workspace.assertSameTables;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import opal.agent.design.Criterion;
import opal.agent.model.Estimator;
import opal.agent.model.Goal;
import opal.net.input.InputException;
import opal.scenario.Workspace.Outcome;
import opal.scenario.script.LinkHelper;
import opal.scenario.script.Script;
import opal.scenario.script.TrafficHelper;
import opal.sim.Time;
import org.junit.jupiter.api.Test;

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
    script.probes().monitors("leaves");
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
}
