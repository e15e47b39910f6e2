package opal.scenario;

import static opal.scenario.Workspace.byLink;
import static opal.scenario.Workspace.execute;
import static opal.scenario.Workspace.number;
import static opal.scenario.Workspace.read;
import static opal.scenario.Workspace.shared;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import opal.scenario.Workspace.Outcome;
import opal.scenario.experiment.Scratch;
import opal.text.Damage;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayTest extends WithWorkspace {
  private static final Path LAB = Workspace.ROOT.resolve("scenarios/src/test/resources/lab");

  private Outcome lab(Stream<String> logs, Object... more) {
    return work.opal(
            "replay",
            Stream.of(
                    logs,
                    Stream.of(
                        "--nodes", LAB.resolve("nodes.csv"), "--truth", LAB.resolve("links.csv")),
                    Stream.of(more))
                .flatMap(each -> each)
                .toArray())
        .succeeded();
  }

  /** Twice a 95% interval is about four standard errors. */
  private static void assertConsistent(Outcome replay, int identified) {
    assertThat(replay.table("estimates.csv"))
        .allSatisfy(row -> {
          double slack = (number(row, "high") - number(row, "low")) / 2;
          assertThat(number(row, "true_loss"))
              .isBetween(
                  number(row, "low") - (row.get("loss").isEmpty() ? 0 : slack),
                  number(row, "high") + (row.get("loss").isEmpty() ? 0 : slack));
          assertThat(slack).isLessThan(0.07);
        })
        .filteredOn(row -> row.get("status").equals("identified"))
        .hasSize(identified);
  }

  private static Stream<String> fpings() {
    return Stream.of("a", "b", "c", "d")
        .map(node -> node + "=" + LAB.resolve("fping/" + node + ".txt"));
  }

  @Test
  void fpingGivesTheLabsLossWorstLinkFirst() {
    Outcome replay = lab(fpings(), "--network", LAB.resolve("links.csv"));
    assertConsistent(replay, 5);
    assertThat(replay.out())
        .containsPattern("interval\\n +d - r2 .*\\n +r1 - r2")
        .contains("To learn more");
    assertThat(replay.err()).doesNotContain("too narrow");
  }

  @Tag("real-data")
  @Test
  void pingGivesTheLabsLoss() throws IOException {
    try (Stream<Path> logs = Files.list(shared("data/lab/ping"))) {
      assertConsistent(
          lab(logs.sorted().map(Path::toString), "--network", LAB.resolve("links.csv")), 5);
    }
  }

  @ParameterizedTest
  @CsvSource({"a-d.txt, 3", "a-d.json, 3", "a-d-first-hop-rate-limited.txt, 1"})
  void mtrNeedsNoTopology(String name, int identified) {
    Outcome replay = lab(Stream.of("a=" + LAB.resolve("mtr/" + name)));
    assertConsistent(replay, identified);
    assertThat(replay.err().contains("rate limiting")).isEqualTo(identified == 1);
  }

  @Test
  void whatIsMissingIsAskedFor() {
    Path log = LAB.resolve("fping/a.txt");
    work.opal("replay", log, "--network", LAB.resolve("links.csv")).refused("NODE=", "--nodes");
    work.opal("replay", log, "--window", "1s").refused("no time stamps");
    work.opal("replay", work.write("c.csv", "source,target,sent,received\na,b,5,4\n"))
        .refused("c.csv:2", "--network");
    assertThat(lab(Stream.of("a=" + log), "--network", LAB.resolve("links.csv")).out())
        .contains("Cannot be told apart", "Probe new routes: b>r1>r2>c");
  }

  private Path failingTrace() {
    return work.opal(
            "run",
            Workspace.EXAMPLES.resolve("failing-link.yaml"),
            "replications=1",
            "schedulers=uniform",
            "agent.duration=18s")
        .succeeded()
        .results()
        .resolve("traces/uniform-0-0.csv.gz");
  }

  private static double lossOfTheFailingLink(Outcome outcome) {
    return byLink(outcome.succeeded().table("estimates.csv"), "loss").get(Set.of("n0", "n3"));
  }

  @Test
  void windowsShowWhenALinkWentBadAndARangeIsolatesIt() {
    Path trace = failingTrace();
    Outcome windows = work.opal("replay", trace, "--window", "2s", "--step", "1s").succeeded();
    assertThat(windows.table("changes.csv"))
        .singleElement()
        .satisfies(row -> {
          assertThat(row).containsEntry("source", "n0").containsEntry("target", "n3");
          // 300 of the link's crossings take 0.9 s.
          assertThat(number(row, "at_s")).isCloseTo(10, within(0.9));
        });
    assertThat(windows.table("windows.csv")).hasSize(17 * 6);
    Outcome late = work.opal("replay", trace, "--from", "10s", "--to", "1970-01-01T00:00:17Z");
    assertThat(late.summary("sent")).isEqualTo(7000);
    assertThat(lossOfTheFailingLink(late)).isCloseTo(0.2, within(4 * Math.sqrt(0.16 / 2300)));
    Outcome live = new Outcome(0, "", "", trace.getParent().getParent());
    assertThat(lossOfTheFailingLink(work.opal("replay", trace, "--memory", "2s")))
        .isCloseTo(lossOfTheFailingLink(live), within(1e-7));
  }

  @Test
  void aWhatIfNeedsWhatTheBoundSaysAndNeverInventsAnOutcome() {
    String counts = work.write("c.csv", "route,sent,received\na>b,20000,10000\nb>c,20000,19800\n");
    List<Map<String, String>> rows =
        work.opal("replay", counts, "--what-if", "uniform,greedy", "--precision", "2%")
            .succeeded()
            .table("what-if.csv");
    // The noisy link needs z²/4 / 0.02² = 2,401 packets. It gets half of round robin's, and 83% at
    // the optimum.
    assertThat(number(rows.get(0), "probes")).isCloseTo(2401 / 0.5, withinPercentage(5));
    assertThat(number(rows.get(1), "probes")).isCloseTo(2401 / 0.834, withinPercentage(15));
    Outcome exhausted =
        work.opal(
                "replay",
                counts,
                "--what-if",
                "widest-first",
                "--plugin",
                Workspace.EXAMPLES.resolve("WidestFirst.java"),
                "--precision",
                "0.1%")
            .succeeded();
    assertThat(exhausted.table("what-if.csv").get(0))
        .containsEntry("reached", "0")
        .containsEntry("ran_out_of", "a>b");
    assertThat(exhausted.out()).contains("more than the 20,000 recorded outcomes of a>b");
  }

  @Property(tries = 300, seed = "1")
  void aDamagedScenarioOrTableIsRunOrRefused(@ForAll long seed) throws IOException {
    var random = new SplittableRandom(seed);
    Path scratch = Files.createTempDirectory("damaged");
    List<String> names = List.of("s.yaml", "s.yaml", "p.csv");
    Files.writeString(
        scratch.resolve("s.yaml"),
        "network: &n {generate: {star: {links: 3}}, loss: {uniform: [0, 5%]}}\n"
            + "probes: {file: p.csv}\n"
            + "changes: [{at: 1s, link: n0>n1, loss: 1%}]\n"
            + "schedulers: [uniform, opal: {batch: 2}]\n"
            + "sweep: {agent.budget: [2000]}\n");
    Files.writeString(scratch.resolve("p.csv"), "probe,route\nt,n1>n0>n2\nt,n1>n0>n3\n");
    Path victim = scratch.resolve(names.get(random.nextInt(3)));
    Files.write(victim, Damage.of(read(victim), random));
    Outcome outcome = execute(scratch, "run", scratch.resolve("s.yaml").toString(), "--dry-run");
    Scratch.delete(scratch);
    assertThat(outcome.status()).as(outcome.err()).isIn(0, 2);
  }

  @Test
  void yamlAliasesCannotExplode() {
    String bomb =
        "a0: &a0 [x, x, x, x, x, x, x, x, x]\n"
            + IntStream.range(1, 9)
                .mapToObj(
                    i -> "a" + i + ": &a" + i + " [" + ("*a" + (i - 1) + ", ").repeat(9) + "]\n")
                .collect(Collectors.joining());
    work.opal("run", work.write("s.yaml", bomb)).refused("with aliases expanded");
  }
}
