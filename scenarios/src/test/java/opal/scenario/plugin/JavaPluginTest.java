package opal.scenario.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import opal.agent.metric.RunMetric;
import opal.net.input.InputException;
import opal.net.packet.ErrorModel;
import opal.net.packet.ErrorModelType;
import opal.net.topology.Link;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is found in a user's Java code, and how its answers are checked. */
class JavaPluginTest {
  private static final Link LINK = new Link("a", "b");

  /** States a mean loss, and makes no model. */
  private record Stating(double loss) implements ErrorModelType, ErrorModelType.Factory {
    @Override
    public String name() {
      return "stating";
    }

    @Override
    public Factory configure(Options options) {
      return this;
    }

    @Override
    public ErrorModel create(Link link, RandomGenerator random) {
      return null;
    }

    @Override
    public double meanLoss(Link link) {
      return loss;
    }
  }

  @TempDir Path folder;

  private List<Plugin> load(String source) throws IOException {
    return Plugin.load(Files.writeString(folder.resolve("Mine.java"), source), Plugin.PATIENCE);
  }

  private static ErrorModelType.Factory guarded(double loss) {
    var plugin = new Plugin(Service.ERROR_MODEL, "stating", new Stating(loss), "Here.java:7");
    return Plugin.named(List.of(plugin), ErrorModelType.class, Map.of())
        .get("stating")
        .configure(null);
  }

  @Test
  void aSourceFileGivesEachClassThatCanBeMade() throws IOException {
    List<Plugin> plugins =
        load(
            """
            import opal.agent.metric.*;
            import opal.agent.schedule.*;
            class P95Error implements RunMetric { public double measure(RunState run) { return 2.5; } }
            class Broken implements RunMetric {
              public double measure(RunState run) { return (new int[0])[1]; }
            }
            abstract class Unfinished implements RunMetric {}
            record NeedsValue(int x) implements RunMetric { public double measure(RunState run) { return x; } }
            class AlwaysFirst implements Scheduler { public int next(AgentView agent) { return 0; } }
            """);
    assertThat(plugins)
        .extracting(Plugin::service, Plugin::name)
        .containsExactlyInAnyOrder(
            tuple(Service.METRIC, "p95-error"),
            tuple(Service.METRIC, "broken"),
            tuple(Service.SCHEDULER, "always-first"));

    RunMetric own = run -> 1;
    Map<String, RunMetric> metrics = Plugin.named(plugins, RunMetric.class, Map.of("own", own));
    assertThat(metrics.keySet()).containsExactly("own", "broken", "p95-error");
    assertThat(metrics.get("p95-error").measure(null)).isEqualTo(2.5);
    assertThatThrownBy(() -> metrics.get("broken").measure(null))
        .isInstanceOf(PluginException.class)
        .hasMessageStartingWith("plug-in broken (")
        .hasMessageContaining("threw java.lang.ArrayIndexOutOfBoundsException")
        .hasMessageEndingWith(" at Mine.java:5");
    assertThatThrownBy(() -> Plugin.named(plugins, RunMetric.class, Map.of("broken", own)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("another metric is already called broken");
  }

  @Test
  void aFileThatGivesNothingIsRefusedWithTheCause() {
    assertThatThrownBy(() -> load("class Mine {\n  int x = \"text\";\n}\n"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("Mine.java:2: does not compile");
    assertThatThrownBy(() -> load("class Mine {}\n"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("no class in it implements");
    assertThatThrownBy(() -> Plugin.load(folder.resolve("absent.jar"), Plugin.PATIENCE))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("there is no such file");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.25, 1})
  void aProbabilityIsPassedOn(double loss) {
    assertThat(guarded(loss).meanLoss(LINK)).isEqualTo(loss);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.5, 1.5, Double.NaN})
  void anObjectThatAPluginReturnsIsCheckedInTurn(double loss) {
    assertThatThrownBy(() -> guarded(loss).meanLoss(LINK))
        .isInstanceOf(PluginException.class)
        .hasMessage(
            "plug-in stating (Here.java:7) returned %s from meanLoss, which is no probability",
            loss);
  }

  @Test
  void nullIsNoAnswer() {
    assertThatThrownBy(() -> guarded(0).create(LINK, null))
        .isInstanceOf(PluginException.class)
        .hasMessage("plug-in stating (Here.java:7) returned null from create");
  }
}
