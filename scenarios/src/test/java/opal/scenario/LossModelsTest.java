package opal.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Loss that follows measurements, bursts with a duration, and named error models, in scenarios. */
class LossModelsTest extends WithWorkspace {
  /** Link a–b loses nothing, then everything, then half; b–c loses nothing throughout. */
  private String measured() {
    work.write("loss.csv", "time,source,target,loss\n0,a,b,0\n0,b,c,0\n1,a,b,1\n3,a,b,0.5\n");
    return work.write(
        "measured.yaml",
        "network: {file: loss.csv, delay: 0s}\n"
            + "probes: {monitors: all, senders: [a, c]}\n"
            + "agent: {duration: 3s}\n"
            + "schedulers: [uniform]\n");
  }

  private static double of(
      Workspace.Outcome run, String table, String column, String one, String other) {
    return Workspace.byLink(run.succeeded().table(table), column).get(Set.of(one, other));
  }

  @Test
  void linksFollowTheTableAndAreScoredAgainstItsPresentValue() {
    Workspace.Outcome run = work.opal("run", measured());
    assertThat(of(run, "drops.csv", "realised_loss", "a", "b")).isCloseTo(2.0 / 3, within(1e-6));
    assertThat(of(run, "drops.csv", "realised_loss", "b", "c")).isZero();
    assertThat(of(run, "estimates.csv", "true_loss", "a", "b")).isEqualTo(1);
    assertThat(run.mean("uniform", "mse")).isCloseTo(1.0 / 9, within(1e-4));
    Workspace.assertSameTables(
        run, work.opal("run", run.results().resolve("scenario.yaml")).succeeded());

    Workspace.Outcome forgetful =
        work.opal(
            "run",
            measured(),
            "agent.duration=9s",
            "agent.memory=1s",
            "schedulers=[oracle, greedy]");
    assertThat(forgetful.succeeded().err()).contains("each link keeps its last loss");
    assertThat(forgetful.mean("oracle", "mse")).isLessThan(16 * 0.25 / 1000);
  }

  @Test
  void aStatedLossTakesThePlaceOfTheMeasurementsButAnOutageDoesNot() {
    assertThat(
            of(
                work.opal("run", measured(), "network.override=[{link: a>b, loss: 0}]"),
                "drops.csv",
                "realised_loss",
                "a",
                "b"))
        .isZero();
    assertThat(
            of(
                work.opal(
                    "run",
                    measured(),
                    "changes=[{at: 1s, link: a>b, loss: 0}]",
                    "agent.duration=4s"),
                "drops.csv",
                "realised_loss",
                "a",
                "b"))
        .isZero();
    Workspace.Outcome outage =
        work.opal(
            "run",
            measured(),
            "changes=[{at: 0.5s, link: a>b, state: down}, {at: 2s, link: a>b, state: up}]");
    assertThat(of(outage, "drops.csv", "dropped_down", "a", "b")).isEqualTo(750);
    assertThat(of(outage, "drops.csv", "dropped_error", "a", "b")).isEqualTo(500);
    assertThat(outage.table("changes.csv"))
        .extracting(row -> row.get("before") + ">" + row.get("after"))
        .containsExactly("0>1", "1>1");
  }

  @Test
  void keysForOtherFilesAreRefused() {
    work.opal("run", measured(), "network.channels=11").refused("network.channels", "k7");
    work.opal("run", "mesh", "network.gaps=hold").refused("network.gaps", "k7");
    work.opal("run", measured(), "network.threshold=1").refused("no link delivers");
  }

  private String oneLink(String keys) {
    return work.write(
        "link.yaml",
        "network: {links: [{source: a, target: b}], loss: 10%, "
            + keys
            + "}\n"
            + "probes: {routes: {p: a>b}}\n"
            + "agent: {budget: 1000}\n"
            + "schedulers: [uniform]\n"
            + "trace: none\n");
  }

  @Test
  void aPlanAllowsForBurstsThatLastATime() {
    Function<String, Double> probes =
        interval ->
            Workspace.number(
                work.opal(
                        "plan",
                        oneLink("burst: 20ms"),
                        "agent.interval=" + interval,
                        "agent.precision=1%")
                    .succeeded()
                    .summary("probes"));
    double correlation = StrictMath.exp(-1 / (20 * 0.9));
    double factor = (1 + correlation) / (1 - correlation);
    assertThat(probes.apply("1ms") / probes.apply("1s")).isCloseTo(factor, within(0.15 * factor));
  }

  @Test
  void burstsOfEitherKindEndThoseOfTheOther() {
    Workspace.Outcome timed = work.opal("run", oneLink("burst: 20ms")).succeeded();
    Workspace.Outcome counted = work.opal("run", oneLink("burst: 20")).succeeded();
    assertThat(timed.text("drops.csv")).isNotEqualTo(counted.text("drops.csv"));
    Workspace.assertSameTables(
        timed,
        work.opal("run", oneLink("burst: 2e1, override: [{link: a>b, burst: 20 ms}]")).succeeded());
    Workspace.assertSameTables(
        counted,
        work.opal("run", oneLink("burst: {uniform: [1s, 2s]}, override: [{link: a>b, burst: 20}]"))
            .succeeded());
  }

  private String everyNth() {
    return work.write(
        "EveryNth.java",
        """
        import java.util.random.RandomGenerator;
        import opal.net.packet.*;
        import opal.net.topology.Link;

        public class EveryNth implements ErrorModelType {
          public String name() { return "every-nth"; }

          public Factory configure(Options options) {
            long n = options.count("n", 4, "one packet in this many is lost");
            return new Factory() {
              public ErrorModel create(Link link, RandomGenerator random) {
                long[] seen = {0};
                return now -> ++seen[0] % n == 0;
              }

              public double meanLoss(Link link) { return 1.0 / n; }
            };
          }
        }
        """);
  }

  @Test
  void aNamedErrorModelServesTheNetworkALinkOrAChangeAndIsSaved() {
    String scenario =
        work.write(
            "named.yaml",
            """
            network:
              links:
                - {source: r, target: a}
                - {source: r, target: b, error_model: {every-nth: {n: 2}}}
                - {source: r, target: c, error_model: standard}
                - {source: r, target: d}
              loss: 0
              delay: 0s
              error_model: every-nth
            changes: [{at: 2s, link: r>d, error_model: {every-nth: {n: 10}}}]
            probes: {monitors: all, senders: [r]}
            agent: {budget: 4000}
            schedulers: [uniform]
            """);
    Workspace.Outcome run = work.opal("run", scenario, "--plugin", everyNth());
    assertThat(
            Stream.of("a", "b", "c", "d")
                .map(leaf -> of(run, "drops.csv", "dropped_error", "r", leaf)))
        .containsExactly(250.0, 500.0, 0.0, 125.0 + 50);
    assertThat(
            Stream.of("a", "b", "c", "d")
                .map(leaf -> of(run, "estimates.csv", "true_loss", "r", leaf)))
        .containsExactly(0.25, 0.5, 0.0, 0.1);
    Path saved = run.results().resolve("scenario.yaml");
    assertThat(Workspace.read(saved)).contains("n: 4");
    Workspace.assertSameTables(run, work.opal("run", saved, "--plugin", everyNth()).succeeded());
    work.opal("run", saved).refused("every-nth", "--plugin");
  }
}
