package opal.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import opal.net.input.InputException;
import opal.net.input.TextFile;
import opal.trace.log.RecordedProbes;
import opal.trace.table.NodesTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Whole logs. Those in {@code captured} are the tools' own output, from network namespaces in which
 * 192.0.2.10 drops every fifth ping, and 192.0.2.2 limits its replies to traceroute. Those in
 * {@code awkward} were written from known counts.
 */
class SampleLogsTest {
  @ParameterizedTest
  @CsvSource({
    "captured/busybox-ts.txt, 4/5, 1,",
    "captured/fping-C-D.txt, 9/15, 3,",
    "captured/fping-C-Q.txt, 20/25, 1,",
    "captured/fping-Q.txt, 45/50, 2,",
    "captured/fping-late.txt, 3/10, 1,",
    "captured/fping-slow.txt, 18/20, 2,",
    "captured/mtr.csv, 29/30, 3,",
    "captured/mtr.json, 28/30, 3,",
    "captured/mtr.xml, 27/30, 3,",
    "captured/mtr-fields.txt, 17/20, 2,",
    "captured/mtr-report.txt, 28/30, 3,",
    "captured/mtr-screen.txt, 43/46, 3,",
    "captured/mtr-unreachable.txt, 4/6, 2,",
    "captured/ping-D-O.txt, 8/10, 1,",
    "captured/ping-R.txt, 4/5, 1,",
    "captured/ping-flood.txt, 8/10, 1,",
    "captured/ping-late.txt, 8/10, 1,",
    "captured/ping-quit.txt, 8/10, 1,",
    "captured/ping-small-ts.txt, 4/5, 1,",
    "captured/ping-unreachable.txt, 0/3, 1,",
    "captured/tracepath.txt, 7/7, 2, not its loss",
    "captured/traceroute-busybox.txt, 18/24, 1, 192.0.2.2 drops 33.3% of the 6",
    "captured/traceroute-inetutils.txt, 20/24, 2, 192.0.2.2 drops 50.0% of the 6",
    "captured/traceroute-options.txt, 30/30, 4,",
    "captured/traceroute-prohibited.txt, 9/9, 3,",
    "awkward/flowmon-dual-stack.xml, 1600/2000, 0, set aside",
    "awkward/fping-cumulative-2.txt, 37/45, 1,",
    "awkward/fping-cumulative.txt, 25/30, 1,",
    "awkward/atlas-mtu.json, 40/40, 3,",
    "awkward/atlas-wrapped.json, 36/36, 4,",
    "awkward/fping-loop-duplicates.txt, 16/20, 1,",
    "awkward/fping-target-twice.txt, 10/10, 1,",
    "awkward/inetutils-names.txt, 9/9, 3,",
    "awkward/mininet-session.txt, 7/8, 2,",
    "awkward/mtr-dead-end.txt, 340/500, 3, no later hop confirms",
    "awkward/mtr-drop-cut.txt, 246240/259200, 3, Loss% is rounded",
    "awkward/mtr-gateway-again.csv, 203/400, 4,",
    "awkward/mtr-max-ttl.json, 340/400, 3, no later hop confirms",
    "awkward/mtr-wide-two-addresses.csv, 280/300, 3, several addresses",
    "awkward/ping-deadline-in-flight.txt, 20/20, 1, in flight",
    "awkward/ping-flood-interrupted.txt, 285/285, 1, in flight",
    "awkward/ping-local-error.txt, 0/0, 0, failed in the sender",
    "awkward/traceroute-hop-number-twice.txt, 9/9, 4,",
    "awkward/fping-rotated-2.txt, 20/20, 1,",
    "awkward/fping-rotated.txt, 18/20, 1,",
    "awkward/fping-same-name.txt, 150/200, 2,",
    "awkward/fping-slow-dropped.txt, 15/20, 2,",
    "awkward/fping-slow-refused.txt, 5/6, 1,",
    "awkward/fping-stamp-format.txt, 5/6, 1,",
    "awkward/fping-stamped.txt, 9/10, 1,",
    "awkward/ipv6-spelling.txt, 3/4, 1,",
    "awkward/linux-localised.txt, 20/30, 1,",
    "awkward/mtr-both-narrow.txt, 195/200, 2,",
    "awkward/mtr-cut-address.txt, 364/400, 2, mtr -w",
    "awkward/mtr-cut-names.txt, 2800/3000, 3, mtr -w",
    "awkward/mtr-error-hop.txt, 200/300, 2,",
    "awkward/mtr-first-ttl.txt, 424/500, 3,",
    "awkward/mtr-hop-error.json, 100/200, 1,",
    "awkward/mtr-rounding.txt, 86400/86400, 1, Loss% is rounded",
    "awkward/mtr-same-name.txt, 360/400, 4, mtr -w",
    "awkward/mtr-screen.txt, 262/300, 3,",
    "awkward/mtr-show-ips.txt, 262/300, 3,",
    "awkward/mtr-stamped.txt, 181/200, 2,",
    "awkward/mtr-unanswered-reports.txt, 82/100, 2,",
    "awkward/other-tool-mtr-csv.csv, 181/200, 2,",
    "awkward/other-tool-traceroute.txt, 5/9, 1, too few to judge",
    "awkward/other-tool-winmtr.txt, 260/300, 3,",
    "awkward/ping-error-seq.txt.gz, 16999/17000, 1,",
    "awkward/ping-linux-locale-all-lost.txt, 10/10, 1,",
    "awkward/ping-linux-locale-hidden.txt, 6/10, 1,",
    "awkward/ping-long-outage.txt, 40/50040, 1, no closing summary",
    "awkward/ping-outage-at-end.txt, 40/60, 1,",
    "awkward/ping-restarts.txt, 16/20, 1, start again",
    "awkward/ping-rotated.txt.gz, 17000/17000, 1, starts in the middle",
    "awkward/ping-side-by-side.txt, 35/40, 2,",
    "awkward/stamps-not-used.txt, 30/40, 1,",
    "awkward/taken-for-edge-list.txt, 262/300, 3,",
    "awkward/two-tools.txt, 215/220, 3,",
    "awkward/win-no-header.txt, 15/20, 1,",
    "awkward/win-other-lines.txt, 10/10, 1, the traceroute to 192.0.2.6 is left out",
    "awkward/win-route-option.txt, 8/8, 1,",
    "awkward/win-stamped-summary.txt, 10/12, 1,",
    "awkward/win-stamped.txt, 15/20, 1, month first",
    "awkward/winping-break.txt, 4/10, 1,",
    "awkward/winping-route.txt, 4/4, 1,",
    "awkward/winping-stamped.txt, 6/10, 1,"
  })
  void aLogHasItsCountsAndEveryLineIsUnderstood(
      String name, String totals, int routes, String warning) {
    ReadLog log = ReadLog.of(ReadLog.sample(name));
    assertThat(log.totals()).isEqualTo(totals);
    assertThat(log.byRoute()).hasSize(routes);
    if (warning == null) {
      assertThat(log.warnings()).isEmpty();
    } else {
      assertThat(log.warnings()).contains(warning).doesNotContain("not understood");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "captured/fping-alive.txt, fping without a count, -C",
    "captured/mtr-raw.txt, mtr --raw, mtr -r",
    "awkward/other-tool-cisco.txt, Cisco, table",
    "awkward/other-tool-test-connection.txt, Test-Connection, ping.exe",
    "awkward/atlas-python-repr.txt, Python, json.dump",
    "awkward/atlas-renamed-from.ndjson, traceroute, from",
    "awkward/nexttrace.txt, NextTrace, use traceroute",
    "awkward/scamper-trace.jsonl, scamper, use traceroute",
    "awkward/smokeping-debug.txt, SmokePing, fping -C",
    "awkward/psping.txt, PsPing, use ping",
    "awkward/vrp-ping.txt, Huawei, table"
  })
  void aRefusalNamesTheToolAndTheRemedy(String name, String tool, String remedy) {
    try (TextFile file = TextFile.open(ReadLog.sample(name), notice -> {})) {
      assertThat(RecordedProbes.isLog(file)).isTrue();
    }
    assertThatThrownBy(() -> ReadLog.of(ReadLog.sample(name)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(tool, remedy);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 2 5\n2 3 7\n",
        "192.0.2.1 192.0.2.2 0.1\n",
        "# from PING a (192.0.2.1) 56 bytes\na b\n",
        "graph {\n\"2001:db8::1\" -- b [delay=1ms]\n}\n",
        "{\"report\": {}, \"nodes\": [], \"links\": []}"
      })
  void aTopologyIsNoLog(String text, @TempDir Path folder) throws IOException {
    try (TextFile file =
        TextFile.open(Files.writeString(folder.resolve("t"), text), notice -> {})) {
      assertThat(RecordedProbes.isLog(file)).isFalse();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "captured/traceroute-prohibited.txt, PROHIBITED 192.0.2.10",
    "awkward/mtr-error-hop.txt, UNANSWERED 192.0.2.4",
    "awkward/mtr-hop-error.json, UNANSWERED 192.0.2.1",
    "awkward/mtr-gateway-again.csv, UNANSWERED 192.0.2.13",
    "awkward/mtr-max-ttl.json, STOPPED 192.0.2.13",
    "awkward/mtr-unreachable.json, UNREACHABLE 192.0.2.6",
    "awkward/mtr-unreachable.txt, UNREACHABLE 192.0.2.6"
  })
  void aReportThatDoesNotArriveSaysWhereItEnded(String name, String ending) {
    assertThat(ReadLog.of(ReadLog.sample(name)).silences()).containsExactly(ending);
  }

  @Test
  void mtrsCsvIsDatedFromItsEnd() {
    assertThat(ReadLog.of(ReadLog.sample("awkward/mtr-end-time.csv")).traced.getFirst().time())
        .isEqualTo(1_738_569_600_000_000_000L);
  }

  @Test
  void lossesAreDatedWhenTheyWereSent() {
    ReadLog end = ReadLog.of(ReadLog.sample("awkward/ping-outage-at-end.txt"));
    assertThat(seconds(end)).isEqualTo(LongStream.range(40, 60).boxed().toList());
    ReadLog middle = ReadLog.of(ReadLog.sample("awkward/stamps-not-used.txt"));
    assertThat(seconds(middle)).isEqualTo(LongStream.range(20, 30).boxed().toList());
    // fping sent each 100 ms, and printed this timeout after the reply to the next echo.
    ReadLog fping = ReadLog.of(ReadLog.sample("captured/fping-C-D.txt"));
    assertThat(fping.lostAt).anyMatch(time -> Math.abs(time - 1797821096_303_000_000L) < 2e6);
  }

  private static List<Long> seconds(ReadLog log) {
    return log.lostAt.stream()
        .map(time -> Math.round((time - log.answeredAt.get(0)) / 1e9))
        .toList();
  }

  @Test
  void anAddressHasOneKeyHoweverItIsSpelt() {
    assertThat(Stream.of("2001:DB8:0:0:0:0:0:6", "2001:0db8::0006/64", "2001:db8::6%eth0.1"))
        .allMatch(spelling -> NodesTable.key(spelling).equals("2001:db8::6"));
    assertThat(NodesTable.key("0:0:1:0:0:0:1:0")).isEqualTo("0:0:1::1:0");
    assertThat(NodesTable.key("a:b")).isEqualTo("a:b");
  }

  @Test
  void mtrsCsvIsReadAsASpreadsheetSavesIt() {
    assertThat(
            ReadLog.of("Hop;Ip;Mtr_Version;Loss%;Snt\n1,0;\"192.0.2.2\";MTR.0.95;12,50;8\n")
                .byRoute())
        .containsExactly("sender>192.0.2.2 7/8");
  }

  @Test
  void aLogThatNamesNoTargetIsRefused() {
    assertThatThrownBy(() -> ReadLog.of("Request timed out.\n"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(":1: found no probe to a named target");
  }
}
