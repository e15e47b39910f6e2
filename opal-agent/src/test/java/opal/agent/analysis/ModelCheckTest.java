package opal.agent.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import opal.agent.model.Diagnostics;
import opal.agent.model.delay.DelayModel;
import opal.net.packet.GilbertElliott;
import opal.net.route.Route;
import opal.sim.Draws;
import opal.sim.Time;
import opal.trace.Delivery;
import opal.trace.Records;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;

class ModelCheckTest {
  /**
   * Packets on every ordered pair of a star's leaves, in turn, each lost as the route's chance
   * says.
   */
  private static Records pairs(ToDoubleFunction<String> loss) {
    var random = new SplittableRandom(1);
    var records = new Records();
    for (int i = 0; i < 48_000; i++) {
      int from = i % 4;
      String route = "abcd".charAt(from) + ">r>" + "abcd".charAt((from + 1 + i / 4 % 3) % 4);
      records.packet(route, i * Time.MILLISECOND, random.nextDouble() >= loss.applyAsDouble(route));
    }
    return records;
  }

  private static List<String> named(Findings findings) {
    return findings.check().misfit().orElseThrow().routes().stream()
        .map(route -> findings.probes().get(route.probe()).describe())
        .toList();
  }

  @Test
  void directionsThatDifferAreNamedAsTheCause() {
    Records records = pairs(route -> route.endsWith("b") ? 0.12 : 0.04);
    Findings findings = new Analyser().analyse(records);
    assertThat(named(findings)).allMatch(route -> route.contains("b"));
    Misfit misfit = findings.check().misfit().orElseThrow();
    assertThat(misfit.cause()).isEqualTo(Misfit.Cause.DIRECTIONS);
    assertThat(misfit.asymmetric()).containsExactly(findings.topology().link("r", "b"));
    assertThat(new Analyser().directed(true).analyse(records).check().misfit()).isEmpty();
  }

  @Test
  void aRouteThatIsNotTheTopologysIsNamed() {
    Findings findings =
        new Analyser()
            .analyse(pairs(route -> route.equals("a>r>c") || route.equals("c>r>a") ? 0.15 : 0.04));
    assertThat(named(findings).subList(0, 2)).containsExactlyInAnyOrder("a>r>c", "c>r>a");
    assertThat(findings.check().misfit().orElseThrow().cause()).isEqualTo(Misfit.Cause.ROUTES);
    // The fit blames a and c for about 4% each, but is not sure that they lose more than their 2%.
    assertThat(findings.link("r", "a").low()).isLessThan(0.04);
  }

  @Test
  void routesThatNeedANegativeLossAreNamedThoughNoneIsSpare() {
    // What a>r>b loses, a or b would also lose on the way to c.
    Findings findings =
        new Analyser()
            .analyse(
                new Records()
                    .count("a>r>b", 5000, 4000)
                    .count("a>r>c", 5000, 4990)
                    .count("b>r>c", 5000, 4990));
    assertThat(named(findings)).contains("a>r>b");
    // The fit blames a and b for about 5% each, which their clean routes to c rule out.
    assertThat(findings.link("r", "a").low()).isLessThan(0.002);
  }

  @Test
  void aLosslessLinkAmongAsManyRoutesAsLinksRaisesNoAlarm() {
    var random = new SplittableRandom(1);
    int alarms = 0;
    for (int run = 0; run < 400; run++) {
      var records = new Records();
      for (String route : List.of("a>r>b", "a>r>c", "b>r>c")) {
        double delivery = route.endsWith("b") ? 0.95 * 0.95 : 0.95;
        records.count(route, 1000, random.doubles(1000).filter(draw -> draw < delivery).count());
      }
      alarms += new Analyser().analyse(records).check().misfit().isPresent() ? 1 : 0;
    }
    // The test's level of 0.5% gives 2 alarms, with a standard error of 1.4.
    assertThat(alarms).isLessThanOrEqualTo(6);
  }

  @Test
  void aDirectionThatNoProbeTookIsListed() {
    Records records = new Records().count("a>r>b", 100, 90).count("b>r", 100, 90);
    assertThat(new Analyser().analyse(records).check().oneWay())
        .containsExactly(Route.parse("r>a"));
  }

  @Test
  void totalsShowBurstsOnlyByRepeatedRowsOrLackOfFit() {
    Findings single = new Analyser().analyse(new Records().count("a>b", 2000, 1800));
    assertThat(single.check().basis()).isEqualTo(Diagnostics.Basis.ASSUMED);
    var rows = new Records();
    var means = new SummaryStatistics();
    for (int lost : new int[] {0, 31, 2, 0, 18, 0, 4, 25, 0, 9, 1, 0, 37, 12, 0, 6, 22, 0, 30, 3}) {
      rows.count("a>b", 100, 100 - lost);
      means.addValue(lost / 100.0);
    }
    Findings repeated = new Analyser().analyse(rows);
    assertThat(repeated.check().basis()).isEqualTo(Diagnostics.Basis.ORDER);
    // Student's interval over the rows, to which the shift for few bursts adds a little.
    double student = 2.093 * means.getStandardDeviation() / Math.sqrt(20);
    assertThat(repeated.link("a", "b").precision()).isBetween(student, 1.3 * student);
    Findings disagreeing =
        new Analyser().analyse(new Records().count("a>b", 1000, 960).count("b>a", 1000, 840));
    assertThat(disagreeing.check().basis()).isEqualTo(Diagnostics.Basis.LACK_OF_FIT);
    assertThat(disagreeing.link("a", "b").precision())
        .isGreaterThan(3 * single.link("a", "b").precision());
  }

  @Test
  void burstsThatThreeRowsShowAreNotSaidToBeAssumedAway() {
    var rows =
        new Records().count("a>b", 1000, 1000).count("a>b", 1000, 700).count("a>b", 1000, 990);
    ModelCheck check = new Analyser().analyse(rows).check();
    assertThat(check.dependence()).isPresent();
    assertThat(check.basis()).isEqualTo(Diagnostics.Basis.ORDER);
  }

  @Test
  void logsListedOneRouteAfterAnotherStillShowBursts() {
    var records = new Records();
    var random = new SplittableRandom(1);
    for (int route = 0; route < 300; route++) {
      var errors = new GilbertElliott(0.1, 10, random);
      for (int i = 0; i < 2000; i++) {
        records.packet("a>n" + route, Delivery.UNKNOWN, !errors.drops(0));
      }
    }
    // With 300 intervals, 90% is four standard errors below 95%.
    assertThat(new Analyser().analyse(records).assessment().links())
        .filteredOn(link -> link.low() <= 0.1 && 0.1 <= link.high())
        .hasSizeGreaterThanOrEqualTo(270);
  }

  @Test
  void clocksThatRunApartAreNotTakenForJitter() {
    var random = new SplittableRandom(1);
    var records = new Records();
    for (long i = 0; i < 2000; i++) {
      // The receiver's clock gains 20 parts in a million, or 40 ms in all, against a jitter of 0.1
      // ms.
      long sent = (1_700_000_000 + i) * Time.SECOND;
      records.arrival(
          "a>b",
          sent,
          sent + 5 * Time.MILLISECOND + 20_000 * i + Math.round(1e5 * Draws.normal(random)));
    }
    Findings findings = new Analyser().model(new DelayModel()).analyse(records);
    assertThat(findings.link("a", "b").value())
        .isCloseTo(0.01, within(4 * 0.01 * Math.sqrt(2 / 2000.0)));
    assertThat(findings.changes().orElseThrow().all()).isEmpty();
  }

  @Test
  void onlyALinkBeyondTheNoiseOfAllStandsOut() {
    Function<Integer, WorstLinks> withOneAt =
        lost -> {
          var records = new Records();
          IntStream.range(0, 100)
              .forEach(
                  link -> records.count("a>n" + link, 10_000, 10_000 - (link == 7 ? lost : 100)));
          Findings findings = new Analyser().analyse(records);
          return WorstLinks.of(findings.assessment(), findings.shared());
        };
    // Three standard errors are to be expected somewhere among 100 links.
    assertThat(withOneAt.apply(130).standouts()).isEmpty();
    assertThat(withOneAt.apply(200).standouts())
        .flatMap(WorstLinks.Suspect::links)
        .containsExactly(7);
    assertThat(withOneAt.apply(200).ordered()).isTrue();
  }

  @Test
  void linksThatLoseNothingMakeNoMisfit() {
    // Their estimates stop at 0, so the fit removes less of the residuals than its rank suggests.
    var random = new SplittableRandom(1);
    int leaves = 150;
    IntToDoubleFunction delivery = leaf -> leaf % 10 == 0 ? 0.7 : 1;
    int misfits = 0;
    for (int recording = 0; recording < 40; recording++) {
      var records = new Records();
      for (int from = 0; from < leaves; from++) {
        for (int gap : from % 10 == 0 ? new int[] {1, 2, 10, 20, 30} : new int[] {1}) {
          int to = (from + gap) % leaves;
          double chance = delivery.applyAsDouble(from) * delivery.applyAsDouble(to);
          long received = random.doubles(200).filter(draw -> draw < chance).count();
          records.count("n" + from + ">r>n" + to, 200, received);
        }
      }
      misfits += new Analyser().analyse(records).check().misfit().isPresent() ? 1 : 0;
    }
    // At the test's level of 0.5%, three or more in 40 have a chance of 0.1%.
    assertThat(misfits).isLessThanOrEqualTo(2);
  }
}
