package opal.scenario;

import static opal.scenario.Workspace.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import opal.scenario.Workspace.Outcome;
import opal.text.Numbers;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Sweeps over variants, and the bundled scenario that compares methods with one. */
class VariantTest extends WithWorkspace {
  private static final String STAR =
      "network: {generate: {star: {links: 4}}, loss: 10%}\nreplications: 6\ntrace: none\n";

  private String sweep(String... variants) {
    return work.write(
        "v.yaml", STAR + "sweep:\n  variant:\n    - " + String.join("\n    - ", variants) + "\n");
  }

  private static double[] errors(Outcome run, String variant) {
    return run.table("runs.csv").stream()
        .filter(row -> row.getOrDefault("variant", "").equals(variant))
        .mapToDouble(row -> number(row, "mse"))
        .toArray();
  }

  private static Map<String, String> comparison(Outcome run, String variant, String against) {
    return run.table("comparisons.csv").stream()
        .filter(row -> row.values().containsAll(List.of(variant, "variant=" + against, "mse")))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void aVariantRunsAsItsKeysWouldAndIsPairedWithEveryOther() {
    Outcome run =
        work.opal(
                "run",
                sweep(
                    "{label: few, agent.budget: 100, schedulers: [uniform]}",
                    "{label: some, agent.budget: 500, schedulers: [opal]}",
                    "{label: many, agent.budget: 2500, schedulers: [greedy]}"))
            .succeeded();
    Outcome alone =
        work.opal("run", work.write("alone.yaml", STAR), "agent.budget=500", "schedulers=opal")
            .succeeded();
    assertThat(errors(run, "some")).hasSize(6).containsExactly(errors(alone, ""));
    double[] some = errors(run, "some");
    double[] many = errors(run, "many");
    var differences = new SummaryStatistics();
    IntStream.range(0, 6).forEach(i -> differences.addValue(many[i] - some[i]));
    // Student's t at 97.5%, with 5 degrees of freedom.
    double high =
        differences.getMean() + 2.5706 * differences.getStandardDeviation() / Math.sqrt(6);
    assertThat(number(comparison(run, "many", "some"), "high"))
        .isCloseTo(high, within(1e-4 * Math.abs(differences.getMean())));
    assertThat(run.out())
        .contains(
            "mse vs row above",
            String.format(
                Locale.ROOT, "%+.1f%% ±", 100 * differences.getMean() / StatUtils.mean(some)));
    Workspace.assertSameTables(
        run, work.opal("run", run.results().resolve("scenario.yaml")).succeeded());
  }

  @Test
  void equalVariantsAreWithinNoiseAndTheirFilesAreSavedInFull() {
    work.write("routes.csv", "probe,route\np,n1>n0>n2\nq,n2>n0>n3\nr,n3>n0>n1\n");
    Outcome run =
        work.opal(
                "run",
                sweep("{label: a, probes.file: routes.csv}", "{label: b, probes.file: routes.csv}"),
                "agent.budget=200")
            .succeeded();
    assertThat(run.out()).contains("In error, a is within noise of b.");
    Workspace.assertSameTables(
        run, work.opal("run", run.results().resolve("scenario.yaml")).succeeded());
  }

  @Test
  void badVariantsAreRefusedWithTheirLine() {
    String good = "{label: a, agent.budget: 100}";
    work.opal("run", sweep(good, "{agent.budget: 200}")).refused("v.yaml:7", "expected a label");
    work.opal("run", sweep(good, good)).refused("v.yaml:7", "'a' is given twice");
    work.opal("run", sweep(good, "{label: b, seed: 2}"))
        .refused("v.yaml:7", "the same keys", "agent.budget");
    work.opal("run", sweep("{label: b, agent.budgit: 2}")).refused("v.yaml:6", "budget");
    work.opal("run", sweep(good), "agent.budget=5").refused("agent.budget is swept");
    work.opal("run", sweep(good), "sweep.agent.budget=5,6")
        .refused("both swept and set by the variants");
  }

  @Test
  @Tag("slow")
  void eachOfTheBundledMethodsBeatsTheOneBeforeBeyondNoise() {
    Outcome run = work.opal("run", "methods").succeeded();
    assertThat(number(comparison(run, "the paper", "round robin"), "high")).isNegative();
    assertThat(number(comparison(run, "ours", "the paper"), "high")).isNegative();
    assertThat(run.out())
        .containsPattern(
            "ours is \\d+% ± \\d+% below the paper, and the paper is \\d+% ± \\d+% below round"
                + " robin");
    assertThat(
            run.table("estimates.csv").stream()
                .collect(
                    Collectors.groupingBy(
                        row -> row.get("variant"),
                        Collectors.mapping(row -> row.get("true_loss"), Collectors.toList())))
                .values()
                .stream()
                .distinct())
        .as("all meet the same network")
        .hasSize(1);
  }

  @Test
  void aUsersMetricIsPrintedWithItsPairedDifference() {
    Outcome run =
        work.opal(
                "run",
                work.write("m.yaml", STAR),
                "--plugin",
                Workspace.EXAMPLES.resolve("plugins/WorstError.java"),
                "metrics=worst-error",
                "schedulers=uniform,greedy",
                "agent.budget=300")
            .succeeded();
    double difference = run.mean("greedy", "worst_error") - run.mean("uniform", "worst_error");
    assertThat(run.out()).contains("minus uniform");
    assertThat(run.out().lines().filter(line -> line.matches(" +worst_error +greedy.*")))
        .singleElement()
        .asString()
        .contains(
            Numbers.brief(run.mean("greedy", "worst_error")) + " ±",
            Numbers.brief(difference) + " ±");
  }
}
