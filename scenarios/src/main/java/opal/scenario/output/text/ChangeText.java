package opal.scenario.output.text;

import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import opal.agent.analysis.Change;
import opal.agent.analysis.Findings;
import opal.agent.analysis.Outage;
import opal.agent.model.LinkEstimate;
import opal.agent.model.ObservationModel;
import opal.scenario.output.table.Columns;
import opal.scenario.output.table.EstimateColumns;
import opal.scenario.output.table.LinkNames;
import opal.sim.Time;
import opal.text.Names;
import opal.text.Numbers;

/** Words the steps and outages in a recording. */
final class ChangeText {
  private ChangeText() {}

  static List<String> lines(Findings findings, Findings.Changes changes) {
    List<String> lines =
        findings.model().measuresLatency()
            ? new LatencyText(findings).steps()
            : new Paragraphs()
                .section("Changes:", steps(findings, changes, "changes.csv"))
                .section(
                    "Outages:",
                    first(changes.outages(), outage -> line(changes, outage), "summary.json"))
                .lines();
    // Records from one moment, such as one report's totals, could not have shown a step.
    boolean lasts = findings.course().stream().anyMatch(stage -> stage.seconds() > 0);
    return lines.isEmpty() && lasts
        ? List.of("No link shows a step in its " + findings.model().quantity() + ".")
        : lines;
  }

  static List<String> steps(Findings findings, Findings.Changes changes, String file) {
    return first(changes.all(), change -> line(findings, changes, change), file);
  }

  /** The first items, and which file has the rest. */
  static <T> List<String> first(List<T> items, Function<T, String> line, String file) {
    return TextTable.first(
        new Columns<T>().text("", line).over(file, items::stream), Paragraphs.ROWS);
  }

  /** A sentence to lead with if every route failed at once, and otherwise nothing. */
  static String widespreadOutages(Findings findings) {
    List<Outage> outages =
        findings.changes().stream()
            .flatMap(changes -> changes.outages().stream())
            .filter(Outage::widespread)
            .toList();
    return outages.isEmpty()
        ? ""
        : "Every route failed "
            + (outages.size() == 1 ? "" : outages.size() + " times, first ")
            + "from "
            + Numbers.duration(outages.get(0).from())
            + " to "
            + Numbers.duration(outages.get(0).to())
            + ", which no one link explains; the means over time include it. ";
  }

  private static String line(Findings findings, Findings.Changes changes, Change change) {
    return (change.links().size() > 1 ? "among " : "")
        + LinkNames.of(findings.topology(), change.links())
        + ", at "
        + moment(changes, change.seconds())
        + ": "
        + (findings.model().measuresLatency()
            ? LatencyText.moved(findings, change.shift()) + ", its mean going "
            : "")
        + "from "
        + value(findings.model(), change.before())
        + " to "
        + value(findings.model(), change.after());
  }

  private static String line(Findings.Changes changes, Outage outage) {
    return Names.count(outage.probes(), "probe")
        + " in a row were lost, from "
        + moment(changes, outage.from())
        + " to "
        + moment(changes, outage.to())
        + (outage.widespread() ? ", on routes with no link in common" : "");
  }

  /** A link's estimate, or its range in brackets. */
  static String value(ObservationModel model, LinkEstimate link) {
    return link.isIdentified()
        ? model.format(link.value())
        : "(" + EstimateColumns.interval(model, link) + ")";
  }

  /** A time since the start and, if the recording's clock is a real one, the time of day. */
  static String moment(Findings.Changes changes, double seconds) {
    long start = changes.origin() / Time.SECOND;
    return Numbers.duration(seconds)
        + (start > 1_000_000_000
            ? " (" + Instant.ofEpochSecond(start + Math.round(seconds)) + ")"
            : "");
  }
}
