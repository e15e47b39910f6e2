package opal.scenario;

import static opal.scenario.Workspace.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import opal.scenario.Workspace.Outcome;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One declared objective, which plans, schedulers, scores and the verdict all follow. */
class ObjectivesTest extends WithWorkspace {
  private static final String STAR =
      """
      network: {generate: {star: {links: 4}}, loss: {uniform: [5%, 40%]}}
      agent: {budget: 2000}
      schedulers: [uniform]
      """;

  /** The optima are those of the case's own solver, which are good to 0.5%. */
  @ParameterizedTest
  @Tag("slow")
  @CsvSource({
    "routes, A, 100%, 2409.7",
    "links, worst, 100%, 18.71",
    "routes, worst, 100%, 7.902",
    "links, E, 100%, 25.8",
    "links, A, 15%, 516.99"
  })
  void plansAndSchedulersReachEachOptimum(
      String target, String criterion, String cap, double optimum) {
    String file = work.scenario("er20", "candidates");
    String goal =
        "agent={target: " + target + ", criterion: " + criterion + ", max_share: " + cap + "}";
    Outcome plan = work.opal("plan", file, goal).succeeded();
    assertThat(number(plan.summary("criterion"))).isCloseTo(optimum, withinPercentage(1));
    assertThat(number(plan.summary("efficiency"))).isGreaterThan(0.99);
    assertThat(plan.summary("efficiency_proven")).isEqualTo(true);
    Outcome run =
        work.opal("run", file, goal, "agent.budget=200000", "schedulers=uniform,greedy,opal,oracle")
            .succeeded();
    assertThat(run.mean("oracle", "criterion")).isCloseTo(optimum, withinPercentage(1));
    for (String scheduler : List.of("greedy", "opal")) {
      // Each must close most of the gap that round robin leaves.
      assertThat(run.mean(scheduler, "regret"))
          .as(scheduler)
          .isLessThan(run.mean("uniform", "regret") / 4);
    }
  }

  @Test
  void theErrorIsThatOfTheTargetsWithTheirWeights() {
    String file = work.write("s.yaml", STAR);
    Outcome weighted = work.opal("run", file, "agent.weights={n0>n1: 10, n2>n0: 0}").succeeded();
    List<Map<String, String>> links = weighted.table("estimates.csv");
    double[] loss = links.stream().mapToDouble(link -> number(link, "loss")).toArray();
    double[] truth = links.stream().mapToDouble(link -> number(link, "true_loss")).toArray();
    double[] squares = new double[4];
    double routes = 0;
    double worst = 0;
    for (int i = 0; i < 4; i++) {
      squares[i] = (loss[i] - truth[i]) * (loss[i] - truth[i]);
      worst = Math.max(worst, squares[i]);
      for (int j = 0; j < i; j++) {
        double error = (1 - loss[i]) * (1 - loss[j]) - (1 - truth[i]) * (1 - truth[j]);
        routes += (i == 1 ? 5 : 1) * error * error;
      }
    }
    assertThat(weighted.mean("uniform", "error"))
        .isCloseTo(10 * squares[0] + squares[2] + squares[3], withinPercentage(1e-4));
    assertThat(work.opal("run", file, "agent.criterion=worst").succeeded().mean("uniform", "error"))
        .isCloseTo(worst, withinPercentage(1e-4));
    assertThat(
            work.opal("run", file, "agent={budget: 2000, target: routes, weights: {n2>n0>n1: 5}}")
                .succeeded()
                .mean("uniform", "error"))
        .isCloseTo(routes, withinPercentage(1e-4));
  }

  @Test
  void theVerdictGoesByTheWeights() {
    String file =
        work.write(
            "s.yaml",
            """
            network: {generate: {star: {links: 8}}, loss: 20%}
            agent: {budget: 1000, weights: {n0>n1: 1000, n0>n2: 1000, n0>n3: 1000}}
            schedulers: [uniform, greedy]
            replications: 150
            trace: none
            """);
    Outcome run = work.opal("run", file).succeeded();
    assertThat(run.mean("uniform", "mse")).isLessThan(run.mean("greedy", "mse"));
    assertThat(run.out())
        .contains("greedy has the lowest error", "error vs uniform", "weighted squared error");
    assertThat(run.table("comparisons.csv")).anyMatch(row -> row.get("metric").equals("error"));
  }

  @Test
  void pointsWithOtherObjectivesAreComparedOnlyOnWhatTheyShare() {
    String file =
        work.write(
            "s.yaml",
            """
            network: {generate: {star: {links: 4}}, loss: 20%}
            agent: {budget: 200}
            schedulers: [uniform]
            replications: 2
            sweep: {agent.criterion: [A, E, worst]}
            """);
    assertThat(work.opal("run", file).succeeded().table("comparisons.csv"))
        .extracting(row -> row.get("agent.criterion") + " " + row.get("metric"))
        .containsExactly("E mse", "E probes", "E error", "worst mse", "worst probes");
  }

  private static Map<String, Long> bySender(Outcome run, String scheduler) throws IOException {
    try (var in =
        new GZIPInputStream(
            Files.newInputStream(run.results().resolve("traces/" + scheduler + "-0-0.csv.gz")))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .skip(1)
          .collect(
              Collectors.groupingBy(
                  row -> row.split(",", -1)[2].split(">", -1)[0], Collectors.counting()));
    }
  }

  @Test
  @Tag("slow")
  void noSchedulerOverstepsASendersCap() throws IOException {
    String file = work.write("s.yaml", STAR);
    String caps = "agent.max_share={n1: 10%, others: 50%}";
    List<String> schedulers =
        List.of("uniform", "greedy", "opal", "iterative", "oracle", "locate", "widest-first");
    Outcome run =
        work.opal(
                "run",
                file,
                caps,
                "schedulers=" + String.join(",", schedulers),
                "estimates=all",
                "--plugin",
                Workspace.EXAMPLES.resolve("WidestFirst.java"))
            .succeeded();
    for (String scheduler : schedulers) {
      Map<String, Long> sent = bySender(run, scheduler);
      assertThat(sent.get("n1")).as(scheduler).isLessThanOrEqualTo(200);
      assertThat(sent.values()).as(scheduler).allMatch(count -> count <= 1000);
      assertThat(run.mean(scheduler, "probes")).isEqualTo(2000);
    }
    // Round robin still takes each of a capped sender's routes in turn.
    assertThat(run.table("run-estimates.csv"))
        .allMatch(link -> link.get("status").equals("identified"));
    double share =
        work
            .opal("plan", file, caps, "agent.precision=1%")
            .succeeded()
            .table("allocation.csv")
            .stream()
            .filter(row -> row.get("route").startsWith("n1"))
            .mapToDouble(row -> number(row, "share"))
            .sum();
    assertThat(share).isCloseTo(0.1, within(1e-6));
  }

  @Test
  void badGoalsAreRefusedWithWhatWouldDo() {
    String file = work.write("s.yaml", STAR);
    work.opal("run", file, "agent.max_share=30%")
        .refused("3 senders", "the least that can be met is 33.34%");
    work.opal("plan", file, "agent.max_share={n1: 10%, others: 40%}").refused("45% for the others");
    work.opal("run", file, "agent.max_share={n4: 10%}").refused("unknown sender 'n4'");
    work.opal("run", file, "agent.max_share=0").refused("above 0");
    work.opal("run", file, "agent={target: routes, weights: {n0>n1: 2}}")
        .refused("no probe's route");
    work.opal("run", file, "agent.criterion=worse").refused("'worse'", "worst");
  }

  @Test
  void anObjectiveOfOnesOwnIsOneClass() {
    // With one link for each route, the best shares and their criterion have a closed form.
    String file =
        work.write(
            "s.yaml",
            "network: {links: [{source: a, target: b, loss: 2%}, {source: a, target: c, loss:"
                + " 50%}]}\n"
                + "probes: {routes: {p: a>b, q: a>c}}");
    Object plugin = Workspace.EXAMPLES.resolve("plugins/RelativeError.java");
    Outcome plan =
        work.opal("plan", file, "agent.criterion=relative-error", "--plugin", plugin).succeeded();
    assertThat(number(plan.summary("criterion")))
        .isCloseTo((7 + 1) * (7 + 1), withinPercentage(0.5));
    Outcome run =
        work.opal("run", file, "agent.criterion=relative-error", "--plugin", plugin).succeeded();
    assertThat(run.mean("greedy", "criterion")).isCloseTo(64, withinPercentage(2));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "v * v|new double[c.size()]|not the derivative",
        "v * v|Arrays.stream(c.variances()).map(v -> 1).toArray()|not the derivative",
        "Double.NaN|c.variances()|the value NaN",
        "v|new double[1]|length 1, for 4 targets"
      })
  void aMistakenObjectiveGetsNoProof(String term, String derivatives, String cause) {
    String plugin =
        work.write(
            "Mine.java",
            """
            import java.util.Arrays;
            import opal.agent.design.*;

            public class Mine implements Objective {
              public double value(Covariance c) {
                return Arrays.stream(c.variances()).map(v -> %s).sum();
              }

              public Sensitivity sensitivity(Covariance c) {
                return Sensitivity.toVariances(%s);
              }
            }
            """
                .formatted(term, derivatives));
    work.opal("plan", work.write("s.yaml", STAR), "agent.criterion=mine", "--plugin", plugin)
        .refused("plug-in mine", cause);
  }

  @Test
  void anObjectiveThatNeglectsTheWorstLinkSaysWhatAPrecisionThenCosts() {
    String file = work.write("s.yaml", STAR);
    String goal = "agent={precision: 5%, criterion: worst, weights: {n0>n1: 1000}}";
    assertThat(work.opal("plan", file, goal).succeeded().out()).contains("neglects the worst link");
    assertThat(work.opal("run", file, goal).succeeded().err())
        .contains("times round robin's budget");
  }

  @Test
  void thereIsNoErrorWhereNoLinkOfInterestIsIdentified() {
    String file =
        work.write(
            "s.yaml",
            "network: {links: [{source: a, target: r}, {source: r, target: b}, {source: a, target:"
                + " c}]}\n"
                + "probes: {routes: {p: a>r>b, q: a>c}}");
    assertThat(
            work.opal("run", file, "agent={budget: 100, weights: {a>r: 1, others: 0}}")
                .succeeded()
                .table("runs.csv")
                .get(0))
        .containsEntry("error", "");
  }

  @Test
  void aPlanForAPrecisionSaysWhatAimingAtTheWorstLinkWouldSave() {
    String file = work.scenario("er20", "candidates");
    Outcome usual = work.opal("plan", file, "agent.precision=1%").succeeded();
    Outcome worst =
        work.opal("plan", file, "agent.precision=1%", "agent.criterion=worst").succeeded();
    double saving = 1 - number(worst.summary("probes")) / number(usual.summary("probes"));
    assertThat(saving).isBetween(0.25, 0.4);
    assertThat(usual.out())
        .contains("worst would take about " + Math.round(100 * saving) + "% less");
  }
}
