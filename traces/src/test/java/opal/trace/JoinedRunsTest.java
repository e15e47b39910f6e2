package opal.trace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Logs of several runs, which overlap, change their route or lack their start. */
class JoinedRunsTest {
  private static final String REPLY = "64 bytes from 10.0.0.9: icmp_seq=%d ttl=60 time=1.2 ms";

  private static String syslog(int process, String text) {
    return "Mar  5 10:00:00 h1 ping[" + process + "]: " + text + "\n";
  }

  @Test
  void pingsThatOverlapAreKeptApartByProcess() {
    var log = new StringBuilder();
    for (int seq = 0; seq <= 21; seq++) {
      for (int process = 4; process <= 5; process++) {
        if (process == 4 || seq % 5 != 3) {
          log.append(syslog(process, line(seq, process == 4 ? 20 : 16)));
        }
      }
    }
    assertThat(ReadLog.of(log.toString()).totals()).isEqualTo("36/40");
  }

  @Test
  void aNewProcessForEachLineIsStillOneRun() {
    var log = new StringBuilder();
    IntStream.rangeClosed(0, 21)
        .filter(seq -> seq != 1)
        .forEach(seq -> log.append(syslog(100 + seq, line(seq, 19))));
    assertThat(ReadLog.of(log.toString()).totals()).isEqualTo("19/20");
  }

  /** A line of a ping of 20 echoes: its header, a reply or its summary. */
  private static String line(int seq, int received) {
    return seq == 0
        ? "PING 10.0.0.9 (10.0.0.9) 56(84) bytes of data."
        : seq <= 20
            ? REPLY.formatted(seq)
            : "20 packets transmitted, " + received + " received, 5% packet loss, time 19000ms";
  }

  @Test
  void aRouteThatGainsASilentHopLosesNothing() {
    String start = "traceroute to d (192.0.2.9), 30 hops max\n1  192.0.2.1  1 ms  1 ms  1 ms\n";
    String direct = start + "2  192.0.2.9  1 ms  1 ms  1 ms\n";
    String longer = start + "2  * * *\n3  192.0.2.9  1 ms  1 ms  1 ms\n";
    assertThat(ReadLog.of(direct.repeat(15) + longer.repeat(15)).byRoute())
        .containsExactlyInAnyOrder(
            "sender>192.0.2.1 90/90",
            "sender>192.0.2.1>192.0.2.9 45/45",
            "sender>192.0.2.1>??? between 192.0.2.1 and 192.0.2.9>192.0.2.9 45/45");
    // The row is the target's own only if the target loses single probes too.
    assertThat(ReadLog.of(direct.repeat(15) + longer).byRoute())
        .contains("sender>192.0.2.1>192.0.2.9 45/45");
    String lossy = start + "2  * 192.0.2.9  1 ms  1 ms\n";
    assertThat(ReadLog.of(lossy.repeat(15) + longer).byRoute())
        .contains("sender>192.0.2.1>192.0.2.9 30/48");
  }

  @Test
  void rowsAboveTheFirstHeaderBelongToItsHost() {
    String row = "  %d.|-- 192.0.2.%<d   0.0%%   100    1.0   1.0   1.0   1.0   0.0\n";
    String header = "HOST: h1   Loss%   Snt   Last   Avg  Best  Wrst StDev\n";
    assertThat(
            ReadLog.of(row.formatted(2) + header + row.formatted(1) + row.formatted(2)).byRoute())
        .containsExactlyInAnyOrder("h1>192.0.2.1 100/100", "h1>192.0.2.1>192.0.2.2 200/200");
  }
}
