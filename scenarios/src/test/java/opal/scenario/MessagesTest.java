package opal.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import opal.agent.analysis.Analyser;
import opal.net.input.InputException;
import opal.scenario.script.Script;
import opal.trace.log.RecordFile;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** A program is told of a fault in plain words, and a command adds its own flags to them. */
class MessagesTest extends WithWorkspace {
  private static final String PING =
      """
      PING 192.0.2.1 (192.0.2.1) 56(84) bytes of data.
      [1700000000.000000] 64 bytes from 192.0.2.1: icmp_seq=1 ttl=64 time=1.00 ms
      [1700000001.000000] 64 bytes from 192.0.2.1: icmp_seq=2 ttl=64 time=1.00 ms
      """;

  private static void assertRefused(ThrowingCallable call, String ending) {
    assertThatThrownBy(call)
        .isInstanceOf(InputException.class)
        .hasMessageEndingWith(ending)
        .hasMessageNotContaining("--");
  }

  @Test
  void anEmptyRangeOfTime() {
    Path log = Path.of(work.write("ping.txt", PING));
    String words = "no probe lies in the range of time";
    assertRefused(
        () -> new Analyser().from(Duration.ofHours(1)).analyse(RecordFile.of(log)), words);
    work.opal("replay", log, "--from", "1h").refused(words + " (see --from, --to)");
  }

  @Test
  void theOptionsOutliveTheAddingOfAPlace() {
    Path counts = Path.of(work.write("c.csv", "source,target,sent,received\na,b,10,9\n"));
    String words = "c.csv:2: the file gives only each route's ends; give the network too";
    assertRefused(() -> new Analyser().analyse(RecordFile.of(counts)), words);
    work.opal("replay", counts).refused(words + " (see --network)");
  }

  @Test
  void aCommandNamesNoFlagThatItLacks() {
    String words = "the number of threads must be from 1 to 4096";
    assertRefused(() -> Script.load("mesh").threads(0).simulate(), words);
    work.opal("run", "mesh", "--threads", 0).refused(words + " (see --threads)");
    String program =
        work.write(
            "None.java",
            """
            public class None {
              public static void main(String[] args) {
                opal.scenario.script.Script.load("mesh").threads(0).simulate();
              }
            }
            """);
    assertThat(Workspace.execute(folder, "script", program).err())
        .contains(words)
        .doesNotContain("--");
  }

  @Test
  void aNoticeOfAGuess() {
    Path log = Path.of(work.write("ping.txt", PING));
    String words = "whose loss is that of one direction";
    assertThat(new Analyser().analyse(RecordFile.of(log)).notices())
        .anyMatch(notice -> notice.contains("without a network") && notice.endsWith(words));
    assertThat(work.opal("replay", log).succeeded().err()).contains(words + " (see --network)");
  }
}
