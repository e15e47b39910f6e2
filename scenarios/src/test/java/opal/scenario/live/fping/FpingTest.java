package opal.scenario.live.fping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

/** Reading fping's answer: only a whole one is evidence. */
class FpingTest {
  private static final List<String> TARGETS = List.of("203.0.113.7", "2001:db8::1", "203.0.113.7");

  private static final String WHOLE =
      """
      Warning: a line from ssh
      203.0.113.7 : 0.125
      2001:db8::1 : -
      203.0.113.7 : 1207

             3 targets
             1 timeouts (waiting for response)
      """;

  private static void assertFails(int status, String output, String cause) {
    assertThatThrownBy(() -> Fping.read(new Subprocess.Exit(status, output), TARGETS))
        .isInstanceOf(Fping.Failure.class)
        .hasMessageContaining(cause);
  }

  @Test
  void readsEachPacketInOrderEvenThroughATerminal() throws Fping.Failure {
    for (String output : List.of(WHOLE, WHOLE.replace("\n", "\r\n"))) {
      assertThat(Fping.read(new Subprocess.Exit(1, output), TARGETS))
          .containsExactly(125_000, Fping.LOST, 1_207_000_000);
    }
  }

  @Test
  void takesNoPartOfABrokenAnswer() {
    assertFails(255, WHOLE + "Connection closed\n", "exit status 255: Connection closed");
    assertFails(137, "", "exit status 137");
    assertFails(1, WHOLE.substring(0, 62), "exit status 1");
    assertFails(0, WHOLE.substring(0, 62), "cut off");
    // An interrupted fping leaves the rows of its unresolved packets empty.
    assertFails(1, WHOLE.replace(": 1207", ":"), "every packet");
    assertFails(1, WHOLE.replace("::1", "::2"), "every packet");
    assertFails(1, WHOLE.replace("1 timeouts", "0 timeouts"), "could not send 1 of 3");
  }
}
