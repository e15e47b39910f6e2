package opal.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import opal.scenario.Workspace.Outcome;
import org.junit.jupiter.api.Test;

/** The parts of an answer agree with each other, and none reads as more than it is. */
class WordingTest extends WithWorkspace {
  private static final String STAR =
      "network: {generate: {star: {links: 3}}, loss: {uniform: [0, 0.5]}}\nagent: {budget: 600}\n";

  @Test
  void aPlansSharesAreThoseOfItsCounts() {
    String scenario =
        work.write(
            "s.yaml",
            """
            network:
              links: [{source: a, target: b, loss: 0}, {source: a, target: c, loss: 1%}]
            probes: {routes: {clean: a>b, lossy: a>c}}
            """);
    Outcome plan = work.opal("plan", scenario).succeeded();
    double clean = Workspace.number(plan.table("allocation.csv").get(0), "count");
    double lossy = Workspace.number(plan.table("allocation.csv").get(1), "count");
    String row = plan.out().lines().filter(line -> line.endsWith("a>b")).findFirst().orElseThrow();
    assertThat(Double.parseDouble(row.strip().split("[ %]+", -1)[1]))
        .isCloseTo(100 * clean / (clean + lossy), within(0.1));
    assertThat(plan.out()).contains("A-optimal  route", "at least 99.99", "The counts depart");
  }

  @Test
  void aLinkThatOnlyThePriorSinglesOutSaysSo() {
    String counts =
        work.write(
            "c.csv",
            "route,sent,received\na>r>b,9000,9000\na>r>s>c,9000,8700\na>r>s>d,9000,8700\n");
    assertThat(work.opal("replay", counts).succeeded().out())
        .contains("Cannot be told apart", "Naming r - s assumes that faults are few");
  }

  @Test
  void linksThatCompeteForOneFaultAreNotMostLinks() {
    String counts = work.write("c.csv", "route,sent,received\na>b>c,500,415\na>b>c>d,500,287\n");
    assertThat(work.opal("replay", counts).succeeded().out())
        .contains("c - d; at least one of")
        .doesNotContain("Most links");
  }

  @Test
  void theEndOfAFailureThatWasMissedIsNotNoticed() {
    assertThat(
            work.opal("run", Workspace.EXAMPLES.resolve("reroute.yaml").toString())
                .succeeded()
                .table("changes.csv"))
        .extracting(row -> row.get("noticed_after_s"))
        .containsExactly("", "");
  }

  @Test
  void twoInstancesGiveNoHugeMarginAndAlikeDirectionsNoCaveat() {
    String scenario = work.write("s.yaml", STAR + "instances: 2\nschedulers: [uniform, greedy]\n");
    assertThat(work.opal("run", scenario).succeeded().out())
        .contains("± over 100%", "More instances may")
        .doesNotContain("alike both ways");
  }
}
