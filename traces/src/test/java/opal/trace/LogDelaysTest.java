package opal.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The delays that logs hold. Expected figures are in milliseconds, read off the logs. */
class LogDelaysTest {
  private static final double MS = 1e6;

  private static List<Delays> to(ReadLog log, String end) {
    return log.delays.entrySet().stream()
        .filter(route -> route.getKey().endsWith(">" + end))
        .flatMap(route -> route.getValue().stream())
        .toList();
  }

  private static List<Double> means(ReadLog log, String end) {
    return to(log, end).stream().map(delays -> delays.mean() / MS).toList();
  }

  @ParameterizedTest
  @CsvSource({
    "captured/ping-flood.txt, 192.0.2.10, 8, 0.077",
    "captured/fping-C-Q.txt, 192.0.2.10, 16, 0.084",
    "captured/mtr.csv, 192.0.2.10, 9, 0.11",
    "captured/mtr.json, 192.0.2.2, 10, 0.105",
    "captured/mtr.xml, 192.0.2.2, 10, 0.1",
    "captured/mtr-fields.txt, 192.0.2.10, 7, 0.1",
    "awkward/other-tool-winmtr.txt, 192.0.2.6, 70, 1",
    "awkward/fping-cumulative.txt, 192.0.2.6, 25, 1.1"
  })
  void eachReplyIsTimedOnce(String file, String end, long count, double mean) {
    List<Delays> all = to(ReadLog.of(ReadLog.sample(file)), end);
    assertThat(all.stream().mapToLong(Delays::count).sum()).isEqualTo(count);
    assertThat(all.stream().mapToDouble(each -> each.mean() * each.count()).sum() / count / MS)
        .isCloseTo(mean, within(1e-6));
  }

  @Test
  void pingsWithoutStampsKeepTheirOwnTimesAndNotTheSummarys() {
    var log =
        ReadLog.of(
            """
            PING b (192.0.2.1) 56(84) bytes of data.
            64 bytes from 192.0.2.1: icmp_seq=1 ttl=62 time=2.04 ms
            64 bytes from 192.0.2.1: icmp_seq=2 ttl=62 time=3.00 ms
            --- b ping statistics ---
            2 packets transmitted, 2 received, 0% packet loss, time 1001ms
            rtt min/avg/max/mdev = 2.040/2.520/3.000/0.480 ms
            """);
    assertThat(means(log, "192.0.2.1")).containsExactly(2.04, 3.0);
  }

  @Test
  void aSummaryWithoutADeviationGetsTheGreatestThatItsRangeAllows() {
    var log = ReadLog.of("b : xmt/rcv/%loss = 4/4/0%, min/avg/max = 1.000/2.000/5.000\n");
    // Only 1, 1, 1 and 5 reach the bound, and their deviation is 2.
    assertThat(to(log, "b").getFirst().deviation() / MS).isCloseTo(2, within(0.002));
    assertThat(to(log, "b").getFirst().least()).isEqualTo(MS);
  }

  @Test
  void cumulativeMeansAreTakenApart() {
    var log =
        ReadLog.of(
            """
            [10:00:10]
            b : xmt/rcv/%loss = 10/10/0%, min/avg/max = 1.00/1.00/1.00
            [10:00:20]
            b : xmt/rcv/%loss = 20/20/0%, min/avg/max = 1.00/2.50/4.00
            [10:00:30]
            b : xmt/rcv/%loss = 30/30/0%, min/avg/max = 1.00/3.00/4.00
            """);
    assertThat(means(log, "b")).containsExactly(1.0, 4.0, 4.0);
  }

  @Test
  void windowsGivesWholeMillisecondsOrOnlyItsSummary() {
    String header = "Pinging 192.0.2.1 with 32 bytes of data:\n";
    String replies =
        """
        Reply from 192.0.2.1: bytes=32 time<1ms TTL=62
        Reply from 192.0.2.1: bytes=32 time=8ms TTL=62
        """;
    String summary =
        """
        Ping statistics for 192.0.2.1:
            Packets: Sent = 2, Received = 2, Lost = 0 (0% loss),
        Approximate round trip times in milli-seconds:
            Minimum = 0ms, Maximum = 8ms, Average = 4ms
        """;
    assertThat(means(ReadLog.of(header + replies + summary), "192.0.2.1"))
        .containsExactly(0.5, 8.0);
    assertThat(means(ReadLog.of(header + summary), "192.0.2.1")).containsExactly(4.0);
    var trace =
        ReadLog.of(
            """
            Tracing route to 192.0.2.1 over a maximum of 30 hops
              1    <1 ms     *        2 ms  192.0.2.1
            """);
    assertThat(means(trace, "192.0.2.1")).containsExactly(0.5, 2.0);
  }

  @Test
  void manyProbesDoNotMakeARoundedMeanExact() {
    Delays delays =
        to(ReadLog.of("  1.|-- 192.0.2.1  0.0%  900  0.1  0.1  0.1  0.1  0.0\n"), "192.0.2.1")
            .getFirst();
    assertThat(delays.deviation() / Math.sqrt(900) / MS)
        .isCloseTo(0.1 / Math.sqrt(12), within(1e-6));
  }

  @Test
  void aRouterThatIsSlowToAnswerIsLeftOutOfAnMtrReport() {
    var log =
        ReadLog.of(
            """
              1.|-- 192.0.2.1  0.0%  100   1.0   1.0   0.9   1.4  0.1
              2.|-- 192.0.2.2  0.0%  100  40.0  40.0  39.0  42.0  0.5
              3.|-- 192.0.2.3  0.0%  100   3.0   3.0   2.8   3.9  0.2
            """);
    assertThat(log.delays.keySet())
        .containsExactly("sender>192.0.2.1", "sender>192.0.2.1>192.0.2.2>192.0.2.3");
    assertThat(log.warnings()).contains("the delays to 192.0.2.2 are left out");
  }

  private static ReadLog traceroutes(String target, DoubleSupplier... hops) {
    var text = new StringBuilder();
    for (int trace = 0; trace < 20; trace++) {
      text.append("[%d] traceroute to %s, 30 hops max\n".formatted(1_700_000_000 + trace, target));
      for (int hop = 0; hop < hops.length; hop++) {
        text.append(" %1$d  192.0.2.%1$d".formatted(hop + 1));
        for (int probe = 0; probe < 3; probe++) {
          text.append(String.format(Locale.ROOT, "  %.3f ms", hops[hop].getAsDouble()));
        }
        text.append('\n');
      }
    }
    return ReadLog.of(text.toString());
  }

  @Test
  void aRoutersOwnJitterIsLeftOutEvenBeforeALongLink() {
    var random = new SplittableRandom(1);
    var log =
        traceroutes(
            "192.0.2.3",
            () -> 1 + 10 * random.nextExponential(),
            () -> 2 + random.nextExponential(),
            () -> 50 + random.nextExponential());
    assertThat(to(log, "192.0.2.1")).isEmpty();
    assertThat(to(log, "192.0.2.2")).hasSize(60).allMatch(delays -> delays.count() == 1);
    assertThat(log.timedAt.stream().distinct()).hasSize(20);
  }

  @Test
  void queueingThatLaterHopsShareIsKept() {
    var random = new SplittableRandom(1);
    DoubleSupplier queued = () -> 2 + 10 * random.nextExponential();
    var log = traceroutes("192.0.2.3", () -> 1, queued, queued);
    assertThat(log.delays).hasSize(3);
    assertThat(log.warnings()).isEmpty();
  }

  @Test
  void aLastHopThatIsNotTheTargetIsLeftOut() {
    assertThat(traceroutes("192.0.2.99", () -> 1, () -> 80).delays.keySet())
        .containsExactly("sender>192.0.2.1");
  }

  @Test
  void atlasGivesEachPacketsTime() {
    var log =
        ReadLog.of(
            """
            {"prb_id":1,"type":"ping","dst_addr":"192.0.2.1","result":[{"rtt":1.5},{"x":"*"}]}
            {"prb_id":1,"type":"traceroute","dst_addr":"192.0.2.2","result":[\
            {"hop":1,"result":[{"from":"192.0.2.2","rtt":2.5},{"from":"192.0.2.2","rtt":3}]}]}
            """);
    assertThat(means(log, "192.0.2.1")).containsExactly(1.5);
    assertThat(means(log, "192.0.2.2")).containsExactly(2.5, 3.0);
  }

  @Test
  void aFlowsDeviationIsBoundedByItsHistogram() {
    var log =
        ReadLog.of(
            """
            <FlowMonitor><FlowStats>
            <Flow flowId="1" delaySum="+2e+08ns" jitterSum="+9e+07ns" txPackets="100" rxPackets="100">
            <delayHistogram><bin start="0.001" width="0.001" count="50"/>
            <bin start="0.002" width="0.001" count="50"/></delayHistogram>
            <jitterHistogram><bin start="0.5" width="0.001" count="99"/></jitterHistogram>
            </Flow></FlowStats><Ipv4FlowClassifier>
            <Flow flowId="1" sourceAddress="192.0.2.1" destinationAddress="192.0.2.2"/>
            </Ipv4FlowClassifier></FlowMonitor>
            """);
    assertThat(means(log, "192.0.2.2")).containsExactly(2.0);
    assertThat(to(log, "192.0.2.2").getFirst().deviation() / MS).isCloseTo(1, within(0.01));
  }
}
