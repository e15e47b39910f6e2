package opal.scenario.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import opal.agent.design.Criterion;
import opal.agent.model.Designer;
import opal.agent.model.Estimator;
import opal.agent.model.Goal;
import opal.agent.model.loss.LossModel;
import opal.agent.schedule.Learner;
import opal.agent.schedule.StopRule;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.scenario.config.yaml.Origin;
import opal.scenario.config.yaml.Section;
import opal.scenario.config.yaml.Setting;
import opal.trace.Delivery;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** The protocol of a scheduler that is a program, as a shell script hears it. */
class ExternalSchedulerTest {
  private static final ProbeSet PROBES =
      new ProbeSet(
          new Topology(List.of(new Link("a", "b"), new Link("b", "c")), false),
          List.of(
              new Probe("near", List.of(Route.parse("a>b"))),
              new Probe("far", List.of(Route.parse("a>b>c")))));

  @TempDir Path folder;

  /** Further fields of the reply to hello. */
  private String hello = "";

  /** Runs a script that does something when asked to choose. Only the near probe arrives. */
  private List<Integer> run(int budget, String onChoose) throws IOException {
    Path script =
        Files.writeString(
            folder.resolve("scheduler.sh"),
            """
            #!/bin/sh
            echo $$ >"$0.pid"
            while read -r line; do
              echo "$line" >>"$0.heard"
              case $line in
                *hello*) echo '{"protocol": 1, "name": "mine", "options": {"size": 2, "on": true}%s}' ;;
                *start*) echo '{}' ;;
                *) %s ;;
              esac
            done
            """
                .formatted(hello, onChoose));
    assertThat(script.toFile().setExecutable(true)).isTrue();
    Plugin plugin = Plugin.load(script, Plugin.PATIENCE).get(0);
    assertThat(plugin.name()).isEqualTo("mine");
    var model = new LossModel();
    var designer =
        new Designer(
            model.bind(PROBES, Estimator.MLE), new Goal(PROBES, Criterion.A, Goal.Cost.PROBES));
    List<Integer> chosen = new ArrayList<>();
    plugin
        .configure(new Section("mine", Setting.of(Map.of("size", 5), Origin.of("test", false))))
        .accept(scheduler -> {
          var learner =
              new Learner(
                  model, designer, StopRule.budget(budget), 1, scheduler, new SplittableRandom(1));
          for (int seq = 0; seq < budget; seq++) {
            int probe = learner.choose(10L * seq);
            chosen.add(probe);
            Delivery delivery = new Delivery().start(seq, probe, 1, 10L * seq);
            learner.accept(probe == 0 ? delivery.arrive(0, 10L * seq, false) : delivery);
          }
        });
    return chosen;
  }

  private static Map<?, ?> json(String text) {
    return (Map<?, ?>) new Load(LoadSettings.builder().build()).loadFromString(text);
  }

  private static void assertHolds(String message, String fields) {
    json(fields)
        .forEach((key, value) -> assertThat(json(message).get(key)).as(message).isEqualTo(value));
  }

  @Test
  void aProgramHearsTheRunAndIsAskedOnceForEachBatch() throws IOException {
    assertThat(run(5, "echo '{\"probes\": [1, 0, 1]}'")).containsExactly(1, 0, 1, 1, 0);
    List<String> heard = Files.readAllLines(folder.resolve("scheduler.sh.heard"));
    assertThat(heard).hasSize(4);
    assertHolds(heard.get(0), "{type: hello, protocol: 1}");
    assertHolds(
        heard.get(1),
        """
        {type: start, protocol: 1, links: 2, options: {size: 5, on: true}, probes: [
          {name: near, routes: [[a, b]], links: [0], cost: 1},
          {name: far, routes: [[a, b, c]], links: [0, 1], cost: 1}]}
        """);
    assertHolds(heard.get(2), "{type: choose, now_ns: 0, spent: 0, horizon: 5, sent: [0, 0]}");
    assertHolds(
        heard.get(3),
        "{type: choose, now_ns: 30, spent: 3, sent: [1, 2], resolved: [1, 2], received: [1, 0]}");
    long pid = Long.parseLong(Files.readString(folder.resolve("scheduler.sh.pid")).strip());
    assertThat(ProcessHandle.of(pid).filter(ProcessHandle::isAlive)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"echo '{}'", "exit 0"})
  void aProgramThatAsksIsToldOfTheEndAndHasTimeToFinish(String last) throws IOException {
    hello = ", \"end\": true";
    run(
        3,
        """
        case $line in
          *choose*) echo '{"probes": [0]}' ;;
          *answer*) sleep 1.3; touch "$0.saved"; %s ;;
          *) echo '{"ask": "estimates"}' ;;
        esac\
        """
            .formatted(last));
    List<String> heard = Files.readAllLines(folder.resolve("scheduler.sh.heard"));
    assertHolds(heard.get(5), "{type: end, spent: 3, resolved: [3, 0], received: [3, 0]}");
    assertThat(folder.resolve("scheduler.sh.saved")).exists();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          echo '{"probes": [2]}'    | chose the unknown probe 2; the probes are numbered 0 to 1
          echo '{"probes": ["far"]}'| a probe is named by its index
          echo '{"probes": []}'     | must answer choose with
          echo '{"ask": "truth"}'   | asked for 'truth'
          echo thinking             | answered 'thinking', which is not a JSON object
          exit 3                    | ended with status 3 before it answered
          """)
  void aBadAnswerIsNamed(String onChoose, String cause) {
    assertThatThrownBy(() -> run(1, onChoose))
        .isInstanceOf(PluginException.class)
        .hasMessageStartingWith("plug-in mine (")
        .hasMessageContaining(cause);
  }
}
