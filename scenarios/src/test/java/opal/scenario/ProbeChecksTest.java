package opal.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code opal probe} checks and refuses before it starts. Nothing here sends a packet. */
class ProbeChecksTest extends WithWorkspace {
  private MockHosts hosts;

  @BeforeEach
  void makeHosts() {
    hosts = new MockHosts(work);
  }

  @Test
  void aDryRunPrintsTheCommandsAndRunsNone() {
    Workspace.Outcome run =
        hosts
            .probe(
                "--dry-run",
                "agent.interval=20ms",
                "network.loss=5%",
                "replications=9",
                "changes=[{at: 1s, link: a>r, loss: 9%, direction: one}]",
                "schedulers=oracle,uniform,greedy")
            .succeeded();
    assertThat(run.out())
        .contains(
            "6 round trips from 3 senders to 3 targets, chosen by uniform, at up to 50.0 packets a"
                + " second",
            "ceiling",
            "a fping -v",
            "c fping -C 1 -r 0 -q -s -b 36 -t 500 -i 120 203.0.113.4",
            "traceroute");
    assertThat(run.err())
        .contains(
            "set aside, as they describe only a simulation: network.loss, changes, replications",
            "uniform is taken");
    assertThat(hosts.calls()).isEmpty();
    assertThat(run.results()).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "probes.routing=source | source routes",
        "probes.routing=ecmp | equal-cost",
        "probes.kind=multicast | multicast",
        "probes={routes: {t: [a>r>b, a>r>c]}} | multicast",
        "probes={routes: {t: a>r>b>r>c}} | source routes",
        "agent.model=bit-flip | qubits",
        "schedulers=oracle | true values",
        "agent.interval=1us | --max-rate",
        "agent.size=3000 | counting fragments",
        "agent.size=20 | 28 bytes",
        "agent.memory=1us | agent.memory",
        "agent.budgte=5 | budget"
      })
  void refusesWhatRealHostsCannotDo(String key, String cause) {
    hosts.probe(key).refused(cause);
    assertThat(hosts.calls()).isEmpty();
  }

  @Test
  void theCeilingHoldsUnlessTheFlagLiftsIt() {
    work.opal(
            "probe",
            hosts.scenario,
            "--nodes",
            hosts.nodes,
            "--via",
            hosts.via,
            "--set",
            "agent.interval=0.9ms")
        .refused("ceiling of 1,000", "--max-rate");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-g",
        "--file=x",
        "203.0.113.4;id",
        "$(id)",
        "203.0.113.4 203.0.113.5",
        "`id`",
        "203.0.113.256",
        "203.000.113.4",
        "1::2::3",
        "fe80::1%$x",
        "224.0.0.1",
        "0.0.0.0",
        "255.255.255.255",
        "ff02::1",
        "d.example",
        "203.0.113.1"
      })
  void refusesWhatIsNotTheAddressOfOneHost(String address) {
    work.write(
        "nodes.csv",
        "node,address\na,203.0.113.1\nb,203.0.113.2\nc,203.0.113.3\nd," + address + "\n");
    hosts.probe().refused("nodes.csv:5");
    assertThat(hosts.calls()).isEmpty();
  }

  @Test
  void takesEachNodesFirstAddress() {
    work.write(
        "nodes.csv",
        "node,address\n"
            + "b,b.example\n"
            + "b,203.0.113.2/24\n"
            + "b,203.0.113.12\n"
            + "c,2001:DB8:0:0::3\n"
            + "d,fe80::4%eth0\n");
    assertThat(hosts.probe("--dry-run").succeeded().out())
        .contains(" 203.0.113.2", " 2001:db8::3", " fe80::4%eth0", "-b 16")
        .doesNotContain("example", "203.0.113.12", "/24");
    work.write("nodes.csv", "node,address\nb,203.0.113.2\n");
    hosts.probe().refused("no address is given for 'c'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-oProxyCommand=id", "a;id", "a b", "$(id)", "../a"})
  void aSendersNameNeverBecomesSyntax(String name) {
    String scenario =
        work.write("odd.yaml", "network: {links: [{source: '" + name + "', target: b}]}\n");
    String nodes = work.write("odd.csv", "node,address\n" + name + ",203.0.113.1\nb,203.0.113.2\n");
    work.opal("probe", scenario, "--nodes", nodes, "--via", hosts.via)
        .refused("cannot stand for {node}");
    assertThat(
            work.opal("probe", scenario, "--nodes", nodes, "--via", "ssh {address}", "--dry-run")
                .succeeded()
                .out())
        .contains("ssh 203.0.113.1 fping")
        .doesNotContain(name);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "ssh {host} | {node}",
        "ssh gateway | names none",
        "ssh '{node} | never closed",
        "\"\" | empty"
      })
  void refusesAPrefixThatCannotReachTheSenders(String via, String cause) {
    work.opal(
            "probe",
            hosts.scenario,
            "--nodes",
            hosts.nodes,
            "--via",
            via,
            "--set",
            "agent.interval=1s",
            "--dry-run")
        .refused(cause);
  }

  @Test
  void withoutAPrefixThisHostPingsEveryAddress() {
    String scenario =
        work.write(
            "line.yaml",
            "network: {links: [{source: far, target: near}, {source: near, target: me}]}\n");
    work.opal(
            "probe",
            scenario,
            "--nodes",
            work.write("n.csv", "node,address\nnear,203.0.113.2\nfar,203.0.113.3\n"),
            "--dry-run")
        .refused("only sender", "probes.senders");
    Workspace.Outcome run =
        work.opal(
                "probe",
                scenario,
                "--nodes",
                work.write(
                    "n.csv", "node,address\nme,127.0.0.1\nnear,203.0.113.2\nfar,203.0.113.3\n"),
                "--dry-run")
            .succeeded();
    assertThat(run.out()).contains("2 round trips from 1 sender to 2 targets", "\n  fping -v");
    assertThat(run.err()).isEmpty();
  }

  @Test
  void namesTheSendersAndTargetsThatFailTheirChecks() {
    hosts.before(
        "[ $node = b ] && echo 'sh: fping: not found' && exit 127\n"
            + "[ $node = c ] && echo 'fping: Version 4.2' && exit 0");
    hosts
        .probe()
        .refused(
            "on b (exit status 127: sh: fping: not found)", "on c (fping: Version 4.2 is too old");
    assertThat(hosts.calls()).allMatch(call -> call.contains("-v"));
    hosts.before("");
    hosts.loss("loss", List.of(0.0, 0.0, 0.0, 1.0));
    hosts.probe().refused("d does not answer a, b, c", "--keep-going");
    assertThat(
            hosts
                .probe("--keep-going", "agent.budget=300")
                .succeeded()
                .table("estimates.csv")
                .get(3))
        .containsEntry("loss", "1");
  }

  @Test
  void namesTheRoutesThatAreNotTheScenarios() {
    work.write(
        "hops",
        """
        a 203.0.113.2 203.0.113.9 203.0.113.2
        a 203.0.113.3 203.0.113.2 203.0.113.3
        a 203.0.113.4 * * 203.0.113.4
        b 203.0.113.3 203.0.113.9 203.0.113.77 203.0.113.3
        b 203.0.113.4 203.0.113.4
        """);
    Workspace.Outcome run = hosts.probe("agent.budget=100").succeeded();
    assertThat(run.summary("wrong_routes")).isEqualTo(List.of("b>r>c", "a>r>c", "b>r>d"));
    assertThat(run.err())
        .contains(
            "from a to c is not the scenario's a>r>c: traceroute shows a>b>c",
            "confirms 1 route, and fits 1 more",
            "traceroute does not run on c");
    // A node without an address may be a switch.
    work.write("nodes.csv", Workspace.read(Path.of(hosts.nodes)).replace("r,203.0.113.9\n", ""));
    assertThat(hosts.probe("agent.budget=100").succeeded().summary("wrong_routes"))
        .isEqualTo(List.of("b>r>c", "a>r>c"));
  }
}
