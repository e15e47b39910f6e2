package opal.trace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A log that is wrapped, cut or joined gives the counts that it was written from. */
class WrappedLogsTest {
  private static final long START = 1_709_251_190;

  /** Layouts, with @ for the target, # for an echo's number, and S, R and L for the totals. */
  private enum Tool {
    LINUX(
        1,
        "PING @ (@) 56(84) bytes of data.",
        "64 bytes from @: icmp_seq=# ttl=60 time=1.20 ms",
        "",
        "--- @ ping statistics ---\n"
            + "{S} packets transmitted, {R} received, 1% packet loss, time 9ms"),
    FRENCH(
        1,
        "PING @ (@) 56(84) octets de données.",
        "64\u00a0octets de @\u00a0: icmp_seq=# ttl=60 temps=1,20\u00a0ms",
        "",
        "--- statistiques ping @ ---\n"
            + "{S} paquets transmis, {R} reçus, 1 % paquets perdus, temps 9 ms"),
    CHINESE(
        1,
        "PING @ (@) 56(84) 字节的数据。",
        "64 字节，来自 @: icmp_seq=# ttl=60 时间=1.20 毫秒",
        "",
        "--- @ ping 统计 ---\n已发送 {S} 个包， 已接收 {R} 个包, 1% 包丢失, 耗时 9 毫秒"),
    JAPANESE(
        1,
        "PING @ (@) 56(84) バイトのデータ",
        "64 バイト応答 送信元 @: icmp_seq=# ttl=60 時間=1.20ミリ秒",
        "icmp_seq=# が未応答です",
        "--- @ ping 統計 ---\n送信パケット数 {S}, 受信パケット数 {R}, パケット損失 1%, 時間 9ミリ秒"),
    MAC(
        0,
        "PING @ (@): 56 data bytes",
        "64 bytes from @: icmp_seq=# ttl=60 time=1.200 ms",
        "Request timeout for icmp_seq #",
        "--- @ ping statistics ---\n"
            + "{S} packets transmitted, {R} packets received, 1.0% packet loss"),
    FPING(
        0,
        "",
        "@ : [#], 64 bytes, 120 ms (120 avg, 0% loss)",
        "@ : [#], timed out (120 avg, 1% loss)",
        "@ : xmt/rcv/%loss = {S}/{R}/1%"),
    WINDOWS(
        0,
        "Pinging @ with 32 bytes of data:",
        "Reply from @: bytes=32 time<1ms TTL=60",
        "Request timed out.",
        "Ping statistics for @:\n    Packets: Sent = {S}, Received = {R}, Lost = {L} (1% loss),"),
    POLISH(
        0,
        "Badanie @ z 32 bajtami danych:",
        "Odpowiedź z @: bajtów=32 czas=1ms TTL=60",
        "Upłynął limit czasu żądania.",
        "Statystyka badania ping dla @:\n"
            + "    Pakiety: Wysłane = {S}, Odebrane = {R}, Utracone = {L}\n"
            + "(1% straty),"),
    MTR(0, "HOST: me Snt Drop", "", "", "  1.|-- @  {S} {L}"),
    MTR_JSON(
        0,
        "{\n\"report\": {",
        "",
        "",
        "\"hubs\": [{\"host\": \"@\", \"Snt\": {S}, \"Rcv\": {R}}]\n}\n}");

    final int first;
    final String header;
    final String reply;
    final String loss;
    final String summary;

    Tool(int first, String header, String reply, String loss, String summary) {
      this.first = first;
      this.header = header;
      this.reply = reply;
      this.loss = loss;
      this.summary = summary;
    }

    List<String> echoes(boolean[] answered, int from, int to) {
      return IntStream.range(from, to)
          .mapToObj(i ->
              (answered[i] ? reply : loss)
                  .replace("#", "" + (this == FPING ? i : (i + first) % 65_536)))
          .toList();
    }

    List<String> ending(boolean[] answered) {
      long received = count(answered, 0, answered.length);
      return List.of(
          summary
              .replace("{S}", "" + answered.length)
              .replace("{R}", "" + received)
              .replace("{L}", "" + (answered.length - received)));
    }

    List<String> run(boolean[] answered) {
      return join(List.of(header), echoes(answered, 0, answered.length), ending(answered));
    }
  }

  /** Patterns of {@link DateTimeFormatter}, each a prefix that some wrapper writes. */
  private static final List<String> STAMPS =
      List.of(
          "MMM dd HH:mm:ss ",
          "MMM ppd HH:mm:ss 'probe1 job[812]: '",
          "uuuu-MM-dd'T'HH:mm:ss.SSSSSSxxx 'probe1 root: '",
          "EEE MMM ppd HH:mm:ss 'UTC' uuuu': '",
          "EEE dd MMM uuuu hh:mm:ss a 'UTC - '",
          "EEEE, MMMM d, uuuu h:mm:ss a ",
          "'['uuuu-MM-dd HH:mm:ss'] '",
          "M/d/uuuu h:mm:ss a' - '",
          "EEE MM/dd/uuuu HH:mm:ss.SS ",
          "dd/MM/uuuu HH:mm:ss,SS ",
          "dd.MM.uuuu HH:mm:ss' - '",
          "'node7: 'HH:mm:ss ");

  private static final List<String> PREFIXES =
      List.of("", "node7: ", "web_1  | ", "[node7] ", "> ", "\u001b[1;32m");

  @SafeVarargs
  private static List<String> join(List<String>... parts) {
    return Stream.of(parts).flatMap(List::stream).flatMap(String::lines).toList();
  }

  private static String text(List<String> lines, String target, IntFunction<String> prefix) {
    return IntStream.range(0, lines.size())
        .mapToObj(i -> prefix.apply(i) + lines.get(i).replace("@", target) + "\n")
        .collect(Collectors.joining());
  }

  private static IntFunction<String> stamps(String pattern) {
    DateTimeFormatter format =
        DateTimeFormatter.ofPattern(pattern, Locale.US).withZone(ZoneOffset.UTC);
    return i -> format.format(Instant.ofEpochSecond(START + i));
  }

  private static IntFunction<String> wrapper(SplittableRandom random) {
    String prefix = PREFIXES.get(random.nextInt(PREFIXES.size()));
    return random.nextBoolean() ? i -> prefix : stamps(STAMPS.get(random.nextInt(STAMPS.size())));
  }

  private static boolean[] outcomes(SplittableRandom random, int size) {
    double loss = random.nextDouble();
    boolean[] answered = new boolean[size];
    for (int i = 0; i < size; i++) {
      answered[i] = random.nextDouble() > loss;
    }
    return answered;
  }

  private static long count(boolean[] answered, int from, int to) {
    return IntStream.range(from, to).filter(i -> answered[i]).count();
  }

  @Property(tries = 500, seed = "1")
  @net.jqwik.api.Tag("slow")
  void runsOfAnyToolsJoinedAndWrapped(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    IntFunction<String> wrapper = wrapper(random);
    var text = new StringBuilder();
    long sent = 0;
    long received = 0;
    for (int runs = random.nextInt(1, 5); runs > 0; runs--) {
      boolean[] answered = outcomes(random, random.nextInt(1, 40));
      Tool tool = Tool.values()[random.nextInt(Tool.values().length)];
      text.append(random.nextBoolean() ? "" : "me@box:~$ ./probe\n")
          .append(
              text(
                  tool.run(answered), random.nextBoolean() ? "192.0.2.9" : "2001:db8::9", wrapper));
      sent += answered.length;
      received += count(answered, 0, answered.length);
    }
    ReadLog log = ReadLog.of(text.toString());
    assertThat(log.totals()).as("%s", text).isEqualTo(received + "/" + sent);
    assertThat(log.warnings()).as("%s", text).doesNotContain("not understood", "summary");
  }

  @Property(tries = 300, seed = "1")
  void aLogCutAtEitherEnd(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    Tool tool = Tool.values()[random.nextInt(Tool.MTR.ordinal())];
    int from = random.nextInt(10) == 0 ? 65_520 : random.nextInt(1, 100);
    boolean[] answered = outcomes(random, from + random.nextInt(1, 40));
    boolean summed = random.nextBoolean();
    int to = summed ? answered.length : random.nextInt(from, answered.length) + 1;
    answered[0] = true;
    answered[from] = true;
    answered[to - 1] |= !summed && tool.loss.isEmpty();

    List<String> lines =
        join(tool.echoes(answered, from, to), summed ? tool.ending(answered) : List.of());
    String text = text(lines, "192.0.2.9", wrapper(random));
    assertThat(ReadLog.of(text).totals())
        .as(text)
        .isEqualTo(count(answered, from, to) + "/" + (to - from));
  }

  @Property(tries = 100, seed = "1")
  void hostsThatWriteAtOnceAreKeptApart(@ForAll long seed) {
    var random = new SplittableRandom(seed);
    Tool tool = Tool.values()[random.nextInt(Tool.values().length)];
    List<String> expected = new ArrayList<>();
    List<Deque<String>> hosts = new ArrayList<>();
    for (String host : List.of("a", "b", "c")) {
      boolean[] answered = outcomes(random, 20);
      expected.add(host + ">192.0.2.9 " + count(answered, 0, 20) + "/20");
      hosts.add(
          new ArrayDeque<>(
              text(tool.run(answered), "192.0.2.9", i -> host + ": ").lines().toList()));
    }
    var text = new StringBuilder();
    while (!hosts.isEmpty()) {
      text.append(hosts.get(random.nextInt(hosts.size())).remove()).append('\n');
      hosts.removeIf(Deque::isEmpty);
    }
    assertThat(ReadLog.of(text.toString()).byRoute()).as("%s", text).isEqualTo(expected);
  }

  /** The log runs over the midnight that ends a 29th of February. */
  @Test
  void everyStampKeepsTheTimeBetweenEchoes() {
    boolean[] answered = new boolean[20];
    Arrays.fill(answered, 2, 15, true);
    for (String pattern : STAMPS) {
      ReadLog log = ReadLog.of(text(Tool.LINUX.run(answered), "192.0.2.9", stamps(pattern)));
      assertThat(log.lostAt.stream().map(time -> (time - log.answeredAt.get(0)) / 1_000_000_000))
          .as(pattern)
          .containsExactly(-2L, -1L, 13L, 14L, 15L, 16L, 17L);
    }
  }

  @Test
  void stampsCountTheWrapsOfAnOutage() {
    String text =
        LongStream.of(1, 2, 10, 200_000, 200_001)
            .mapToObj(n ->
                "[" + (START + n) + ".0] " + Tool.LINUX.reply.replace("#", "" + n % 65_536) + "\n")
            .collect(Collectors.joining());
    assertThat(ReadLog.of(text.replace("@", "192.0.2.9")).totals()).isEqualTo("5/200001");
  }

  @Test
  void aLineThatIsNotUnderstoodIsReportedAndIsNoLoss() {
    List<String> lines =
        join(List.of(Tool.WINDOWS.reply, "The cable was moved.", Tool.WINDOWS.reply));
    ReadLog log = ReadLog.of(text(lines, "192.0.2.9", i -> ""));
    assertThat(log.totals()).isEqualTo("2/2");
    assertThat(log.warnings()).contains("line 2 is not understood", "The cable was moved.");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "captured/mtr.xml",
        "captured/mtr.csv",
        "captured/mtr.json",
        "captured/mtr-screen.txt",
        "captured/fping-Q.txt",
        "captured/fping-slow.txt",
        "captured/ping-R.txt",
        "awkward/other-tool-winmtr.txt"
      })
  void aSampleKeepsItsCountsUnderEveryStamp(String name) throws IOException {
    List<String> lines = Files.readAllLines(ReadLog.sample(name));
    for (String pattern : STAMPS) {
      ReadLog log = ReadLog.of(text(lines, "", stamps(pattern)));
      assertThat(log.totals()).as(pattern).isEqualTo(ReadLog.of(ReadLog.sample(name)).totals());
      assertThat(log.warnings()).as(pattern).doesNotContain("not understood");
    }
  }

  @Test
  void aStampAboveEachRunDatesIt() {
    String run = text(Tool.LINUX.run(new boolean[] {false}), "192.0.2.9", i -> "");
    ReadLog log =
        ReadLog.of(
            "Tue Mar  5 10:00:00 UTC 2024\n" + run + "=== Di 5. Mär 11:01:00 CET 2024 ===\n" + run);
    assertThat(log.lostAt).containsExactly(1_709_632_800_000_000_000L, 1_709_632_860_000_000_000L);
  }
}
