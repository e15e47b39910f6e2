package opal.trace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Traceroutes of every layout give the routes and counts that they were written from. */
class TraceroutesTest {
  private static final String TARGET = "192.0.2.9";

  /** A heading, with @ for the target, and on Windows the words for a timeout and for the end. */
  private enum Layout {
    LINUX("traceroute to d (@), 30 hops max, 60 byte packets", "", ""),
    MAC(
        "traceroute: Warning: d has multiple addresses; using @\ntraceroute to d (@), 64 hops max",
        "",
        ""),
    ENGLISH(
        "Tracing route to d [@]\nover a maximum of 30 hops:",
        "Request timed out.",
        "Trace complete."),
    RUSSIAN(
        "Трассировка маршрута к @ с максимальным числом прыжков 30",
        "Превышен интервал ожидания для запроса.",
        "Трассировка завершена."),
    CHINESE("通过最多 30 个跃点跟踪到 d [@] 的路由:", "请求超时。", "跟踪完成。"),
    UNKNOWN(
        "Reitti kohteeseen d [@]\nenintään 30 siirräntävälillä:",
        "Pyyntö aikakatkaistiin.",
        "Valmis.");

    final String heading;
    final String timeout;
    final String closing;

    Layout(String heading, String timeout, String closing) {
      this.heading = heading;
      this.timeout = timeout;
      this.closing = closing;
    }

    String row(int place, String address, boolean[] answered) {
      var row = new StringBuilder(" " + place + " ");
      boolean named = false;
      for (boolean each : answered) {
        row.append(each && !named && timeout.isEmpty() ? " r (" + address + ") " : "");
        row.append(each ? timeout.isEmpty() ? " 1.250 ms " : "   <1 ms " : " * ");
        named |= each;
      }
      return row + (timeout.isEmpty() ? "" : named ? " r [" + address + "]" : " " + timeout);
    }
  }

  /** A trace to the target with one probe to each hop. */
  private static String trace(String... hops) {
    return "traceroute to d ("
        + TARGET
        + "), 30 hops max\n"
        + IntStream.range(0, hops.length)
            .mapToObj(i -> (i + 1) + "  " + hops[i] + (hops[i].endsWith("*") ? "\n" : "  1 ms\n"))
            .collect(Collectors.joining());
  }

  @Property(tries = 300, seed = "1")
  void aLogThatIsWrappedCutOrJoinedKeepsItsCounts(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    String wrapping =
        List.of("", "[1709632800.25] ", "2024-03-05 10:00:00 ", "Mar  5 10:00:00 me job[7]: ", "> ")
            .get(random.nextInt(5));
    List<String> lines = new ArrayList<>();
    List<Integer> replies = new ArrayList<>();
    for (int run = random.nextInt(1, 6); run > 0; run--) {
      Layout layout = Layout.values()[random.nextInt(Layout.values().length)];
      layout.heading.replace("@", TARGET).lines().forEach(lines::add);
      for (int place = 1; place <= 4; place++) {
        boolean[] answered = {random.nextBoolean(), random.nextBoolean(), place == 4};
        replies.addAll(Collections.nCopies(lines.size() - replies.size(), -1));
        replies.add((int) IntStream.range(0, 3).filter(i -> answered[i]).count());
        lines.add(layout.row(place, "192.0.2." + (5 + place), answered));
      }
      lines.add(layout.closing);
    }
    boolean cut = random.nextBoolean();
    int from = cut ? random.nextInt(replies.size()) : 0;
    List<Integer> rows = replies.stream().skip(from).filter(count -> count >= 0).toList();
    ReadLog log =
        ReadLog.of(
            lines.stream()
                .skip(from)
                .map(line -> wrapping + line + "\r\n")
                .collect(Collectors.joining()));
    assertThat(log.totals())
        .isEqualTo(rows.stream().mapToInt(count -> count).sum() + "/" + 3 * rows.size());
    if (!cut) {
      assertThat(log.warnings()).doesNotContain("not understood");
      assertThat(log.traces).isEqualTo(rows.size() / 4);
    }
  }

  /** So few addresses make loops, forks, repeats and routes in both directions at every turn. */
  @Property(tries = 500, seed = "1")
  void anyJumbleOfHopsKeepsItsReplies(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    var text = new StringBuilder();
    int replies = 0;
    for (int run = random.nextInt(1, 12); run > 0; run--) {
      String host = "h" + random.nextInt(2) + ": ";
      if (random.nextInt(4) > 0) {
        text.append(host + "traceroute to 192.0.2." + random.nextInt(1, 4) + "\n");
      }
      for (int place = 1, last = random.nextInt(1, 12); place <= last; place++) {
        text.append(host + place);
        int router = random.nextInt(-3, 9);
        for (int probe = 0; probe < 3; probe++) {
          router = random.nextInt(8) == 0 ? random.nextInt(-3, 9) : router;
          text.append(router > 0 ? "  192.0.2." + router + "  1.5 ms" : "  *");
          replies += router > 0 ? 1 : 0;
        }
        text.append('\n');
      }
    }
    assertThat(ReadLog.of(text.toString()).totals()).as("%s", text).startsWith(replies + "/");
  }

  @Test
  void aRouterOrTargetThatLimitsItsRepliesLosesNothing() {
    for (String name : List.of("limited.txt", "target-limited.txt.gz")) {
      ReadLog log = ReadLog.of(ReadLog.sample("captured/traceroute-" + name));
      assertThat(log.routes.values())
          .hasSize(name.startsWith("target") ? 2 : 3)
          .allMatch(counts -> counts[0] == counts[1]);
      assertThat(log.warnings()).contains("192.0.2.2 drops");
    }
  }

  @Test
  void aRouteThatChangesIsTwoRoutes() {
    assertThat(ReadLog.of(trace("192.0.2.1", TARGET) + trace("192.0.2.2", TARGET)).routes)
        .containsKeys("sender>192.0.2.1>" + TARGET, "sender>192.0.2.2>" + TARGET)
        .hasSize(4);
    String bsd =
        " 1  a (192.0.2.1)  1 ms\n    b (192.0.2.2)  1 ms  1 ms\n 2  192.0.2.9  1 ms  1 ms  1 ms\n";
    assertThat(ReadLog.of(bsd).traced.getFirst().nodes())
        .containsExactly("sender", "192.0.2.1 or 192.0.2.2", TARGET);
  }

  @Test
  void aTargetThatIsFoundLateIsNoFurtherAway() {
    String both = trace("192.0.2.1", TARGET) + trace("192.0.2.1", "*", TARGET);
    assertThat(ReadLog.of(both.repeat(15)).byRoute())
        .containsExactly("sender>192.0.2.1 30/30", "sender>192.0.2.1>192.0.2.9 15/30");
    assertThat(ReadLog.of(both).warnings()).contains("too few to judge by");
  }

  @Test
  void anOutageCountsButATraceThatWasStoppedDoesNot() {
    String up = trace("192.0.2.1", "*", TARGET);
    String route = "sender>192.0.2.1>??? between 192.0.2.1 and 192.0.2.9>192.0.2.9 ";
    assertThat(ReadLog.of(up + trace("192.0.2.1", "*")).byRoute()).contains(route + "1/1");
    assertThat(ReadLog.of(up + trace("192.0.2.1", "*", "*", "*", "*", "*")).byRoute())
        .contains(route + "1/2");
    assertThat(ReadLog.of(up + trace("192.0.2.1") + "2  192.0.2.1  3000 ms !H\n").byRoute())
        .contains(route + "1/2");
  }

  @Test
  void aRoutingLoopAddsNoLinks() {
    String[] hops = "192.0.2.1 192.0.2.2 ".repeat(15).split(" ");
    ReadLog log = ReadLog.of(trace(hops));
    assertThat(log.routes).containsOnlyKeys("sender>192.0.2.1", "sender>192.0.2.1>192.0.2.2");
    assertThat(log.totals()).isEqualTo("30/30");
  }

  @Test
  void aPrivateAddressIsOneRouterForEachSender() {
    String report = "HOST: @ Loss% Snt\n1.|-- 10.0.0.1 0.0% 5\n2.|-- 192.0.2.9 0.0% 5\n";
    assertThat(ReadLog.of(report.replace("@", "a") + report.replace("@", "b")).routes)
        .containsKeys("a>10.0.0.1>192.0.2.9", "b>10.0.0.1 (from b)>192.0.2.9");
  }

  @ParameterizedTest
  @CsvSource({
    "Tracing route to, Computing statistics for 75 seconds..., Hop  RTT    Lost/Sent = Pct",
    "Reitti kohteeseen, Lasketaan 75 sekuntia..., Väli  RTT    Hävinnyt/Lähetetty = %"
  })
  void pathpingGivesItsTotalsToEachRouter(String heading, String wait, String titles) {
    String route =
        heading
            + " d [192.0.2.9]\n  0  PC [192.0.2.100]\n  1  192.0.2.1\n  2  r [192.0.2.2]\n"
            + "  3  d [192.0.2.9]\n";
    String totals =
        """
          0                                           PC [192.0.2.100]
                                        0/ 100 =  0%   |
          1    1ms     0/ 100 =  0%     0/ 100 =  0%  192.0.2.1
                                       13/ 100 = 13%   |
          2  ---     100/ 100 =100%    87/ 100 = 87%  r [192.0.2.2]
                                        0/ 100 =  0%   |
          3   24ms    13/ 100 = 13%     0/ 100 =  0%  d [192.0.2.9]

        Trace complete.
        """;
    ReadLog log =
        ReadLog.of((route + wait + "\n  Source to Here\n" + titles + "\n" + totals).repeat(2));
    assertThat(log.byRoute())
        .containsExactly("PC>192.0.2.1 200/200", "PC>192.0.2.1>192.0.2.2>192.0.2.9 174/200");
    assertThat(log.traces).isEqualTo(2);
    assertThat(log.warnings()).doesNotContain("not understood");
    assertThat(ReadLog.of(route).byRoute()).containsExactly("PC>192.0.2.1>192.0.2.2>192.0.2.9 1/1");
  }

  private static String atlas(String type, String result) {
    return ("{'prb_id':7,'type':'" + type + "','dst_addr':'192.0.2.9','result':[" + result + "]}")
        .replace('\'', '"');
  }

  @Test
  void atlasRepliesThatAreLateOrRepeatedCountOnce() {
    ReadLog log =
        ReadLog.of(
            atlas("traceroute", "{'error':'name resolution failed'}")
                + atlas(
                    "traceroute",
                    "{'hop':1,'result':[{'x':'*'}]},{'hop':2,'result':[{'from':'192.0.2.1','late':1},"
                        + "{'from':'192.0.2.2','rtt':1},{'from':'192.0.2.2','rtt':2,'dup':true}]},"
                        + "{'hop':255,'result':[{'from':'192.0.2.9','rtt':1,'err':'p'}]}"));
    assertThat(log.byRoute())
        .containsExactly(
            "probe-7>192.0.2.1 1/1",
            "probe-7>192.0.2.1>192.0.2.2 1/1",
            "probe-7>192.0.2.1>192.0.2.2>??? between 192.0.2.2 and 192.0.2.9>192.0.2.9 1/1");
    assertThat(log.traces).isEqualTo(2);
    assertThat(log.warnings()).contains("nothing was sent in 1 result");
  }

  @Property(tries = 50, seed = "1")
  void atlasResultsThatAreCutSpoilNoOthers(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    String ping = atlas("ping", "{'rtt':1.5},{'x':'*'},{'dup':1,'rtt':9},{'error':'sendto }'}");
    String start = ping.substring(0, random.nextInt(1, ping.length()));
    String end = ping.substring(random.nextInt(1, ping.length()));
    assertThat(ReadLog.of(String.join("\n", end, ping, start, ping, start)).totals())
        .isEqualTo("2/4");
    String array = "[" + ping + "," + ping + "," + start;
    assertThat(ReadLog.of(random.nextBoolean() ? array : array.replace(",", ",\n  ")).totals())
        .isEqualTo("2/4");
  }

  @Test
  void anArrayMayBeLongerThanAnyLine() {
    String ping = atlas("ping", " ".repeat(1000) + "{'rtt':1},{'x':'*'}");
    assertThat(ReadLog.of("[" + (ping + ",").repeat(8999) + ping + "]").byRoute())
        .containsExactly("probe-7>192.0.2.9 9000/18000");
  }
}
