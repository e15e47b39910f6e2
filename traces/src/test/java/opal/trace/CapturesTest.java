package opal.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import opal.net.input.InputException;
import opal.net.route.Probe;
import opal.net.route.Route;
import opal.trace.log.RecordFile;
import opal.trace.log.RecordFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CapturesTest {
  private static final String A = "192.0.2.1";
  private static final String B = "192.0.2.2";
  private static final long START = 1_800_000_000_000L;

  @TempDir Path folder;
  private final List<String> notices = new ArrayList<>();
  private final Set<Double> delays = new TreeSet<>();

  /** By route, the packets sent and received. A file may be preceded by the name of its host. */
  private Map<String, List<Integer>> read(Object... hostsAndFiles) throws IOException {
    List<RecordFile> files = new ArrayList<>();
    for (int i = 0; i < hostsAndFiles.length; i++) {
      if (hostsAndFiles[i] instanceof byte[] bytes) {
        Path file = Files.write(folder.resolve("capture" + i), bytes);
        files.add(
            i > 0 && hostsAndFiles[i - 1] instanceof String host
                ? RecordFile.sentBy(host, file)
                : RecordFile.of(file));
      }
    }
    Map<String, List<Integer>> totals = new TreeMap<>();
    List<String> routes = new ArrayList<>();
    var recording =
        new Recording() {
          @Override
          public void describe(boolean directed, boolean qubits) {}

          @Override
          public int declare(Probe probe) {
            routes.add(probe.routes().getFirst().toString());
            return routes.size() - 1;
          }

          @Override
          public void accept(Delivery delivery) {
            totals.merge(
                routes.get(delivery.probe()),
                List.of(1, delivery.complete() ? 1 : 0),
                (sum, one) -> List.of(sum.get(0) + 1, sum.get(1) + one.get(1)));
            if (delivery.complete()) {
              delays.add(delivery.delay(0) / 1e6);
            }
          }

          @Override
          public void count(int probe, long time, long sent, long received) {
            throw new AssertionError("a capture has single packets");
          }

          @Override
          public String node(List<String> aliases) {
            return Map.of(A, "a", B, "b").getOrDefault(aliases.getFirst(), aliases.getFirst());
          }

          @Override
          public Optional<Route> route(String source, String target) {
            return Optional.of(new Route(List.of(source, target)));
          }
        };
    RecordFiles.of(files).readInto(recording, notices::add);
    return totals;
  }

  /** 100 pings, a second apart, of which every tenth is lost. */
  private static MadeCapture pings(MadeCapture capture, String from, String to) {
    for (int seq = 0; seq < 100; seq++) {
      capture.echo(START + 1000 * seq, from, to, 64, true, seq);
      if (seq % 10 != 3) {
        capture.echo(START + 1000 * seq + 7, to, from, 61, false, seq);
      }
    }
    return capture;
  }

  @ParameterizedTest
  @CsvSource({
    "1, 0200000000020200000000010800",
    "1, 020000000002020000000001810000070800",
    "1, 0200000000020200000000010030aaaa030000000800",
    "9, 0021",
    "9, ff030021",
    "0, 02000000",
    "101, ''"
  })
  void echoesAreRoundTripsInEveryLinkTypeAndFormat(int type, String header) throws IOException {
    MadeCapture capture = pings(new MadeCapture(type, header), A, B);

    for (byte[] file :
        List.of(
            capture.pcap(),
            capture.pcap(ByteOrder.BIG_ENDIAN, true),
            capture.pcapng(START + 100_000, 0))) {
      assertThat(read(file)).containsExactly(entry("a>b>a", List.of(100, 90)));
    }
    assertThat(delays).containsExactly(7.0);
    assertThat(notices).isEmpty();
  }

  @Test
  void ipv6IsReadAndAnUnlistedAddressTakesItsCapturesName() throws IOException {
    assertThat(read("me", pings(MadeCapture.raw(), "2001:db8::1", "2001:db8::2").pcap()))
        .containsExactly(entry("me>2001:db8::2>me", List.of(100, 90)));
  }

  @Test
  void duplicatesAndTraceroutesAreNotCounted() throws IOException {
    MadeCapture twice = pings(pings(MadeCapture.raw(), A, B), A, B);
    twice.echo(START + 300, B, A, 61, false, 0).echo(START + 500, A, B, 3, true, 500);

    assertThat(read(twice.pcap())).containsExactly(entry("a>b>a", List.of(100, 90)));
    assertThat(notices).singleElement().asString().contains("1 echo request", "traceroute");
  }

  @Test
  void anEchoThatTheCaptureDidNotWaitForIsNotLost() throws IOException {
    MadeCapture capture = pings(MadeCapture.raw(), A, B).echo(START + 100_000, A, B, 64, true, 100);

    assertThat(read(capture.pcap())).containsExactly(entry("a>b>a", List.of(100, 90)));
    assertThat(read(capture.pcapng(START + 101_000, 0)))
        .containsExactly(entry("a>b>a", List.of(101, 90)));
  }

  /** Packets go each way for 100 s. Of a's every fifth is lost, and of b's none. */
  private static MadeCapture[] exchange(int routers, long lead, int from, int to) {
    MadeCapture[] ends = {MadeCapture.raw(), MadeCapture.raw()};
    ends[1].snapLength = 40;
    for (int n = 0; n < 100; n++) {
      long time = START + 1000 * n;
      ends[0].udp(time, A, B, 64, n).udp(time + 503, B, A, 64 - routers, n);
      if (n >= from && n < to) {
        ends[1].udp(time + 500 + lead, B, A, 64, n);
        if (n % 5 != 2) {
          ends[1].udp(time + 3 + lead, A, B, 64 - routers, n);
        }
      }
    }
    return ends;
  }

  @ParameterizedTest
  @ValueSource(longs = {0, -40, 700, 3_600_000, -3_600_000})
  void udpGoesOneWayWhateverTheClocksRead(long lead) throws IOException {
    MadeCapture[] ends = exchange(2, lead, 0, 100);

    assertThat(read(ends[1].pcap(), ends[0].pcapng(START + 100_000, 0)))
        .containsExactly(entry("a>b", List.of(100, 80)), entry("b>a", List.of(100, 100)));
    assertThat(delays).containsOnly(3.0 + lead, 3.0 - lead);
    assertThat(notices).isEmpty();
  }

  @Test
  void aPacketIsLostOnlyWhileTheOtherCaptureRuns() throws IOException {
    MadeCapture[] ends = exchange(2, 0, 20, 70);

    assertThat(read(ends[0].pcap(), ends[1].pcap()))
        .containsExactly(entry("a>b", List.of(50, 40)), entry("b>a", List.of(50, 50)));
    assertThat(notices).singleElement().asString().contains("50 packets", "not running", "died");
  }

  @Test
  void aCaptureMayGoOnInAnotherFile() throws IOException {
    assertThat(
            read(
                exchange(2, 0, 0, 50)[1].pcap(),
                exchange(2, 0, 50, 100)[1].pcap(),
                exchange(2, 0, 0, 0)[0].pcap()))
        .containsExactly(entry("a>b", List.of(100, 80)), entry("b>a", List.of(100, 100)));
  }

  @Test
  void nothingIsLostBetweenTheSectionsOfAFile() throws IOException {
    var joined = new ByteArrayOutputStream();
    joined.writeBytes(exchange(2, 0, 0, 30)[1].pcapng(0, 0));
    joined.writeBytes(exchange(2, 0, 70, 100)[1].pcapng(0, 0));

    assertThat(read(exchange(2, 0, 0, 0)[0].pcap(), joined.toByteArray()))
        .containsEntry("a>b", List.of(60, 48));
  }

  @ParameterizedTest
  @CsvSource({"12000, 300", "20000, 900", "3600000, 300", "-15000, 900"})
  void aClockThatJumpsIsNoOutage(long jump, int from) {
    MadeCapture a = MadeCapture.raw();
    MadeCapture b = MadeCapture.raw();
    for (int n = 0; n < 1200; n++) {
      a.udp(START + 100 * n, A, B, 64, n);
      b.udp(START + 100 * n + 5 + (n < from ? 0 : jump), A, B, 60, n);
    }
    b.udp(START + 130_000, B, A, 64, 0);

    assertThatThrownBy(() -> read(a.pcap(), b.pcap())).hasMessageContaining("A clock jumped");
  }

  @Test
  void pingsAreRoundTripsThroughoutIfTheFarCaptureEndsWithThePath() throws IOException {
    MadeCapture a = MadeCapture.raw();
    MadeCapture b = MadeCapture.raw();
    for (int n = 0; n < 100; n++) {
      long time = START + 1000 * n;
      a.echo(time, A, B, 64, true, n);
      if (n < 60) {
        b.echo(time + 3, A, B, 60, true, n).echo(time + 4, B, A, 64, false, n);
        a.echo(time + 7, B, A, 60, false, n);
      }
    }

    assertThat(read(a.pcapng(START + 101_000, 0), b.pcap()))
        .containsExactly(entry("a>b>a", List.of(100, 60)));
    assertThat(notices).singleElement().asString().contains("the path is down");
  }

  @Test
  void aCaptureOfBothEndsIsRefusedButNotOneOfAHostThatForwards() throws IOException {
    MadeCapture merged = pings(MadeCapture.raw(), A, B).echo(START + 3004, B, A, 64, false, 3);
    merged.echo(START + 4004, B, A, 64, false, 4);
    assertThatThrownBy(() -> read(merged.pcap())).hasMessageContaining("captures are merged");

    MadeCapture forwarding = pings(MadeCapture.raw(), A, B).echo(START + 1, A, B, 63, true, 0);
    forwarding.echo(START + 8, B, A, 60, false, 0);
    assertThat(read(forwarding.pcap())).containsExactly(entry("a>b>a", List.of(100, 90)));
  }

  @Test
  void withoutARouterBetweenThemNamesTellTheEnds() throws IOException {
    MadeCapture[] ends = exchange(0, -40, 0, 100);

    assertThat(read("a", ends[0].pcap(), "b", ends[1].pcap()))
        .containsEntry("a>b", List.of(100, 80));
    assertThat(notices).isEmpty();
    read(ends[0].pcap(), ends[1].pcap());
    assertThat(notices).anyMatch(notice -> notice.contains("losses go unseen"));
  }

  @Test
  void aDeadDirectionIsShownByTheLiveOne() throws IOException {
    MadeCapture a = MadeCapture.raw();
    MadeCapture b = MadeCapture.raw();
    for (int n = 0; n < 50; n++) {
      b.udp(START + 2000 * n, B, A, 64, n);
      a.udp(START + 2000 * n + 3, B, A, 62, n).udp(START + 2000 * n + 10, A, B, 64, n);
    }

    assertThat(read(a.pcap(), b.pcap()))
        .containsExactly(entry("a>b", List.of(49, 0)), entry("b>a", List.of(50, 50)));
  }

  @Test
  void packetsThatCannotBeMatchedAreLeftOutAndSaidToBe() throws IOException {
    MadeCapture a = MadeCapture.raw();
    MadeCapture b = MadeCapture.raw();
    for (int n = 0; n < 50; n++) {
      a.udp(START + 100 * n, A, B, 64, 0).udp(START + 100 * n, A, "192.0.2.3", 64, n);
      b.udp(START + 100 * n + 3, A, B, 62, 0);
    }

    assertThat(read(a.pcap(), b.pcap())).isEmpty();
    assertThat(notices).hasSize(2);
    assertThat(String.join("", notices)).contains("50 UDP packets", "both ends", "look the same");
  }

  @Test
  void aCapturesOwnDropsAreReported() throws IOException {
    read(pings(MadeCapture.raw(), A, B).pcapng(START + 100_000, 12));

    assertThat(notices).singleElement().asString().contains("dropped 12 packets itself");
  }

  @Test
  void aCutCaptureKeepsItsWholePackets() throws IOException {
    MadeCapture capture = pings(MadeCapture.raw(), A, B);
    // Twenty pings are 38 frames of 36 bytes, and the cut is within the next.
    for (byte[] cut :
        List.of(
            Arrays.copyOf(capture.pcap(), 24 + 38 * 52 + 30),
            Arrays.copyOf(capture.pcapng(0, 0), 56 + 38 * 68 + 30))) {
      assertThat(read(cut)).containsExactly(entry("a>b>a", List.of(20, 18)));
    }
    assertThat(notices).hasSize(2).allMatch(notice -> notice.contains("cut off; 38 whole packets"));
  }

  @Test
  void anUnknownLinkTypeIsNamed() {
    assertThatThrownBy(() -> read(pings(new MadeCapture(127, "00"), A, B).pcap()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("link type 127 (IEEE 802.11 with radiotap headers)");
  }

  @Test
  void damageIsReadOrRefusedButNeverACrash() throws IOException {
    MadeCapture capture = exchange(2, 0, 0, 100)[0];
    pings(capture, A, B);
    var random = new SplittableRandom(1);
    int refused = 0;
    for (int trial = 0; trial < 400; trial++) {
      byte[] file = Arrays.copyOf(trial % 2 == 0 ? capture.pcap() : capture.pcapng(0, 0), 1500);
      for (int i = 0; i < 6; i++) {
        file[random.nextInt(12, file.length)] = (byte) random.nextInt(256);
      }
      try {
        read(file);
      } catch (InputException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(1, 399);
  }
}
