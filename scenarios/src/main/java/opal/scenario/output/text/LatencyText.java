package opal.scenario.output.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import opal.agent.analysis.Change;
import opal.agent.analysis.Findings;
import opal.agent.analysis.Misfit;
import opal.agent.analysis.RouteShift;
import opal.agent.analysis.WorstLinks;
import opal.agent.model.LinkEstimate;
import opal.scenario.output.table.LinkNames;
import opal.scenario.output.table.LinkResults;
import opal.text.Numbers;

/** Words what a recording shows of latency. */
public final class LatencyText {
  /** A link is called slow if it takes this many milliseconds, and twice as long as most. */
  private static final double SLOW = 1;

  private static final int ROWS = 5;

  private final Findings findings;
  private final LinkResults links;
  private final List<Change> changes;

  /** Takes findings of latency. */
  public LatencyText(Findings findings) {
    this.findings = findings;
    links = LinkResults.of(findings, List.of());
    changes = findings.changes().map(Findings.Changes::all).orElse(List.of());
  }

  /** That of the delays beside an analysis of something else, if there are any. */
  public static Optional<LatencyText> beside(Findings asked) {
    return asked.latency().filter(_ -> !asked.model().measuresLatency()).map(LatencyText::new);
  }

  /** The step that matters most or else the slow link, if there is either. */
  Optional<String> headline() {
    if (!changes.isEmpty()) {
      return Optional.of(byChanges());
    }
    return hasSlowLink() && misfit().isEmpty()
        ? Optional.of(new LinkHeadline(links).text())
        : Optional.empty();
  }

  /** What the estimates say, unless the headline has said it. */
  public Optional<String> beyondHeadline() {
    return headline().isPresent()
        ? Optional.empty()
        : Optional.of(LinkHeadline.caution(misfit().isPresent()) + new LinkHeadline(links).text());
  }

  /** A misfit, unless it is only of the microseconds by which hosts differ in answering. */
  private Optional<Misfit> misfit() {
    return findings
        .check()
        .misfit()
        .filter(found ->
            found.cause().isOfClocks()
                || found.routes().stream()
                    .anyMatch(route -> Math.abs(route.observed() - route.expected()) > SLOW / 4));
  }

  private boolean hasSlowLink() {
    List<LinkEstimate> estimates = links.assessment().links();
    List<Integer> ranked = LinkResults.worstFirst(estimates);
    return WorstLinks.of(links.assessment(), links.shared()).standouts().stream()
        .map(suspect -> suspect.estimate().low())
        .anyMatch(
            low -> low > Math.max(SLOW, 2 * estimates.get(ranked.get(ranked.size() / 2)).low()));
  }

  /** A rise counts double, so that a repair does not outrank the fault that it ended. */
  String byChanges() {
    Change largest =
        changes.stream()
            .max(Comparator.comparingDouble(each -> Math.max(2 * each.shift(), -each.shift())))
            .orElseThrow();
    List<Change> own =
        changes.stream().filter(each -> each.links().equals(largest.links())).toList();
    String course =
        own.size() > 2
            ? " changed "
                + own.size()
                + " times from "
                + Numbers.duration(own.getFirst().seconds())
                + " on, by up to "
                + findings.model().format(Math.abs(largest.shift()))
                + ", and last became "
                + step(own.getLast())
            : " became " + own.stream().map(this::step).collect(Collectors.joining(", and "));
    return (largest.links().size() > 1 ? "One of " : "")
        + LinkNames.of(findings.topology(), largest.links())
        + course
        + "."
        + (changes.size() > own.size()
            ? " Latency changed " + changes.size() + " times in all."
            : "");
  }

  private String step(Change change) {
    return moved(change.shift()) + " at " + Numbers.duration(change.seconds());
  }

  private String moved(double shift) {
    return moved(findings, shift);
  }

  /** A step's size and direction, as in {@code 3.000 ms slower}. */
  static String moved(Findings findings, double shift) {
    return findings.model().format(Math.abs(shift)) + (shift > 0 ? " slower" : " faster");
  }

  /** The slowest links and the steps, where the headline has either; otherwise one line. */
  List<String> lines() {
    List<String> misfit =
        misfit().stream()
            .map(found ->
                "In latency, "
                    + ModelText.misfit(
                        findings.model(),
                        findings.topology(),
                        findings.probes(),
                        found,
                        "add --directed",
                        ClockText.IN_REPLAY)
                    + ".")
            .toList();
    var text = new Paragraphs();
    if (headline().isPresent()) {
      text.section(
          "Latency of one crossing"
              + (changes.isEmpty() ? ":" : ", as means over times that may differ by route:"),
          TextTable.first(links.worst("latency.csv"), ROWS));
    } else if (misfit.isEmpty()) {
      text.add(
          "No link is clearly slow; latency.csv has each one's delay."
              + findings
                  .check()
                  .dependence()
                  .map(found ->
                      " Delays swing through time, most on routes over "
                          + LinkNames.of(findings.topology(), found.link())
                          + ".")
                  .orElse(""));
    }
    return text.add(misfit).add(steps()).lines();
  }

  /** The steps of links, and those of routes that no link explains. */
  public List<String> steps() {
    List<String> lines = new ArrayList<>();
    findings
        .changes()
        .ifPresent(found ->
            lines.addAll(
                new Paragraphs()
                    .section(
                        "Changes in latency:",
                        ChangeText.steps(findings, found, "latency-changes.csv"))
                    .section(
                        "Changes that no link explains, as when a route moves:",
                        ChangeText.first(
                            found.unexplained(), each -> line(found, each), "summary.json"))
                    .lines()));
    return lines;
  }

  private String line(Findings.Changes found, RouteShift shift) {
    return LinkNames.of(shift.route())
        + ", at "
        + ChangeText.moment(found, shift.seconds())
        + ": "
        + moved(shift.shift());
  }
}
