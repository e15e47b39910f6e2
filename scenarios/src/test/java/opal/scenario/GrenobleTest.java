package opal.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.zip.GZIPInputStream;
import opal.net.io.TopologyFile;
import opal.net.io.TopologyReader;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The k7 trace of the Grenoble testbed, against sums taken straight from its rows. */
@Tag("real-data")
class GrenobleTest extends WithWorkspace {
  private static final int SECONDS = 48 * 3600;

  private static Path file() {
    return Workspace.shared("data/k7/grenoble.k7.gz");
  }

  @Test
  void everyMissingRowIsFound() {
    TopologyFile file = TopologyReader.load(file(), notice -> {});
    assertThat(List.of(file.nodes(), file.links())).containsExactly(50, 243);
    // Each node sent 19 times on each of 16 channels, and the file has 108,659 rows.
    assertThat(file.measured().orElseThrow().gaps()).isEqualTo(2 * 243 * 16 * 19 - 108_659);
  }

  /** By link, the delivery in each of the 19 rounds on channel 11, which begin 9,060 s apart. */
  private static Map<String, double[]> rounds() throws IOException {
    Map<String, double[]> rounds = new HashMap<>();
    LocalDateTime start = LocalDateTime.parse("2018-01-11T16:32:22");
    try (var in = new GZIPInputStream(Files.newInputStream(file()))) {
      for (String line :
          new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().skip(2).toList()) {
        String[] cells = line.split(",", -1);
        if (cells[3].equals("11")) {
          long seconds = Duration.between(start, LocalDateTime.parse(cells[0])).toSeconds();
          rounds
                  .computeIfAbsent(cells[1] + ">" + cells[2], link -> new double[19])[
                  Math.round(seconds / 9060f)] =
              Double.parseDouble(cells[5]);
        }
      }
    }
    return rounds;
  }

  @Test
  void theSimulatedLinksLoseWhatWasMeasured() throws IOException {
    String scenario =
        work.write(
            "grenoble.yaml",
            "network: {file: '"
                + file()
                + "', channels: 11, threshold: 0.2}\n"
                + "agent: {duration: 48h, interval: 200ms}\nschedulers: [uniform]\ntrace: none\n");
    Workspace.Outcome run = work.opal("run", scenario).succeeded();
    Map<String, double[]> rounds = rounds();
    assertThat(run.table("drops.csv")).hasSizeGreaterThan(250);
    for (Map<String, String> row : run.table("drops.csv")) {
      String link = row.get("source") + ">" + row.get("target");
      double[] delivery = rounds.get(link);
      // Nodes take turns 11.3 s apart. The first round also holds before it, and the last to the
      // end.
      double turn = 11.3 * Integer.parseInt(row.get("source"));
      double delivered =
          9060 * DoubleStream.of(delivery).sum()
              + turn * delivery[0]
              + (SECONDS - 19 * 9060 - turn) * delivery[18];
      double loss = 1 - delivered / SECONDS;
      double probes = Workspace.number(row, "probes");
      // Five standard errors for 300 links, and what rounds that start up to a minute off can add.
      assertThat(Workspace.number(row, "realised_loss"))
          .as(link)
          .isCloseTo(loss, within(5 * Math.sqrt(Math.max(0, loss * (1 - loss)) / probes) + 0.002));
      assertThat(Workspace.number(row, "configured_loss"))
          .as(link)
          .isCloseTo(1 - delivery[18], within(1e-9));
    }
  }
}
