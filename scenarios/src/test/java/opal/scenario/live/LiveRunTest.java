package opal.scenario.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import opal.agent.node.AgentLoop;
import opal.agent.node.OutcomeSource;
import opal.agent.schedule.StopRule;
import opal.scenario.config.Extensions;
import opal.scenario.config.ScenarioSource;
import opal.scenario.config.yaml.Origin;
import opal.scenario.config.yaml.Setting;
import opal.scenario.experiment.Campaign;
import opal.scenario.experiment.Instance;
import opal.trace.Delivery;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A live run over a source that has no hosts, and reports each batch backwards. */
class LiveRunTest {
  @TempDir Path folder;

  /** Sends a packet each microsecond, and loses every fourth. */
  private static LiveResult.Ending drive(LiveAgent agent, long failAt) {
    AgentLoop loop = agent.loop();
    List<Delivery> open = new ArrayList<>();
    OutcomeSource source =
        (batch, size) -> {
          for (int i = 0; i < size; i++) {
            open.add(loop.open(batch[i], 1000 * (agent.learner().resolved() + i)));
          }
        };
    while (loop.send(source, 0, 0, 10) > 0) {
      if (agent.learner().resolved() == failAt) {
        throw new IllegalStateException("the source broke");
      }
      Collections.reverse(open);
      for (Delivery each : open) {
        loop.close(each.seq() % 4 == 0 ? each : each.arrive(0, each.sentAt() + 5, false));
        loop.resolve();
      }
      open.clear();
      agent.report(0, 0, List.of(), List.of());
    }
    return LiveResult.Ending.of(agent.learner());
  }

  private LiveResult run(long budget, long failAt) throws IOException {
    Setting settings =
        Setting.of(
            Map.of("network", Map.of("links", List.of(Map.of("source", "a", "target", "b")))),
            Origin.of("test", false));
    Instance instance =
        new Campaign(
                new ScenarioSource(settings, "one link"),
                new Extensions(List.of(), List.of()),
                notice -> {})
            .firsts()
            .get(0);
    return new LiveRun(
            instance, StopRule.budget(budget), new StopSignal(), List.of(), LiveListener.NONE)
        .run(
            Optional.of(folder.resolve("trace.csv.gz")),
            notice -> {},
            work -> work.accept(view -> 0),
            agent -> drive(agent, failAt));
  }

  private void assertHolds(LiveResult result, int sent) throws IOException {
    assertThat(result.state().sent()).isEqualTo(sent);
    assertThat(result.state().received()).isEqualTo(3 * sent / 4);
    assertThat(result.findings()).isPresent();
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(folder.resolve("trace.csv.gz")))) {
      assertThat(new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().skip(1))
          .containsExactlyElementsOf(IntStream.range(0, sent).mapToObj(LiveRunTest::row).toList());
    }
  }

  private static String row(int seq) {
    return seq + ",p0,a>b," + 1000 * seq + (seq % 4 == 0 ? ",,0" : "," + (1000 * seq + 5) + ",1");
  }

  @Test
  void aFailedSourceKeepsItsResultsAndTheNextRunGoesOnFromThem() throws IOException {
    LiveResult failed = run(100, 40);
    assertThat(failed.ending()).isEqualTo(LiveResult.Ending.FAILED);
    assertThat(failed.failure().orElseThrow()).hasMessage("the source broke");
    assertHolds(failed, 40);

    LiveResult resumed = run(100, -1);
    assertThat(resumed.ending()).isEqualTo(LiveResult.Ending.DONE);
    assertHolds(resumed, 100);
  }
}
