package opal.scenario.results;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import opal.agent.model.LinkEstimate;
import opal.net.topology.Link;
import opal.scenario.replay.Replay;

/** Writes the results of {@code opal replay}. */
public final class ReplayFiles {
  private ReplayFiles() {}

  /** Writes the estimates, their course and the summary. */
  public static void write(Replay replay, ResultFolder folder) throws IOException {
    List<Link> links = replay.topology().links();
    List<LinkEstimate> last = replay.assessment().links();
    try (ResultTable table = folder.table("estimates.csv", LinkColumns.header(replay.model()))) {
      for (int link = 0; link < links.size(); link++) {
        table.row(LinkColumns.cells(links.get(link), last.get(link)));
      }
    }
    try (ResultTable table =
        folder.table(
            "convergence.csv",
            List.of(
                "probes",
                "time_s",
                "identified",
                "mean_half_width",
                "max_half_width",
                "distance_to_final"))) {
      for (Replay.Stage stage : replay.course()) {
        List<LinkEstimate> now = stage.assessment().links();
        var widths =
            now.stream()
                .filter(LinkEstimate::isIdentified)
                .mapToDouble(LinkEstimate::precision)
                .summaryStatistics();
        double squares =
            IntStream.range(0, links.size())
                .mapToDouble(link -> now.get(link).value() - last.get(link).value())
                .filter(Double::isFinite)
                .map(change -> change * change)
                .sum();
        boolean any = widths.getCount() > 0;
        table.row(
            stage.probes(),
            stage.seconds(),
            widths.getCount(),
            any ? widths.getAverage() : Double.NaN,
            widths.getMax(),
            any ? Math.sqrt(squares) : Double.NaN);
      }
    }
    folder.writeSummary(
        "replay",
        LinkColumns.network(replay.model(), replay.topology(), replay.probes())
            .put("sent", replay.sent())
            .put("received", replay.received())
            .put("identified", last.stream().filter(LinkEstimate::isIdentified).count())
            .put(
                "confounded",
                LinkColumns.groups(replay.topology(), replay.assessment().confounded())));
  }
}
