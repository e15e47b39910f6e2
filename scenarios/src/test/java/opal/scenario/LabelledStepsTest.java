package opal.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import opal.agent.analysis.Analyser;
import opal.agent.analysis.Change;
import opal.sim.Time;
import opal.trace.Records;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Round-trip times from RIPE Atlas, one every four minutes, whose steps people labelled for Shao,
 * Rougier, Paris, Devienne and Viste, "One-to-One Matching of RTT and Path Changes" (ITC 2017).
 */
@Tag("real-data")
class LabelledStepsTest {
  private static final long SPACING = 240;
  private static final int TOLERANCE = 2;

  @Test
  void theStepsFoundAreThoseThatPeopleSaw() throws IOException {
    int labelled = 0;
    int found = 0;
    int both = 0;
    for (int series = 1; series <= 25; series++) {
      var records = new Records();
      List<Integer> labels = read(series, records);
      List<Change> steps =
          new Analyser().analyse(records).latency().orElseThrow().changes().orElseThrow().all();
      labelled += labels.size();
      found += steps.size();
      for (Change step : steps) {
        long row = Math.round(step.seconds() / SPACING);
        labels.removeIf(label -> label < row - TOLERANCE);
        if (!labels.isEmpty() && labels.getFirst() <= row + TOLERANCE) {
          labels.removeFirst();
          both++;
        }
      }
    }
    System.out.printf(Locale.ROOT, "%d labelled, %d found, %d both%n", labelled, found, both);
    assertThat(labelled).isEqualTo(508);
    assertThat(2.0 * both / (labelled + found)).as("F1").isGreaterThan(0.65);
  }

  /** Adds a series to some records, and returns the rows that are labelled. */
  private static List<Integer> read(int series, Records records) throws IOException {
    String name = String.format(Locale.ROOT, "data/rtt/series-%02d.csv.gz", series);
    List<Integer> labels = new ArrayList<>();
    try (var in = new GZIPInputStream(Files.newInputStream(Workspace.shared(name)))) {
      List<String> rows = new String(in.readAllBytes(), UTF_8).lines().skip(1).toList();
      for (int row = 0; row < rows.size(); row++) {
        String[] cells = rows.get(row).replace(',', '.').split(";", -1);
        long sent = row * SPACING * Time.SECOND;
        long delay = Math.round(Double.parseDouble(cells[1]) * Time.MILLISECOND);
        if (delay > 0) {
          records.arrival("a>b>a", sent, sent + delay);
        } else {
          records.packet("a>b>a", sent, false);
        }
        if (cells[2].strip().equals("1")) {
          labels.add(row);
        }
      }
    }
    return labels;
  }
}
