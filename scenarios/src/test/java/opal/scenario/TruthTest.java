package opal.scenario;

import static opal.scenario.Workspace.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import opal.net.packet.Flow;
import opal.net.packet.Network;
import opal.net.route.Route;
import opal.net.topology.Attribute;
import opal.scenario.Workspace.Outcome;
import opal.scenario.script.LinkHelper;
import opal.scenario.script.Results;
import opal.scenario.script.RunEstimate;
import opal.scenario.script.RunOutcome;
import opal.scenario.script.SchedulerResult;
import opal.scenario.script.Script;
import opal.scenario.script.TrafficHelper;
import opal.sim.Draws;
import opal.sim.Time;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;

/** Runs are scored against what probes meet, whatever causes it. */
class TruthTest extends WithWorkspace {
  /** One link, on which a packet of 1,000 bytes takes 1 ms and the probes take next to no time. */
  private static final String ONE_LINK =
      """
      network: {links: [{source: a, target: b, rate: 8Mbps, queue: 0}], loss: 1%}
      probes: {routes: {p: a>b}}
      traffic: [{route: a>b, rate: 2Mbps}]
      agent: {budget: 2000, interval: 10ms, spacing: poisson, size: 1}
      schedulers: [uniform]
      trace: none
      """;

  /** Erlang's formula for one server holds for any times of service: load / (1 + load). */
  private static final double ERLANG = 1 - 0.99 * (1 - 0.2501 / 1.2501);

  private static void assertTruth(Outcome run, String quantity, double expected, double mostError) {
    Map<String, String> row = run.table("estimates.csv").get(0);
    double error = number(row, "true_" + quantity + "_se");
    assertThat(error).isBetween(mostError / 10, mostError);
    assertThat(number(row, "true_" + quantity))
        .isCloseTo(expected, within(StandardErrors.ALLOWED * error));
  }

  @Test
  void aQueuesLossIsErlangsAndOwesNothingToTheScoredProbes() {
    Outcome run = work.opal("run", work.write("s.yaml", ONE_LINK), "replications=40").succeeded();
    assertTruth(run, "loss", ERLANG, 0.003);
    assertThat(run.table("drops.csv").get(0)).containsEntry("configured_loss", "0.01");
    assertThat(run.out()).contains("measured in 30 reference runs");
    // Were the truth taken from a run's own probes, its error would be 0.
    StandardErrors.assertEfficient("a congested link", run.overTheBound("uniform"), 1);
    StandardErrors.assertCovers("a congested link", run.values("uniform", "coverage"));
  }

  @Test
  void aQueuesDelayVarianceIsTakacss() {
    Outcome run =
        work.opal(
                "run",
                work.write("s.yaml", ONE_LINK.replace("queue: 0", "queue: 1000, jitter: 100us")),
                "agent.model=delay")
            .succeeded();
    double mean = 0.25 / (2 * 0.75);
    assertTruth(run, "variance", 0.01 + mean * mean + 0.25 / (3 * 0.75), 0.005);
  }

  @Test
  void theTruthFollowsTrafficThatStartsOrStops() {
    String late = ONE_LINK.replace("2Mbps", "2Mbps, start: 10s");
    assertTruth(work.opal("run", work.write("late.yaml", late)).succeeded(), "loss", ERLANG, 0.005);
    Outcome early =
        work.opal("run", work.write("early.yaml", late.replace("start", "stop"))).succeeded();
    // The probes still meet each other, one time in 10,000.
    assertThat(number(early.table("estimates.csv").get(0), "true_loss"))
        .isCloseTo(0.0101, within(0.0003));
  }

  @Test
  void anAgentThatForgetsIsHeldToWhatItRemembers() {
    String file =
        work.write(
            "s.yaml",
            ONE_LINK
                .replace("queue: 0", "queue: 5")
                .replace("rate: 2Mbps", "kind: tcp, flows: 4, bytes: 1MB"));
    Outcome run = work.opal("run", file, "agent.memory=2s").succeeded();
    assertThat(number(run.table("drops.csv").get(0), "dropped_queue")).isPositive();
    assertThat(number(run.table("estimates.csv").get(0), "true_loss")).isEqualTo(0.01);
  }

  @Test
  void runsThatMayDifferAreNotJudgedByOne() {
    String file =
        work.write("s.yaml", ONE_LINK.replace("2Mbps", "2Mbps, kind: on-off, on: 5s, off: 5s"));
    assertThat(work.opal("run", file, "reference_runs=1").succeeded().err())
        .contains("too few runs");
    // The source starts in an on period, so it is on for 1/2 + 1/16 of the 20 s. Its evenly spaced
    // packets then keep the link busy for a quarter of the time.
    assertTruth(work.opal("run", file).succeeded(), "loss", 0.01 + 0.99 * 0.25 * 0.5625, 0.02);
  }

  @Test
  void aRunThatAPrecisionEndsIsMeasuredToo() {
    String file = work.write("s.yaml", ONE_LINK.replace("budget: 2000", "precision: 2%"));
    assertTruth(work.opal("run", file, "schedulers=oracle").succeeded(), "loss", ERLANG, 0.005);
  }

  @Test
  void aTruthThatIsTooRoughIsWarnedOf() {
    Outcome run =
        work.opal("run", work.write("s.yaml", ONE_LINK), "replications=20", "reference_runs=1")
            .succeeded();
    assertThat(run.err()).contains("raise reference_runs");
  }

  @Test
  void congestionNoLongerInvertsTheRanking() {
    String file =
        work.write(
            "s.yaml",
            """
            network:
              links:
                - {source: a, target: r, rate: 10Mbps, queue: 5}
                - {source: b, target: r}
                - {source: c, target: r}
            traffic: [{route: a>r, rate: 10Mbps}, {route: r>a, rate: 10Mbps}]
            agent: {budget: 3000, interval: 10ms, spacing: poisson}
            schedulers: [uniform, greedy, oracle]
            replications: 2
            trace: none
            """);
    Outcome run = work.opal("run", file, "--threads", 1).succeeded();
    double optimum = run.mean("oracle", "optimum");
    assertThat(run.mean("uniform", "criterion") / optimum).isCloseTo(1.12, within(0.01));
    assertThat(run.mean("greedy", "criterion") / optimum).isLessThan(1.03);
    assertThat(run.mean("oracle", "criterion") / optimum).isLessThan(1.001);
    Workspace.assertSameTables(run, work.opal("run", file, "--threads", 2).succeeded());
  }

  @Test
  void jitterCountsAsItIsCutAtZero() {
    var random = new SplittableRandom(1);
    var flights = new SummaryStatistics();
    for (int i = 0; i < 1_000_000; i++) {
      flights.addValue(Math.max(0, 1 + 2 * Draws.normal(random)));
    }
    String file = work.write("s.yaml", "network: {generate: {star: {links: 3}}, jitter: 2ms}");
    Outcome run =
        work.opal("run", file, "agent.model=delay", "agent.budget=100", "schedulers=uniform")
            .succeeded();
    // The kurtosis is below 4, so the sample variance has a relative error below sqrt(3 / n).
    assertThat(number(run.table("estimates.csv").get(0), "true_variance"))
        .isCloseTo(flights.getVariance(), within(StandardErrors.ALLOWED * 2.2 * Math.sqrt(3e-6)));
  }

  private static Script star() {
    var script = new Script("star").threads(1);
    var link = new LinkHelper().loss(0.01);
    script.network().link("a", "r", link).link("b", "r", link).link("c", "r", link);
    script.agent().budget(3000);
    return script;
  }

  private static void setLoss(Network network, String leaf, double loss) {
    network.link(leaf, "r").forEach(way -> way.set(Map.of(Attribute.LOSS, loss)));
  }

  @Test
  void aScriptsEventScoresAsTheSameChangeDoesAndNeedsNoFurtherRun() {
    var calls = new AtomicInteger();
    Script coded = star().scheduler("uniform").scheduler("oracle");
    coded
        .network()
        .at(
            Duration.ofSeconds(1),
            network -> {
              calls.incrementAndGet();
              setLoss(network, "a", 0.3);
            });
    Script stated = star().scheduler("uniform").scheduler("oracle");
    stated.network().change(Duration.ofSeconds(1), "a>r", new LinkHelper().loss(0.3));
    Results results = coded.simulate();
    Results expected = stated.simulate();
    assertThat(calls).hasValue(2);
    assertThat(results.scheduler("uniform").links().get(0).truth()).isEqualTo(0.3);
    for (String scheduler : List.of("uniform", "oracle")) {
      assertThat(results.scheduler(scheduler).end()).isEqualTo(expected.scheduler(scheduler).end());
    }
  }

  @Test
  void eachRunHasTheTruthOfWhatTheScriptDidInIt() {
    Script script = star().scheduler("uniform").replications(8).allEstimates();
    script
        .network()
        .onStart(network ->
            setLoss(
                network,
                List.of("a", "b", "c").get(network.simulator().random("mine").nextInt(3)),
                0.5));
    List<RunOutcome> runs = script.simulate().scheduler("uniform").runs();
    for (RunOutcome run : runs) {
      assertThat(run.estimates())
          .allMatch(link -> link.truth() == (link.estimate().value() > 0.25 ? 0.5 : 0.01));
    }
    assertThat(
            runs.stream()
                .map(run -> run.estimates().stream().map(RunEstimate::truth).toList())
                .distinct())
        .hasSizeGreaterThan(1);
  }

  @Test
  void theDirectionsOfALinkCountByTheProbesThatTakeThem() {
    Script script = star().scheduler("uniform");
    // Of the routes a>r>b, a>r>c and b>r>c, one enters b's link each way.
    script
        .network()
        .onStart(network -> network.channel("b", "r").set(Map.of(Attribute.LOSS, 0.21)));
    assertThat(script.simulate().scheduler("uniform").links().get(1).truth())
        .isCloseTo(0.11, within(1e-12));
  }

  @Test
  void anErrorModelThatIsOnlyCodeIsMeasuredUnseenByTheScriptsObservers() {
    var seen = new AtomicLong();
    Script script = star().scheduler("uniform");
    script
        .network()
        .errorModel("a", "r", random -> now -> random.nextDouble() < 0.2)
        .onStart(network ->
            network.subscribe(event -> seen.accumulateAndGet(event.seq() == 0 ? 1 : 0, Long::sum)));
    SchedulerResult result = script.simulate().scheduler("uniform");
    double error = Math.sqrt(0.2 * 0.8 / (30 * 2000));
    assertThat(result.links().get(0).truth())
        .isCloseTo(0.2, within(StandardErrors.ALLOWED * error));
    assertThat(result.truthErrors().get(0)).isBetween(error / 3, error * 2);
    assertThat(result.links().get(1).truth()).isEqualTo(0.01);
    // One packet is enqueued, dequeued and received on each of two links, at the most.
    assertThat(seen.get()).isBetween(3L, 6L);
  }

  @Test
  void anErrorModelsLossIsItsMeanWhateverHappensToOtherLinks() {
    Script script = star().scheduler("uniform");
    script
        .network()
        .errorModel("a", "r", random -> now -> now < Time.SECOND && random.nextDouble() < 0.6)
        .at(Duration.ofSeconds(2), network -> setLoss(network, "b", 0.02));
    assertThat(script.simulate().scheduler("uniform").links().get(0).truth())
        .isCloseTo(0.2, within(StandardErrors.ALLOWED * Math.sqrt(0.2 * 0.8 / (30 * 2000))));
  }

  @Test
  void aScriptsOwnPacketsAreMeasured() {
    Script script = Script.load(work.write("s.yaml", ONE_LINK.replaceAll("traffic.*", "")));
    script
        .network()
        .onStart(network -> {
          Flow flow = network.connect(Route.parse("a>b"), 1000);
          for (long time = 0; time < 30 * Time.SECOND; time += 4 * Time.MILLISECOND) {
            network.simulator().schedule(time, () -> flow.send(0));
          }
        });
    SchedulerResult result = script.simulate().scheduler("uniform");
    assertThat(result.links().get(0).truth())
        .isCloseTo(1 - 0.99 * 0.75, within(StandardErrors.ALLOWED * result.truthErrors().get(0)));
  }

  @Test
  void aScriptThatOnlyWatchesIsNotCalledForReferenceRuns() {
    var calls = new AtomicInteger();
    Script script = star().scheduler("uniform").replications(2);
    script
        .network()
        .traffic("a>r", TrafficHelper.poisson(1_000_000))
        .onStart(network -> calls.incrementAndGet());
    script.simulate();
    assertThat(calls).hasValue(2);
  }
}
