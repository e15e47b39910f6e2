package opal.scenario.output.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import opal.agent.analysis.Accuracy;
import opal.agent.analysis.Findings;
import opal.agent.analysis.NextProbes;
import opal.agent.fault.Faults;
import opal.net.route.Route;
import opal.net.topology.Topology;
import opal.scenario.experiment.ReplayResult;
import opal.scenario.output.table.FaultTables;
import opal.scenario.output.table.LinkNames;
import opal.scenario.output.table.LinkResults;
import opal.scenario.output.table.ReplayTables;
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
  public static List<String> lines(ReplayResult result, String heading) {
    return new Paragraphs()
        .add(heading)
        .add(Headline.of(result))
        .add(worst(result.findings(), LinkResults.of(result)))
        .add(notes(result))
        .lines();
  }

  /**
   * The suspects, and then the worst links by their estimates unless those are bare ranges. Flows
   * on unknown paths leave no estimates to list.
   */
  private static List<String> worst(Findings findings, LinkResults links) {
    Topology topology = findings.topology();
    if (findings.unroutedFlows() > 0) {
      Faults faults = findings.faults().orElseThrow();
      return faults.widespread()
          ? TextTable.lines(
              FaultTables.suspects(topology, faults).view(rows -> rows.limit(Paragraphs.ROWS)))
          : new FaultText(topology, faults).lines();
    }
    List<String> suspects = FaultText.of(links).map(FaultText::lines).orElse(List.of());
    Paragraphs text = new Paragraphs().add(suspects);
    if (suspects.isEmpty() || findings.assessment().widths().getCount() > 0) {
      text.first(findings.tracing().isPresent() ? links.measuredFirst() : links.worst());
    }
    return text.lines();
  }

  /**
   * What changed, what the data cannot tell, what to send next, and what other schedulers would
   * have needed.
   */
  public static List<String> notes(ReplayResult result) {
    Findings findings = result.findings();
    var text = new Paragraphs();
    result.accuracy().map(ReplayText::accuracy).ifPresent(text::add);
    text.add(TracingText.lines(findings));
    findings.changes().ifPresent(changes -> text.add(ChangeText.lines(findings, changes)));
    LatencyText.beside(findings).ifPresent(latency -> text.add(latency.lines()));
    if (findings.unroutedFlows() > 0) {
      return text.add(
              "Flows on unknown paths count only towards faults.csv; estimates.csv rests on those"
                  + " that have one path.")
          .lines();
    }
    LinkResults links = LinkResults.of(result);
    List<String> limits = new ArrayList<>(TracingText.assumptions(findings));
    limits.addAll(LinkText.unidentified(links));
    limits.addAll(ClockText.hidden(findings));
    limits.addAll(ModelText.oneWay(findings.check().oneWay()));
    limits.addAll(ModelText.basis(findings.check().basis()));
    limits.addAll(ModelText.variances(findings.sampledVariances()));
    FaultText.of(links).ifPresent(faults -> limits.addAll(faults.namedByPrior(links.assessment())));
    text.list(LinkText.CANNOT_TELL, limits).list("To learn more:", next(result.next()));
    if (!result.whatIfs().isEmpty()) {
      double target = result.whatIfs().values().iterator().next().target();
      text.section(
          "Probes needed for ±" + findings.model().format(target) + " on every identified link:",
          TextTable.lines(ReplayTables.whatIfs(findings.model(), result.whatIfs())));
    }
    return text.lines();
  }

  private static String accuracy(Accuracy accuracy) {
    return String.format(
        Locale.ROOT,
        "Against the truth: mse %s over %s; %d of %d intervals hold it.",
        Numbers.brief(accuracy.mse()),
        Names.count(accuracy.scored(), "identified link"),
        accuracy.covered(),
        accuracy.given());
  }

  private static List<String> next(NextProbes next) {
    List<String> items = new ArrayList<>();
    if (!next.fresh().isEmpty()) {
      items.add(
          "Probe new routes: "
              + Names.some(next.fresh().stream().map(Route::toString).toList(), 4));
    }
    next.monitor().map(LinkText::advice).ifPresent(items::add);
    for (var repeat : next.repeats()) {
      String share =
          String.format(Locale.ROOT, " (%.0f%% of the next probes)", 100 * repeat.share());
      items.add(
          "Repeat " + LinkNames.of(repeat.probe()) + (Double.isNaN(repeat.share()) ? "" : share));
    }
    return items;
  }
}
