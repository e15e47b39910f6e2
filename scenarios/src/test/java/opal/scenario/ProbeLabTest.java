package opal.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import opal.scenario.cli.Main;
import opal.text.Units;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * {@code opal probe} with real fping, on network namespaces in which nftables drops packets.
 *
 * <p>The kernel's drops cannot be seeded, so every statistical bound is at least five standard
 * errors wide. The benchmark {@code lab} measures the intervals' coverage over many runs.
 */
@Tag("lab")
@Timeout(300)
class ProbeLabTest extends WithWorkspace {
  private final List<Process> processes = new ArrayList<>();
  private NetworkLab lab;
  private Path results;

  @BeforeEach
  void buildLab() {
    lab = new NetworkLab(work);
    results = folder.resolve("results");
  }

  @AfterEach
  void removeLab() {
    processes.forEach(Process::destroyForcibly);
    if (lab != null) {
      lab.close();
    }
  }

  /** An argument {@code a.b=c} stands for {@code --set a.b=c}. */
  private List<String> arguments(String... more) {
    List<String> line =
        new ArrayList<>(
            List.of(
                "probe",
                NetworkLab.SCENARIO,
                "--nodes",
                lab.nodes,
                "--out",
                results.toString(),
                "--max-rate",
                "4000"));
    Stream.concat(
            Stream.of("agent.precision=none", "agent.interval=250us", "agent.timeout=100ms"),
            Stream.of(more))
        .forEach(argument ->
            line.addAll(
                argument.matches("[a-z][\\w.]*=.*")
                    ? List.of("--set", argument)
                    : List.of(argument)));
    return line;
  }

  private Workspace.Outcome probe(String... more) {
    return Workspace.execute(results, arguments(more).toArray(String[]::new));
  }

  /**
   * Starts opal as a shell would: in a process group of its own, which Ctrl-C reaches as a whole.
   */
  private Process start(List<String> prefix, String... more) throws IOException {
    List<String> command = new ArrayList<>(prefix);
    command.addAll(
        List.of(
            "setsid",
            "env",
            "--default-signal=INT",
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName()));
    command.addAll(arguments(more));
    Process process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("printed").toFile())
            .start();
    processes.add(process);
    return process;
  }

  private Workspace.Outcome outcome(Process process) {
    int status = process.onExit().join().exitValue();
    String printed = Workspace.read(folder.resolve("printed"));
    return new Workspace.Outcome(status, printed, printed, results);
  }

  private String text(String name) {
    return Files.exists(results.resolve(name)) ? Workspace.read(results.resolve(name)) : "";
  }

  private long probesSoFar() {
    return Pattern.compile("opal_probes_total\\S+ (\\d+)")
        .matcher(text("metrics.prom"))
        .results()
        .mapToLong(found -> Long.parseLong(found.group(1)))
        .sum();
  }

  private void await(Process process, BooleanSupplier condition) throws InterruptedException {
    while (!condition.getAsBoolean()) {
      assertThat(process.isAlive()).as(() -> outcome(process).out()).isTrue();
      Thread.sleep(50);
    }
  }

  private void awaitProbes(Process process, long more) throws InterruptedException {
    long wanted = probesSoFar() + more;
    await(process, () -> probesSoFar() >= wanted);
  }

  private static void assertCoversTheSetRates(Workspace.Outcome run) {
    List<Map<String, String>> estimates = run.table("estimates.csv");
    assertThat(estimates).hasSize(9);
    int covered = 0;
    for (int link = 0; link < estimates.size(); link++) {
      Map<String, String> row = estimates.get(link);
      double truth = Units.fraction(NetworkLab.LINKS.get(link).get("loss"));
      double low = Workspace.number(row, "low");
      double high = Workspace.number(row, "high");
      assertThat(high - low).as(row.toString()).isLessThan(0.06);
      // The interval reaches two standard errors each way, and its width is four more.
      assertThat(truth).as(row.toString()).isBetween(low - (high - low), high + (high - low));
      covered += low <= truth && truth <= high ? 1 : 0;
    }
    assertThat(covered).as(estimates.toString()).isGreaterThanOrEqualTo(4);
    assertThat(run.summary("limited_targets")).isEqualTo(List.of());
    assertThat(run.summary("wrong_routes")).isEqualTo(List.of());
  }

  @Test
  void intervalsCoverTheSetRatesThroughNamespaces() {
    assertCoversTheSetRates(probe("--via", lab.via(), "agent.budget=20000").succeeded());
    NetworkLab.run(
        List.of(
            "sh",
            "-c",
            "promtool check metrics <\"$0\"",
            results.resolve("metrics.prom").toString()));
  }

  @Test
  void intervalsCoverTheSetRatesThroughSsh() throws IOException {
    assertCoversTheSetRates(probe("--via", lab.viaSsh(), "agent.budget=20000").succeeded());
  }

  @Test
  void aWatchNamesALinkThatTurnsBadAndBlamesNoneForADeadSender() throws Exception {
    lab.clearLoss();
    Process watch =
        start(
            List.of(),
            "--via",
            lab.viaSsh(),
            "--round",
            "500ms",
            "agent.budget=none",
            "agent.memory=2s",
            "agent.faulty_above=1%");
    awaitProbes(watch, 5000);
    lab.kill("c");
    await(watch, () -> text("run.log").contains("sender c failed"));
    awaitProbes(watch, 4000);
    assertThat(MockHosts.trace(results)).allMatch(row -> row.get("delivered").equals("1"));
    assertThat(text("metrics.prom")).contains("opal_sender_up{scenario=\"lab\",node=\"c\"} 0");

    assertThat(text("run.log")).doesNotContain("fault ");

    lab.setLoss("south", "e", "15%");
    await(watch, () -> text("run.log").contains("fault appeared"));
    awaitProbes(watch, 2000);
    assertThat(text("metrics.prom"))
        .containsPattern("opal_link_fault_probability.*target=\"e\"} (1|0\\.99)");
    lab.setLoss("south", "e", "0%");
    await(watch, () -> text("run.log").contains("fault cleared"));
    List<ProcessHandle> children = watch.descendants().toList();
    NetworkLab.run(List.of("sh", "-c", "kill -INT -" + watch.pid()));
    Workspace.Outcome run = outcome(watch).succeeded();
    assertThat(children).noneMatch(child -> child.info().command().isPresent());
    assertThat(run.summary("ending")).isEqualTo("stopped");
    assertThat(run.text("run.log"))
        .containsOnlyOnce("fault appeared")
        .contains("south - e loses")
        .containsOnlyOnce("fault cleared: south - e");
    assertThat(run.table("changes.csv")).anyMatch(row -> row.get("target").equals("e"));
  }

  @Test
  void resumesAfterAKillAndSendsFromThisHostAtItsInterval() throws Exception {
    lab.shell(
        "a",
        "nft 'add chain ip lab out { type filter hook output priority 0; }; add rule ip lab out ip"
            + " daddr != 198.18.0.2-198.18.0.10 ip daddr != 198.18.0.1 counter'");
    String[] settings = {
      "probes.monitors=auto", "agent.interval=1ms", "agent.budget=4000", "--resume"
    };
    Process first = start(lab.on("a"), settings);
    awaitProbes(first, 1000);
    first.destroyForcibly().waitFor();
    long kept = probesSoFar();
    long start = System.nanoTime();
    Workspace.Outcome run = outcome(start(lab.on("a"), settings)).succeeded();
    Matcher recalled = Pattern.compile("going on after the ([\\d,]+) probes").matcher(run.err());
    assertThat(recalled.find()).as(run.err()).isTrue();
    assertThat(Units.count(recalled.group(1))).isGreaterThanOrEqualTo(kept);
    assertThat(System.nanoTime() - start)
        .isGreaterThan((4000 - Units.count(recalled.group(1))) * 1_000_000);
    assertThat(MockHosts.trace(results))
        .hasSize(4000)
        .allMatch(row -> row.get("route").startsWith("a>"));
    assertThat(run.table("estimates.csv"))
        .hasSize(9)
        .allMatch(row -> row.get("status").equals("identified"));
    assertThat(lab.shell("a", "nft list chain ip lab out")).contains("packets 0 ");
  }

  @Test
  void namesAWrongRouteAndATargetThatLimitsItsReplies() {
    lab.clearLoss();
    lab.shell(
        "d",
        "nft 'add chain ip lab police { type filter hook input priority 0; }; add rule ip lab"
            + " police icmp type echo-request limit rate over 100/second burst 20 packets drop'");
    String routes = "probes={routes: {right: a>west>core>east>d, wrong: a>west>core>east>f}}";
    String links =
        work.write(
            "links.csv",
            Workspace.read(NetworkLab.FOLDER.resolve("links.csv")).replace("south,f", "east,f"));
    Workspace.Outcome run =
        probe(
                "--via",
                lab.via(),
                "--round",
                "50ms",
                "network.file=" + links,
                routes,
                "agent.timeout=50ms",
                "agent.budget=8000",
                "schedulers=uniform")
            .succeeded();
    assertThat(run.err()).contains("traceroute shows a>west>core>south>f");
    assertThat(run.summary("limited_targets")).isEqualTo(List.of("d"));
  }

  @Test
  void packetsThatASenderCannotSendAreNotLost() throws Exception {
    lab.clearLoss();
    Process run =
        start(
            List.of(),
            "--via",
            lab.via(),
            "--round",
            "250ms",
            "agent.budget=none",
            "probes.senders=a,c");
    awaitProbes(run, 500);
    lab.shell("a", "ip route add unreachable 198.18.0.10");
    await(run, () -> text("run.log").contains("nothing can be sent to f from a"));
    run.destroy();
    outcome(run).succeeded();
    assertThat(MockHosts.trace(results)).allMatch(row -> row.get("delivered").equals("1"));
  }
}
