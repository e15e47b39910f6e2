package opal.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static opal.scenario.Workspace.execute;
import static opal.scenario.Workspace.number;
import static opal.scenario.Workspace.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import opal.scenario.Workspace.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What each release wrote still replays, runs again, merges and resumes. Results are compared by
 * the stored columns and keys, so a later release may add more.
 */
class ReleasedTest extends WithWorkspace {
  private static final Path RELEASED =
      Workspace.ROOT.resolve("scenarios/src/test/resources/released");

  /** Only {@link #intervalsAreTheStoredOnes} compares these. */
  private static final Set<String> INTERVAL_COLUMNS =
      Set.of("low", "high", "too_narrow_by", "pairs");

  /**
   * The further columns and keys of 9e98232 that rest on the estimate of dependence between probes,
   * which a later release may improve. They must be there, but may have other values.
   */
  private static final Set<String> MAY_MOVE =
      Set.of(
          "coverage",
          "noticed_after_s",
          "probability",
          "group",
          "switch",
          "loss_if_faulty",
          "settled",
          "in_doubt",
          "burst_factor",
          "warnings");

  /** Each scenario file of the first release, and the finished folder that it gave. */
  static List<Object[]> finishedFirst() {
    return List.of(
        new Object[] {"c2ccd3a/campaign.yaml", "c2ccd3a/whole"},
        new Object[] {"c2ccd3a/delay.yaml", "c2ccd3a/delay"},
        new Object[] {"c2ccd3a/directed.yaml", "c2ccd3a/directed"},
        new Object[] {"c2ccd3a/multicast.yaml", "c2ccd3a/multicast"},
        new Object[] {"c2ccd3a/quantum.yaml", "c2ccd3a/quantum"});
  }

  /** The same for every release. */
  static Stream<Object[]> finished() {
    return Stream.concat(
        finishedFirst().stream(),
        Stream.of(
            new Object[] {"9e98232/campaign.yaml", "9e98232/whole"},
            new Object[] {"9e98232/bundle.yaml", "9e98232/bundle"},
            new Object[] {"9e98232/faults.yaml", "9e98232/faults"},
            new Object[] {"9e98232/werner.yaml", "9e98232/werner"}));
  }

  @ParameterizedTest
  @CsvSource({
    "c2ccd3a/whole,whole,loss,loss,false",
    "c2ccd3a/shard-1,whole,loss,loss,false",
    "c2ccd3a/shard-2,whole,loss,loss,false",
    "c2ccd3a/delay,delay,delay,variance,false",
    "c2ccd3a/directed,directed,loss,loss,true",
    "c2ccd3a/multicast,multicast,loss,loss,false",
    "c2ccd3a/quantum,quantum,bit-flip,flip,false",
    "9e98232/bundle,bundle,loss,loss,false",
    "9e98232/faults,faults,loss,loss,false",
    "9e98232/werner,werner,werner,infidelity,false"
  })
  void everyTraceReplaysToTheStoredEstimates(
      String name, String results, String model, String column, boolean directed)
      throws IOException {
    Path traces = RELEASED.resolve(name).resolve("traces");
    for (String trace : files(traces)) {
      List<Object> line = new ArrayList<>(List.of(traces.resolve(trace), "--model", model));
      if (directed) {
        line.add("--directed");
      }
      Map<List<String>, Map<String, String>> replayed = new HashMap<>();
      for (var row : work.opal("replay", line.toArray()).succeeded().table("estimates.csv")) {
        replayed.put(link(row, directed), row);
      }
      assertThat(rows(RELEASED.resolve(name).resolveSibling(results).resolve("estimates.csv")))
          .as(trace)
          .filteredOn(row -> trace.equals(row.get("scheduler") + "-0-0.csv.gz"))
          .hasSize(replayed.size())
          .isNotEmpty()
          .allSatisfy(stored -> {
            Map<String, String> row = replayed.get(link(stored, directed));
            assertThat(row).containsEntry("status", stored.get("status"));
            if (stored.get(column).isEmpty()) {
              assertThat(row.get(column)).isEmpty();
            } else {
              assertThat(number(row, column)).isCloseTo(number(stored, column), within(1e-7));
            }
          });
    }
  }

  @ParameterizedTest
  @MethodSource("finished")
  void aScenarioAndItsSavedFormRunAgain(String scenario, String name) throws IOException {
    Path stored = RELEASED.resolve(name);
    assertSameResults(work.opal("run", RELEASED.resolve(scenario)), stored);
    assertSameResults(work.opal("run", stored.resolve("scenario.yaml")), stored);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"c2ccd3a/shard-1", "c2ccd3a/shard-2", "9e98232/shard-1", "9e98232/shard-2"})
  void aShardsSavedScenarioRunsAgain(String shard) throws IOException {
    Path stored = RELEASED.resolve(shard);
    assertSameResults(
        work.opal("run", stored.resolve("scenario.yaml")), stored.resolveSibling("whole"));
  }

  @ParameterizedTest
  @MethodSource("finishedFirst")
  void intervalsAreTheStoredOnes(String scenario, String name) throws IOException {
    Outcome run = work.opal("run", RELEASED.resolve(scenario)).succeeded();
    assertSameColumns(run, RELEASED.resolve(name), INTERVAL_COLUMNS::contains);
  }

  @ParameterizedTest
  @ValueSource(strings = {"c2ccd3a", "9e98232"})
  void theShardsMerge(String release) throws IOException {
    assertSameResults(
        work.opal("merge", copy(release + "/shard-1"), copy(release + "/shard-2")),
        RELEASED.resolve(release).resolve("whole"));
  }

  @ParameterizedTest
  @CsvSource({
    "c2ccd3a/shard-1,uniform-0-0,opal-0-0",
    "c2ccd3a/shard-2,opal-0-0,uniform-0-0",
    "9e98232/shard-1,uniform-0-0,opal-0-0",
    "9e98232/shard-2,opal-0-0,uniform-0-0"
  })
  void aShardResumesWithoutRepeatingItsRuns(String shard, String held, String missing)
      throws IOException {
    Path copy = copy(shard);
    Files.writeString(copy.resolve("run.log"), "");
    Outcome resumed = resume(RELEASED.resolve(shard).resolveSibling("campaign.yaml"), copy);
    assertSameResults(resumed, RELEASED.resolve(shard).resolveSibling("whole"));
    assertThat(resumed.err()).contains(" 6/6 runs");
    assertThat(resumed.text("run.log")).contains(missing).doesNotContain(held);
  }

  @ParameterizedTest
  @MethodSource("finished")
  void aFinishedFolderResumesAsFinished(String scenario, String name) throws IOException {
    Path stored = RELEASED.resolve(name);
    Path copy = copy(name);
    for (Path source : List.of(RELEASED.resolve(scenario), copy.resolve("scenario.yaml"))) {
      Outcome resumed = resume(source, copy).succeeded();
      assertThat(resumed.out()).contains(Workspace.read(stored.resolve(".campaign/verdict")));
      assertThat(resumed.err()).doesNotContain("simulating");
      assertThat(resumed.text("run.log")).startsWith(Workspace.read(stored.resolve("run.log")));
      assertThat(files(copy)).isEqualTo(files(stored));
      for (String file : files(stored)) {
        if (!file.equals("run.log")) {
          assertThat(copy.resolve(file)).hasSameBinaryContentAs(stored.resolve(file));
        }
      }
    }
  }

  @Test
  void theLiveTraceReplaysToTheStoredEstimates() {
    Path stored = RELEASED.resolve("9e98232/live");
    Outcome replay = work.opal("replay", stored.resolve("traces/live.csv.gz")).succeeded();
    assertThat(replay.table("estimates.csv"))
        .singleElement()
        .satisfies(row ->
            assertThat(row)
                .containsAllEntriesOf(
                    Map.of("source", "a", "target", "b", "loss", "0", "status", "identified")));
    for (String key : List.of("sent", "received", "start_ns")) {
      assertThat(replay.summary(key))
          .isEqualTo(Workspace.json(stored.resolve("summary.json"), key));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"live.yaml", "live/scenario.yaml"})
  void theLiveRunResumesAfterItsTrace(String scenario) throws IOException {
    Path release = RELEASED.resolve("9e98232");
    Path copy = copy("9e98232/live");
    Outcome resumed =
        execute(
                copy,
                "probe",
                release.resolve(scenario).toString(),
                "--nodes=" + release.resolve("nodes.csv"),
                "--via=" + new MockHosts(work).via,
                "--set=agent.budget=130",
                "--resume",
                "--out=" + copy)
            .succeeded();
    assertThat(resumed.err()).contains("going on after the 100 probes");
    assertThat(resumed.summary("sent")).isEqualTo(130);
    assertThat(unzipped(copy.resolve("traces/live.csv.gz")))
        .startsWith(unzipped(release.resolve("live/traces/live.csv.gz")));
    assertThat(MockHosts.trace(copy).stream().map(row -> Integer.valueOf(row.get("seq"))))
        .containsExactlyElementsOf(IntStream.range(0, 130).boxed().toList());
  }

  @ParameterizedTest
  @ValueSource(strings = {"scenario.yaml", "network.csv"})
  void whatTheLiveRunSavedCanBeSimulated(String file) {
    Path saved = RELEASED.resolve("9e98232/live").resolve(file);
    Outcome run =
        file.endsWith(".yaml")
            ? work.opal("run", saved)
            : work.opal(
                "run", work.write("s.yaml", "agent: {budget: 100}"), "network.file=" + saved);
    assertThat(run.succeeded().mean("greedy", "probes")).isEqualTo(100);
  }

  private static Outcome resume(Path scenario, Path results) {
    return execute(results, "run", scenario.toString(), "--resume", "--out", results.toString());
  }

  private static void assertSameResults(Outcome outcome, Path stored) throws IOException {
    Set<String> mayMove = stored.startsWith(RELEASED.resolve("c2ccd3a")) ? Set.of() : MAY_MOVE;
    assertSameColumns(
        outcome.succeeded(),
        stored,
        column -> !INTERVAL_COLUMNS.contains(column) && !mayMove.contains(column));
    assertHolds(
        outcome.summary(), Workspace.json(stored.resolve("summary.json")), "summary", mayMove);
    Path traces = outcome.results().resolve("traces");
    if (!Files.exists(stored.resolve("traces"))) {
      assertThat(traces).doesNotExist();
      return;
    }
    assertThat(files(traces)).isEqualTo(files(stored.resolve("traces")));
    for (String trace : files(traces)) {
      assertThat(unzipped(traces.resolve(trace)))
          .as(trace)
          .isEqualTo(unzipped(stored.resolve("traces").resolve(trace)));
    }
  }

  private static void assertSameColumns(Outcome outcome, Path stored, Predicate<String> compared)
      throws IOException {
    for (String table : files(stored).stream().filter(file -> file.endsWith(".csv")).toList()) {
      List<Map<String, String>> expected = rows(stored.resolve(table));
      List<Map<String, String>> actual = outcome.table(table);
      assertThat(actual.get(0).keySet()).as(table).containsAll(expected.get(0).keySet());
      for (String column : expected.get(0).keySet().stream().filter(compared).toList()) {
        assertThat(actual.stream().map(row -> row.get(column)).toList())
            .as("%s of %s", column, table)
            .isEqualTo(expected.stream().map(row -> row.get(column)).toList());
      }
    }
  }

  /** Asserts that a JSON value equals the stored one, but for keys that it adds. */
  private static void assertHolds(Object actual, Object stored, String place, Set<String> mayMove) {
    if (stored instanceof Map<?, ?> fields && actual instanceof Map<?, ?> found) {
      fields.forEach((key, value) -> {
        if (mayMove.contains(key)) {
          assertThat(found.containsKey(key)).as("%s has %s", place, key).isTrue();
        } else {
          assertHolds(found.get(key), value, place + "." + key, mayMove);
        }
      });
    } else if (stored instanceof List<?> items && actual instanceof List<?> found) {
      assertThat(found).as(place).hasSameSizeAs(items);
      for (int i = 0; i < items.size(); i++) {
        assertHolds(found.get(i), items.get(i), place + "[" + i + "]", mayMove);
      }
    } else {
      assertThat(actual).as(place).isEqualTo(stored);
    }
  }

  private static List<String> link(Map<String, String> row, boolean directed) {
    Stream<String> ends = Stream.of(row.get("source"), row.get("target"));
    return (directed ? ends : ends.sorted()).toList();
  }

  /** Copies a stored folder to where a command may write to it. */
  private Path copy(String name) throws IOException {
    Path copy = folder.resolve(name);
    for (String file : files(RELEASED.resolve(name))) {
      Files.createDirectories(copy.resolve(file).getParent());
      Files.copy(RELEASED.resolve(name).resolve(file), copy.resolve(file));
    }
    return copy;
  }

  /** The relative paths of all files below a folder, of which there must be some. */
  private static List<String> files(Path root) throws IOException {
    try (Stream<Path> paths = Files.walk(root)) {
      List<String> files =
          paths
              .filter(Files::isRegularFile)
              .map(file -> root.relativize(file).toString())
              .sorted()
              .toList();
      assertThat(files).as("files in %s", root).isNotEmpty();
      return files;
    }
  }

  private static String unzipped(Path file) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  @Test
  void aScenarioMayNameLabelledNodesByTheirIds() {
    // Release 1 did not read igraph's or yEd's labels, so its scenarios use the ids.
    work.write(
        "g.graphml",
        """
        <graphml><key id="v" for="node" attr.name="name"/><graph edgedefault="undirected">
        <node id="n0"><data key="v">office</data></node><node id="n1"><data key="v">lab</data></node>
        <edge source="n0" target="n1"/></graph></graphml>
        """);
    work.write("ids.csv", "probe,route\np,n0>n1\n");
    Map.of(
            "probes: {monitors: [n0, n1]}", "n0",
            "probes: {file: ids.csv}", "n0",
            "changes: [{at: 1s, link: n0>n1, loss: 5%}]", "n0",
            "probes: {monitors: [office, lab]}", "office",
            "seed: 1", "office")
        .forEach((line, source) ->
            assertThat(
                    work.opal("run", work.write("s.yaml", "network: {file: g.graphml}\n" + line))
                        .succeeded()
                        .table("estimates.csv")
                        .get(0))
                .containsEntry("source", source));
  }
}
