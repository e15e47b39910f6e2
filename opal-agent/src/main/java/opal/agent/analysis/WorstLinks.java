package opal.agent.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import opal.agent.internal.fit.WaldIntervals;
import opal.agent.model.Assessment;
import opal.agent.model.LinkEstimate;
import opal.agent.model.SharedValue;
import org.apache.commons.math3.special.Erf;

/**
 * Which links the data show to be worse than the others, allowing for how many were compared.
 *
 * @param standouts the links, or groups that cannot be told apart, that are clearly worse than the
 *     median link; worst first
 * @param ordered whether the first of them is clearly worse than everything else
 * @param compared how many links were observed
 * @param typical the mean of the identified links' values, or NaN; the median would be 0 wherever
 *     most links have yet to lose a packet
 */
public record WorstLinks(List<Suspect> standouts, boolean ordered, int compared, double typical) {
  /**
   * A link, or a group of which at least one link is bad.
   *
   * @param links their indices
   * @param estimate the link's estimate or range; for a group, the value of all together
   */
  public record Suspect(List<Integer> links, LinkEstimate estimate) {}

  /**
   * What is compared: a centre, and the distances to the ends of a 95% interval for the suspect's
   * worst link.
   */
  private record Entry(Suspect suspect, double centre, double below, double above) {
    double floor(double widening) {
      return centre - widening * below;
    }
  }

  /**
   * Compares the links.
   *
   * @param assessment their estimates
   * @param shared what is known of groups together
   * @return those that stand out, if any
   */
  public static WorstLinks of(Assessment assessment, List<SharedValue> shared) {
    List<Entry> singles = new ArrayList<>();
    for (int index = 0; index < assessment.links().size(); index++) {
      LinkEstimate link = assessment.links().get(index);
      if (link.status() != LinkEstimate.Status.UNOBSERVED) {
        double centre =
            link.isIdentified()
                ? link.value()
                : Double.isFinite(link.high()) ? (link.low() + link.high()) / 2 : link.low();
        // An interval that is cut off at 0 would reach further.
        singles.add(
            new Entry(
                new Suspect(List.of(index), link),
                centre,
                link.low() > 0 ? centre - link.low() : Math.max(centre, link.high() - centre),
                link.high() - centre));
      }
    }
    List<Entry> entries = new ArrayList<>(singles);
    for (SharedValue group : shared) {
      double mean = Math.max(group.least(), group.together().value() / group.links().size());
      if (group.links().stream()
          .allMatch(link -> assessment.links().get(link).low() < group.least())) {
        entries.add(
            new Entry(
                new Suspect(group.links(), group.together()),
                mean,
                mean - group.least(),
                group.together().high() - mean));
      }
    }
    double widening =
        Math.sqrt(2) * Erf.erfcInv(0.05 / Math.max(1, singles.size())) / WaldIntervals.Z;
    singles.sort(Comparator.comparingDouble(entry -> entry.centre + entry.above));
    List<Entry> standouts =
        entries.stream()
            .filter(entry -> standsOut(entry, singles, widening))
            .sorted(Comparator.comparingDouble(entry -> -entry.centre))
            .toList();
    boolean ordered =
        !standouts.isEmpty()
            && entries.stream()
                .filter(other ->
                    Collections.disjoint(other.suspect.links(), standouts.get(0).suspect.links()))
                .allMatch(other -> exceeds(standouts.get(0), other, 1));
    double mean =
        assessment.links().stream()
            .filter(LinkEstimate::isIdentified)
            .mapToDouble(LinkEstimate::value)
            .average()
            .orElse(Double.NaN);
    return new WorstLinks(
        standouts.stream().map(Entry::suspect).toList(), ordered, singles.size(), mean);
  }

  /** Holds an entry against the middle one of the other links, or the lower of two. */
  private static boolean standsOut(Entry entry, List<Entry> ascending, double widening) {
    int others = ascending.size() - entry.suspect.links().size();
    if (others <= 0 || entry.floor(widening) <= 0) {
      return false;
    }
    int skip = (others - 1) / 2;
    for (Entry other : ascending) {
      if (!entry.suspect.links().contains(other.suspect.links().get(0)) && skip-- == 0) {
        return exceeds(entry, other, widening);
      }
    }
    return false;
  }

  /**
   * Links that share routes have opposite errors, so the two margins are added and not taken in
   * quadrature.
   */
  private static boolean exceeds(Entry entry, Entry other, double widening) {
    return entry.floor(widening) > other.centre + other.above;
  }
}
