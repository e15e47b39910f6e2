package opal.scenario;

import static opal.scenario.Workspace.assertSameTables;
import static opal.scenario.Workspace.byLink;
import static opal.scenario.Workspace.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import opal.scenario.Workspace.Outcome;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DynamicsTest extends WithWorkspace {
  private static final String LINK =
      "network: {links: [{source: a, target: b, loss: 1%}]}\nschedulers: [uniform]\n";

  private static Path example(String name) {
    return Workspace.EXAMPLES.resolve(name + ".yaml");
  }

  @Test
  @Tag("slow")
  void anAgentThatForgetsNoticesAChangeAfterItsMemoryTimesLnTwo() {
    String scenario =
        work.write(
            "s.yaml",
            LINK
                + "agent: {duration: 30s, memory: 2s}\n"
                + "changes: [{at: 15s, link: a>b, loss: 50%}]\n"
                + "replications: 60");
    Outcome run = work.opal("run", scenario).succeeded();
    // The agent looks only every 5% of the wait, and fades in steps of a 32nd of its memory.
    assertThat(
            run.table("changes.csv").stream()
                .mapToDouble(row -> number(row, "noticed_after_s"))
                .average()
                .orElseThrow())
        .isBetween(1.386 * 0.95, 1.386 * 1.1);
    assertThat(run.table("estimates.csv").get(0)).containsEntry("true_loss", "0.5");
    // Weights that fade over 2,000 probes leave the variance of a mean of 4,000.
    StandardErrors.assertEfficient(
        "uniform",
        Arrays.stream(run.values("uniform", "mse")).map(mse -> mse / (0.25 / 4000)).toArray(),
        1);
    assertThat(
            run.table("convergence.csv").stream()
                .filter(row -> row.get("probes").equals("15300"))
                .mapToDouble(row -> number(row, "mse"))
                .sum())
        .isGreaterThan(0.1);
    Outcome stubborn = work.opal("run", scenario, "agent.memory=forever").succeeded();
    assertThat(stubborn.mean("uniform", "mse")).isCloseTo(0.245 * 0.245, withinPercentage(5));
    assertThat(stubborn.err()).contains("would be too narrow");
  }

  @Test
  void dropsAreCountedByCause() {
    Outcome run =
        work.opal(
                "run",
                work.write(
                    "s.yaml",
                    LINK
                        + "agent: {budget: 3000}\n"
                        + "changes: [{at: 1s, link: a>b, state: down}, {at: 2s, link: b>a, state:"
                        + " up}]"),
                "network.links.0.loss=0")
            .succeeded();
    // The thousand sent while it is down, and the one on the wire when it went.
    assertThat(run.table("drops.csv").get(0))
        .containsEntry("probes", "3000")
        .containsEntry("dropped_down", "1001")
        .containsEntry("dropped_error", "0")
        .containsEntry("realised_loss", "0.3336666667");
  }

  @Test
  void probesCanOverflowTheQueueThatTheyMeasure() {
    // Each takes 2 ms to send, and one comes every millisecond.
    Outcome run =
        work.opal(
                "run",
                work.write("s.yaml", LINK),
                "network.links.0.loss=0",
                "network.rate=256kbps",
                "network.queue=5")
            .succeeded();
    assertThat(number(run.table("estimates.csv").get(0), "loss")).isCloseTo(0.5, within(1e-3));
    assertThat(run.table("runs.csv").get(0)).containsEntry("late", "0");
  }

  @Test
  void reportsTakeTheirTimeToReachTheAgent() {
    String scenario = work.write("s.yaml", LINK + "agent: {budget: 100, timeout: 10ms}");
    double plain = work.opal("run", scenario).mean("uniform", "time_s");
    assertThat(
            work.opal("run", scenario, "agent.node=a", "agent.report_delay=1s")
                    .mean("uniform", "time_s")
                - plain)
        .isCloseTo(1.001000512, within(1e-8));
  }

  @Test
  void poissonProbesKeepTheirMeanInterval() {
    Outcome run =
        work.opal(
                "run",
                work.write(
                    "s.yaml", LINK + "agent: {duration: 10s, spacing: poisson}\nreplications: 20"))
            .succeeded();
    assertThat(run.mean("uniform", "probes"))
        .isCloseTo(10_000, within(4 * Math.sqrt(10_000 / 20.0)));
    assertThat(run.table("runs.csv").stream().map(row -> row.get("probes")).distinct())
        .hasSizeGreaterThan(10);
  }

  @Test
  void theExamplesShowWhatTheySay() {
    Outcome congestion = work.opal("run", example("congestion")).succeeded();
    Map<String, String> bottleneck = congestion.table("drops.csv").get(4);
    assertThat(number(bottleneck, "dropped_queue"))
        .isGreaterThan(10 * number(bottleneck, "dropped_error"));
    assertThat(congestion.out()).containsPattern("interval\\n +left > right");
    assertThat(work.opal("run", example("bursts")).succeeded().err())
        .contains("hub-radio", "too narrow");
    assertThat(work.opal("run", example("failing-link"), "replications=2").succeeded().out())
        .contains("2 of 2")
        .doesNotContain("never");
  }

  @Test
  void capturesChangeNoResultAndTellEveryPacketsWay() {
    Outcome captured =
        work.opal("run", example("congestion"), "agent.budget=200", "capture=ascii,pcap")
            .succeeded();
    assertSameTables(
        captured, work.opal("run", captured.results().resolve("scenario.yaml"), "capture=none"));
    long overflows =
        captured.table("drops.csv").stream()
            .mapToLong(row ->
                Long.parseLong(row.get("dropped_queue"))
                    + Long.parseLong(row.get("traffic_dropped_queue")))
            .sum();
    assertThat(
            captured
                .text("traces/greedy-0-0.tr")
                .lines()
                .filter(
                    line -> line.matches("d [\\d.]+ /NodeList/1/DeviceList/2/.*TxQueue/Drop .*"))
                .count())
        .isEqualTo(overflows)
        .isPositive();
  }

  @Tag("tshark")
  @Test
  void tsharkReadsThePcapAsValidUdp() throws Exception {
    Outcome run =
        work.opal(
                "run",
                example("congestion"),
                "agent.budget=100",
                "probes.kind=mixed",
                "schedulers=uniform",
                "agent.size=71",
                "capture=ascii,pcap")
            .succeeded();
    Process tshark =
        new ProcessBuilder(
                "tshark",
                "-r",
                run.results().resolve("traces/uniform-0-0.pcap").toString(),
                "-o",
                "ip.check_checksum:TRUE",
                "-o",
                "udp.check_checksum:TRUE",
                "-T",
                "fields",
                "-e",
                "frame.protocols",
                "-e",
                "ip.checksum.status",
                "-e",
                "udp.checksum.status",
                "-e",
                "_ws.malformed")
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    assertThat(tshark.inputReader().lines().toList())
        .hasSize(
            (int)
                run.text("traces/uniform-0-0.tr")
                    .lines()
                    .filter(line -> line.startsWith("r"))
                    .count())
        .allMatch(line -> line.matches("eth:ethertype:ip:udp:\\w+\t1\t1\t"));
  }

  @Test
  void theDelayModelReplaysFromItsTrace() {
    Outcome run =
        work.opal("run", example("star"), "agent.model=delay", "replications=1", "schedulers=opal")
            .succeeded();
    var live = byLink(run.table("estimates.csv"), "variance");
    assertThat(
            byLink(
                work.opal(
                        "replay",
                        run.results().resolve("traces/opal-0-0.csv.gz"),
                        "--model",
                        "delay")
                    .succeeded()
                    .table("estimates.csv"),
                "variance"))
        .hasSize(8)
        .allSatisfy(
            (link, variance) -> assertThat(variance).isCloseTo(live.get(link), within(1e-8)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "changes: [{at: 1s, link: a>c, loss: 1%}]|no node 'c'",
            "changes: [{at: 1s, link: a>b}]|changes nothing",
        "changes: [{at: 1s, link: a>b, loss: 90%, burst: 2}]|needs bursts of at least 9",
            "traffic: [{from: a, to: b}]|traffic.rate is missing",
        "traffic: [{route: a>b, rate: 1Mbps, on: 1s}]|only on-off", "agent: {node: z}|no node 'z'"
      })
  void badEntriesAreRefused(String line, String message) {
    work.opal("run", work.write("s.yaml", LINK + line)).refused("s.yaml:3", message);
  }
}
