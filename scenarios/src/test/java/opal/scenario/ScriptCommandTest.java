package opal.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** {@code opal script} starts each form of main that Java does. */
class ScriptCommandTest extends WithWorkspace {
  private String errors(String source) {
    return Workspace.execute(folder, "script", work.write("Study.java", source), "given").err();
  }

  @Test
  void aCompactSourceFileRuns() {
    String source =
        """
        import opal.scenario.script.Script;

        void main() {
          List.of(0).forEach(_ -> Script.load("mesh").threads(0).simulate());
        }
        """;
    assertThat(errors(source)).contains("the number of threads must be");
  }

  @Test
  void theMainThatTakesArgumentsComesFirst() {
    String source =
        """
        static void main() {}

        void main(String[] args) {
          throw new IllegalStateException(args[0]);
        }
        """;
    assertThat(errors(source)).contains("IllegalStateException: given at Study.java:4");
  }

  @Test
  void aFileThatCannotStartIsRefused() {
    assertThat(errors("class Study {}")).contains("it has no void main()");
    assertThat(errors("record Study(int size) { void main() {} }"))
        .contains("a constructor without parameters");
  }
}
