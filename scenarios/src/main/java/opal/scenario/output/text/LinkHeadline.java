package opal.scenario.output.text;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import opal.agent.analysis.Change;
import opal.agent.analysis.WorstLinks;
import opal.agent.model.Assessment;
import opal.agent.model.LinkEstimate;
import opal.agent.model.ObservationModel;
import opal.agent.model.SharedValue;
import opal.net.topology.Topology;
import opal.scenario.output.table.EstimateTables;
import opal.scenario.output.table.LinkNames;
import opal.text.Names;
import opal.text.Numbers;

/** Says which links are bad, as far as the data show it. */
record LinkHeadline(
    ObservationModel model, Topology topology, Assessment assessment, List<SharedValue> shared) {
  private static final int NAMED = 4;

  /** What comes before the answer if the model does not fit. */
  static String caution(boolean misfit) {
    return misfit ? "The routes do not fit the model, so this may be wrong. " : "";
  }

  /** Where links changed, the largest step says more than the means over time do. */
  String text(List<Change> changes) {
    Change largest =
        Collections.max(
            changes,
            Comparator.comparingDouble(
                change -> Math.abs(change.after().low() - change.before().low())));
    Change latest =
        changes.stream()
            .filter(change -> change.links().equals(largest.links()))
            .reduce((one, other) -> other)
            .orElseThrow();
    return (largest.links().size() > 1 ? "One of " : "")
        + LinkNames.of(topology, largest.links())
        + " went from "
        + aValueOf()
        + ChangeText.value(model, largest.before())
        + " to "
        + ChangeText.value(model, largest.after())
        + " at "
        + Numbers.duration(largest.seconds())
        + (latest.equals(largest)
            ? ""
            : ", and has been at "
                + value(latest.after())
                + " since "
                + Numbers.duration(latest.seconds()))
        + "."
        + (changes.size() == 1 ? "" : " There are " + changes.size() + " changes in all.");
  }

  String text() {
    WorstLinks worst = WorstLinks.of(assessment, shared);
    if (worst.compared() == 0) {
      return "No link was measured.";
    }
    List<WorstLinks.Suspect> standouts = worst.standouts();
    if (standouts.isEmpty()) {
      return withoutStandout(worst);
    }
    WorstLinks.Suspect first = standouts.get(0);
    if (!worst.ordered()) {
      return (standouts.size() == 1
              ? "One link stands out, though another could be worse: "
              : "These stand out, in no certain order: ")
          + some(standouts)
          + ".";
    }
    String next =
        standouts.size() == 1
            ? ""
            : " Also standing out: " + some(standouts.subList(1, standouts.size())) + ".";
    return (first.links().size() == 1
            ? "The worst link is " + name(first) + ", with "
            : "The worst link is among "
                + name(first)
                + ", which the probes cannot tell apart. Together they have ")
        + aValueOf()
        + withInterval(first.estimate())
        + "."
        + next;
  }

  private String withoutStandout(WorstLinks worst) {
    List<Integer> observed = EstimateTables.worstFirst(assessment.links());
    LinkEstimate top = assessment.links().get(observed.get(0));
    if (worst.compared() == 1) {
      return LinkNames.of(topology, observed.get(0))
          + " has "
          + aValueOf()
          + withInterval(top)
          + ".";
    }
    double highest =
        observed.stream()
            .mapToDouble(link -> assessment.links().get(link).high())
            .max()
            .orElseThrow();
    Optional<SharedValue> group =
        shared.stream()
            .filter(links -> links.together().low() > 0)
            .max(Comparator.comparingDouble(SharedValue::least));
    if (Double.isNaN(worst.typical()) || (!top.isIdentified() && group.isPresent())) {
      return "The probes cannot single out a link."
          + group
              .map(
                  links ->
                      " Together, "
                          + LinkNames.of(topology, links.links())
                          + " have "
                          + aValueOf()
                          + withInterval(links.together())
                          + ".")
              .orElse("");
    }
    if (top.value() == 0) {
      return "No link shows any "
          + model.quantity()
          + "; the widest interval ends at "
          + model.format(highest)
          + ".";
    }
    return "No link stands out among the "
        + Numbers.whole(worst.compared())
        + ". Their mean "
        + model.quantity()
        + " is "
        + model.format(worst.typical())
        + ", and the highest interval ends at "
        + model.format(highest)
        + ".";
  }

  private String some(List<WorstLinks.Suspect> suspects) {
    return Names.some(
        suspects.stream()
            .map(
                suspect ->
                    (suspect.links().size() > 1 ? "one of " : "")
                        + name(suspect)
                        + " ("
                        + value(suspect.estimate())
                        + (suspect.links().size() > 1 ? " together)" : ")"))
            .toList(),
        NAMED);
  }

  private String name(WorstLinks.Suspect suspect) {
    return LinkNames.of(topology, suspect.links());
  }

  private String value(LinkEstimate link) {
    return link.isIdentified() ? model.format(link.value()) : range(link);
  }

  private String withInterval(LinkEstimate link) {
    return value(link) + (link.isIdentified() ? " (95% interval " + range(link) + ")" : "");
  }

  private String range(LinkEstimate link) {
    return EstimateTables.interval(model, link);
  }

  /** Whether the estimates alone single out the worst link, or the worst group. */
  boolean standsOut() {
    WorstLinks worst = WorstLinks.of(assessment, shared);
    return worst.compared() == 1 || (!worst.standouts().isEmpty() && worst.ordered());
  }

  /** The model's quantity after its article, as in {@code a loss of}. */
  private String aValueOf() {
    return (model.quantity().matches("(?is)[aeiou].*") ? "an " : "a ") + model.quantity() + " of ";
  }
}
