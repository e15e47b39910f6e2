package opal.scenario.script;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import opal.scenario.config.Extensions;
import opal.scenario.config.ScenarioSource;
import opal.scenario.config.Sweep;
import opal.scenario.config.yaml.Origin;
import opal.scenario.config.yaml.Overrides;
import opal.scenario.config.yaml.YamlReader;
import opal.scenario.config.yaml.YamlWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Of several setters of one key, the last prevails, however each spells the key. */
class LastSetterTest {
  private static final List<ObjIntConsumer<Script>> BUDGET_SETTERS =
      List.of(
          (script, budget) -> script.agent().budget(budget),
          (script, budget) -> script.set("agent.budget", budget),
          (script, budget) -> script.set("agent", Map.of("budget", budget)));

  private final Script script = new Script("order");

  private static String value(Script script, String key) {
    return YamlWriter.line(Overrides.get(script.source().settings(), key).orElseThrow());
  }

  /** The budget at each point of a sweep, after some {@code --set}. */
  private static List<Double> budgets(String sweep, String... assignments) {
    var settings =
        YamlReader.parse(
            "network: {links: [{source: a, target: b}]}\nsweep: " + sweep,
            line -> Origin.of("line " + line, false));
    var source = new ScenarioSource(settings, "order").with(List.of(assignments));
    return new Sweep(source, new Extensions(List.of(), List.of()), notice -> {})
        .points().stream().map(point -> (double) point.scenario().agent().stop().budget()).toList();
  }

  @Test
  void theRunSendsTheLastBudget() {
    script.network().link("a", "b", new LinkHelper());
    script.agent().budget(100);
    script.set("agent", Map.of("budget", 200));
    script.agent().budget(300);
    assertThat(script.simulate().scheduler("greedy").end().probes().value()).isEqualTo(300);
  }

  @Test
  void soDoesAnyOrderOfThreeSetters() {
    for (int order = 0; order < 27; order++) {
      var each = new Script("order");
      BUDGET_SETTERS.get(order % 3).accept(each, 100);
      BUDGET_SETTERS.get(order / 3 % 3).accept(each, 200);
      BUDGET_SETTERS.get(order / 9).accept(each, 300);
      assertThat(value(each, "agent")).as("order %d", order).isEqualTo("{budget: 300}");
    }
  }

  @Test
  void aSectionReplacesWhatWasSetBelowIt() {
    script.set("agent", Map.of("budget", 100)).agent().size(80);
    script.set("agent", Map.of("budget", 200));
    assertThat(value(script, "agent")).isEqualTo("{budget: 200}");
  }

  @Test
  void aListGrowsFromItsLatestValue() {
    script.network().link("a", "b", new LinkHelper());
    script.set("network", Map.of("links", List.of(Map.of("source", "c", "target", "d"))));
    script.network().link("e", "f", new LinkHelper());
    assertThat(value(script, "network.links"))
        .isEqualTo("[{source: c, target: d}, {source: e, target: f}]");

    script
        .scheduler("opal", Map.of("batch", 1))
        .set("schedulers.opal.batch", 5)
        .scheduler("greedy");
    assertThat(value(script, "schedulers")).isEqualTo("[{opal: {batch: 5}}, {greedy: {}}]");
  }

  @Test
  void aFilesListIsReplaced() {
    assertThat(value(Script.load("methods").scheduler("uniform"), "schedulers"))
        .isEqualTo("[{uniform: {}}]");
  }

  @Test
  void anAddedProbeBringsBackNoEarlierOne() {
    script.probes().add("p.1", "a>b").add("q", "b>c");
    script.set("probes.routes.p.1", "a>c").probes().add("r", "c>d");
    assertThat(value(script, "probes.routes")).isEqualTo("{p.1: a>c, q: [b>c], r: [c>d]}");
    script.set("probes", Map.of()).probes().add("s", "d>e");
    assertThat(value(script, "probes.routes")).isEqualTo("{s: [d>e]}");
  }

  @Test
  void theCommandLinesLastAssignmentPrevails() {
    assertThat(budgets("{}", "agent.budget=100", "agent={budget: 200}", "agent.budget=300"))
        .containsExactly(300.0);
    assertThat(budgets("{}", "agent={budget: 100}", "agent.budget=200", "agent={budget: 300}"))
        .containsExactly(300.0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{agent.budget: [100]}",
        "{agent: {budget: [100]}}",
        "{agent: {size: [64]}, agent.budget: [100]}",
        "{agent.budget: [100], agent: {budget: [200]}}"
      })
  void aSweptKeyIsSetHoweverTheFileSpellsIt(String sweep) {
    assertThat(budgets(sweep, "sweep.agent.budget=[300, 400]")).containsExactly(300.0, 400.0);
  }

  @Test
  void soIsAKeyOfAVariant() {
    assertThat(
            budgets(
                "{variant: [{label: a, agent.budget: 100}, {label: b, agent.budget: 200}]}",
                "sweep.variant.1.agent.budget=300"))
        .containsExactly(100.0, 300.0);
  }
}
