package opal.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import opal.scenario.Workspace.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Logs in which packets fail to arrive for a reason other than a lossy link, or may do. */
class UnprovenFaultsTest extends WithWorkspace {
  private static final String ARRIVES = "2 6 10 14 99";

  /** A trace with a hop for each word: the end of an address, with any error, or a star. */
  private static String trace(int minute, String hops) {
    var text = new StringBuilder((1_700_000_000 + 60 * minute) + "\ntraceroute to 192.0.2.99\n");
    int place = 0;
    for (String hop : hops.split(" ", -1)) {
      String row =
          hop.equals("*")
              ? "* * *"
              : hop.replaceAll("(\\d+)(.*)", "192.0.2.$1" + " 1.0 ms $2".repeat(3));
      text.append(++place).append("  ").append(row).append('\n');
    }
    return text.toString();
  }

  private static String join(int count, IntFunction<String> part) {
    return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining());
  }

  private Outcome replay(String log) {
    return work.opal("replay", "a=" + work.write("log.txt", log)).succeeded();
  }

  private Outcome interruptedBy(String hops) {
    return replay(join(60, i -> trace(i, i / 20 == 1 ? hops : ARRIVES)));
  }

  private static List<Map<String, String>> suspects(Outcome replay) {
    return replay.table("faults.csv").stream().filter(row -> !row.get("group").isEmpty()).toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"me@a:~$ traceroute -I -n", "$ sudo traceroute -nT", "$ traceroute -P icmp"})
  void theCommandTellsTheProtocol(String command) {
    Outcome replay =
        replay(
            join(
                10,
                i ->
                    "me@a:~$ traceroute -n 192.0.2.99\n"
                        + trace(2 * i, "2 6 10 * * * * * *")
                        + command
                        + " 192.0.2.99\n"
                        + trace(2 * i + 1, ARRIVES)));
    assertThat(suspects(replay)).isEmpty();
    assertThat(replay.out()).contains("10 traces met a filter", "of UDP packets");
  }

  @ParameterizedTest
  @CsvSource({
    "2 6 6!X, prohibited at or just beyond 192.0.2.6 in 20 traces",
    "2 6 10 6 10 6 10, 'a routing loop through 192.0.2.6, 192.0.2.10 in 20 traces'"
  })
  void filtersAndLoopsBlameNoLink(String hops, String finding) {
    Outcome replay = interruptedBy(hops);
    assertThat(suspects(replay)).isEmpty();
    assertThat(replay.out()).contains(finding).doesNotContain("outage");
  }

  @ParameterizedTest
  @ValueSource(strings = {"2 6 6!H", "2 6 6"})
  void aRoutersErrorIsReported(String hops) {
    assertThat(interruptedBy(hops).out()).contains("a router answered \"unreachable\"");
  }

  @Test
  void anOutageIsNotPutOnTheLinksThatWorkedThroughout() {
    assertThat(suspects(interruptedBy("2 6 * * * * * *")))
        .anyMatch(row -> row.get("source").equals("192.0.2.6"))
        .noneMatch(row -> List.of("a", "192.0.2.2").contains(row.get("source")));
  }

  @Test
  void aLastHopIsOnlyADoubt() {
    Outcome replay =
        replay(
            """
            HOST: a            Loss%   Snt
              1.|-- 192.0.2.2   0.0%   300
              2.|-- 192.0.2.6   0.0%   300
              3.|-- 192.0.2.99 30.0%   300
            """);
    assertThat(replay.out()).contains("the host or its link");
    assertThat(suspects(replay))
        .singleElement()
        .matches(row -> Double.parseDouble(row.get("probability")) <= 0.75);
  }

  private static String pings(boolean timed, int size, int start, int count) {
    return "PING 192.0.2.99 (192.0.2.99) %d(%d) bytes of data.\n".formatted(size, size + 28)
        + join(
            count,
            i ->
                i >= 300 && i < 600
                    ? ""
                    : (timed ? "[" + (1_700_000_000 + start + i) + ".0] " : "")
                        + "%d bytes from 192.0.2.99: icmp_seq=%d ttl=60 time=1.0 ms\n"
                            .formatted(size + 8, i + 1));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anOutageIsNotBlamedOnTheSizeThatWasSentThen(boolean timed) {
    Outcome replay = replay(pings(timed, 1400, 0, 100) + pings(timed, 56, 3600, 1000));
    assertThat(replay.out()).contains("1,100 probes").doesNotContain("packets lose");
    assertThat(replay.err()).contains("the time may be the cause");
  }

  @Test
  void pingsThatWereLeftOutAreNotSaidToBeCountedAsPingDoes() {
    String log = "traces/src/test/resources/logs/awkward/ping-flood-interrupted.txt";
    assertThat(work.opal("replay", Workspace.ROOT.resolve(log)).succeeded().out())
        .contains("0 of 285 round trips were lost (0.00%). ");
  }
}
