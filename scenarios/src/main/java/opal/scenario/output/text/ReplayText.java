package opal.scenario.output.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.analysis.Accuracy;
import opal.agent.analysis.Findings;
import opal.agent.analysis.NextProbes;
import opal.agent.analysis.WhatIf;
import opal.agent.fault.Faults;
import opal.agent.model.Assessment;
import opal.net.route.Route;
import opal.scenario.experiment.ReplayResult;
import opal.text.Names;
import opal.text.Numbers;

/** Words the results of {@code opal replay}. */
public final class ReplayText {

  private ReplayText() {}

  /** What was replayed. */
  public static String heading(Findings findings) {
    return Names.count(findings.sent(), "probe")
        + " replayed: "
        + LinkText.size(findings.topology(), findings.probes())
        + (findings.unroutedFlows() > 0
            ? ", " + Names.count(findings.unroutedFlows(), "flow") + " on unknown paths"
            : "");
  }

  /** The worst links, and then the notes. */
  public static List<String> lines(ReplayResult result) {
    return lines(result, heading(result.findings()));
  }

  /** The same under another heading. */
  public static List<String> lines(ReplayResult result, String heading) {
    Findings findings = result.findings();
    return Stream.of(
            List.of(heading, ""),
            List.of(Headline.of(findings), ""),
            worst(findings),
            notes(result))
        .flatMap(List::stream)
        .collect(Collectors.collectingAndThen(Collectors.toList(), ReplayText::singleSpaced));
  }

  /** The lines without a blank one after another, or at the end. */
  private static List<String> singleSpaced(List<String> lines) {
    return IntStream.range(0, lines.size())
        .filter(
            i -> !lines.get(i).isEmpty() || (i + 1 < lines.size() && !lines.get(i + 1).isEmpty()))
        .mapToObj(lines::get)
        .toList();
  }

  /** Flows on unknown paths leave no estimates to list. */
  private static List<String> worst(Findings findings) {
    if (findings.unroutedFlows() == 0) {
      return FaultText.worst(
          findings.model(), findings.topology(), findings.assessment(), findings.faults());
    }
    Faults faults = findings.faults().orElseThrow();
    var text = new FaultText(findings.topology(), faults);
    return faults.widespread() ? text.table(10).lines() : text.lines();
  }

  /**
   * What changed, what the data cannot tell, what to send next, and what other schedulers would
   * have needed.
   */
  public static List<String> notes(ReplayResult result) {
    Findings findings = result.findings();
    Assessment assessment = findings.assessment();
    List<String> lines = new ArrayList<>();
    if (result.accuracy().isPresent()) {
      Accuracy accuracy = result.accuracy().get();
      lines.add("");
      lines.add(
          "Against the truth: mse "
              + Numbers.brief(accuracy.mse())
              + " over "
              + Names.count(accuracy.scored(), "identified link")
              + "; "
              + accuracy.covered()
              + " of "
              + accuracy.given()
              + " intervals hold it.");
    }
    findings.changes().ifPresent(changes -> lines.addAll(ChangeText.lines(findings, changes)));
    if (findings.unroutedFlows() > 0) {
      lines.addAll(
          List.of(
              "",
              "Flows on unknown paths count only towards faults.csv; estimates.csv rests on those"
                  + " that have one path."));
      return lines;
    }
    lines.addAll(
        LinkText.blindSpots(
            findings.topology(),
            assessment.confounded(),
            link -> assessment.links().get(link).status(),
            Stream.of(
                    ModelText.oneWay(findings.check().oneWay()),
                    ModelText.basis(findings.check().basis()),
                    ModelText.variances(findings.sampledVariances()))
                .flatMap(List::stream)
                .toList()));
    findings
        .faults()
        .map(faults -> new FaultText(findings.topology(), faults))
        .ifPresent(text -> lines.addAll(text.namedByPrior(assessment)));
    lines.addAll(next(result.next()));
    if (!result.whatIfs().isEmpty()) {
      lines.addAll(
          List.of(
              "",
              "Probes needed for ±"
                  + findings.model().format(result.whatIfs().values().iterator().next().target())
                  + " on every identified link:"));
      var table = new TextTable("", "", "").numbers(1, 2);
      for (Map.Entry<String, WhatIf.Outcome> entry : result.whatIfs().entrySet()) {
        WhatIf.Outcome each = entry.getValue();
        table.add(
            entry.getKey(),
            (each.exhausted().isPresent() ? "over " : "") + Numbers.whole((double) each.probes()),
            each.exhausted()
                .map(
                    probe ->
                        "it wanted more than the "
                            + Numbers.whole((double) each.available())
                            + " recorded outcomes of "
                            + probe.name()
                            + (Double.isFinite(each.precision())
                                ? ", and stood at ±" + findings.model().format(each.precision())
                                : ""))
                .orElse(""));
      }
      lines.addAll(table.lines());
    }
    return lines;
  }

  private static List<String> next(NextProbes next) {
    List<String> lines = new ArrayList<>(List.of("", "To learn more:"));
    if (!next.fresh().isEmpty()) {
      lines.add(
          "  Probe new routes: "
              + Names.some(next.fresh().stream().map(Route::toString).toList(), 4));
    }
    next.monitor().ifPresent(advice -> lines.add("  " + LinkText.advice(advice)));
    next.repeats()
        .forEach(
            repeat ->
                lines.add(
                    "  Repeat "
                        + LinkText.describe(repeat.probe())
                        + (Double.isNaN(repeat.share())
                            ? ""
                            : String.format(
                                Locale.ROOT,
                                " (%.0f%% of the next probes)",
                                100 * repeat.share()))));
    return lines.size() > 2 ? lines : List.of();
  }
}
