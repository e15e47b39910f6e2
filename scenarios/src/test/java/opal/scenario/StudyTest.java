package opal.scenario;

import static opal.scenario.Workspace.byLink;
import static opal.scenario.Workspace.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import opal.agent.analysis.TraceSummary;
import opal.scenario.Workspace.Outcome;
import opal.trace.log.RecordFile;
import org.junit.jupiter.api.Test;

/** What a campaign keeps beyond its means. */
class StudyTest extends WithWorkspace {
  private static final String RANDOM =
      "network: {generate: {erdos-renyi: {nodes: 6, links: 8}}, loss: {uniform: [0, 0.3]}}\n"
          + "agent: {budget: 500}\n"
          + "instances: 3\n"
          + "replications: 2\n"
          + "trace: none\n"
          + "estimates: all\n";

  @Test
  void everyRunsEstimatesGiveItsErrorAndSurviveShards() {
    String scenario = work.write("s.yaml", RANDOM);
    Outcome run = work.opal("run", scenario).succeeded();
    Map<String, List<Map<String, String>>> byRun =
        run.table("run-estimates.csv").stream()
            .collect(Collectors.groupingBy(row -> row.get("instance") + row.get("replication")));
    assertThat(run.table("runs.csv"))
        .hasSize(6)
        .allSatisfy(row -> {
          double error =
              byRun.get(row.get("instance") + row.get("replication")).stream()
                  .mapToDouble(
                      link -> StrictMath.pow(number(link, "loss") - number(link, "true_loss"), 2))
                  .sum();
          assertThat(error).isCloseTo(number(row, "mse"), within(1e-8));
        });
    assertThat(byLink(byRun.get("00"), "high"))
        .isEqualTo(byLink(run.table("estimates.csv"), "high"));
    assertThat(byLink(byRun.get("10"), "loss").keySet())
        .isNotEqualTo(byLink(byRun.get("00"), "loss").keySet());

    Outcome merged =
        work.opal(
                "merge",
                work.opal("run", scenario, "--shard", "1/2").results(),
                work.opal("run", scenario, "--shard", "2/2").results())
            .succeeded();
    for (String name : List.of("run-estimates.csv", "drops-by-direction.csv")) {
      assertThat(merged.text(name)).isEqualTo(run.text(name));
    }
    assertThat(
            work.opal("run", scenario, "estimates=first")
                .succeeded()
                .results()
                .resolve("run-estimates.csv"))
        .doesNotExist();
  }

  @Test
  void dropsAreCountedWhereARoundTripEntersALink() {
    String scenario =
        work.write(
            "s.yaml",
            "network: {links: [{source: a, target: b, loss: 30%}]}\n"
                + "probes: {routes: {echo: b>a>b}}\n"
                + "agent: {budget: 1000}");
    Outcome run = work.opal("run", scenario).succeeded();
    List<Map<String, String>> rows = run.table("drops-by-direction.csv");
    assertThat(rows).map(row -> row.get("source") + row.get("target")).containsExactly("ab", "ba");
    assertThat(number(rows.get(1), "probes")).isEqualTo(1000);
    assertThat(number(rows.get(0), "probes"))
        .isEqualTo(1000 - number(rows.get(1), "dropped_error"));
    assertThat(number(rows.get(0), "dropped_error") + number(rows.get(1), "dropped_error"))
        .isEqualTo(number(run.table("drops.csv").get(0), "dropped_error"));
  }

  @Test
  void eachPointNamesItsValuesAndItsTraces() {
    Outcome run =
        work.opal(
                "run",
                work.write(
                    "s.yaml",
                    "network: {generate: {star: {links: 3}}}\n"
                        + "sweep: {seed: [1, 2], agent.budget: [30, 70]}"))
            .succeeded();
    assertThat(run.table("points.csv"))
        .hasSize(4)
        .allSatisfy(point -> {
          var trace =
              RecordFile.of(
                  run.results().resolve(point.get("traces")).resolve("greedy-0-0.csv.gz"));
          assertThat(TraceSummary.of(List.of(trace), notice -> {}).sent())
              .isEqualTo((long) number(point, "agent.budget"));
        });
    assertThat(run.text("points.csv"))
        .startsWith("point,seed,agent.budget,traces\n0,1,30,traces/point-0\n1,1,70,");
  }
}
