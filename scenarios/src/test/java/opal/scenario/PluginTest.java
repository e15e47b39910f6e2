package opal.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static opal.scenario.Workspace.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import opal.agent.schedule.SchedulerType;
import opal.scenario.Workspace.Outcome;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PluginTest extends WithWorkspace {
  private static final String STAR = Workspace.EXAMPLES.resolve("star.yaml").toString();
  private static final String HELLO =
      "read line; case $line in *hello*) echo '{\"protocol\":1,\"name\":\"mine\"}'; exit;; esac;"
          + " echo '{}'; read line\n";

  /** Runs with a timeout that even a busy machine does not reach. */
  private Outcome run(Object plugin, String schedulers) {
    return run(plugin, schedulers, "60s");
  }

  private Outcome run(Object plugin, String schedulers, String timeout) {
    return work.opal(
        "run",
        STAR,
        "--plugin",
        plugin,
        "--plugin-timeout",
        timeout,
        "replications=2",
        "agent.budget=800",
        "schedulers=" + schedulers);
  }

  private String java(String body) {
    return work.write(
        "Mine.java",
        "import opal.agent.schedule.*;\n"
            + "public class Mine implements Scheduler {\n"
            + " public int next(AgentView agent) { "
            + body
            + " } }");
  }

  private String shell(String body) {
    String file = work.write("mine.sh", "#!/bin/sh\n" + body + "\n");
    assertThat(new File(file).setExecutable(true)).isTrue();
    return file;
  }

  private static void assertActsAsUniform(Outcome run, String name) {
    assertThat(run.succeeded().mean(name, "mse")).isEqualTo(run.mean("uniform", "mse"));
  }

  @Test
  void aJavaFile() {
    assertActsAsUniform(
        run(java("return (int) (agent.sent() % agent.probes().size());"), "uniform,mine"), "mine");
  }

  @Test
  void aJarWithOptions() throws IOException {
    String source =
        work.write(
            "Steps.java",
            """
            import opal.agent.schedule.*;
            public class Steps implements SchedulerType {
              public String name() { return "steps"; }
              public java.util.function.Supplier<Scheduler> configure(Options options) {
                long step = options.count("step", 3, "");
                return () -> agent -> (int) (agent.sent() * step % 8);
              }
            }\
            """);
    assertThat(
            javax.tools.ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", source))
        .isZero();
    try (var jar = new JarOutputStream(Files.newOutputStream(folder.resolve("steps.jar")))) {
      jar.putNextEntry(new JarEntry("Steps.class"));
      jar.write(Files.readAllBytes(folder.resolve("Steps.class")));
      jar.putNextEntry(new JarEntry("META-INF/services/" + SchedulerType.class.getName()));
      jar.write("Steps\n".getBytes(UTF_8));
    }
    assertActsAsUniform(run(folder.resolve("steps.jar"), "[uniform, steps: {step: 1}]"), "steps");
    run(folder.resolve("steps.jar"), "[steps: {stop: 1}]").refused("did you mean 'step'");
  }

  @Test
  void aProgramThatAsksQuestions() {
    String loop =
        "for what in estimates intervals information optimal_shares; do echo"
            + " \"{\\\"ask\\\":\\\"$what\\\"}\"; read line; case $line in *'\"value\":['*) ;; *)"
            + " exit 3;; esac; done\n";
    assertActsAsUniform(
        run(
            shell(
                HELLO
                    + loop
                    + "while echo '{\"probes\":[0,1,2,3,4,5,6,7]}'; do read line || exit; done"),
            "uniform,mine"),
        "mine");
  }

  @Test
  void aScenarioAloneRunsNoCode() {
    work.opal("run", STAR, "schedulers=mine").refused("unknown scheduler 'mine'", "--plugin");
  }

  @Test
  void whatCannotBeLoadedIsRefusedByName() {
    run(java("return nothing;"), "mine").refused("Mine.java:3: does not compile");
    run(work.write("broken.jar", "no"), "mine").refused("broken.jar", "not a jar");
    run(work.write("plain.py", ""), "mine").refused("plain.py", "chmod +x");
    run(shell("read line; echo '{\"protocol\":2,\"name\":\"mine\"}'"), "mine")
        .refused("mine.sh", "\"protocol\": 1");
    run(shell("sleep 100"), "mine", "2s").refused("mine.sh", "no answer within 2s");
  }

  private static void assertFailsAlone(Outcome run, String message) {
    assertThat(run.status()).isOne();
    assertThat(run.err()).contains("plug-in mine (", message).doesNotContain("\tat ");
    assertThat(run.table("runs.csv"))
        .map(row -> row.get("scheduler"))
        .containsExactly("uniform", "uniform");
    assertThat(run.table("failures.csv")).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "return 1 / (int) agent.sent();|ArithmeticException: / by zero at Mine.java:3",
        "return 8;|unknown probe 8",
        "return next(agent);|StackOverflowError"
      })
  void aFaultInJavaIsNamedAndCostsOnlyItsOwnRuns(String body, String message) {
    assertFailsAlone(run(java(body), "mine,uniform"), message);
  }

  @Test
  @Tag("slow")
  void aRunThatTimedOutStopsWhenItsCallReturns() throws InterruptedException {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    String hangs = "try { Thread.sleep(600_000); } catch (InterruptedException e) {} return 0;";
    assertFailsAlone(run(java(hangs), "mine,uniform", "2s"), "no answer within 2s");
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (thread.getName().equals("plug-in") && !before.contains(thread)) {
        thread.join(30_000);
        assertThat(thread.isAlive()).as("the run goes on").isFalse();
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "exit 7|60s|ended with status 7",
        "sleep 100 & sleep 0.2; exit 7|60s|ended with status 7",
        "exec >&-; sleep 100|60s|closed its input or output",
        "echo oops|60s|'oops', which is not a JSON object",
        "echo '{\"probes\":[\"p1\"]}'|60s|unknown probe 'p1'",
        "sleep 100|2s|no answer within 2s"
      })
  @Tag("slow")
  void aFaultInAProgramIsNamedAndLeavesNoProcess(String body, String timeout, String message) {
    Path pids = folder.resolve("pids");
    // At the lowest priority, the child is slow to die on a busy machine.
    String child = "nice -n 19 sleep 100 >/dev/null &\necho $$ $! >> '" + pids + "'\n";
    assertFailsAlone(run(shell(HELLO + child + body), "mine,uniform", timeout), message);
    assertAllEnded(pids);
  }

  @Test
  void anOrphanInAProcessGroupOfItsOwnIsEnded() {
    assumeTrue(Files.exists(Path.of("/usr/bin/setsid")) && Files.exists(Path.of("/bin/bash")));
    Path pids = folder.resolve("pids");
    String child = "/bin/bash -c 'set -m; sleep 100 >/dev/null & echo $!' >> '" + pids + "'\n";
    assertFailsAlone(run(shell(HELLO + child + "exit 7"), "mine,uniform"), "status 7");
    assertAllEnded(pids);
  }

  private static void assertAllEnded(Path pids) {
    // A killed orphan stays listed, without a command, until init collects it.
    assertThat(read(pids).strip().split("\\s+"))
        .noneMatch(pid ->
            ProcessHandle.of(Long.parseLong(pid))
                .flatMap(process -> process.info().command())
                .isPresent());
  }
}
