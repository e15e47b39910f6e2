package opal.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import opal.agent.model.ObservationModel;
import opal.net.input.TextFile;
import opal.net.io.RoofnetChoice;
import opal.net.io.TopologyFile;
import opal.net.io.TopologyReader;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.scenario.Workspace.Outcome;
import opal.scenario.cli.Main;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** From folders and pipes of logs to {@code network.csv}, and on to a simulation. */
class MeasuredNetworkTest extends WithWorkspace {
  private static final Path LAB = Workspace.ROOT.resolve("scenarios/src/test/resources/lab");

  private Outcome replayCounts(String rows, String... options) {
    List<Object> arguments = new ArrayList<>(List.of(options));
    arguments.add(work.write("counts.csv", "route,sent,received\n" + rows));
    return work.opal("replay", arguments.toArray()).succeeded();
  }

  private Outcome on(String command, Outcome replay, String more) {
    String file = replay.results().resolve("network.csv").toString();
    Outcome outcome =
        work.opal(command, work.write("s.yaml", "network: {file: '" + file + "'}\n" + more));
    assertThat(outcome.succeeded().err()).doesNotContain("columns not read");
    return outcome;
  }

  private static Topology network(Outcome replay) {
    TopologyFile file =
        TopologyReader.load(
            replay.results().resolve("network.csv"), RoofnetChoice.USUAL, notice -> {});
    return file.topology(file.differsByDirection());
  }

  private static double get(Topology network, String from, String to, Attribute attribute) {
    return network.links().get(network.requireLink(from, to)).get(attribute);
  }

  @Test
  void ambiguousLinksShareWhatTheirRouteLost() {
    Outcome replay = replayCounts("a>b,1000,900\na>b>c>d,1000,576\n");
    assertThat(replay.text("network.csv"))
        .isEqualTo(
            "source,target,loss,#\na,b,0.1,identified\nb,c,0.2,ambiguous\nc,d,0.2,ambiguous\n");
    on("plan", replay, "");
    assertThat(on("run", replay, "replications: 1\nschedulers: [uniform]").table("estimates.csv"))
        .extracting(row -> row.get("true_loss"))
        .containsExactly("0.1", "0.2", "0.2");
  }

  @Test
  void namesAndDirectionsSurvive() {
    Topology network =
        network(
            replayCounts(
                "\"=1+1>a, \"\"b\"\"\",1000,900\n\"a, \"\"b\"\">=1+1\",1000,700\n", "--directed"));
    assertThat(get(network, "=1+1", "a, \"b\"", Attribute.LOSS)).isCloseTo(0.1, within(1e-6));
    assertThat(get(network, "a, \"b\"", "=1+1", Attribute.LOSS)).isCloseTo(0.3, within(1e-6));
  }

  @Test
  void aGivenNetworkKeepsItsOtherAttributes() {
    String links =
        work.write("l.csv", "source,target,delay,rate\na,b,25us,10Gbps\nb,c,2ms,1kbps\n");
    Outcome replay = replayCounts("a>b,1000,900\n", "--network", links);
    Topology network = network(replay);
    assertThat(get(network, "a", "b", Attribute.DELAY)).isEqualTo(25_000);
    assertThat(get(network, "a", "b", Attribute.RATE)).isEqualTo(1e10);
    assertThat(replay.table("network.csv").get(1))
        .containsEntry("loss", "")
        .containsEntry("#", "unobserved");
  }

  @ParameterizedTest
  @CsvSource({"delay,delay,JITTER,variance", "quantum,bit-flip,FLIP,flip"})
  void otherModelsStateTheirOwnAttribute(
      String sample, String model, Attribute attribute, String column) {
    Path trace = LAB.resolveSibling("released/c2ccd3a/" + sample + "/traces/greedy-0-0.csv.gz");
    Outcome replay = work.opal("replay", trace, "--model", model).succeeded();
    Topology network = network(replay);
    for (Map<String, String> row : replay.table("estimates.csv")) {
      Link link = network.links().get(network.requireLink(row.get("source"), row.get("target")));
      assertThat(link.states(attribute)).isTrue();
      assertThat(ObservationModel.named(model).truth(link))
          .isCloseTo(Workspace.number(row, column), within(1e-4));
    }
  }

  @Test
  void overwriteKeepsANetworkThatIsItsInput() {
    Outcome first = replayCounts("a>b,1000,900\n");
    String before = first.text("network.csv");
    Outcome again =
        Workspace.execute(
            first.results(),
            "replay",
            folder.resolve("counts.csv").toString(),
            "--overwrite",
            "--network",
            first.results().resolve("network.csv").toString(),
            "--out",
            first.results().toString());
    assertThat(again.status()).isEqualTo(2);
    assertThat(first.text("network.csv")).isEqualTo(before);
  }

  /** The lab's link 192.0.2.6 - 192.0.2.10 drops 10% each way, and its first router is limited. */
  @Test
  void aFolderOfSingleTracesIsJudgedAsOneLog() throws IOException {
    Path log = LAB.resolve("traceroute.txt.gz");
    Files.createDirectories(folder.resolve("logs/old"));
    try (TextFile file = TextFile.open(log, notice -> {})) {
      String[] traces = file.text(1_000_000).split("(?=traceroute to)", -1);
      for (int i = 0; i < traces.length; i++) {
        work.write("logs/" + i + ".txt", traces[i]);
      }
    }
    work.write("logs/notes.txt", "Taken on Monday.\n");
    Outcome split = work.opal("replay", "a=" + folder.resolve("logs")).succeeded();
    assertThat(split.err()).contains("skipped notes.txt: not a record of probes", "skipped old:");
    assertThat(split.table("estimates.csv"))
        .hasSize(4)
        .allSatisfy(row ->
            assertThat(row.get("target").equals("192.0.2.10") ? 0.1 : 0)
                .isBetween(Workspace.number(row, "low"), Workspace.number(row, "high")))
        .isEqualTo(work.opal("replay", "a=" + log).table("estimates.csv"));
  }

  @Test
  void aPrivateAddressIsOneRouterOnlyIfTheUserSaysSo() {
    String log = work.write("t.txt", "1  10.0.0.1  1 ms\n2  192.0.2.9  1 ms\n");
    assertThat(network(work.opal("replay", "a=" + log, "b=" + log)).nodes())
        .containsExactlyInAnyOrder("a", "b", "10.0.0.1", "10.0.0.1 (from b)", "192.0.2.9");
    String nodes = work.write("nodes.csv", "node,address\n10.0.0.1,10.0.0.1\n");
    assertThat(network(work.opal("replay", "a=" + log, "b=" + log, "--nodes", nodes)).nodes())
        .containsExactlyInAnyOrder("a", "b", "10.0.0.1", "192.0.2.9");
  }

  @Test
  void aFolderOfResultsStandsForItsOnlyTrace() throws IOException {
    Path released = LAB.resolveSibling("released/c2ccd3a");
    assertThat(work.opal("replay", released.resolve("multicast")).succeeded().err())
        .contains("its trace is read");
    work.opal("replay", released.resolve("whole")).refused("several runs", "greedy-0-0.csv.gz");
    work.opal("replay", replayCounts("a>b,10,9\n").results()).refused("no trace or log");
    work.opal("replay", Files.createDirectory(folder.resolve("empty"))).refused("no file in this");
  }

  @Test
  void aDashIsStandardInput() throws IOException, InterruptedException {
    Process opal =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("jdk.module.path", "")
                    + File.pathSeparator
                    + System.getProperty("java.class.path"),
                Main.class.getName(),
                "inspect",
                "--json",
                "-")
            .redirectErrorStream(true)
            .start();
    try (OutputStream in = opal.getOutputStream()) {
      Files.copy(LAB.resolve("traceroute.txt.gz"), in);
    }
    assertThat(new String(opal.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .contains("\"traces\": 300");
    assertThat(opal.waitFor()).isZero();
  }

  @Test
  void routesThatBranchAmongAmbiguousLinksLoseWhatWasMeasured() {
    Topology network = network(replayCounts("a>r>b,1000,800\na>r>c,1000,850\n"));
    double first = 1 - get(network, "a", "r", Attribute.LOSS);
    assertThat(first * (1 - get(network, "r", "b", Attribute.LOSS))).isCloseTo(0.8, within(1e-6));
    assertThat(first * (1 - get(network, "r", "c", Attribute.LOSS))).isCloseTo(0.85, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"plan", "run"})
  void overwritingNeverRemovesTheNetworkInUse(String command) {
    Path results = replayCounts("a>b,1000,900\n").results();
    Path network = results.resolve("network.csv");
    String scenario = work.write("s.yaml", "network: {file: '" + network + "'}");
    Outcome outcome =
        Workspace.execute(results, command, scenario, "--out", results.toString(), "--overwrite");
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains("network.file");
    assertThat(network).exists();
  }
}
