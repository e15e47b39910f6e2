package opal.scenario.output.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import opal.agent.analysis.Findings;
import opal.agent.analysis.Stage;
import opal.agent.analysis.Window;
import opal.agent.model.LinkEstimate;
import opal.scenario.experiment.ReplayResult;
import opal.scenario.output.table.LinkNames;
import opal.scenario.output.table.LinkResults;
import opal.scenario.output.text.Headline;
import opal.scenario.output.text.LatencyText;
import opal.scenario.output.text.ReplayText;

/** The report of {@code opal replay}. */
public final class ReplayReport {
  private static final int CURVES = 5;
  private static final String WHOLE = "Estimates from the whole recording";

  private ReplayReport() {}

  /** Writes {@code report.html} under the command's title and heading. */
  public static void write(
      ReplayResult result, String title, String heading, List<String> warnings, Path folder)
      throws IOException {
    Findings findings = result.findings();
    Figure widths =
        new Figure(
                "precision",
                "Precision over the recording",
                "probes",
                "log",
                "half-width of the 95% intervals",
                "log")
            .unit(findings.model().valueUnit().symbol())
            .line("mean", findings.course(), course(Stage::meanHalfWidth))
            .line(
                "widest", findings.course(), course(stage -> stage.assessment().widths().getMax()));
    Figure error =
        new Figure(
                "mse", "Error against the truth", "probes", "log", "mse, summed over links", "log")
            .line("mse", findings.course(), course(stage -> result.mse(stage.assessment())));
    Figure windows = windows(findings);
    NetworkMap map =
        NetworkMap.of(WHOLE, LinkResults.of(result), findings.probes(), "true")
            .markingSlowed(findings);
    List<Figure> figures =
        findings.course().size() > 1 ? List.of(windows, widths, error) : List.of(windows);
    View view = new View(figures).notes(ReplayText.notes(result)).network(map, true);
    Page page = new Page(title, heading, Headline.of(result)).warnings(warnings).view(view);
    LatencyText.beside(findings)
        .ifPresent(text -> {
          view.label(findings.model().quantity());
          page.choosing("", "Show")
              .view(latency(findings.latency().orElseThrow(), text))
              .openAt(Headline.leadsWithLatency(findings) ? 1 : 0);
        });
    page.write(folder);
  }

  private static View latency(Findings findings, LatencyText text) {
    NetworkMap map =
        NetworkMap.of(WHOLE, LinkResults.of(findings, List.of()), findings.probes(), "")
            .markingSlowed(findings);
    var view = new View(List.of(windows(findings))).label("latency").notes(text.steps());
    text.beyondHeadline().ifPresent(view::sentence);
    return view.network(map, true);
  }

  private static Function<Stage, Figure.Point> course(ToDoubleFunction<Stage> value) {
    return stage -> Figure.Point.of(stage.probes(), stage.seconds(), value.applyAsDouble(stage));
  }

  /** The estimates by window, of the links that changed and then of the worst. */
  private static Figure windows(Findings findings) {
    var figure =
        new Figure(
                "windows",
                "The worst links, window by window",
                "end of the window (s)",
                "value",
                findings.model().quantity(),
                "value")
            .unit(findings.model().valueUnit().symbol());
    Stream.concat(
            findings.changes().stream()
                .flatMap(changes -> changes.all().stream())
                .map(change -> change.links().get(0)),
            LinkResults.worstFirst(findings.assessment().links()).stream())
        .distinct()
        .limit(CURVES)
        .forEach(link ->
            figure.line(
                LinkNames.of(findings.topology(), link),
                findings.windows(),
                window -> point(window, link)));
    return figure;
  }

  private static Figure.Point point(Window window, int link) {
    LinkEstimate estimate = window.links().get(link);
    return new Figure.Point(
        window.to(), Double.NaN, estimate.value(), estimate.low(), estimate.high());
  }
}
