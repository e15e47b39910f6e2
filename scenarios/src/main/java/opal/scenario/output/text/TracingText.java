package opal.scenario.output.text;

import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import opal.agent.analysis.Findings;
import opal.agent.analysis.KindDifference;
import opal.agent.analysis.Tracing;
import opal.agent.analysis.Tracing.Sighting;
import opal.agent.analysis.Tracing.Silence;
import opal.scenario.output.table.LinkNames;
import opal.text.Names;
import opal.text.Numbers;
import opal.trace.Assumption;
import opal.trace.TracedRoute.Outcome;

/** Words what logs show besides each link's value: filters, outages, kinds of packets, routes. */
final class TracingText {
  private static final int SHOWN = 5;
  private static final Set<Outcome> DATED =
      Set.of(Outcome.OUTAGE, Outcome.UNREACHABLE, Outcome.PROHIBITED, Outcome.LOOP);

  private TracingText() {}

  /** What was measured, to stand before any estimate. It is empty or ends in a space. */
  static String lead(Findings findings) {
    List<String> sentences = new ArrayList<>();
    findings.tracing().ifPresent(tracing -> sentences.addAll(measured(tracing)));
    findings.kindDifferences().stream().limit(1).map(TracingText::differ).forEach(sentences::add);
    return sentences.isEmpty() ? "" : String.join(" ", sentences) + " ";
  }

  /** Whether traces name no link. A mean over their links would then hide what was set aside. */
  static boolean namesNothing(Findings findings) {
    return findings.tracing().isPresent()
        && findings.faults().filter(faults -> faults.suspects().isEmpty()).isPresent();
  }

  private static List<String> measured(Tracing tracing) {
    List<String> sentences = new ArrayList<>();
    if (tracing.sent() > 0) {
      sentences.add(
          String.format(
              Locale.ROOT,
              "In %s, %,d of %s to a target were answered.",
              Names.count(tracing.reports(), "trace"),
              tracing.answered(),
              Names.count(tracing.sent(), "probe")));
    }
    Map<Outcome, Long> byCause = new EnumMap<>(Outcome.class);
    tracing.silences().forEach(each -> byCause.merge(each.cause(), each.reports(), Long::sum));
    byCause.forEach(
        (cause, reports) -> sentences.add(Names.count(reports, "trace") + " " + explain(cause)));
    int changes = changes(tracing).size();
    if (changes > 0) {
      sentences.add(
          "A route changed " + (changes == 1 ? "once." : Names.count(changes, "time") + "."));
    }
    return sentences;
  }

  private static String explain(Outcome cause) {
    return switch (cause) {
      case OUTAGE -> "met an outage of the path or of the target.";
      case UNREACHABLE -> "ended where a router answered \"unreachable\".";
      case PROHIBITED -> "met a filter: a router answered \"administratively prohibited\".";
      case LOOP -> "went round a routing loop.";
      case PROTOCOL_FILTERED -> "met a filter: only another protocol arrives.";
      case TOO_LARGE -> "did not arrive, though smaller packets do: check the path's MTU.";
      case FLOW_FILTERED ->
          "did not arrive, though other flows do: a port filter, or a dead equal-cost path.";
      case STOPPED -> "stopped before the target was reached.";
      case UNANSWERED, ARRIVED, LOST ->
          "never reached the target: a filter or a dead link, which silence cannot tell apart.";
    };
  }

  private static String differ(KindDifference difference) {
    return String.format(
        Locale.ROOT,
        "%s packets lose %s where %s packets lose %s, over %s; the estimates there are for %s"
            + " packets.",
        difference.worse(),
        Numbers.percent(difference.worseLoss()),
        difference.better(),
        Numbers.percent(difference.betterLoss()),
        Names.some(difference.links().stream().map(ends -> String.join(" - ", ends)).toList(), 3),
        difference.estimated());
  }

  private static List<Sighting> changes(Tracing tracing) {
    return tracing.routes().stream().filter(route -> !route.before().isEmpty()).toList();
  }

  /** The silences and the route changes, one by one, and any further kinds that differ. */
  static List<String> lines(Findings findings) {
    var text = new Paragraphs();
    findings
        .tracing()
        .ifPresent(tracing ->
            text.list("Not answered:", some(tracing.silences(), TracingText::silence, ""))
                .list(
                    "Route changes:",
                    some(changes(tracing), TracingText::change, " in routes.csv")));
    List<KindDifference> others = findings.kindDifferences().stream().skip(1).toList();
    return text.list("Other packets that fare differently:", some(others, TracingText::differ, ""))
        .lines();
  }

  private static <T> List<String> some(Collection<T> all, Function<T, String> line, String where) {
    List<String> lines = new ArrayList<>(all.stream().limit(SHOWN).map(line).toList());
    if (all.size() > SHOWN) {
      lines.add("and " + Numbers.whole(all.size() - SHOWN) + " more" + where);
    }
    return lines;
  }

  private static String silence(Silence silence) {
    String packets =
        switch (silence.cause()) {
          case PROTOCOL_FILTERED, TOO_LARGE -> " of " + silence.kind() + " packets";
          case FLOW_FILTERED -> " of some flows";
          default -> "";
        };
    String end =
        switch (silence.cause()) {
          case STOPPED -> "stopped at " + silence.beyond();
          case UNREACHABLE -> "\"unreachable\" at or just beyond " + silence.beyond();
          case PROHIBITED -> "prohibited at or just beyond " + silence.beyond();
          case LOOP -> "a routing loop through " + String.join(", ", silence.loop());
          default -> "nothing answers beyond " + silence.beyond();
        };
    return silence.source()
        + (silence.target().isEmpty() ? "" : " to " + silence.target())
        + ": "
        + end
        + " in "
        + Names.count(silence.reports(), "trace")
        + packets
        + (!DATED.contains(silence.cause()) || Double.isNaN(silence.first())
            ? ""
            : silence.last() > silence.first()
                ? ", from "
                    + Numbers.duration(silence.first())
                    + " to "
                    + Numbers.duration(silence.last())
                : ", at " + Numbers.duration(silence.first()));
  }

  private static String change(Sighting route) {
    return route.nodes().getFirst()
        + " to "
        + route.target()
        + (Double.isNaN(route.seconds()) ? "" : ", at " + Numbers.duration(route.seconds()))
        + ": "
        + only(route.nodes(), route.before())
        + " instead of "
        + only(route.before(), route.nodes());
  }

  private static String only(List<String> nodes, List<String> others) {
    List<String> own = nodes.stream().filter(node -> !others.contains(node)).toList();
    return own.isEmpty() ? "directly" : "by " + Names.some(own, 3);
  }

  /** A sentence for the headline, after a space, if a fault rests on a last hop alone. */
  static String lastHop(Findings findings) {
    return findings.faults().stream()
            .flatMap(faults -> faults.suspects().stream())
            .flatMap(suspect -> suspect.links().stream())
            .anyMatch(link -> findings.assumptions(link).contains(Assumption.WILLING_TARGET))
        ? " Loss at a last hop may be due to the host or its link."
        : "";
  }

  /** Says which faults rest on an assumption, if any do. */
  static List<String> assumptions(Findings findings) {
    List<String> items = new ArrayList<>();
    for (Assumption assumption : Assumption.values()) {
      List<Integer> links =
          findings.faults().stream()
              .flatMap(faults -> faults.suspects().stream())
              .filter(suspect -> assumption != Assumption.WILLING_ROUTERS || !suspect.competing())
              .flatMap(suspect -> suspect.links().stream())
              .filter(link -> findings.assumptions(link).contains(assumption))
              .toList();
      if (!links.isEmpty()) {
        items.add(assumed(assumption, LinkNames.of(findings.topology(), links)));
      }
    }
    return items;
  }

  private static String assumed(Assumption assumption, String links) {
    return switch (assumption) {
      case SAME_WAY_BACK ->
          "The way back is assumed to be the way out. If it is not, the loss put on "
              + links
              + " may lie on the way back. A trace from the other end would show it.";
      case WILLING_ROUTERS ->
          "Naming " + links + " rests on a router that may be limiting its replies.";
      case WILLING_TARGET ->
          "The loss put on "
              + links
              + " may be due to the host or its link: a target may limit its replies, and no later"
              + " hop confirms them.";
    };
  }
}
