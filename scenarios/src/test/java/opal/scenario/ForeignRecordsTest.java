package opal.scenario;

import static opal.scenario.Workspace.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import opal.scenario.Workspace.Outcome;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Packet captures, and counts from other systems. In the lab, r2 - r4 began to lose 3%. */
class ForeignRecordsTest extends WithWorkspace {

  private static final Path FOREIGN =
      Workspace.ROOT.resolve("scenarios/src/test/resources/lab/foreign");
  private static final Path PROMETHEUS = Workspace.EXAMPLES.resolve("prometheus");
  private static final long FAULT = 1_798_143_580;

  private Outcome inLab(Object... arguments) {
    Stream<Object> network =
        Stream.of(
            "--network",
            PROMETHEUS.resolve("links.csv"),
            "--nodes",
            PROMETHEUS.resolve("nodes.csv"));
    return work.opal("replay", Stream.concat(Arrays.stream(arguments), network).toArray());
  }

  private static List<Double> losses(Outcome replay) {
    return replay.succeeded().table("estimates.csv").stream()
        .map(row -> number(row, "loss"))
        .toList();
  }

  /** tshark counts 300 requests at h1 and 289 at h5, and 289 replies at h5 and 282 at h1. */
  @Test
  void tcpdumpsCapturesShowEachDirection() {
    Path h1 = FOREIGN.resolve("h1.pcap.gz");
    assertThat(Workspace.execute(h1, "inspect", h1.toString(), "--json").out())
        .containsIgnoringWhitespaces("\"format\": \"pcap\"", "\"sent\": 300", "\"received\": 282");
    assertThat(losses(work.opal("replay", h1)).getFirst())
        .isCloseTo(1 - Math.sqrt(282 / 300.0), within(1e-6));

    for (String h5 : List.of("h5.pcap.gz", "h5.pcapng.gz")) {
      List<Double> losses = losses(work.opal("replay", h1, FOREIGN.resolve(h5), "--directed"));
      assertThat(losses.get(0)).isCloseTo(11 / 300.0, within(1e-6));
      assertThat(losses.get(1)).isCloseTo(7 / 289.0, within(1e-6));
    }
  }

  @Test
  void theCaptureOfTheHostThatAnswersIsNotTakenForALosslessPath() {
    Outcome replay = inLab(FOREIGN.resolve("h5.pcap.gz"));

    assertThat(replay.status()).isEqualTo(2);
    assertThat(replay.err()).contains("289 echo requests left out", "not the sender's");
  }

  /**
   * ns-3 3.37 captured every device on a line of three nodes, with links of 2 ms. Of 60 UDP echoes
   * it dropped five on the way out, the first among them, and one on the way back.
   */
  @Test
  void ns3sCapturesOfEveryDeviceAreMatchedEndToEnd() {
    Stream<Object> files =
        Stream.of("1-2", "2-1", "0-1", "1-1")
            .map(device -> FOREIGN.resolve("ns3-" + device + ".pcap.gz"));

    Outcome replay = work.opal("replay", Stream.concat(files, Stream.of("--directed")).toArray());

    assertThat(losses(replay).get(0)).isCloseTo(4 / 59.0, within(1e-6));
    assertThat(losses(replay).get(1)).isCloseTo(1 / 55.0, within(1e-6));
    assertThat(replay.table("latency.csv"))
        .allMatch(row -> Math.abs(number(row, "latency") - 4) < 0.002);
    assertThat(replay.err()).contains("1 packet left out").doesNotContain("losses go unseen");
  }

  private Path run(String... settings) {
    String scenario =
        work.write(
            "s.yaml",
            """
            network: {generate: {grid: {rows: 2, columns: 3}}, loss: {uniform: [0, 30%]}, jitter: 0.1ms}
            traffic: [{from: n0, to: n5, rate: 1Mbps}]
            agent: {budget: 2000}
            schedulers: [greedy]
            capture: pcap
            """);
    return work.opal("run", Stream.concat(Stream.of(scenario), Stream.of(settings)).toArray())
        .succeeded()
        .results()
        .resolve("traces");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "probes.kind=unicast",
        "probes.kind=mixed",
        "probes.kind=round-trip",
        "probes.routing=ecmp",
        "network.directed=true",
        "network.loss=100%",
        "agent.size=20"
      })
  void aRunsOwnCaptureGivesTheTablesOfItsTrace(String setting) {
    Path traces = run(setting);

    Outcome capture = work.opal("replay", traces.resolve("greedy-0-0.pcap")).succeeded();

    Outcome trace = work.opal("replay", traces.resolve("greedy-0-0.csv.gz")).succeeded();
    for (String table : List.of("estimates.csv", "changes.csv", "latency.csv")) {
      if (Files.exists(trace.results().resolve(table))) {
        assertThat(capture.table(table)).containsExactlyInAnyOrderElementsOf(trace.table(table));
      }
    }
  }

  @Test
  void aRunsCaptureMayBeCutButNotThinned() throws IOException {
    Path capture = run().resolve("greedy-0-0.pcap");
    byte[] whole = Files.readAllBytes(capture);

    Outcome cut = work.opal("replay", Files.write(capture, Arrays.copyOf(whole, whole.length / 2)));
    assertThat(cut.succeeded().err()).contains("cut off");
    assertThat(Workspace.number(Workspace.json(cut.results().resolve("summary.json"), "sent")))
        .isBetween(800.0, 1200.0);

    whole[new String(whole, StandardCharsets.ISO_8859_1).lastIndexOf("opal", whole.length / 2)] = 0;
    assertThat(work.opal("replay", Files.write(capture, whole)).err())
        .contains("removed or changed");
  }

  private static void assertFindsTheFault(Outcome replay, long first) {
    assertThat(replay.succeeded().table("changes.csv"))
        .singleElement()
        .satisfies(change -> {
          assertThat(Set.of(change.get("source"), change.get("target"))).containsOnly("r2", "r4");
          assertThat(first + number(change, "at_s")).isCloseTo(FAULT, within(15.0));
        });
    assertThat(replay.out()).contains("Losing more than 0.1%: r2 - r4.");
  }

  @Test
  void timedCountsGiveStepsWindowsAndRanges() {
    Path counts = FOREIGN.resolve("counts_timed.csv.gz");

    Outcome all = inLab(counts, "--round-trip", "--window", "60s");
    assertFindsTheFault(all, 1_798_143_488);
    assertThat(all.table("windows.csv")).isNotEmpty();
    assertThat(loss(all)).isCloseTo(0.02, within(0.003));
    assertThat(loss(inLab(counts, "--round-trip", "--from", FAULT + 15)))
        .isCloseTo(0.03, within(0.005));
    assertThat(loss(inLab(counts, "--round-trip", "--memory", "1min")))
        .isCloseTo(0.03, within(0.007));
  }

  /** The loss that the report of faults gives the one that it names. */
  private static double loss(Outcome replay) {
    Matcher row = Pattern.compile("r2 - r4 +>?\\d+% +([\\d.]+)%").matcher(replay.succeeded().out());
    assertThat(row.find()).as(replay.out()).isTrue();
    return Double.parseDouble(row.group(1)) / 100;
  }

  /** Rows of 100 sent, each with so many received. */
  @ParameterizedTest
  @CsvSource({
    "99 101 100, 0, ''",
    "101 99 100, 0, ''",
    "97 102 100, 1, ''",
    "100 102 100 97, 3, 2 packets more"
  })
  void aPacketAtTheEdgeOfAnIntervalIsNotLost(String received, int lost, String warning) {
    var table = new StringBuilder("time,route,sent,received\n");
    String[] rows = received.split(" ");
    for (int i = 0; i < rows.length; i++) {
      table.append("2027-01-08 12:0" + i + ":00,a>b,100," + rows[i] + "\n");
    }

    Outcome replay = work.opal("replay", work.write("c.csv", table.toString()));

    assertThat(losses(replay).getFirst()).isCloseTo(lost / (100.0 * rows.length), within(1e-6));
    assertThat(replay.err()).contains(warning);
  }

  @Test
  void whatIsNoEdgeOrNoTimeIsSaid() {
    String spreadsheetDays = "time,route,sent,received\n46380.25,a>b,9,9\n46380.5,a>b,9,9\n";
    assertThat(work.opal("replay", work.write("d.csv", spreadsheetDays)).succeeded().err())
        .contains("if the times are dates");
    assertThat(
            work.opal("replay", work.write("a.csv", "time,route,sent,received\n0,a>b,100,150\n"))
                .err())
        .contains("a.csv:2: received (150) is more than sent (100)");
    assertThat(
            work.opal("replay", work.write("b.csv", "time,route,sent,received\nnight,a>b,100,90\n"))
                .succeeded()
                .err())
        .contains("b.csv:2", "The column is ignored");
    assertThat(
            work.opal(
                    "replay",
                    work.write("c.csv", "time,route,sent,received\n0,a>b,9,9\nnight,a>b,9,9\n"))
                .status())
        .isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({"60 120 180 240 300, true", "30 60 61 60 61, false"})
  void cumulativeCountersAreWarnedOf(String counts, boolean warned) {
    var table = new StringBuilder("time,route,sent,received\n");
    String[] rows = counts.split(" ");
    for (int i = 0; i < rows.length; i++) {
      table.append(15 * i + ",a>b," + rows[i] + "," + rows[i] + "\n");
    }

    Outcome replay = work.opal("replay", work.write("c.csv", table.toString())).succeeded();

    assertThat(replay.err().contains("cumulative counter")).isEqualTo(warned);
  }

  @Test
  void roundTripsWithoutACountsTableAreWarnedOf() {
    String trace = "seq,probe,route,sent_ns,received_ns,delivered\n0,p0,a>b,0,7,1\n";
    String counts = "route,sent,received\na>b,9,8\n";

    assertThat(work.opal("replay", work.write("t.csv", trace), "--round-trip").succeeded().err())
        .contains("no file is a counts table");
    assertThat(work.opal("replay", work.write("c.csv", counts), "--round-trip").succeeded().err())
        .doesNotContain("no file is a counts table");
  }

  @Test
  @Tag("jq")
  void seriesThatDifferInAnotherLabelAreSummedUnlessRestarted() throws Exception {
    String series =
        """
        {"metric": {"__name__": "smokeping_%s", "instance": "a:9374", "ip": "b", "tos": "%d"},
         "values": [[0, "100"], [15, "%d"], [30, "%d"]]}
        """;
    String received = "response_duration_seconds_count";
    String answer =
        String.join(
            ",",
            series.formatted("requests_total", 0, 160, 220),
            series.formatted(received, 0, 150, 205),
            series.formatted("requests_total", 184, 160, 9),
            series.formatted(received, 184, 160, 9));
    String file = work.write("range.json", "{\"data\": {\"result\": [" + answer + "]}}");
    Process jq =
        new ProcessBuilder("jq", "-rf", "smokeping.jq", file)
            .directory(PROMETHEUS.toFile())
            .start();

    assertThat(new String(jq.getInputStream().readAllBytes(), StandardCharsets.UTF_8).lines())
        .containsExactly(
            "time,source,target,sent,received", "15,\"a\",\"b\",120,110", "30,\"a\",\"b\",60,55");
  }

  @Test
  @Tag("jq")
  void thePrometheusRecipeFindsTheFault() throws Exception {
    Path counts = Path.of(work.write("counts.csv", ""));
    Process jq =
        new ProcessBuilder("jq", "-rf", "smokeping.jq", "smokeping_range.json")
            .directory(PROMETHEUS.toFile())
            .redirectOutput(counts.toFile())
            .start();
    assertThat(jq.waitFor()).isZero();

    assertFindsTheFault(inLab(counts, "--round-trip"), 1_798_143_488);
  }
}
