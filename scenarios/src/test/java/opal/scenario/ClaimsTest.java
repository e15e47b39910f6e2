package opal.scenario;

import static opal.scenario.Workspace.byLink;
import static opal.scenario.Workspace.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import opal.scenario.Workspace.Outcome;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the commands claim, on the inputs where a confident answer would be wrong. */
class ClaimsTest extends WithWorkspace {
  private Outcome run(String scenario, Object... more) {
    return work.opal(
            "run",
            Stream.concat(Stream.of(work.write("s.yaml", scenario)), Stream.of(more)).toArray())
        .succeeded();
  }

  private Outcome replay(Outcome run, String scheduler) {
    return work.opal("replay", run.results().resolve("traces/" + scheduler + "-0-0.csv.gz"))
        .succeeded();
  }

  @Test
  @Tag("slow")
  void coverageIsAColumnAndHoldsUnderBurstsInRunAndReplay() {
    Outcome run =
        run(
            "network: {generate: {star: {links: 100}}, loss: 3%, burst: 10}\n"
                + "probes: {monitors: leaves}\n"
                + "agent: {budget: 400000}\n"
                + "schedulers: [uniform]\n"
                + "replications: 20");
    assertThat(run.mean("uniform", "coverage"))
        .isGreaterThanOrEqualTo(StandardErrors.leastCoverage(20 * 100));
    List<Map<String, String>> links = run.table("estimates.csv");
    assertThat(number(run.table("runs.csv").get(0), "coverage"))
        .isEqualTo(
            links.stream()
                    .filter(row -> number(row, "low") <= 0.03 && 0.03 <= number(row, "high"))
                    .count()
                / 100.0);
    var live = byLink(links, "high");
    assertThat(byLink(replay(run, "uniform").table("estimates.csv"), "high"))
        .allSatisfy((link, high) -> assertThat(high).isCloseTo(live.get(link), within(1e-6)));
  }

  @Test
  void twoStepsAreTwoRows() {
    Outcome replay =
        replay(
            run(
                "network: {generate: {star: {links: 3}}}\n"
                    + "changes: [{at: 10s, link: n0>n1, loss: 10%}, {at: 50s, link: n0>n1, loss:"
                    + " 60%}]\n"
                    + "agent: {duration: 60s}\n"
                    + "schedulers: [uniform]"),
            "uniform");
    List<Map<String, String>> rows = replay.table("changes.csv");
    assertThat(rows)
        .map(row -> row.get("source") + row.get("target"))
        .containsExactly("n1n0", "n1n0");
    assertThat(rows.stream().mapToDouble(row -> number(row, "at_s")).toArray())
        .containsExactly(new double[] {10, 50}, within(0.45));
    assertThat(
            rows.stream()
                .flatMapToDouble(
                    row -> DoubleStream.of(number(row, "before"), number(row, "after")))
                .toArray())
        .containsExactly(new double[] {0.01, 0.1, 0.1, 0.6}, within(0.02));
  }

  @Test
  @Tag("slow")
  void noLinkOrSchedulerIsPickedFromNoise() {
    Outcome alike =
        run("network: {generate: {star: {links: 100}}, loss: 1%}\nagent: {budget: 20000}");
    Outcome replay = replay(alike, "greedy");
    assertThat(List.of(alike.out(), replay.out(), replay.text("report.html")))
        .allMatch(text -> text.contains("No link stands out"));
    assertThat(replay.text("changes.csv")).isEqualTo("source,target,at_s,before,after\n");
    assertThat(
            run("network: {generate: {star: {links: 3}}, loss: 20%}\n"
                    + "agent: {budget: 2000}\n"
                    + "schedulers: [uniform, opal, greedy]\n"
                    + "replications: 10")
                .out())
        .contains("No scheduler wins");
    assertThat(work.opal("run", Workspace.EXAMPLES.resolve("star.yaml"), "replications=1").out())
        .contains("One replication cannot tell");
  }

  @Test
  void aGroupIsBlamedWhenItsSumIsWorst() {
    assertThat(
            run("network: {links: [{source: a, target: b, jitter: 3ms}, {source: b, target: c,"
                    + " jitter: 3ms}, {source: c, target: d, jitter: 100us}], delay: 20ms}\n"
                    + "probes: {routes: {p: a>b>c, q: c>d}}\n"
                    + "agent: {model: delay, budget: 4000}")
                .text("report.html"))
        .containsPattern("The worst link is among a - b, b - c, .* variance of 1[78]\\.\\d ms²");
  }

  @Test
  void aLonePingShowsItsRoundTripLossAndTotalsSayWhatTheyAssume() {
    String out =
        work.opal("replay", work.write("c.csv", "route,sent,received\na>b>a,1000,810\n"))
            .succeeded()
            .out();
    assertThat(out)
        .contains(
            "190 of 1,000 round trips were lost (19.00%)",
            "a - b has a loss of 10.00%", "independence is assumed");
  }

  @Test
  void routesThatDoNotFitAreWarnedOf() {
    Outcome replay =
        work.opal(
                "replay", work.write("c.csv", "route,sent,received\na>b,1000,990\nb>a,1000,800\n"))
            .succeeded();
    assertThat(replay.err())
        .contains(
            "do not fit",
            "a>b (1.00% where they give 10.50%)",
            "the two directions of a - b differ; add --directed");
    assertThat(replay.summary("misfit", "cause")).isEqualTo("directions");
  }

  @Test
  void aFileGivenTwiceCountsOnce() throws IOException {
    Path trace =
        run("network: {generate: {star: {links: 3}}}\nagent: {budget: 500}")
            .results()
            .resolve("traces/greedy-0-0.csv.gz");
    Outcome replay =
        work.opal("replay", trace, Files.copy(trace, folder.resolve("backup.csv.gz"))).succeeded();
    assertThat(replay.summary("sent")).isEqualTo(500);
    assertThat(replay.err()).contains("backup.csv.gz: left out, as it is the same as");
  }

  @Test
  @Tag("slow")
  void theOracleIsNotBeatenOnLosslessLinks() {
    Outcome run =
        run(
            "network: {links: [{source: a, target: r}, {source: b, target: r}, {source: c, target:"
                + " r, loss: 10%}, {source: e, target: r}, {source: f, target: r, loss: 20%}],"
                + " loss: 0}\n"
                + "schedulers: [oracle, uniform, greedy, opal]\n"
                + "trace: none\n"
                + "replications: 200\n"
                + "agent: {budget: 5000}");
    assertThat(run.table("comparisons.csv"))
        .filteredOn(
            row -> row.get("against").equals("oracle") && !row.get("metric").equals("probes"))
        .hasSize(6)
        .allMatch(row -> number(row, "high") > 0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "network: {links: [{source: a, target: b, loss: 0.0001%}, {source: b, target: c}, {source:"
            + " c, target: d}], loss: 5%}\n"
            + "probes: {monitors: all}\n"
            + "agent: {precision: 1%}",
        "network: {generate: {star: {links: 3}}, jitter: 100us, loss: 50%}\n"
            + "probes: {monitors: leaves}\n"
            + "agent: {model: delay, precision: 0.001}",
        "network: {generate: {star: {links: 5}}, loss: 0}\nagent: {precision: 1%}",
        "network: {links: [{source: a, target: r}, {source: b, target: r}, {source: d, target: r},"
            + " {source: c, target: r, loss: 100%}], loss: 2%}\nagent: {precision: 1%}"
      })
  void aPlanAgreesWithWhatTheOracleNeeds(String scenario) {
    double needed =
        run(scenario, "schedulers=oracle", "replications=10", "trace=none")
            .mean("oracle", "probes");
    assertThat(number(work.opal("plan", folder.resolve("s.yaml")).succeeded().summary("probes")))
        .isCloseTo(needed, withinPercentage(25));
  }
}
