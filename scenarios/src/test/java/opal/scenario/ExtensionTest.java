package opal.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static opal.scenario.Workspace.assertSameTables;
import static opal.scenario.Workspace.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import opal.agent.model.ObservationModel;
import opal.scenario.Workspace.Outcome;
import opal.scenario.script.Results;
import opal.scenario.script.SchedulerResult;
import opal.scenario.script.Script;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Plug-ins other than schedulers. */
class ExtensionTest extends WithWorkspace {
  private static final String STAR = Workspace.EXAMPLES.resolve("star.yaml").toString();
  private static final String IMPORTS =
      "import opal.agent.metric.*; import opal.agent.model.*; import opal.net.packet.*; import"
          + " opal.net.route.*; import opal.net.topology.*; import opal.trace.*; import"
          + " java.util.random.*;\n";

  /** The loss model under another name, with only the methods that the first release required. */
  private static final String MY_LOSS =
      """
      public class Mine implements ObservationModel {
        private final ObservationModel base = new opal.agent.model.loss.LossModel();
        public String name() { return "my-loss"; }
        public String summary() { return "loss again"; }
        public String quantity() { return "loss"; }
        public double truth(Link link) { return base.truth(link); }
        public int tallySize(Probe probe) { return base.tallySize(probe); }
        public void record(Probe probe, Delivery d, double[] tally) { base.record(probe, d, tally); }
        public Inference bind(ProbeSet probes, Estimator estimator) { return base.bind(probes, estimator); }
      }
      """;

  private static Path example(String name) {
    return Workspace.EXAMPLES.resolve("plugins").resolve(name + ".java");
  }

  private String java(String source) {
    return work.write("Mine.java", IMPORTS + source);
  }

  private Outcome run(Object... more) {
    return work.opal(
        "run",
        Stream.concat(Stream.of(STAR, "replications=3", "agent.budget=800"), Stream.of(more))
            .toArray());
  }

  private Path jar(String source, String service) throws IOException {
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", source))
        .isZero();
    Path path = folder.resolve("mine.jar");
    try (var jar = new JarOutputStream(Files.newOutputStream(path))) {
      jar.putNextEntry(new JarEntry("Mine.class"));
      jar.write(Files.readAllBytes(folder.resolve("Mine.class")));
      if (!service.isEmpty()) {
        jar.putNextEntry(new JarEntry("META-INF/services/" + service));
        jar.write("Mine\n".getBytes(UTF_8));
      }
    }
    return path;
  }

  @Test
  void aModelLoadsFromAFileAndFromAJarWithOrWithoutServices() throws IOException {
    Outcome builtIn = run().succeeded();
    String source = java(MY_LOSS);
    assertSameTables(builtIn, run("--plugin", source, "agent.model=my-loss").succeeded());
    for (String service : List.of("", ObservationModel.class.getName())) {
      Path jar = Files.move(jar(source, service), folder.resolve(service.length() + ".jar"));
      assertSameTables(builtIn, run("--plugin", jar, "agent.model=my-loss").succeeded());
    }
  }

  @Test
  void aQuantumModelOfOnesOwnIsSimulatedPlannedAndReplayed() {
    Object[] arguments = {
      work.write(
          "s.yaml",
          "network: {links: [{source: a, target: b, infidelity: 20%}]}\n"
              + "agent: {model: dephasing, budget: 5000}"),
      "--plugin",
      example("Dephasing")
    };
    assertThat(number(work.opal("plan", arguments).succeeded().summary("criterion")))
        .isCloseTo(0.2 * 0.8, within(1e-9));
    Outcome run = work.opal("run", arguments).succeeded();
    double estimate = number(run.table("estimates.csv").get(0), "infidelity");
    assertThat(estimate).isCloseTo(0.2, within(4 * Math.sqrt(0.2 * 0.8 / 5000)));
    Outcome replay =
        work.opal("replay", run.results(), "--plugin", example("Dephasing"), "--model", "dephasing")
            .succeeded();
    assertThat(number(replay.table("estimates.csv").get(0), "infidelity")).isEqualTo(estimate);
  }

  @Test
  void anEstimatorHelpsWhereItsAssumptionHolds() {
    Outcome run =
        run(
                "--plugin",
                example("Shrinkage"),
                "network.loss=10%",
                "schedulers=uniform",
                "sweep={agent.estimator: [mle, shrinkage]}")
            .succeeded();
    Map<String, String> mse = run.table("comparisons.csv").get(0);
    assertThat(mse).containsEntry("metric", "mse");
    assertThat(number(mse, "difference")).isLessThan(-0.2 * number(mse, "baseline"));
    assertThat(run.err()).doesNotContain("no effect");
  }

  @Test
  void anErrorModelDropsWhatItSays() {
    String scenario =
        work.write(
            "s.yaml",
            "network: {links: [{source: a, target: b, loss: 25%, error_model: {fading: {period:"
                + " 8s}}}]}\n"
                + "agent: {duration: 4s}");
    Outcome run = work.opal("run", scenario, "--plugin", example("Fading")).succeeded();
    // The first half of a period has the mean 25% (1 + 2/π).
    assertThat(number(run.table("drops.csv").get(0), "realised_loss"))
        .isCloseTo(0.25 * (1 + 2 / Math.PI), within(4 * 0.5 / Math.sqrt(4000)));
    assertThat(run.err()).doesNotContain("no effect");
  }

  @Test
  void aMetricBecomesAColumnAComparisonAndAPlot() {
    Outcome run =
        run("--plugin", example("WorstError"), "metrics=worst-error", "estimates=all").succeeded();
    for (Map<String, String> row : run.table("runs.csv")) {
      double worst =
          run.table("run-estimates.csv").stream()
              .filter(link ->
                  link.get("scheduler").equals(row.get("scheduler"))
                      && link.get("replication").equals(row.get("replication")))
              .mapToDouble(link -> Math.abs(number(link, "loss") - number(link, "true_loss")))
              .max()
              .orElseThrow();
      assertThat(number(row, "worst_error")).isCloseTo(worst, within(1e-9));
    }
    double greedy = run.mean("greedy", "worst_error");
    assertThat(run.table("comparisons.csv"))
        .filteredOn(row -> row.get("metric").equals("worst_error"))
        .singleElement()
        .satisfies(row ->
            assertThat(number(row, "difference"))
                .isCloseTo(greedy - run.mean("uniform", "worst_error"), within(1e-9)));
    List<Map<String, String>> course = run.table("convergence.csv");
    assertThat(number(course.get(course.size() - 1), "worst_error"))
        .isCloseTo(greedy, within(1e-9));

    assertThat(run.out()).contains("worst_error");
    assertThat(run.text("report.html")).contains("worst_error");

    Path saved = run.results().resolve("scenario.yaml");
    assertSameTables(run, work.opal("run", saved, "--plugin", example("WorstError")).succeeded());
    work.opal("run", saved).refused("unknown metric 'worst-error'", "--plugin");
  }

  @Test
  void aScriptGivesItsOwnCodeAndGetsValuesBack() {
    var script = Script.load(STAR).replications(2).allEstimates();
    script.agent().budget(500);
    script.estimator(
        "half", (inference, evidence) -> DoubleStream.generate(() -> 0.5).limit(8).toArray());
    script
        .metric("first-link", run -> run.estimates()[0])
        .metric("spent", run -> (double) run.resolved());
    Results results = script.simulate();
    SchedulerResult greedy = results.scheduler("greedy");
    assertThat(greedy.end().metric("first-link").value()).isEqualTo(0.5);
    assertThat(greedy.convergence())
        .allMatch(point -> point.metric("spent").equals(point.probes()));
    assertThat(greedy.minus(results.scheduler("uniform")).metric("spent").value()).isZero();
    assertThat(greedy.runs().get(1).metric("spent")).isEqualTo(500);
    assertThat(greedy.runs().get(1).estimates())
        .hasSize(8)
        .allMatch(link -> link.estimate().value() == 0.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "metrics=mine|RunMetric { public double measure(RunState r) { return r.truth()[99];"
            + " }|ArrayIndexOutOfBoundsException: Index 99 out of bounds for length 8 at"
            + " Mine.java:2",
        "agent.estimator=mine|PointEstimator { public double[] estimate(Inference i, Evidence e) {"
            + " return new double[2]; }|2 values for 8 links",
        "agent.estimator=mine|PointEstimator { public double[] estimate(Inference i, Evidence e) {"
            + " return estimate(i, e); }|StackOverflowError at Mine.java:2",
        "agent.estimator=mine|PointEstimator { public double[] estimate(Inference i, Evidence e) {"
            + " return null; }|returned null",
        "agent.estimator=mine|PointEstimator { public double[] estimate(Inference i, Evidence e) {"
            + " var x = new double[8]; x[3] = 0.0 / 0; return x; }|returned NaN for the link at"
            + " index 3",
        "network.error_model=mine|ErrorModelType { public String name() { return \"mine\"; } public"
            + " Factory configure(Options o) { return new Factory() { public double meanLoss(Link"
            + " l) { return 0.1; } public ErrorModel create(Link l, RandomGenerator r) { return now"
            + " -> now / 0 > 1; } }; }|by zero at Mine.java:2"
      })
  void aFaultInARunIsNamed(String setting, String source, String message) {
    Outcome run =
        run(
            "--plugin",
            java("public class Mine implements " + source + " }"),
            setting,
            "schedulers=uniform");
    assertThat(run.status()).as(run.err()).isOne();
    assertThat(run.err()).contains("plug-in mine (", message).doesNotContain("\tat ");
    assertThat(run.table("failures.csv")).hasSize(3);
  }

  @Test
  void aModelsFaultIsItsOwnBeforeARunAndInsideAScheduler() {
    Outcome early =
        run(
            "--plugin",
            java(MY_LOSS.replace("base.bind(probes, estimator)", "null")),
            "agent.model=my-loss");
    assertThat(early.status()).isOne();
    assertThat(early.err())
        .contains("plug-in my-loss (", "returned null from bind")
        .doesNotContain("\tat ");

    String failsLater =
        "(Inference) java.lang.reflect.Proxy.newProxyInstance(Mine.class.getClassLoader(), new"
            + " Class<?>[] {Inference.class}, (p, m, a) -> m.getName().equals(\"assess\") ? null :"
            + " m.invoke(base.bind(probes, estimator), a))";
    Outcome late =
        run(
            "--plugin",
            java(MY_LOSS.replace("base.bind(probes, estimator)", failsLater)),
            "agent.model=my-loss",
            "--plugin",
            Workspace.EXAMPLES.resolve("WidestFirst.java"),
            "schedulers=widest-first");
    assertThat(late.status()).isOne();
    assertThat(late.err())
        .contains("plug-in my-loss (", "returned null from assess")
        .doesNotContain("plug-in widest-first");
  }

  @Test
  @Tag("slow")
  void anEstimatorThatHangsCostsOnlyItsOwnPoint() {
    String hangs =
        "public class Mine implements PointEstimator { public double[] estimate(Inference i,"
            + " Evidence e) { try { Thread.sleep(600_000); } catch (InterruptedException stop) {}"
            + " return null; } }";
    Outcome run =
        run(
            "--plugin",
            java(hangs),
            "--plugin-timeout",
            "3s",
            "schedulers=uniform",
            "sweep={agent.estimator: [mine, mle]}");
    assertThat(run.status()).isOne();
    assertThat(run.err()).contains("plug-in mine (", "no answer within 3s");
    assertThat(run.table("runs.csv"))
        .map(row -> row.get("agent.estimator"))
        .containsExactly("mle", "mle", "mle");
  }

  @Test
  void namesAreCheckedBeforeAnyRun() {
    run("agent.model=my-loss").refused("unknown model 'my-loss'", "--plugin");
    run("--plugin", java(MY_LOSS.replace("my-loss", "delay")))
        .refused("Mine.java", "another model is already called delay");
    run(
            "--plugin",
            java(
                "class Regret implements RunMetric { public double measure(RunState r) { return 0;"
                    + " } }"),
            "metrics=regret")
        .refused("regret is a name that the results use already");
    run("--plugin", java("class Mine {}")).refused("Mine.java", "ObservationModel", "RunMetric");
    assertThat(run("--plugin", example("WorstError")).succeeded().err())
        .contains("WorstError.java has no effect", "worst-error in metrics");
  }

  @Test
  void aMeanDelayOfOnesOwnIsSimulatedPlannedAndReplayed() {
    Path plugin = Workspace.EXAMPLES.resolve("plugins/MeanDelay.java");
    String scenario =
        work.write(
            "delay.yaml",
            """
            network: {generate: {star: {links: 5}}, delay: {uniform: [2ms, 9ms]}}
            probes: {monitors: leaves}
            agent: {model: mean-delay, budget: 1000}
            schedulers: [uniform, oracle, iterative, opal, greedy]
            replications: 8
            """);
    Outcome run = work.opal("run", scenario, "--plugin", plugin).succeeded();
    // There are 200 intervals.
    assertThat(
            run.table("runs.csv").stream()
                .mapToDouble(row -> number(row, "coverage"))
                .average()
                .orElseThrow())
        .isGreaterThan(0.95 - 4 * Math.sqrt(0.95 * 0.05 / 200));

    // A route's variance is 0.02 ms². Over the ten pairs QᵀQ is 3I + 11ᵀ, whose inverse has 7/24 on
    // its diagonal.
    Outcome plan =
        work.opal("plan", scenario, "--plugin", plugin, "agent.precision=10us").succeeded();
    assertThat(number(plan.summary("criterion"))).isCloseTo(5 * 0.02 * 10 * 7 / 24, within(1e-6));

    Outcome replay =
        work.opal(
                "replay",
                run.results().resolve("traces/greedy-0-0.csv.gz"),
                "--plugin",
                plugin,
                "--model",
                "mean-delay")
            .succeeded();
    assertThat(replay.table("changes.csv")).isEmpty();
    assertThat(replay.table("network.csv"))
        .hasSize(5)
        .allMatch(row -> row.get("delay").matches("[2-9]\\.\\d+ms"));
  }
}
