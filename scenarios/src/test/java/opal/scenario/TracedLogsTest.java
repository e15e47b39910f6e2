package opal.scenario;

import static opal.scenario.Workspace.number;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import opal.scenario.Workspace.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What a replay says of traceroutes and mtr reports. The folders are logs of a lab network, whose
 * faults are known.
 */
class TracedLogsTest extends WithWorkspace {
  private static final Path LOGS = Workspace.ROOT.resolve("scenarios/src/test/resources/traced");

  /** Replays a folder whose files are named after their senders, with some of the lab's tables. */
  private Outcome lab(String pattern, String senders, String... tables) {
    List<Object> arguments = new ArrayList<>();
    for (String sender : senders.split(" ", -1)) {
      arguments.add("h" + sender.charAt(0) + "=" + LOGS.resolve(pattern.replace("#", sender)));
    }
    for (String table : tables) {
      arguments.add(table.equals("nodes") ? "--nodes" : "--network");
      arguments.add(LOGS.resolve(table + ".csv"));
    }
    return work.opal("replay", arguments.toArray()).succeeded();
  }

  private static List<Map<String, String>> suspects(Outcome replay) {
    return replay.table("faults.csv").stream().filter(row -> !row.get("group").isEmpty()).toList();
  }

  private static Set<String> ends(Map<String, String> row) {
    return Set.of(row.get("source"), row.get("target"));
  }

  @ParameterizedTest
  @CsvSource({
    "asymmetric-mtr/asym-#.mtr, 1-5 3-5 5-1, r3",
    "ecmp-logs, 1, r3",
    "ecmp-logs/ecmp-udp.mtr, 1, r3",
    "ecmp-logs/ecmp.traceroute, 1, r3",
    "mtr-mesh/h#.mtr, 1 2 3 4 5 6, r2"
  })
  void theOneFaultHoldsTheTrueLink(String pattern, String senders, String router) {
    for (Outcome replay :
        List.of(lab(pattern, senders, "nodes"), lab(pattern, senders, "nodes", "links"))) {
      List<Map<String, String>> suspects = suspects(replay);
      assertThat(suspects)
          .allMatch(row -> row.get("group").equals("1"))
          .anyMatch(row -> ends(row).equals(Set.of(router, "r4")))
          .allMatch(
              row -> ends(row).equals(Set.of(router, "r4")) || number(row, "probability") < 0.75);
      assertThat(replay.out()).doesNotContain("route changed");
    }
  }

  @Test
  void lossOnOneEqualCostPathIsNotCalledRateLimiting() {
    assertThat(lab("ecmp-logs", "1").err()).contains("equal-cost").doesNotContain("rate limiting");
  }

  @Test
  void aRoutersInterfacesAreJoined() {
    Outcome replay = lab("mtr-mesh/h#.mtr", "1 2 3 4 5 6");
    assertThat(replay.out()).contains("11 nodes, 11 links").doesNotContain("way back");
    assertThat(suspects(replay)).singleElement().matches(row -> number(row, "probability") > 0.99);
    Outcome unnamed = work.opal("replay", LOGS.resolve("mtr-mesh")).succeeded();
    assertThat(suspects(unnamed)).hasSize(1);
    assertThat(unnamed.err()).contains("several hosts seem to be called vm");
    assertThat(unnamed.out()).contains("11 nodes, 11 links").doesNotContain("route changed");
  }

  @Test
  void sendersThatShareANameAreKeptApart() {
    Outcome replay = work.opal("replay", LOGS.resolve("asymmetric-mtr")).succeeded();
    assertThat(replay.out()).doesNotContain("route changed");
    assertThat(suspects(replay))
        .hasSameSizeAs(suspects(lab("asymmetric-mtr/asym-#.mtr", "1-5 3-5 5-1")))
        .allMatch(row -> row.get("group").equals("1"));
  }

  @Test
  void aWayBackThatIsNotSeenLowersTheClaim() {
    Outcome replay = lab("asymmetric-mtr/asym-#.mtr", "1-5", "nodes");
    assertThat(replay.out()).contains("Probably losing", "The way back is assumed");
    assertThat(suspects(replay)).singleElement().matches(row -> number(row, "probability") <= 0.9);
  }

  @Test
  void largePacketsThatAloneAreLostAreNotPooled() {
    Outcome replay = lab("mixed-sizes/mix-h#.log", "1 3 4 5", "nodes", "links");
    assertThat(replay.out())
        .contains("1,400-byte ICMP packets lose 19.25% where 56-byte ICMP packets lose 0.00%");
    assertThat(replay.err()).doesNotContain("do not fit");
    assertThat(suspects(replay))
        .singleElement()
        .matches(row -> ends(row).equals(Set.of("r2", "r4")))
        .matches(row -> Math.abs(number(row, "loss_if_faulty") - 0.1) < 0.02);
  }

  @ParameterizedTest
  @CsvSource({
    "hop255-depths, 27 of 27 probes",
    "clean-table, 6 of 6 probes",
    "udp-filtered, 5 traces met a filter",
    "one-port-open, '30 traces did not arrive, though other flows do'"
  })
  void silenceThatProvesNoLossNamesNoLink(String name, String finding) {
    Outcome replay = work.opal("replay", LOGS.resolve("atlas-" + name + ".json.gz")).succeeded();
    assertThat(suspects(replay)).isEmpty();
    assertThat(replay.out())
        .contains(finding)
        .doesNotContain("mean loss", "monitor at ???", "route changed")
        .doesNotContainPattern("interval.*\\n.*\\?\\?\\?");
    assertThat(replay.text("report.html")).contains(finding);
  }

  @Test
  void anOutageBehindSilentHopsIsAStepOnThatStretch() {
    Outcome replay =
        work.opal("replay", LOGS.resolve("atlas-outage-behind-silent.json.gz")).succeeded();
    assertThat(replay.out())
        .contains("8 traces met an outage", "the silent hops between 192.0.2.9 and 203.0.113.80");
    assertThat(replay.table("changes.csv"))
        .hasSize(2)
        .allMatch(row -> number(row, "at_s") == 14_400 && ends(row).toString().contains("???"));
  }

  /** Traces a minute apart, each through the router that a digit names, or through several. */
  private Outcome traces(String routers) {
    String[] rows = routers.split(" ", -1);
    String log =
        IntStream.range(0, rows.length)
            .mapToObj(i ->
                "%d\ntraceroute to 192.0.2.99\n1  192.0.2.10  1 ms\n2%s\n3  192.0.2.99  1 ms\n"
                    .formatted(
                        1_700_000_000 + 60 * i,
                        rows[i].replaceAll("\\d", " 192.0.2.$0 1 ms").replace("*", " *")))
            .collect(Collectors.joining());
    return work.opal("replay", "a=" + work.write("t.txt", log)).succeeded();
  }

  @Test
  void aRouteIsListedWhenFirstSeenAndWhenItChanges() {
    Outcome replay = traces("111 *** 111 222 222 111");
    assertThat(replay.text("routes.csv"))
        .isEqualTo(
            """
            at_s,source,target,route,changed
            0,a,192.0.2.99,a>192.0.2.10>192.0.2.1>192.0.2.99,0
            180,a,192.0.2.99,a>192.0.2.10>192.0.2.2>192.0.2.99,1
            300,a,192.0.2.99,a>192.0.2.10>192.0.2.1>192.0.2.99,1
            """);
    assertThat(List.of(replay.out(), replay.text("report.html")))
        .allMatch(text -> text.contains("by 192.0.2.2 instead of by 192.0.2.1"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"121 111 222 212 112 222", "111 222 222 111 222 111 111 222"})
  void equalCostPathsAreNoRouteChanges(String routers) {
    assertThat(traces(routers).table("routes.csv"))
        .isNotEmpty()
        .allMatch(row -> row.get("changed").equals("0"));
  }

  @Test
  void aWarningThatHoldsForManyFilesIsGivenOnce() throws IOException {
    Files.createDirectory(folder.resolve("logs"));
    for (int i = 0; i < 45; i++) {
      work.write("logs/" + i, "64 bytes from 192.0.2.1: icmp_seq=1 ttl=62 time=2 ms\n");
    }
    assertThat(work.opal("replay", folder.resolve("logs")).succeeded().err())
        .containsOnlyOnce("and 44 more: a ping has no closing summary")
        .containsOnlyOnce("no closing summary");
  }

  @Test
  void aK7RowWithoutAChannelHoldsForAllChannels() {
    assertThat(
            Workspace.execute(folder, "inspect", LOGS.resolve("empty-channel.k7").toString()).out())
        .containsPattern("mean loss +0.300");
  }
}
