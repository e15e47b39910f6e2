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
import opal.agent.model.ObservationModel;
import opal.net.route.Probe;
import opal.net.topology.Topology;
import opal.text.Names;
import opal.text.Numbers;

/** Words which links are faulty. */
public final class FaultText {
  private static final int NAMED = 4;
  private static final int ROWS = 10;

  /** Below this probability, an answer is worded as probable. */
  private static final double SURE = 0.95;

  /** A longer list of links is cut to its first, as the notes list them again. */
  private static final int WIDEST = 64;

  private final Topology topology;
  private final Faults faults;

  /** Takes the network whose links the faults are by index of. */
  public FaultText(Topology topology, Faults faults) {
    this.topology = topology;
    this.faults = faults;
  }

  /** A threshold with all its digits, as in {@code 0.1%}. */
  public static String threshold(double loss) {
    return new BigDecimal(Numbers.exact(loss))
            .movePointRight(2)
            .stripTrailingZeros()
            .toPlainString()
        + "%";
  }

  /** The answer in a sentence or two. */
  public String headline() {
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
      long doubtful =
          faults.observed().stream().filter(link -> !faults.links().get(link).settled()).count();
      answer =
          doubtful > 0
              ? "No link is shown to lose more than "
                  + limit
                  + ", but "
                  + (doubtful == observed
                      ? "it"
                      : "for "
                          + Numbers.whole((double) doubtful)
                          + " of "
                          + Numbers.whole(observed)
                          + " it")
                  + " takes more probes to rule that out."
              : "No "
                  + (observed < faults.links().size() ? "probed " : "")
                  + "link is likely to lose more than "
                  + limit
                  + ".";
    } else {
      answer =
          (suspects.stream().allMatch(suspect -> suspect.probability() >= SURE)
                  ? "Losing"
                  : "Probably losing")
              + " more than "
              + limit
              + ": "
              + suspects.stream().limit(NAMED).map(this::name).collect(Collectors.joining("; "))
              + (suspects.size() > NAMED ? "; and " + (suspects.size() - NAMED) + " more." : ".");
    }
    return answer
        + (faults.converged() || faults.widespread()
            ? ""
            : " The probabilities are rough, as repeated calculations of them disagree.");
  }

  /** A link, {@code one of} several, or a switch. */
  public String name(Suspect suspect) {
    if (suspect.node().isPresent()) {
      return "switch " + suspect.node().get() + " (all its links)";
    }
    List<String> names =
        suspect.links().stream().map(link -> LinkText.name(topology, link)).toList();
    if (!suspect.competing()) {
      return names.get(0);
    }
    String all = String.join(", ", names);
    return "at least one of "
        + (all.length() <= WIDEST ? all : names.size() + " links, such as " + names.get(0));
  }

  /** Each suspect's probability and loss. */
  public TextTable table(int mostRows) {
    var table = new TextTable("fault", "probability", "loss").numbers(1, 3);
    for (Suspect suspect :
        faults.suspects().subList(0, Math.min(mostRows, faults.suspects().size()))) {
      double loss =
          suspect.links().stream()
              .limit(suspect.competing() ? 1 : Long.MAX_VALUE)
              .mapToDouble(link -> faults.links().get(link).lossIfFaulty())
              .average()
              .orElseThrow();
      table.add(name(suspect), probability(suspect.probability()), Numbers.percent(loss));
    }
    return table;
  }

  /** A probability in whole percent, which never reads as certain. */
  public static String probability(double probability) {
    return probability > 0.99
        ? ">99%"
        : probability < 0.01 ? "<1%" : Math.round(100 * probability) + "%";
  }

  /** How to tell competing links apart, and what else is in doubt. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    for (Suspect suspect :
        faults.suspects().stream().filter(Suspect::competing).limit(NAMED).toList()) {
      String links =
          Names.some(
              suspect.links().stream()
                  .map(
                      link ->
                          LinkText.name(topology, link)
                              + " ("
                              + probability(faults.links().get(link).probability())
                              + ")")
                  .toList(),
              NAMED);
      notes.add(
          suspect
              .separator()
              .map(
                  route ->
                      "To tell "
                          + links
                          + " apart, probe "
                          + LinkText.describe(new Probe("", List.of(route)))
                          + ".")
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

  /** The suspects, and then the worst links by their estimates unless those are bare ranges. */
  static List<String> worst(
      ObservationModel model, Topology topology, Assessment assessment, Optional<Faults> faults) {
    List<String> lines =
        new ArrayList<>(
            faults
                .filter(found -> found.observed().size() > 1)
                .map(found -> new FaultText(topology, found).lines())
                .orElse(List.of()));
    if (lines.isEmpty() || assessment.widths().getCount() > 0) {
      lines.addAll(lines.isEmpty() ? List.of() : List.of(""));
      lines.addAll(LinkText.worst(model, topology, assessment));
    }
    return lines;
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
            "  Naming "
                + LinkText.names(topology, named)
                + " assumes that faults are few. The probes alone cannot tell "
                + (named.size() == 1 ? "it" : "them")
                + " from other links.");
  }

  /** The table and the notes; nothing where faults are none or not few. */
  public List<String> lines() {
    if (faults.suspects().isEmpty() || faults.widespread()) {
      return List.of();
    }
    List<String> lines = new ArrayList<>(table(ROWS).lines());
    if (faults.suspects().size() > ROWS) {
      lines.add("  and " + (faults.suspects().size() - ROWS) + " more in faults.csv");
    }
    notes().forEach(note -> lines.add("  " + note));
    return lines;
  }

  /** The headline, and then what the estimates say of the worst links where that adds to it. */
  String before(String estimates, boolean standsOut) {
    boolean onlyLinks = faults.suspects().stream().allMatch(suspect -> suspect.links().size() == 1);
    return headline()
        + ((standsOut && onlyLinks) || faults.suspects().isEmpty() || faults.widespread()
            ? " " + estimates
            : "");
  }
}
