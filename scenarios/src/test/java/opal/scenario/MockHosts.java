package opal.scenario;

import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/**
 * A star of four hosts around {@code r}, as a script that answers for fping and sends nothing. The
 * hosts a, b and c send.
 */
final class MockHosts {
  static final List<String> HOSTS = List.of("a", "b", "c", "d");

  /** Each host's link's loss, one way. */
  static final List<Double> LOSS = List.of(0.01, 0.05, 0.0, 0.1);

  private final Workspace work;
  final Path folder;
  final String scenario;
  final String nodes;
  final String via;

  MockHosts(Workspace work) {
    this.work = work;
    String script =
        work.write(
            "mock.sh",
            Workspace.read(Workspace.ROOT.resolve("scenarios/src/test/resources/probe/mock.sh")));
    folder = Path.of(script).getParent();
    via = "sh '" + script + "' {node}";
    scenario =
        work.write(
            "star.yaml",
            """
            network:
              links: [{source: a, target: r}, {source: b, target: r}, {source: c, target: r}, {source: d, target: r}]
            probes: {monitors: leaves}
            agent: {interval: 10us}
            """);
    nodes =
        work.write(
            "nodes.csv",
            "node,address\n"
                + "a,203.0.113.1\n"
                + "b,203.0.113.2\n"
                + "c,203.0.113.3\n"
                + "d,203.0.113.4\n"
                + "r,203.0.113.9\n");
    loss("loss", LOSS);
    before("");
  }

  static String address(String host) {
    return "203.0.113." + (HOSTS.indexOf(host) + 1);
  }

  /** Writes a table of round-trip losses from those of the links. */
  void loss(String table, List<Double> links) {
    var rows = new StringBuilder();
    for (int from = 0; from < HOSTS.size(); from++) {
      for (int to = 0; to < HOSTS.size(); to++) {
        double oneWay = (1 - links.get(from)) * (1 - links.get(to));
        rows.append(
            HOSTS.get(from) + " " + address(HOSTS.get(to)) + " " + (1 - oneWay * oneWay) + "\n");
      }
    }
    work.write(table, rows.toString());
  }

  /** Sets the shell code that runs before each command. */
  void before(String code) {
    work.write("before.sh", code + "\n");
  }

  /**
   * Runs {@code opal probe} into a new folder. An argument {@code a.b=c} stands for {@code --set
   * a.b=c}.
   */
  Workspace.Outcome probe(String... more) {
    return work.opal("probe", arguments(more).toArray());
  }

  /** The same, into a given folder. */
  Workspace.Outcome probeInto(Path results, String... more) {
    return Workspace.execute(
        results,
        Stream.concat(Stream.of("probe", "--out", results.toString()), arguments(more).stream())
            .toArray(String[]::new));
  }

  List<String> arguments(String... more) {
    List<String> line =
        new ArrayList<>(List.of(scenario, "--nodes", nodes, "--via", via, "--max-rate", "100000"));
    for (String argument : more) {
      line.addAll(
          argument.matches("(?s)[a-z][\\w.]*=.*") ? List.of("--set", argument) : List.of(argument));
    }
    return line;
  }

  /** Each command so far, as its sender and then its words. */
  List<List<String>> calls() {
    Path calls = folder.resolve("calls");
    return Files.exists(calls)
        ? Workspace.read(calls).lines().map(line -> List.of(line.split(" "))).toList()
        : List.of();
  }

  /** The rows of a run's trace. */
  static List<Map<String, String>> trace(Path results) throws IOException {
    try (var in =
        new GZIPInputStream(Files.newInputStream(results.resolve("traces/live.csv.gz")))) {
      return CsvReader.builder()
          .ofNamedCsvRecord(new String(in.readAllBytes(), StandardCharsets.UTF_8))
          .stream()
          .map(row -> row.getFieldsAsMap())
          .toList();
    }
  }
}
