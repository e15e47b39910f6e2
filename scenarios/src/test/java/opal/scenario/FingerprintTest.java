package opal.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static opal.scenario.Workspace.caseFolder;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import opal.scenario.Workspace.Outcome;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Pins whole runs of the bundled scenarios: every event that reaches a trace, and every figure in
 * the tables. A commit that changes a fingerprint says why. If it changes a run's events, it also
 * raises the version of the saved runs, so that old and new ones are not mixed.
 */
class FingerprintTest extends WithWorkspace {
  @ParameterizedTest
  @CsvSource({
    "mesh, cb416b20",
    "mesh-candidates, 43598503",
    "multicast-tree, c41348ca",
    "paper-star, 90cf2ae7",
    "paper-er, 3628fb23",
    "paper-roofnet, 9e02ffb5",
    "paper-quantum, eb79798e",
    "paper-lazy, 71dc8eb5",
    "paper-quantum-lazy, f2ece948"
  })
  void aBundledScenarioGivesTheSameRun(String name, String fingerprint) throws IOException {
    // Roofnet's links may not be copied, so its scenario runs on another case's.
    Outcome run =
        work.opal(
                "run",
                name,
                "instances=1",
                "replications=1",
                "agent.budget=3000",
                "trace=first",
                name.equals("paper-roofnet")
                    ? "network.file=" + caseFolder("er20").resolve("links.csv")
                    : "seed=1")
            .succeeded();
    var crc = new CRC32();
    for (String table : List.of("runs.csv", "convergence.csv", "estimates.csv", "drops.csv")) {
      // The last column of runs.csv is the error, which is the mse again in these scenarios.
      String text =
          table.equals("runs.csv")
              ? run.text(table).replaceAll(",[^,\\n]*\\n", "\n")
              : run.text(table);
      crc.update(text.getBytes(UTF_8));
    }
    for (Map<String, String> row : run.table("runs.csv")) {
      assertThat(row.get("error")).isEqualTo(row.get("mse"));
      try (var trace =
          new GZIPInputStream(
              Files.newInputStream(
                  run.results().resolve("traces/" + row.get("scheduler") + "-0-0.csv.gz")))) {
        crc.update(trace.readAllBytes());
      }
    }
    assertThat(Long.toHexString(crc.getValue())).as(name).isEqualTo(fingerprint);
  }
}
