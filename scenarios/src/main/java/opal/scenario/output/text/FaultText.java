package opal.scenario.output.text;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import opal.agent.fault.Faults;
import opal.agent.fault.Suspect;
import opal.agent.model.Assessment;
import opal.net.topology.Topology;
import opal.scenario.output.table.FaultTables;
import opal.scenario.output.table.LinkNames;
import opal.scenario.output.table.LinkResults;
import opal.text.Names;
import opal.text.Numbers;

/** Words which links are faulty. */
record FaultText(Topology topology, Faults faults) {
  private static final int NAMED = 4;

  /** Below this probability, an answer is worded as probable. */
  private static final double SURE = 0.95;

  static Optional<FaultText> of(LinkResults links) {
    return links.faults().map(faults -> new FaultText(links.topology(), faults));
  }

  /** A threshold with all its digits, as in {@code 0.1%}. */
  static String threshold(double loss) {
    return new BigDecimal(Numbers.exact(loss))
            .movePointRight(2)
            .stripTrailingZeros()
            .toPlainString()
        + "%";
  }

  /** The answer in a sentence or two. */
  String headline() {
    String limit = threshold(faults.threshold());
    int observed = faults.observed().size();
    List<Suspect> suspects = faults.suspects();
    String answer;
    if (faults.widespread()) {
      long sure = faults.links().stream().filter(link -> link.probability() >= SURE).count();
      answer =
          (2 * sure > observed ? "Most links" : "Most links probably")
              + " lose more than "
              + limit
              + " ("
              + Numbers.whole(faults.named().size())
              + " of "
              + Numbers.whole(observed)
              + "), so they are ranked by loss.";
    } else if (suspects.isEmpty()) {
      answer = withoutSuspects(limit);
    } else {
      answer =
          (suspects.stream().allMatch(suspect -> suspect.probability() >= SURE)
                  ? "Losing"
                  : "Probably losing")
              + " more than "
              + limit
              + ": "
              + suspects.stream()
                  .limit(NAMED)
                  .map(each -> LinkNames.of(topology, each))
                  .collect(Collectors.joining("; "))
              + (suspects.size() > NAMED ? "; and " + (suspects.size() - NAMED) + " more." : ".");
    }
    return answer
        + (faults.converged() || faults.widespread()
            ? ""
            : " The probabilities are rough, as repeated calculations of them disagree.");
  }

  private String withoutSuspects(String limit) {
    List<Integer> observed = faults.observed();
    long doubtful = observed.stream().filter(link -> !faults.links().get(link).settled()).count();
    if (doubtful == 0) {
      String which = observed.size() < faults.links().size() ? "No probed link" : "No link";
      return which + " is likely to lose more than " + limit + ".";
    }
    String some =
        "for " + Numbers.whole((double) doubtful) + " of " + Numbers.whole(observed.size()) + " ";
    String rest =
        (doubtful == observed.size() ? "" : some) + "it takes more probes to rule that out.";
    return "No link is shown to lose more than " + limit + ", but " + rest;
  }

  /** How to tell competing links apart, and what else is in doubt. */
  private List<String> notes() {
    List<String> notes = new ArrayList<>();
    for (Suspect suspect :
        faults.suspects().stream().filter(Suspect::competing).limit(NAMED).toList()) {
      // No probe can turn at a hop that does not answer.
      if (suspect.links().stream()
          .anyMatch(link -> LinkNames.silentEnd(topology, link).isPresent())) {
        continue;
      }
      String links =
          Names.some(suspect.links().stream().map(this::withProbability).toList(), NAMED);
      notes.add(
          suspect
              .separator()
              .map(route -> "To tell " + links + " apart, probe " + LinkNames.of(route) + ".")
              .orElse("No route that is known tells " + links + " apart."));
    }
    int unsettled = faults.unsettled().size();
    if (unsettled > 0 && !faults.suspects().isEmpty()) {
      notes.add(
          Names.count(unsettled, "link")
              + (unsettled == 1 ? " is" : " are")
              + " still in doubt, and more probes could change the answer.");
    }
    if (faults.burstFactor() >= 1.5) {
      notes.add(
          String.format(
              Locale.ROOT,
              "Losses come in bursts or differ by route, so about %.1f lost packets weigh as much"
                  + " as one independent loss.",
              faults.burstFactor()));
    }
    return notes;
  }

  private String withProbability(int link) {
    String probability = FaultTables.probability(faults.links().get(link).probability());
    return LinkNames.of(topology, link) + " (" + probability + ")";
  }

  /** Says why links are named that the estimates cannot tell from others, if any are. */
  List<String> namedByPrior(Assessment assessment) {
    Set<Integer> confounded =
        assessment.confounded().stream().flatMap(List::stream).collect(Collectors.toSet());
    List<Integer> named =
        faults.suspects().stream()
            .filter(suspect -> suspect.links().size() == 1)
            .map(suspect -> suspect.links().get(0))
            .filter(confounded::contains)
            .filter(link -> assessment.links().get(link).low() <= faults.threshold())
            .toList();
    return named.isEmpty() || faults.widespread()
        ? List.of()
        : List.of(
            "Naming "
                + LinkNames.of(topology, named)
                + " assumes that faults are few. The probes alone cannot tell "
                + (named.size() == 1 ? "it" : "them")
                + " from other links.");
  }

  /** The table and the notes; nothing where faults are none or not few. */
  List<String> lines() {
    return faults.suspects().isEmpty() || faults.widespread()
        ? List.of()
        : new Paragraphs().first(FaultTables.suspects(topology, faults)).items(notes()).lines();
  }
}
