package opal.agent.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import opal.agent.model.delay.DelayModel;
import opal.net.route.Route;
import opal.net.topology.Link;
import opal.sim.Time;
import opal.trace.Records;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A hundred pings a second, in turn, between six hosts on a tree of nine links. */
class LatencyChangeTest {
  private static final List<String> LINKS =
      List.of("a-p", "b-p", "c-q", "d-q", "e-r", "f-r", "p-x", "q-x", "r-x");

  /** The milliseconds that a route's crossing of a link gains, beyond the usual. */
  private interface Extra {
    double of(String route, String link, double seconds);
  }

  /**
   * Each crossing takes 1 ms and a wait of 0.5 ms, which is a hundred times as long once in 500.
   */
  private static Records pings(long seed, int seconds, Extra extra) {
    List<Route> routes = new ArrayList<>();
    for (int one = 0; one < 6; one++) {
      for (int other = one + 1; other < 6; other++) {
        String from = LINKS.get(one).replace('-', '>');
        String to = "" + LINKS.get(other).charAt(2) + '>' + LINKS.get(other).charAt(0);
        String out = one / 2 == other / 2 ? from + to.substring(1) : from + ">x>" + to;
        routes.add(Route.parse(out + new StringBuilder(out).reverse().substring(1)));
      }
    }
    var random = new SplittableRandom(seed);
    var records = new Records();
    for (int seq = 0; seq < 100 * seconds; seq++) {
      Route route = routes.get(seq % routes.size());
      double delay = 0;
      for (int hop = 0; hop < route.hops(); hop++) {
        String link = name(route.nodes().get(hop), route.nodes().get(hop + 1));
        delay += 1 + 0.5 * (random.nextInt(500) == 0 ? 100 : random.nextExponential());
        delay += extra.of(route.toString(), link, seq / 100.0);
      }
      long sent = seq * 10 * Time.MILLISECOND;
      records.arrival(route.toString(), sent, sent + Math.round(delay * Time.MILLISECOND));
    }
    return records;
  }

  private static String name(String one, String other) {
    return one.compareTo(other) < 0 ? one + "-" + other : other + "-" + one;
  }

  private static Findings latency(Records records) {
    return new Analyser().analyse(records).latency().orElseThrow();
  }

  private static List<String> names(Findings findings, Change change) {
    return change.links().stream()
        .map(findings.topology().links()::get)
        .map((Link link) -> name(link.source(), link.target()))
        .toList();
  }

  private static List<Change> changes(Findings findings) {
    return findings.changes().orElseThrow().all();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8})
  void aStepOfThreeMillisecondsIsPlacedOnItsLinkWithinASecond(int index) {
    double at = 8 + 2.7 * index;
    Findings findings =
        latency(
            pings(
                index, 40, (_, link, time) -> link.equals(LINKS.get(index)) && time >= at ? 3 : 0));
    assertThat(changes(findings)).hasSize(1);
    Change step = changes(findings).getFirst();
    assertThat(names(findings, step)).containsExactly(LINKS.get(index));
    assertThat(step.seconds()).isCloseTo(at, within(1.0));
    assertThat(step.shift()).isCloseTo(3, within(0.3));
    assertThat(1.6).isBetween(step.before().low() - 0.1, step.before().high() + 0.1);
    assertThat(4.6).isBetween(step.after().low() - 0.1, step.after().high() + 0.1);
  }

  @Test
  void twoLinksThatStepAtOnceAreBothNamed() {
    Findings findings =
        latency(
            pings(
                1,
                40,
                (_, link, time) ->
                    time < 20 ? 0 : link.equals("a-p") ? 3 : link.equals("q-x") ? 8 : 0));
    assertThat(changes(findings))
        .extracting(step -> names(findings, step) + " " + Math.round(step.shift()))
        .containsExactlyInAnyOrder("[a-p] 3", "[q-x] 8");
  }

  @Test
  void twoLinksThatStepAgainstEachOtherAreBothNamed() {
    Findings findings =
        latency(pings(1, 40, (_, link, time) -> link.equals(time < 20 ? "p-x" : "a-p") ? 5 : 0));
    assertThat(changes(findings))
        .extracting(step -> names(findings, step) + " " + Math.round(step.shift()))
        .containsExactlyInAnyOrder("[a-p] 5", "[p-x] -5");
    assertThat(findings.assessment().links()).allMatch(link -> Double.isNaN(link.floor()));
  }

  @Test
  void aLinkThatFlapsShowsEveryStep() {
    Findings findings =
        latency(pings(1, 120, (_, link, time) -> link.equals("q-x") && time % 20 >= 10 ? 10 : 0));
    assertThat(changes(findings))
        .hasSize(11)
        .allMatch(step -> names(findings, step).equals(List.of("q-x")));
  }

  @Test
  void aFaultAndItsRepairAreTwoSteps() {
    Findings findings =
        latency(
            pings(1, 60, (_, link, time) -> link.equals("r-x") && time > 20 && time < 35 ? 5 : 0));
    assertThat(changes(findings))
        .extracting(step -> Math.round(step.seconds()) + " " + Math.round(step.shift()))
        .containsExactly("20 5", "35 -5");
  }

  @Test
  void aQueueThatFillsForASecondMakesNoStep() {
    assertThat(
            changes(
                latency(
                    pings(
                        1, 100, (_, link, time) -> link.equals("r-x") && time % 23 > 22 ? 80 : 0))))
        .isEmpty();
  }

  @Test
  void oneRouteThatMovesBlamesNoLink() {
    String moved = "a>p>x>q>c>q>x>p>a";
    Findings findings =
        latency(pings(1, 40, (route, _, time) -> route.equals(moved) && time > 20 ? 1 : 0));
    assertThat(changes(findings)).isEmpty();
    assertThat(findings.changes().orElseThrow().unexplained())
        .extracting(each -> each.route() + " " + Math.round(each.shift()))
        .containsExactly(moved + " 8");
  }

  @Test
  void linksThatNoRouteSeparatesShareAStep() {
    var records = new Records();
    for (long second = 0; second < 100; second++) {
      long sent = second * Time.SECOND;
      records.arrival("a>r>b", sent, sent + (second < 60 ? 10 : 14) * Time.MILLISECOND);
    }
    Change step = changes(latency(records)).getFirst();
    assertThat(step.links()).containsExactly(0, 1);
    assertThat(new double[] {step.seconds(), step.shift(), step.after().value()})
        .containsExactly(new double[] {60, 4, 14}, within(1e-6));
  }

  @Test
  @Tag("slow")
  void steadyRecordingsSeldomShowAStep() {
    // A sawtooth, as TCP makes in a queue, with a period of one to six seconds.
    assertThat(
            IntStream.range(0, 100)
                .mapToObj(seed ->
                    pings(
                        seed,
                        120,
                        (_, link, time) ->
                            link.equals("p-x")
                                ? seed % 3 * 10 * (time / (1 + seed / 20.0) % 1)
                                : 0))
                .filter(records -> !changes(latency(records)).isEmpty())
                .count())
        .isLessThanOrEqualTo(5);
  }

  @Test
  void aTinyStepInVarianceDoesNotHideALargeOne() {
    var random = new SplittableRandom(1);
    var records = new Records();
    List<String> routes = List.of("a>r>s>c", "b>r>s>c", "d>s>c", "a>r>b", "d>s>e", "a>r>s>e");
    for (int seq = 0; seq < 12_000; seq++) {
      String route = routes.get(seq % routes.size());
      double deviation =
          seq < 7000 ? 0.01 : route.contains("r>s") ? 8 : route.startsWith("d") ? 0.02 : 0.01;
      long sent = seq * 10 * Time.MILLISECOND;
      records.arrival(
          route, sent, sent + Math.round((60 + deviation * random.nextGaussian()) * 1e6));
    }
    Findings findings = new Analyser().model(new DelayModel()).analyse(records);
    assertThat(changes(findings))
        .extracting(step -> names(findings, step))
        .contains(List.of("r-s"));
  }
}
