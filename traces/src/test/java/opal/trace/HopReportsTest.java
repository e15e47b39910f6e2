package opal.trace;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HopReportsTest {
  /** A report of hops written as "name loss sent". */
  private static String report(String... hops) {
    return "HOST: me Loss% Snt\n"
        + IntStream.range(0, hops.length)
            .mapToObj(i -> (i + 1) + ".|-- " + hops[i] + "\n")
            .collect(Collectors.joining());
  }

  @Test
  void anUnansweredReportCountsAgainstEveryHopBeyondItsLastAnswer() {
    String up = report("a 0.0% 5", "b 0.0% 5", "c 0.0% 5");
    assertThat(ReadLog.of(report("a 0.0% 5", "??? 100.0 5") + up + report() + up).byRoute())
        .containsExactly("me>a 15/20", "me>a>b 10/20", "me>a>b>c 10/20");
  }

  @Test
  void whereRoutesPartOnlyTheirSharedHopsAreBlamed() {
    ReadLog log =
        ReadLog.of(
            report("a 0.0% 5", "b 0.0% 5", "c 0.0% 5")
                + report("a 0.0% 5", "b 0.0% 5", "d 0.0% 5")
                + report("a 0.0% 5", "b 0.0% 5", "??? 100.0 5"));
    assertThat(log.byRoute()).contains("me>a>b>c 5/5", "me>a>b>d 5/5");
    assertThat(log.silences()).containsExactly("UNANSWERED b");
  }

  @Test
  void aTargetThatIsSilentInEveryTurnOfALoopIsNotAnotherTargetsOutage() {
    String up = report("a 0.0% 50", "b 0.0% 50");
    String silent = report("a 0.0% 50", "??? 100.0 50");
    assertThat(ReadLog.of((up + silent).repeat(4)).byRoute()).contains("me>a>b 200/200");
    ReadLog outage = ReadLog.of(up.repeat(4) + silent.repeat(4));
    assertThat(outage.byRoute()).contains("me>a>b 200/400");
    assertThat(outage.silences()).hasSize(4).containsOnly("OUTAGE a");
  }

  @Test
  void anOutageDoesNotConfirmARoutersRateLimit() {
    String up = report("a 20.0% 50", "b 0.0% 50");
    assertThat(ReadLog.of(up.repeat(4) + report("a 20.0% 50", "??? 100.0 50")).byRoute())
        .containsExactly("me>a>b 200/250");
  }

  @Test
  void withoutATargetThreeRoutersMustShareALoss() {
    String end = "??? 100.0 100";
    assertThat(ReadLog.of(report("a 0.0% 100", "b 30.0% 100", "c 30.0% 100", end)).byRoute())
        .containsExactly("me>a 100/100");
    assertThat(ReadLog.of(report("a 30.0% 100", "b 28.0% 100", "c 33.0% 100", end)).byRoute())
        .containsExactly("me>a 70/100");
  }

  @Test
  void aHopThatIsSilentInOneReportIsStillOneRouter() {
    ReadLog log = ReadLog.of(report("a 0.0% 1", "b 0.0% 1") + report("??? 100.0 1", "b 0.0% 1"));
    assertThat(log.byRoute()).containsExactly("me>a>b 2/2");
  }

  @Test
  void aRepeatedNameIsAnotherHop() {
    assertThat(ReadLog.of(report("core 0.0% 10", "core 20.0% 10")).byRoute())
        .containsExactly("me>core 10/10", "me>core>core (hop 2 from me) 8/10");
  }

  @Test
  void aReportThatStartsLaterJoinsTheRouteOfTheOthers() {
    assertThat(ReadLog.of(ReadLog.sample("awkward/mtr-first-ttl.txt")).byRoute())
        .contains("probe1>192.0.2.2>192.0.2.4 162/200");
  }

  /** Whatever count was rounded, the likelihood interval of what is passed on holds its share. */
  @ParameterizedTest
  @CsvSource({"86400, 0", "86400, 40", "86400, 44", "86400, 16459", "99999, 149", "5000, 2"})
  void aRoundedLossIsNoSurerThanItsRounding(int sent, int lost) {
    String hop = String.format(Locale.ROOT, "a %.1f%% %d", 100.0 * lost / sent, sent);
    ReadLog log = ReadLog.of(report(hop).repeat(50));
    long[] passed = log.routes.get("me>a");
    double own = 1 - (double) passed[1] / passed[0];
    assertThat(2 * (logLikelihood(passed, own) - logLikelihood(passed, (double) lost / sent)))
        .isLessThan(3.85);
    assertThat(passed[0]).isGreaterThan(1000);
    assertThat(log.totals()).endsWith("/" + 50 * sent);
  }

  private static double logLikelihood(long[] counts, double loss) {
    long lost = counts[0] - counts[1];
    return (lost == 0 ? 0 : lost * StrictMath.log(loss)) + counts[1] * StrictMath.log1p(-loss);
  }

  @Test
  @Tag("slow")
  void moreReportsThanAreHeldKeepTheirCounts() {
    String hops =
        report(IntStream.range(0, 100).mapToObj(i -> "h" + i + " 50.0% 2").toArray(String[]::new));
    ReadLog log =
        ReadLog.of(
            IntStream.range(0, 5100)
                .mapToObj(i -> (1_700_000_000 + i) + "\n" + hops)
                .collect(Collectors.joining()));
    assertThat(log.byRoute()).hasSize(100).allMatch(route -> route.endsWith(" 5100/10200"));
    assertThat(log.warnings()).contains("times are kept only to");
  }

  @Test
  void reportsWithoutHopsAreAnOutageButALastHeaderMayBeACut() {
    String up = report("a 0.0% 5");
    assertThat(ReadLog.of(report() + up + report().repeat(2)).totals()).isEqualTo("5/20");
    assertThat(ReadLog.of(up + report()).totals()).isEqualTo("5/5");
    assertThat(ReadLog.of(report("a garbled") + up).totals()).isEqualTo("5/5");
  }
}
