package opal.scenario.live.fping;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import opal.agent.model.Forgetting;
import opal.agent.schedule.StopRule;
import opal.scenario.live.GiveUpRule;
import opal.scenario.live.StopSignal;
import opal.sim.Time;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** When a live run gives up, and when a command is ended. */
class GiveUpRuleTest {
  private static final long LATE = GiveUpRule.WAIT + 1;

  @Test
  void onlyAWatchWaitsForBrokenSenders() {
    assertThat(
            new GiveUpRule(StopRule.budget(9), Forgetting.NEVER, 1)
                .endsAfterIdling(GiveUpRule.WAIT))
        .isFalse();
    assertThat(new GiveUpRule(StopRule.budget(9), Forgetting.NEVER, 1).endsAfterIdling(LATE))
        .isTrue();
    assertThat(new GiveUpRule(StopRule.budget(9), Time.SECOND, 1).endsAfterIdling(LATE)).isFalse();
    assertThat(
            new GiveUpRule(StopRule.budget(StopRule.NONE), Forgetting.NEVER, 1)
                .endsAfterIdling(LATE))
        .isFalse();
  }

  @Test
  void aPrecisionIsGivenUpOnlyOnceTheIntervalsStopNarrowing() {
    var giveUp =
        new GiveUpRule(new StopRule(StopRule.NONE, StopRule.NONE, 1e-9), Forgetting.NEVER, 1);
    for (long sent = 1000; sent <= 1_000_000; sent += 1000) {
      assertThat(giveUp.endsAt(sent * LATE, sent, 1 / Math.sqrt(sent))).isFalse();
    }
    assertThat(giveUp.endsAt(5_000_000 * LATE, 5_000_000, 0.001)).isTrue();
  }

  @Test
  void aCommandThatHangsIsEndedWithItsChildren(@TempDir Path folder) throws Exception {
    Path pid = folder.resolve("pid");
    List<Subprocess.Exit> exits =
        Subprocess.runAll(
            List.of(
                List.of("sh", "-c", "sleep 60 & echo $! >\"$0\"; wait", pid.toString()),
                List.of("echo", "done"),
                List.of(folder.resolve("missing").toString())),
            Time.SECOND,
            new StopSignal());
    assertThat(exits.get(0).cause()).contains("it hung");
    assertThat(exits.get(1)).isEqualTo(new Subprocess.Exit(0, "done\n"));
    assertThat(exits.get(2).cause()).contains("missing");
    // A killed orphan may be listed until it is reaped, but then it has no command.
    Optional<ProcessHandle> sleeper =
        ProcessHandle.of(Long.parseLong(Files.readString(pid).strip()));
    for (int waits = 0; sleeper.flatMap(process -> process.info().command()).isPresent(); waits++) {
      assertThat(waits).isLessThan(1000);
      Thread.sleep(10);
    }
  }
}
