package opal.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which links are faulty, through the commands. */
class FaultsTest {
  private static final String FABRIC =
      """
      network:
        generate: {fat-tree: {k: 4}}
        loss: 0.005%
        override: [{link: core3>agg1, loss: 5%}, {link: agg0>edge1, loss: 2%}]
      probes: {monitors: leaves, routing: ecmp, max_paths: 200}
      agent: {faulty_above: 0.5%, budget: 8000}
      schedulers: [locate]
      """;

  private final Workspace work;

  FaultsTest(@TempDir Path folder) {
    work = new Workspace(folder);
  }

  private static List<String> named(Workspace.Outcome outcome) {
    return outcome.table("faults.csv").stream()
        .filter(
            row -> !row.get("probability").isEmpty() && Workspace.number(row, "probability") > 0.5)
        .map(row ->
            Stream.of(row.get("source"), row.get("target"))
                .sorted()
                .collect(Collectors.joining(" ")))
        .toList();
  }

  @Test
  void aRunAndTheReplayOfItsTraceNameTheSameFaults() {
    Workspace.Outcome run = work.opal("run", work.write("fabric.yaml", FABRIC)).succeeded();
    assertThat(named(run)).containsExactlyInAnyOrder("agg1 core3", "agg0 edge1");
    assertThat(run.table("faults.csv")).hasSize(48);
    assertThat(run.table("runs.csv").get(0))
        .containsAllEntriesOf(Map.of("faults", "2", "named", "2", "found", "2"));
    assertThat(run.out()).contains("Losing more than 0.5%: core3 - agg1; agg0 - edge1.");
    Workspace.Outcome replay =
        work.opal(
                "replay",
                run.results().resolve("traces/locate-0-0.csv.gz"),
                "--faulty-above",
                "0.5%")
            .succeeded();
    assertThat(named(replay)).containsExactlyInAnyOrderElementsOf(named(run));
    Workspace.Outcome higher =
        work.opal(
                "replay",
                run.results().resolve("traces/locate-0-0.csv.gz"),
                "--faulty-above",
                "3.2%")
            .succeeded();
    assertThat(named(higher)).containsExactly("agg1 core3");
  }

  @Test
  @Tag("slow")
  void locateSendsMostProbesOverTheLinkThatIsInDoubt() {
    Workspace.Outcome run =
        work.opal(
                "run",
                work.write(
                    "star.yaml",
                    """
                    network: {generate: {star: {links: 10}}, loss: 0%, override: [{link: n0>n1, loss: 1%}, {link: n0>n2, loss: 30%}]}
                    agent: {faulty_above: 1%, budget: 10000}
                    schedulers: [locate]
                    """))
            .succeeded();
    Map<String, Double> crossings =
        run.table("drops.csv").stream()
            .collect(
                Collectors.toMap(row -> row.get("target"), row -> Workspace.number(row, "probes")));
    // Round robin gives each link 2,000.
    assertThat(crossings.get("n1")).isGreaterThan(4000);
    assertThat(crossings.get("n2")).isLessThan(500);
  }

  @Test
  @Tag("slow")
  void aRunStopsWhenEveryLinkIsSettled() {
    Workspace.Outcome run =
        work.opal(
                "run",
                work.write("fabric.yaml", FABRIC),
                "agent.settle=true",
                "agent.budget=1000000")
            .succeeded();
    assertThat(run.table("runs.csv").get(0))
        .containsAllEntriesOf(Map.of("named", "2", "found", "2", "in_doubt", "0"));
    // Each of 46 healthy links needs 300 crossings, and a probe makes at most 6.
    assertThat(run.mean("locate", "probes")).isBetween(2300.0, 10_000.0);
    assertThat(
            work.opal(
                    "run",
                    work.write("fabric.yaml", FABRIC),
                    "agent.settle=true",
                    "agent.budget=300")
                .succeeded()
                .err())
        .contains("still in doubt; raise agent.budget");
  }

  @Test
  void theEstimatesAreTheSameWhetherOrNotFaultsAreSought() {
    String file =
        work.write(
            "star.yaml",
            "network: {generate: {star: {links: 5}}, loss: 1%}\nagent: {budget: 3000}\n");
    Workspace.Outcome plain = work.opal("run", file).succeeded();
    Workspace.Outcome asked = work.opal("run", file, "agent.faulty_above=0.1%").succeeded();
    assertThat(asked.text("estimates.csv")).isEqualTo(plain.text("estimates.csv"));
    assertThat(asked.out()).contains("Most links lose more than 0.1% (5 of 5)");
    assertThat(plain.results().resolve("faults.csv")).doesNotExist();
  }

  private String square() {
    return work.write("square.csv", "source,target\nh,a\na,b\na,c\nb,d\nc,d\ng,a\nf,a\ne,a\n");
  }

  private String flows() {
    return work.write(
        "flows.csv",
        "source,target,sent,received\n"
            + "h,d,1000,1000\nh,d,1000,950\ng,d,1000,1000\ng,d,1000,955\n".repeat(5)
            + "h,g,9000,9000\nf,e,9000,9000\n");
  }

  @Test
  void flowsOnUnknownPathsGiveAGroupAndTheRouteThatSplitsIt() {
    Workspace.Outcome replay =
        work.opal("replay", flows(), "--network", square(), "--routing", "ecmp").succeeded();
    assertThat(
            replay.table("faults.csv").stream()
                .filter(row -> row.get("group").equals("1"))
                .map(row -> row.get("source") + row.get("target")))
        .containsExactlyInAnyOrder("ab", "ac", "bd", "cd");
    assertThat(replay.out())
        .contains("20 flows on unknown paths", "at least one of")
        .containsPattern("apart, probe [gh]>a>[bc]>d");
    assertThat(replay.table("estimates.csv").get(1)).containsEntry("status", "ambiguous");
  }

  @Test
  void aGuessAmongEqualCostPathsIsOwnedUpTo() {
    assertThat(work.opal("replay", flows(), "--network", square()).succeeded().err())
        .contains("for 2 pairs of nodes", "--routing ecmp");
  }

  @Test
  void whatCannotApplyIsRefused() {
    work.opal("replay", flows(), "--routing", "ecmp").refused("--routing ecmp needs the topology");
    work.opal("replay", flows(), "--network", square(), "--routing", "ecmp", "--what-if", "uniform")
        .refused("flows.csv", "unknown paths");
    work.opal("replay", flows(), "--network", square(), "--faulty-above", "0")
        .refused("--faulty-above", "must be from");
    work.opal("run", "mesh", "agent.model=delay", "agent.faulty_above=1%")
        .refused("faulty_above", "loss model");
    work.opal("run", "mesh", "agent.model=delay", "schedulers=locate")
        .refused("locate looks for lossy links");
  }
}
