package opal.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * The tree of {@code examples/lab}, in network namespaces that no one else uses. No packet leaves
 * them.
 */
final class NetworkLab implements AutoCloseable {
  static final Path FOLDER = Workspace.EXAMPLES.resolve("lab");
  static final String SCENARIO = FOLDER.resolve("lab.yaml").toString();
  static final List<Map<String, String>> LINKS = Workspace.rows(FOLDER.resolve("links.csv"));

  private final String name = "opal-" + UUID.randomUUID().toString().substring(0, 8);
  private final Workspace work;
  private final Path folder;
  final String nodes;

  NetworkLab(Workspace work) {
    this.work = work;
    try {
      nodes = work.write("nodes.csv", script("up"));
    } catch (AssertionError e) {
      close();
      throw e;
    }
    folder = Path.of(nodes).getParent();
  }

  /** Runs a command that must succeed, and returns what it printed. */
  static String run(List<String> command) {
    try {
      Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      assertThat(process.onExit().join().exitValue()).as(command + ": " + output).isZero();
      return output;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String script(String command, String... more) {
    return run(
        Stream.concat(Stream.of(FOLDER.resolve("lab").toString(), command, name), Stream.of(more))
            .toList());
  }

  /** The prefix that runs a command on a node. */
  List<String> on(String node) {
    return List.of("ip", "netns", "exec", name + "-" + node);
  }

  /** Runs shell code on a node. */
  String shell(String node, String code) {
    return run(Stream.concat(on(node).stream(), Stream.of("sh", "-ec", code)).toList());
  }

  String via() {
    return String.join(" ", on("{node}"));
  }

  void setLoss(String one, String other, String percent) {
    script("loss", one, other, percent);
  }

  void setDelay(String one, String other, int milliseconds) {
    script("delay", one, other, Integer.toString(milliseconds));
  }

  void clearLoss() {
    LINKS.forEach(link -> setLoss(link.get("source"), link.get("target"), "0%"));
  }

  /**
   * Starts an sshd on each sender's own address, and returns the prefix that logs in from the core.
   */
  String viaSsh() throws IOException {
    // Each login gets a HOME of its own, so that the machine's shell profile does not slow it.
    Files.createDirectories(Path.of("/run/sshd"));
    shell(
        "core",
        "cd '"
            + folder
            + "'; for key in host user; do ssh-keygen -q -t ed25519 -N '' -f $key; done");
    work.write("known_hosts", "* " + Workspace.read(folder.resolve("host.pub")));
    var client = new StringBuilder();
    for (Map<String, String> row : Workspace.rows(Path.of(nodes))) {
      if (row.get("node").matches("[a-e]")) {
        String server =
            work.write(
                "sshd-" + row.get("node"),
                """
                    ListenAddress %s
                    HostKey %2$s/host
                    AuthorizedKeysFile %2$s/user.pub
                    PidFile none
                    StrictModes no
                    PasswordAuthentication no
                    KbdInteractiveAuthentication no
                    UsePAM yes
                SetEnv HOME=%2$s
                """
                    .formatted(row.get("address"), folder));
        shell(row.get("node"), "/usr/sbin/sshd -f '" + server + "'");
        client.append("Host " + row.get("node") + "\n  HostName " + row.get("address") + "\n");
      }
    }
    client.append(
        """
        Host *
          BatchMode yes
          IdentityFile %s/user
          UserKnownHostsFile %1$s/known_hosts
          ControlMaster auto
          ControlPath %1$s/ssh-%%n
          ControlPersist 60
        """
            .formatted(folder));
    return String.join(" ", on("core"))
        + " ssh -F "
        + work.write("ssh_config", client.toString())
        + " {node}";
  }

  /**
   * Does to a host what a power cut would: it falls silent, and its processes end without a word.
   */
  void kill(String host) {
    shell(host, "nft 'add chain ip lab off { type filter hook input priority 0; policy drop; }'");
    run(List.of("sh", "-c", "ip netns pids \"$0\" | xargs -r kill -9 || true", name + "-" + host));
  }

  @Override
  public void close() {
    script("down");
  }
}
