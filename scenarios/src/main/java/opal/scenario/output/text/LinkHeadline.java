package opal.scenario.output.text;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import opal.agent.analysis.Change;
import opal.agent.analysis.WorstLinks;
import opal.agent.fault.Faults;
import opal.agent.model.LinkEstimate;
import opal.agent.model.ObservationModel;
import opal.agent.model.SharedValue;
import opal.net.topology.Topology;
import opal.scenario.output.table.EstimateColumns;
import opal.scenario.output.table.LinkNames;
import opal.scenario.output.table.LinkResults;
import opal.text.Names;
import opal.text.Numbers;

/** Says which links are bad, as far as the data show it. */
final class LinkHeadline {
  private static final int NAMED = 4;

  /** Below this, a mean that is somewhat too high misleads no one. */
  private static final double NEGLIGIBLE = 0.005;

  private final ObservationModel model;
  private final Topology topology;
  private final LinkResults links;
  private final WorstLinks worst;

  LinkHeadline(LinkResults links) {
    this.links = links;
    model = links.model();
    topology = links.topology();
    worst = WorstLinks.of(links.assessment(), links.shared());
  }

  /** What comes before the answer if the model does not fit. */
  static String caution(boolean misfit) {
    return misfit ? "The routes do not fit the model, so this may be wrong. " : "";
  }

  /** The faults, and then what the estimates say of the worst links where that adds to it. */
  String text() {
    if (links.faults().isEmpty()) {
      return byEstimates();
    }
    Faults faults = links.faults().get();
    boolean standsOut = worst.compared() == 1 || (!worst.standouts().isEmpty() && worst.ordered());
    boolean onlyLinks = faults.suspects().stream().allMatch(suspect -> suspect.links().size() == 1);
    boolean adds = (standsOut && onlyLinks) || faults.suspects().isEmpty() || faults.widespread();
    return new FaultText(topology, faults).headline() + (adds ? " " + byEstimates() : "");
  }

  /** Where links changed, the largest step says more than the means over time do. */
  String byChanges(List<Change> changes) {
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

  private String byEstimates() {
    if (worst.compared() == 0) {
      return "No link was measured.";
    }
    List<WorstLinks.Suspect> standouts = worst.standouts();
    if (standouts.isEmpty()) {
      return withoutStandout();
    }
    WorstLinks.Suspect first = standouts.get(0);
    if (!worst.ordered()) {
      String in = model.measuresLatency() ? " as slow" : "";
      return (standouts.size() == 1
              ? "One link stands out" + in + ", though another could be worse: "
              : "These stand out" + in + ", in no certain order: ")
          + some(standouts)
          + ".";
    }
    String next =
        standouts.size() == 1
            ? ""
            : " Also standing out: " + some(standouts.subList(1, standouts.size())) + ".";
    String superlative = model.measuresLatency() ? "slowest" : "worst";
    return (first.links().size() == 1
            ? "The " + superlative + " link is " + name(first) + ", with "
            : "The "
                + superlative
                + " link is among "
                + name(first)
                + ", which the probes cannot tell apart. Together they have ")
        + aValueOf()
        + withInterval(first.estimate())
        + "."
        + next;
  }

  private String withoutStandout() {
    List<LinkEstimate> estimates = links.assessment().links();
    List<Integer> observed = LinkResults.worstFirst(estimates);
    LinkEstimate top = estimates.get(observed.get(0));
    if (worst.compared() == 1) {
      return LinkNames.of(topology, observed.get(0))
          + " has "
          + aValueOf()
          + withInterval(top)
          + ".";
    }
    double highest =
        observed.stream().mapToDouble(link -> estimates.get(link).high()).max().orElseThrow();
    Optional<SharedValue> group =
        links.shared().stream()
            .filter(each -> each.together().low() > 0)
            .max(Comparator.comparingDouble(SharedValue::least));
    if (Double.isNaN(worst.typical()) || (!top.isIdentified() && group.isPresent())) {
      return "The probes cannot single out a link." + group.map(this::together).orElse("");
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
        + (hasMean()
            ? ". Their mean "
                + model.quantity()
                + " is "
                + model.format(worst.typical())
                + ", and the"
            : ". The")
        + " highest interval ends at "
        + model.format(highest)
        + ".";
  }

  /** Estimates that are rough beside their mean are often held at 0, which raises that mean. */
  private boolean hasMean() {
    return worst.typical() < NEGLIGIBLE
        || links.assessment().widths().getAverage() < worst.typical() / 2;
  }

  private String together(SharedValue group) {
    String names = LinkNames.of(topology, group.links());
    return " Together, " + names + " have " + aValueOf() + withInterval(group.together()) + ".";
  }

  private String some(List<WorstLinks.Suspect> suspects) {
    return Names.some(suspects.stream().map(this::withValue).toList(), NAMED);
  }

  private String withValue(WorstLinks.Suspect suspect) {
    String text = name(suspect) + " (" + value(suspect.estimate());
    return suspect.links().size() > 1 ? "one of " + text + " together)" : text + ")";
  }

  private String name(WorstLinks.Suspect suspect) {
    return LinkNames.of(topology, suspect.links());
  }

  private String value(LinkEstimate link) {
    return link.isIdentified() ? model.format(link.value()) : EstimateColumns.interval(model, link);
  }

  private String withInterval(LinkEstimate link) {
    return value(link)
        + (link.isIdentified()
            ? " (95% interval " + EstimateColumns.interval(model, link) + ")"
            : "")
        + (Double.isNaN(link.floor())
            ? ""
            : ", of which "
                + model.format(Math.rint(1e6 * (link.value() - link.floor())) / 1e6)
                + " is queueing and jitter");
  }

  /** The model's quantity after its article, as in {@code a loss of}. */
  private String aValueOf() {
    return (model.quantity().matches("(?is)[aeiou].*") ? "an " : "a ") + model.quantity() + " of ";
  }
}
