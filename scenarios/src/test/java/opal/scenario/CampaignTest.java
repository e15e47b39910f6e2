package opal.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static opal.scenario.Workspace.assertSameTables;
import static opal.scenario.Workspace.execute;
import static opal.scenario.Workspace.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import opal.scenario.Workspace.Outcome;
import opal.scenario.cli.Main;
import opal.scenario.config.yaml.Origin;
import opal.scenario.config.yaml.Overrides;
import opal.scenario.config.yaml.Section;
import opal.scenario.experiment.Fingerprint;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class CampaignTest extends WithWorkspace {
  private String scenario;

  @BeforeEach
  void writeScenario() {
    work.write("links.csv", "source,target\na,h\nb,h\nc,h\n");
    work.write("other.csv", "source,target\na,h\nb,h\nc,h\nd,h\n");
    scenario =
        work.write(
            "s.yaml",
            """
            network: {file: links.csv, loss: {uniform: [0, 0.5]}}
            schedulers: [uniform, opal]
            instances: 2
            replications: 3
            sweep:
              network.file: [links.csv, other.csv]
              agent: {budget: [300, 1200]}
            """);
  }

  private Outcome resume(Outcome earlier, String... more) {
    return execute(
        earlier.results(),
        Stream.concat(
                Stream.of("run", scenario, "--resume", "--out", earlier.results().toString()),
                Stream.of(more))
            .toArray(String[]::new));
  }

  @Test
  void eachPointOfASweepIsTheScenarioWithThoseValuesAndTheSameSeeds() {
    Outcome sweep = work.opal("run", scenario).succeeded();
    assertThat(sweep.table("runs.csv")).hasSize(48);
    Outcome single = work.opal("run", scenario, "sweep=", "agent.budget=1200").succeeded();
    assertThat(
            sweep.table("runs.csv").stream()
                .filter(row ->
                    row.get("network.file").equals("links.csv")
                        && row.get("agent.budget").equals("1200"))
                .map(row -> row.get("mse"))
                .toList())
        .isEqualTo(single.table("runs.csv").stream().map(row -> row.get("mse")).toList());
    assertSameTables(sweep, work.opal("run", sweep.results().resolve("scenario.yaml")).succeeded());
  }

  @Test
  void comparisonsArePairedTIntervals() {
    Outcome run =
        work.opal(
                "run",
                scenario,
                "sweep={schedulers.opal.initial: [0.1, 0.9]}",
                "agent.budget=300",
                "instances=1",
                "replications=5")
            .succeeded();
    double[] mse = run.table("runs.csv").stream().mapToDouble(row -> number(row, "mse")).toArray();
    for (Map.Entry<String, Integer> against :
        Map.of("uniform", 2, "schedulers.opal.initial=0.1", 1).entrySet()) {
      var differences = new SummaryStatistics();
      IntStream.range(0, 5)
          .forEach(r -> differences.addValue(mse[4 * r + 3] - mse[4 * r + against.getValue()]));
      Map<String, String> row =
          run.table("comparisons.csv").stream()
              .filter(each ->
                  each.values().containsAll(List.of("0.9", "opal", "mse", against.getKey())))
              .findFirst()
              .orElseThrow();
      assertThat(number(row, "high"))
          .isCloseTo(
              differences.getMean() + 2.776445 * differences.getStandardDeviation() / Math.sqrt(5),
              within(1e-7));
    }
  }

  @Test
  void aDryRunListsTheWorkAndWritesNothing() {
    Outcome dry = work.opal("run", scenario, "--dry-run").succeeded();
    assertThat(dry.out()).contains("48 runs to do", "network.file=other.csv, agent.budget=1200");
    assertThat(dry.results()).doesNotExist();
    work.opal("run", scenario, "--dry-run", "sweep.agent.budget=[300, 1]").refused("too few");
    work.opal("run", scenario, "agent.budget=5").refused("is swept");
  }

  @Test
  void resumingRunsOnlyWhatIsMissingOrDamaged() throws IOException {
    Outcome part = work.opal("run", scenario, "--shard", "1/2").succeeded();
    Path kept =
        Files.writeString(part.results().resolve("traces/point-0/uniform-0-0.csv.gz"), "kept");
    Files.write(part.results().resolve(".campaign/runs/0/3.run"), new byte[40]);
    Outcome resumed = resume(part).succeeded();
    assertThat(resumed.err()).contains("25/25 runs");
    assertThat(kept).hasContent("kept");
    assertSameTables(resumed, work.opal("run", scenario));
    assertThat(resume(part).succeeded().out()).isEqualTo(resumed.out());
  }

  @Test
  void resumingRefusesAChangedKeyOrFile() {
    Outcome part = work.opal("run", scenario, "--shard", "1/2").succeeded();
    assertThat(resume(part, "--set", "seed=2").err()).contains("another scenario");
    work.write("other.csv", "source,target\na,h\nb,h\nc,h\ne,h\n");
    assertThat(resume(part).status()).isEqualTo(2);
  }

  @Test
  @Tag("slow")
  void aFullDiskEndsTheCommandAndCostsNoFinishedRun() throws IOException {
    assumeTrue(Files.isExecutable(Path.of("/bin/sh")));
    Outcome part = work.opal("run", scenario, "--shard", "1/2").succeeded();
    // No file may grow past 200 blocks, which only the report does.
    List<String> command =
        new ArrayList<>(List.of("/bin/sh", "-c", "ulimit -f 200; exec \"$@\"", "sh"));
    command.addAll(inNewProcess("run", scenario, "--resume", "--out", part.results().toString()));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.onExit().join().exitValue()).as(printed).isOne();
    assertThat(printed).contains("cannot write the results", "--resume").doesNotContain("\tat ");
    assertSameTables(resume(part).succeeded(), work.opal("run", scenario));
  }

  @Test
  void shardsMergeIntoTheSameBytes() {
    List<Path> shards =
        IntStream.rangeClosed(1, 3)
            .mapToObj(k -> work.opal("run", scenario, "--shard", k + "/3").succeeded().results())
            .toList();
    work.opal("merge", shards.get(0), shards.get(2)).refused("lack 16 runs");
    Outcome merged = work.opal("merge", shards.toArray()).succeeded();
    Outcome whole = work.opal("run", scenario);
    assertSameTables(merged, whole);
    assertThat(merged.results().resolve("traces/point-3/opal-1-0.csv.gz"))
        .hasSameBinaryContentAs(whole.results().resolve("traces/point-3/opal-1-0.csv.gz"));
    work.opal("run", scenario, "--shard", "0/3").refused("from 1 to N");
  }

  static List<String> inNewProcess(String... arguments) {
    List<String> command =
        new ArrayList<>(
            List.of(
                ProcessHandle.current().info().command().orElseThrow(),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
    command.addAll(List.of(arguments));
    return command;
  }

  @Test
  @Tag("slow")
  void aKilledCampaignResumesToTheSameBytesAndNoSecondProcessSpoilsIt() throws Exception {
    // While the gate exists, the plug-in says so and holds its run, so the kill cannot come too
    // late.
    Path gate = Files.createFile(folder.resolve("gate"));
    String plugin =
        work.write(
            "Held.java",
            """
            import opal.agent.schedule.*;
            public class Held implements Scheduler {
              public int next(AgentView agent) {
                while (agent.sent() == 500 && new java.io.File("%s").exists()) {
                  System.out.println("held");
                  java.util.concurrent.locks.LockSupport.parkNanos(100_000_000);
                }
                return (int) (agent.sent() %% agent.probes().size());
              }
            }
            """
                .formatted(gate));
    scenario =
        work.write(
            "long.yaml",
            "network: {generate: {star: {links: 5}}}\n"
                + "agent: {budget: 2000}\n"
                + "schedulers: [opal, greedy, held]\n"
                + "replications: 3");
    var killed = new Outcome(0, "", "", folder.resolve("killed"));
    Process process =
        new ProcessBuilder(
                inNewProcess(
                    "run",
                    scenario,
                    "--threads",
                    "1",
                    "--plugin",
                    plugin,
                    "--plugin-timeout",
                    "10min",
                    "--out",
                    killed.results().toString()))
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try {
      assertThat(process.inputReader().readLine()).isEqualTo("held");
      assertThat(resume(killed, "--plugin", plugin).err()).contains("another opal process");
    } finally {
      process.destroyForcibly().waitFor();
    }
    Files.delete(gate);
    assertThat(killed.results().resolve("runs.csv")).doesNotExist();
    Outcome resumed = resume(killed, "--plugin", plugin).succeeded();
    assertThat(resumed.err()).contains("7/7 runs");
    assertSameTables(resumed, work.opal("run", scenario, "--plugin", plugin));
  }

  @Test
  void aSavedRunNamesItsFieldsAndALaterFormatIsRefused() throws IOException {
    Outcome part = work.opal("run", scenario, "--shard", "1/2").succeeded();
    Path saved = part.results().resolve(".campaign/runs/0/0.run");
    String json;
    try (var in = new GZIPInputStream(Files.newInputStream(saved))) {
      json = new String(in.readAllBytes(), UTF_8);
    }
    assertThat(json).startsWith("{\"format_version\":2,").contains("\"mse\":", "\"budget_ratio\":");
    try (var out = new GZIPOutputStream(Files.newOutputStream(saved))) {
      out.write(json.replaceFirst("2", "3").getBytes(UTF_8));
    }
    assertThat(resume(part).err()).contains("0.run", "format 3, by a later release");
  }

  @Test
  void aLaterKeyChangesTheFingerprintOnlyAwayFromItsDefault() {
    Function<String, String> fingerprint =
        text -> {
          var root = new Section("", Overrides.value(text, Origin.of("test", false)));
          root.text("seed", "1", "");
          root.text("added", "off", "");
          return Fingerprint.of(root.resolved(), List.of());
        };
    String before =
        Fingerprint.of(Overrides.value("{seed: 1}", Origin.of("test", false)), List.of());
    assertThat(List.of("{}", "{added: off}")).map(fingerprint).containsOnly(before);
    assertThat(List.of("{added: on}", "{seed: 2}")).map(fingerprint).doesNotContain(before);
  }
}
