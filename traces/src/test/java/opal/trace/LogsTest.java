package opal.trace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import opal.net.input.InputException;
import opal.text.Damage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LogsTest {
  private static final String LINUX =
      """
      PING far.example (192.0.2.9) 56(84) bytes of data.
      [1700000001.010000] 64 bytes from far.example (192.0.2.9): icmp_seq=2 ttl=60 time=10.0 ms
      [1700000001.020000] 64 bytes from far.example (192.0.2.9): icmp_seq=2 ttl=60 time=20.0 ms (DUP!)
      [1700000002.000000] From 192.0.2.1 icmp_seq=3 Destination Host Unreachable
      [1700000004.010000] 64 bytes from far.example (192.0.2.9): icmp_seq=5 ttl=60 time=10.0 ms
      [1700000004.500000] 64 bytes from far.example (192.0.2.9): icmp_seq=4 ttl=60 time=1500 ms

      --- far.example ping statistics ---
      7 packets transmitted, 3 received, +1 duplicates, +1 errors, 57% packet loss, time 6000ms
      """;
  private static final String WINDOWS =
      """
      C:\\>ping -n 4 192.0.2.9

      Esecuzione di Ping 192.0.2.9 con 32 byte di dati:
      Richiesta scaduta.
      Risposta da 192.0.2.1: Host di destinazione non raggiungibile.
      Risposta da 192.0.2.9: byte=32 durata<1ms TTL=60
      Richiesta scaduta.

      Statistiche Ping per 192.0.2.9:
          Pacchetti: Trasmessi = 4, Ricevuti = 2,
          Persi = 2 (50% persi),
      Tempo approssimativo percorsi andata/ritorno in millisecondi:
          Minimo = 0ms, Massimo =  0ms, Medio =  0ms
      """;
  private static final String FPING =
      """
      192.0.2.9 : [0], 64 bytes, 0.05 ms (0.05 avg, 0% loss)
      192.0.2.9 : duplicate for [0], 64 bytes, 0.07 ms
      192.0.2.9 : [1], timed out (0.05 avg, 50% loss)
      ICMP Host Unreachable from 192.0.2.1 for ICMP Echo sent to 192.0.2.9

      192.0.2.9 : 0.05 - -
      """;
  private static final String MTR =
      """
      Start: 2024-01-01T01:00:00+0100
      HOST: me              Loss%   Snt   Last
        1.|-- r1             70.0%   100    0.1
        2.|-- ???            100.0   100    0.0
        3.|-- r3 (192.0.2.3)  5.0%   100    0.1
          |  `|-- 192.0.2.4
        4. AS64496  r4        4.0%   100    0.1
        5.|-- ???            100.0   100    0.0
      """;
  private static final String MTR_JSON =
      "{\"report\":{\"mtr\":{\"src\":\"me\"},\"hubs\":[{\"host\":\"r1\",\"Loss%\":33.33,\"Snt\":3},{\"host\":\"r2\",\"Loss%\":\"0.00\",\"Snt\":\"3\"}]}}\n";
  private static final String FLOWS =
      "<FlowMonitor><FlowStats><Flow flowId='1' timeFirstTxPacket='+1.5e+09ns' txPackets='10'"
          + " rxPackets='7' lostPackets='2'/></FlowStats>\n"
          + "<Ipv4FlowClassifier><Flow flowId='1' sourceAddress='10.0.0.1'"
          + " destinationAddress='10.0.0.2'/></Ipv4FlowClassifier></FlowMonitor>";

  private static Transcript read(byte[] bytes) throws IOException {
    Path file = Files.write(Files.createTempFile("log", ""), bytes);
    try {
      return Transcript.of(file);
    } finally {
      Files.delete(file);
    }
  }

  private static Transcript read(String text) throws IOException {
    return read(text.getBytes(UTF_8));
  }

  /** Each packet as 1 or 0, and each total as it stands. */
  private static String outcomes(Transcript transcript) {
    return transcript.lines.stream()
        .map(line ->
            line.startsWith("[")
                ? line.replaceFirst(".*\\]", "")
                : line.endsWith("lost") ? "0" : "1")
        .collect(Collectors.joining());
  }

  @Test
  void linuxPingWithGapsDuplicatesErrorsAndALateReply() throws IOException {
    Transcript ping = read(LINUX);
    assertThat(outcomes(ping)).isEqualTo("0101100");
    assertThat(ping.lines.get(2)).endsWith("[sender>192.0.2.9>sender] 1700000002000000000 lost");
    assertThat(outcomes(read(LINUX + LINUX.substring(0, LINUX.indexOf("---")))))
        .isEqualTo("0101100" + "01011");
    assertThat(outcomes(read(LINUX.replaceAll("(?m)^\\[.*\n", "")))).isEqualTo(" 3/7");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "PING 192.0.2.9 (192.0.2.9): 56 data bytes|64 bytes from 192.0.2.9: seq=2 ttl=60 time=1"
            + " ms|001",
        "PING6(56=40+8+8 bytes) 2001:db8::1 --> 2001:db8::9|16 bytes from 2001:db8::9, icmp_seq=2"
            + " hlim=60 time=1 ms|001",
        "PING far(far (2001:db8::9)) 56 data bytes|64 bytes from far (2001:db8::9): icmp_seq=2"
            + " ttl=60 time=1 ms|01",
        "PING 2001:db8::9(2001:db8::9) from 2001:db8::1 eth0: 56 data bytes|64 bytes from"
            + " 2001:db8::9: icmp_seq=2 ttl=60 time=1 ms|01",
        "PING 192.0.2.9 (192.0.2.9): 56 data bytes|Request timeout for icmp_seq 1|00",
        "the start is missing|64 bytes from 192.0.2.9: icmp_seq=900 ttl=60 time=1 ms|1"
      })
  void eachPingCountsFromItsOwnFirstNumber(String header, String line, String expected)
      throws IOException {
    assertThat(outcomes(read(header + "\n" + line + "\n"))).isEqualTo(expected);
  }

  @Test
  void sequenceNumbersWrapEvenDuringALongOutage() throws IOException {
    String replies =
        IntStream.of(1, 30_000, 65_535, 0, 40_000, 3)
            .mapToObj(seq -> "64 bytes from 192.0.2.9: icmp_seq=" + seq + " ttl=60 time=1 ms\n")
            .collect(Collectors.joining());
    String outcomes = outcomes(read(LINUX.lines().findFirst().orElseThrow() + "\n" + replies));
    assertThat(
            IntStream.range(0, outcomes.length())
                .filter(i -> outcomes.charAt(i) == '1')
                .map(i -> i + 1))
        .containsExactly(1, 30_000, 65_535, 65_536, 105_536, 131_075);
  }

  @Test
  void windowsPingDoesNotCountAnErrorAsAReply() throws IOException {
    assertThat(outcomes(read(WINDOWS + WINDOWS))).isEqualTo("00100010");
    String russian =
        "Обмен пакетами с 2001:db8::9 с 32 байтами данных:\n"
            + "Ответ от 2001:db8::9: время=37мс\n"
            + "Превышен интервал ожидания для запроса.\n";
    assertThat(outcomes(read(russian.getBytes(Charset.forName("IBM866"))))).isEqualTo("10");
  }

  @Test
  void fpingsSummariesAreNotCountedTwice() throws IOException {
    assertThat(outcomes(read(FPING))).isEqualTo("100");
    assertThat(
            outcomes(
                read("h1   : 0.05 - 1,5\nh2 : xmt/rcv/%loss = 9/6/33%, min/avg/max = 1/1/1\n")))
        .isEqualTo("101 6/9");
    assertThat(
            outcomes(
                read(
                    "[10:00:00]\n"
                        + "h : xmt/rcv/%loss = 5/4/20%\n"
                        + "[10:00:05]\n"
                        + "h : xmt/rcv/%loss = 5/5/0%\n"
                        + "h : xmt/rcv/%loss = 12/10/16%\n")))
        .isEqualTo(" 4/5 5/5 1/2");
  }

  @Test
  void mtrSetsAsideLossThatLaterHopsDoNotShow() throws IOException {
    ReadLog mtr = ReadLog.of(MTR.substring(0, MTR.lastIndexOf("  5.|--")));
    String either = "192.0.2.3 or 192.0.2.4";
    String route = "me>r1>??? between r1 and " + either + ">" + either;
    assertThat(mtr.byRoute()).containsExactly(route + " 95/100", route + ">r4 96/100");
    assertThat(mtr.warnings()).contains("r1 drops 70.0%", "rate limiting", "several addresses");
    assertThat(ReadLog.of(MTR).warnings()).contains("r4 drops 4.0%", "no later hop confirms");
    assertThat(read(MTR_JSON + MTR_JSON).lines)
        .containsExactly("[me>r1>r2>r1>me] 3/3", "[me>r1>r2>r1>me] 3/3");
    assertThat(read("HOST: me Snt Drop Avg\n 1.|-- r1 10000 3 0.1\n").lines)
        .containsExactly("[me>r1>me] 9997/10000");
  }

  @Test
  void aFlowGoesOneWayAndLosesWhatItDidNotDeliver() throws IOException {
    assertThat(read(FLOWS).lines).containsExactly("[10.0.0.1>10.0.0.2] 7/10");
  }

  @Property(tries = 100, seed = "1")
  void writtenOutcomesAreReadBack(@ForAll @Size(min = 1, max = 60) List<Boolean> answered)
      throws IOException {
    int sent = answered.size();
    long received = answered.stream().filter(each -> each).count();
    BiFunction<String, String, String> lines =
        (reply, loss) ->
            IntStream.range(0, sent)
                .mapToObj(i -> (answered.get(i) ? reply : loss).replace("#", Integer.toString(i)))
                .collect(Collectors.joining());
    for (String log :
        List.of(
            "PING h (192.0.2.9): 56 data bytes\n"
                + lines.apply("64 bytes from 192.0.2.9: icmp_seq=# ttl=9 time=1 ms\n", "")
                + sent
                + " packets transmitted, "
                + received
                + " packets received\n",
            "Pinging 192.0.2.9 with 32 bytes of data:\n"
                + lines.apply(
                    "Reply from 192.0.2.9: bytes=32 time=1ms TTL=9\n", "Request timed out.\n")
                + "Packets: Sent = "
                + sent
                + ", Received = "
                + received
                + "\n",
            "h :" + lines.apply(" 0.10", " -") + "\n")) {
      assertThat(outcomes(read(log))).isEqualTo(lines.apply("1", "0"));
    }
    String hop = String.format(Locale.ROOT, "%.1f", 100 - 100.0 * received / sent);
    for (String log :
        List.of(
            "HOST: me Loss% Snt\n1.|-- h " + hop + "% " + sent + "\n",
            "{\"report\":{\"hubs\":[{\"host\":\"h\",\"Loss%\":" + hop + ",\"Snt\":" + sent + "}]}}",
            FLOWS.replace("'10' rxPackets='7'", "'" + sent + "' rxPackets='" + received + "'"))) {
      assertThat(outcomes(read(log))).isEqualTo(" " + received + "/" + sent);
    }
  }

  @Property(tries = 4000, seed = "1")
  @net.jqwik.api.Tag("slow")
  void aDamagedLogGivesAResultOrAClearError(@ForAll long seed) throws IOException {
    var random = new SplittableRandom(seed);
    List<String> samples =
        List.of(
            LINUX,
            WINDOWS,
            FPING,
            MTR,
            MTR_JSON,
            FLOWS,
            Files.readString(ReadLog.sample("captured/mtr.xml")),
            Files.readString(ReadLog.sample("captured/mtr.csv")),
            Files.readString(ReadLog.sample("captured/mtr-screen.txt")),
            Files.readString(ReadLog.sample("captured/fping-Q.txt")),
            Files.readString(ReadLog.sample("captured/fping-C-D.txt")),
            Files.readString(ReadLog.sample("awkward/other-tool-winmtr.txt")),
            Files.readString(ReadLog.sample("awkward/winping-stamped.txt")),
            Files.readString(ReadLog.sample("awkward/mtr-stamped.txt")),
            "route,sent,received\na>b,5,4\n",
            "seq,probe,route,sent_ns,received_ns,flipped,delivered\n"
                + "0,t,a>b>c,1,2,0,1\n"
                + "0,t,a>b>d,1,,,0\n"
                + "1,p,a>b,5,9,1,1\n");
    try {
      assertThat(read(Damage.of(samples.get(random.nextInt(samples.size())), random)).lines)
          .noneMatch(line -> line.matches(".* -\\d+/.*|.*/-\\d+"));
    } catch (InputException e) {
      assertThat(e.getMessage()).matches("(?s).*log\\d+(:\\d+)?: .+");
    }
  }
}
