package opal.scenario;

import static opal.scenario.Workspace.assertSameTables;
import static opal.scenario.Workspace.caseFolder;
import static opal.scenario.Workspace.execute;
import static opal.scenario.Workspace.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import opal.scenario.Workspace.Outcome;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RunTest extends WithWorkspace {
  private static final String SMALL =
      """
      network: {generate: {erdos-renyi: {nodes: 8, links: 13}}, loss: {uniform: [0, 0.4]}}
      probes: {routing: source}
      agent: {budget: 2000}
      schedulers: [uniform, {opal: {batch: 200}}, {opal: {batch: 500}}, iterative, greedy, oracle]
      instances: 2
      replications: 2
      """;

  @Test
  void resultsDependOnNeitherThreadsNorTracingAndTheSavedScenarioRunsAgain() {
    Outcome first =
        work.opal("run", work.write("s.yaml", SMALL), "--threads", 1, "trace=none").succeeded();
    Outcome second =
        work.opal("run", first.results().resolve("scenario.yaml"), "--threads", 3, "trace=all")
            .succeeded();
    assertSameTables(first, second);
    assertThat(first.table("runs.csv")).hasSize(24);
    assertThat(first.results().resolve("traces")).doesNotExist();
    assertThat(second.results().resolve("traces/opal-batch500-1-1.csv.gz")).exists();
    assertThat(first.text("run.log")).containsPattern("0\\.1\\d+ s .* greedy-0-0: 100 probes");
  }

  @Test
  void aSchedulersRunsDoNotDependOnTheOthers() {
    String scenario = work.write("s.yaml", SMALL);
    assertThat(work.opal("run", scenario).table("runs.csv"))
        .containsAll(work.opal("run", scenario, "schedulers=greedy").succeeded().table("runs.csv"));
  }

  @Test
  void mseIsTheSumOverLinksAndNearsTheCramerRaoBound() {
    Outcome run =
        work.opal(
                "run",
                work.scenario("tree7", "mixed"),
                "schedulers=uniform",
                "agent.budget=6000",
                "replications=200")
            .succeeded();
    double sum =
        run.table("estimates.csv").stream()
            .mapToDouble(row -> number(row, "loss") - number(row, "true_loss"))
            .map(error -> error * error)
            .sum();
    assertThat(number(run.table("runs.csv").get(0), "mse")).isCloseTo(sum, withinPercentage(1e-4));
    List<Map<String, String>> course = run.table("convergence.csv");
    Map<String, String> end = course.get(course.size() - 1);
    assertThat(number(end, "mse"))
        .isCloseTo(
            run.mean("uniform", "criterion") / 6000,
            within(4 * number(end, "mse_sd") / Math.sqrt(200)));
  }

  @ParameterizedTest
  @CsvSource({
    "er20,basis,loss,mle,false",
    "er20,candidates,loss,log-linear,false",
    "tree7,mixed,loss,mle,false",
    "tree7,multicast,loss,mle,true",
    "quantum40,'',bit-flip,mle,false"
  })
  void replayGetsTheSameEstimatesFromTheTraceAlone(
      String name, String probes, String model, String estimator, boolean directed) {
    Outcome run =
        work.opal(
                "run",
                work.scenario(name, probes),
                "trace=first",
                "agent.budget=5000",
                "agent.model=" + model,
                "agent.estimator=" + estimator,
                "network.directed=" + directed)
            .succeeded();
    Outcome replay =
        work.opal(
                "replay",
                run.results().resolve("traces/greedy-0-0.csv.gz"),
                "--estimator",
                estimator)
            .succeeded();
    List<Map<String, String>> live = run.table("estimates.csv");
    assertThat(replay.table("estimates.csv"))
        .hasSameSizeAs(live)
        .allSatisfy(row -> {
          Map<String, String> same =
              live.stream()
                  .filter(other ->
                      (other.get("source").equals(row.get("source"))
                              && other.get("target").equals(row.get("target")))
                          || (!directed
                              && other.get("source").equals(row.get("target"))
                              && other.get("target").equals(row.get("source"))))
                  .findFirst()
                  .orElseThrow();
          assertThat(row.get("status")).isEqualTo(same.get("status"));
          for (String column : List.of(model.equals("loss") ? "loss" : "flip", "low", "high")) {
            assertThat(number(row, column)).isCloseTo(number(same, column), within(1e-7));
          }
        });
  }

  @Test
  void eachDirectionHasItsOwnLoss() {
    work.write("links.csv", "source,target,loss\na,b,0.1\nb,a,0.4\n");
    var rows =
        work.opal("run", work.write("s.yaml", "network: {file: links.csv}"))
            .succeeded()
            .table("estimates.csv");
    assertThat(rows.stream().mapToDouble(row -> number(row, "loss")).toArray())
        .containsExactly(new double[] {0.1, 0.4}, within(4 * 0.5 / Math.sqrt(15_000)));
  }

  private String chain() {
    work.write("links.csv", "source,target,loss\na,h,0.1\nb,h,0.2\nh,x,0.1\nx,c,0.2\na,b,0.1\n");
    work.write("probes.csv", "probe,route\np,a>h>b\nq,a>h>x>c\nr,b>h>x>c\n");
    return work.write("s.yaml", "network: {file: links.csv}\nprobes: {file: probes.csv}");
  }

  @Test
  void whatCannotBeIdentifiedIsSaid() {
    Outcome run = work.opal("run", chain()).succeeded();
    List<Map<String, String>> rows = run.table("estimates.csv");
    assertThat(rows)
        .map(row -> row.get("status") + row.get("loss").isEmpty())
        .containsExactly(
            "identifiedfalse",
            "identifiedfalse",
            "ambiguoustrue",
            "ambiguoustrue",
            "unobservedtrue");
    assertThat(number(rows.get(2), "high")).isCloseTo(0.28, within(0.02));
    assertThat(run.mean("greedy", "mse")).isLessThan(2e-4);
    assertThat(run.out())
        .contains("Cannot be told apart: h - x, x - c", "Measured by no probe: a - b");
    assertThat(work.opal("plan", chain()).succeeded().out())
        .contains("Add a monitor at x: it identifies 2 more links");
  }

  @Test
  void aPlansCountIsWhatARunToThatPrecisionTakes() {
    Outcome plan = work.opal("plan", chain(), "agent.precision=1%").succeeded();
    Outcome run = work.opal("run", chain(), "agent.precision=1%", "schedulers=oracle").succeeded();
    assertThat(run.mean("oracle", "probes"))
        .isCloseTo(number(plan.summary("probes")), withinPercentage(8));
    assertThat(run.table("estimates.csv").subList(0, 2))
        .allMatch(row -> number(row, "high") - number(row, "low") <= 0.02);
  }

  @Test
  void latePacketsAreWarnedOf() {
    assertThat(
            work.opal("run", chain(), "agent.timeout=2.5ms", "agent.budget=500").succeeded().err())
        .contains("arrived after the timeout");
  }

  @Test
  void namesStayText() {
    work.write("links.csv", "source,target,loss\n=1+1,\"a,\u001b[2J>\",0.1\n");
    Outcome run =
        work.opal(
                "run",
                work.write("s.yaml", "name: \"x\\e[2J${env:HOME}\"\nnetwork: {file: links.csv}"),
                "agent.budget=100")
            .succeeded();
    Outcome replay =
        work.opal("replay", run.results().resolve("traces/greedy-0-0.csv.gz")).succeeded();
    assertThat(replay.table("estimates.csv").get(0))
        .containsEntry("source", "'=1+1")
        .containsEntry("target", "a,\u001b[2J>");
    assertThat(run.out() + replay.out() + run.text("run.log")).doesNotContain("\u001b");
    assertSameTables(run, work.opal("run", run.results().resolve("scenario.yaml")).succeeded());
  }

  /** The names of the scenario files among the product's resources. */
  static List<String> bundledScenarios() throws IOException {
    try (Stream<Path> files = Files.walk(Workspace.ROOT.resolve("scenarios/src/main/resources"))) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".yaml"))
          .map(name -> name.replace(".yaml", ""))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest
  @Tag("slow")
  @MethodSource("bundledScenarios")
  void everyBundledScenarioRunsAndIsListed(String name) {
    assertThat(execute(folder, "list").succeeded().out()).contains("  " + name + " ");
    if (List.of("methods", "dumbbell").contains(name)) {
      // It is a sweep, which has no single plan.
      assertThat(work.opal("run", name, "replications=1").succeeded().table("runs.csv")).hasSize(3);
      return;
    }
    if (name.equals("gray-failure")) {
      // It is scored by faults, and not against the optimal design.
      assertThat(
              work.opal("run", name, "instances=1", "agent.budget=6000", "trace=none")
                  .succeeded()
                  .table("runs.csv"))
          .hasSize(2)
          .allSatisfy(
              row -> assertThat(row).containsEntry("faults", "4").containsEntry("probes", "6000"));
      return;
    }
    String network =
        name.equals("paper-roofnet")
            ? "network.file=" + caseFolder("er20").resolve("links.csv")
            : "seed=2";
    Outcome plan = work.opal("plan", name, network).succeeded();
    assertThat(plan.table("allocation.csv")).isNotEmpty();

    Outcome run =
        work.opal("run", name, network, "instances=1", "replications=1", "trace=none").succeeded();
    Path scenario = run.results().resolve("scenario.yaml");
    double budget = number(Workspace.json(scenario, "agent", "budget"));
    assertThat(run.table("runs.csv"))
        .hasSameSizeAs((List<?>) Workspace.json(scenario, "schedulers"))
        .allSatisfy(row -> {
          assertThat(number(row, "probes")).isEqualTo(budget);
          assertThat(number(row, "criterion")).isGreaterThan(0.99 * number(row, "optimum"));
          // One run's ratio has a mean of at most 1, and a standard error of at most √2.
          assertThat(number(row, "mse") / (number(row, "criterion") / budget))
              .as("mse over the Cramér-Rao bound, for %s", row.get("scheduler"))
              .isStrictlyBetween(0.0, 1 + StandardErrors.ALLOWED * Math.sqrt(2));
        });
  }

  /**
   * The bound is for unbiased estimates, and one that is cut off at 0 has a smaller error. So the
   * links are given values far from 0.
   */
  @ParameterizedTest
  @Tag("slow")
  @CsvSource({
    "mesh, loss, 50000",
    "mesh-candidates, loss, 50000",
    "multicast-tree, loss, 3000",
    "paper-er, loss, 50000",
    "paper-lazy, loss, 20000",
    "paper-star, loss, 50000",
    "paper-quantum, flip, 12000",
    "paper-quantum-lazy, flip, 12000",
    "repeaters, infidelity, 20000"
  })
  void everySchedulersErrorIsTheCramerRaoBound(String name, String quantity, int budget) {
    Outcome run =
        work.opal(
                "run",
                name,
                "network." + quantity + "={uniform: [15%, 25%]}",
                "agent.budget=" + budget,
                "instances=1",
                "replications=30",
                "trace=none")
            .succeeded();
    run.table("runs.csv").stream()
        .map(row -> row.get("scheduler"))
        .distinct()
        .forEach(each -> StandardErrors.assertEfficient(each, run.overTheBound(each), 1));
  }

  @Test
  void anOptionCanBeSetOnASchedulerInAListThatWasItselfSet() {
    assertThat(
            work.opal("plan", "mesh", "schedulers=uniform,opal", "schedulers.opal.batch=7")
                .succeeded()
                .text("scenario.yaml"))
        .contains("- uniform", "batch: 7");
  }
}
