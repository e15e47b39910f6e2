package opal.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import opal.scenario.Workspace.Outcome;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Users' files in a folder of results are never removed or replaced. */
class OverwriteTest extends WithWorkspace {
  private static final Path RELEASED =
      Workspace.ROOT.resolve("scenarios/src/test/resources/released/c2ccd3a");
  private static final List<String> MINE =
      List.of(
          "notes.txt",
          "allocation.csv",
          "windows.csv",
          "traces/notes.txt",
          "traces/keep-0-0.csv.gz",
          "traces/greedy-0-1.csv.gz",
          "traces/old/greedy-0-0.csv.gz",
          ".campaign/notes",
          ".campaign/runs/0/notes",
          "scenario.yaml.part");

  private Path out;
  private String scenario;

  @BeforeEach
  void writeScenario() throws IOException {
    out = Files.createDirectory(folder.resolve("results"));
    scenario =
        work.write(
            "s.yaml",
            "network: {generate: {star: {links: 3}}}\n"
                + "agent: {budget: 100}\n"
                + "schedulers: [greedy, uniform]");
  }

  private Outcome run(String... more) {
    return Workspace.execute(
        out,
        Stream.concat(Stream.of("run", scenario, "--out", out.toString()), Stream.of(more))
            .toArray(String[]::new));
  }

  private void copyReleased(String name) throws IOException {
    try (Stream<Path> files = Files.walk(RELEASED.resolve(name))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        put(RELEASED.resolve(name).relativize(file).toString(), Files.readAllBytes(file));
      }
    }
  }

  private void put(String name, byte[] content) throws IOException {
    Files.createDirectories(out.resolve(name).getParent());
    Files.write(out.resolve(name), content);
  }

  /** Each file's bytes, by its name. */
  private Map<String, String> contents() throws IOException {
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(out)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        contents.put(
            out.relativize(file).toString(), HexFormat.of().formatHex(Files.readAllBytes(file)));
      }
    }
    return contents;
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "whole", "shard-1", "delay"})
  void overwritingRemovesOurFilesAndNoOthers(String released) throws IOException {
    if (released.isEmpty()) {
      run().succeeded();
    } else {
      copyReleased(released);
    }
    // The user's traces are real ones, so only their names can tell them from ours.
    byte[] trace = Files.readAllBytes(out.resolve("traces/greedy-0-0.csv.gz"));
    for (String name : MINE) {
      put(name, trace);
    }
    run("--overwrite", "--set", "schedulers=opal", "--set", "trace=none").succeeded();
    for (String name : MINE) {
      assertThat(out.resolve(name)).hasBinaryContent(trace);
    }
    assertThat(contents().keySet())
        .filteredOn(name -> !MINE.contains(name))
        .containsExactlyInAnyOrder(
            ".campaign/fingerprint",
            ".campaign/verdict",
            ".lock",
            ".opal-files",
            "convergence.csv",
            "drops.csv",
            "drops-by-direction.csv",
            "estimates.csv",
            "report.html",
            "run.log",
            "runs.csv",
            "scenario.yaml",
            "summary.json");
    assertThat(Workspace.read(out.resolve("run.log"))).doesNotContain("greedy");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run.log",
        "runs.csv",
        "estimates.csv",
        "scenario.yaml",
        "report.html",
        "summary.json",
        "traces/greedy-0-0.csv.gz"
      })
  void aUsersFileOfOurNameIsNeverReplaced(String name) throws IOException {
    for (String earlier : List.of("none", "ours", "released")) {
      out = Files.createDirectory(folder.resolve(earlier));
      if (earlier.equals("ours")) {
        run().succeeded();
      } else if (earlier.equals("released")) {
        copyReleased("whole");
      }
      put(name, "name: mine\n".getBytes(UTF_8));
      Map<String, String> before = contents();
      Outcome refused = run("--overwrite");
      assertThat(refused.status()).isEqualTo(2);
      assertThat(refused.err()).contains(name);
      assertThat(contents()).isEqualTo(before);
    }
  }

  @Test
  void aTableThatTheUserAddedToIsTheUsers() throws IOException {
    run().succeeded();
    Files.writeString(out.resolve("estimates.csv"), "checked on site\n", StandardOpenOption.APPEND);
    assertThat(run("--overwrite").err()).contains("estimates.csv", "changed since");
    Workspace.execute(out, "plan", scenario, "--out", out.toString(), "--overwrite").succeeded();
    assertThat(Workspace.read(out.resolve("estimates.csv"))).endsWith("checked on site\n");
    assertThat(out.resolve("traces")).doesNotExist();
  }

  @Test
  void theSavedScenarioCanBeEditedAndRunInPlace() throws IOException {
    String first = run().succeeded().text("runs.csv");
    scenario = out.resolve("scenario.yaml").toString();
    Files.writeString(
        Path.of(scenario), Workspace.read(Path.of(scenario)).replace("seed: 1", "seed: 2"));
    assertThat(run("--overwrite").succeeded().text("runs.csv")).isNotEqualTo(first);
  }

  @Test
  void resumingAndMergingKeepUsersFiles() throws IOException {
    run("--shard", "1/2").succeeded();
    put("traces/notes.txt", new byte[] {1});
    put("runs.csv", new byte[] {2});
    assertThat(run("--resume").err()).contains("runs.csv");
    assertThat(out.resolve("runs.csv")).hasBinaryContent(new byte[] {2});
    Outcome merged =
        work.opal("merge", out, work.opal("run", scenario, "--shard", "2/2").results()).succeeded();
    assertThat(merged.results().resolve("traces/notes.txt")).doesNotExist();
  }

  @Test
  void aListOfFilesCannotNameOneOutsideTheFolder() throws IOException {
    run().succeeded();
    Path outside = Files.copy(out.resolve("runs.csv"), folder.resolve("runs.csv"));
    Files.writeString(
        out.resolve(".opal-files"),
        "- ../runs.csv\n- " + outside + "\n",
        StandardOpenOption.APPEND);
    run("--overwrite").succeeded();
    assertThat(outside).exists();
  }
}
