package opal.agent.fault;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Gathers the links of a posterior into suspects: first switches, and then links with those that
 * are faulty in their stead.
 */
final class SuspectGrouping {
  /** A rival must be faulty in this part of the samples in which the leading link is not. */
  private static final double LEAST_RIVAL = 0.02;

  /** A link that is this sure has no rivals worth naming. */
  private static final double SURE = 0.95;

  private final FaultProblem problem;
  private final Posterior posterior;
  private final BitSet[] faultyIn;
  private final BitSet taken = new BitSet();
  private final Map<Integer, List<Integer>> twins = new HashMap<>();

  /** The links that worked during an outage beyond them, and so cannot stand in for its cause. */
  private final Set<Integer> spared;

  SuspectGrouping(FaultProblem problem, Posterior posterior, Set<Integer> spared) {
    this.spared = spared;
    this.problem = problem;
    this.posterior = posterior;
    faultyIn = posterior.samplesByLink();
    for (int[] set : problem.confounding.interchangeable) {
      List<Integer> links = Arrays.stream(set).boxed().toList();
      links.forEach(link -> twins.put(link, links));
    }
  }

  /**
   * The switches all of whose links are probably faulty. One that is mostly made of another's links
   * is left out.
   */
  List<Suspect> switches() {
    List<Suspect> found = new ArrayList<>();
    for (int site = problem.sites.links; site < problem.sites.size; site++) {
      List<Integer> links =
          Arrays.stream(problem.sites.linksOf(site)).filter(problem::crossed).boxed().toList();
      var all = new BitSet();
      all.set(0, posterior.samples());
      links.forEach(link -> all.and(faultyIn[link]));
      List<Integer> own =
          links.stream().filter(link -> !taken.get(link)).sorted(likeliestFirst()).toList();
      if (own.size() >= 2 && links.size() >= 3 && share(all) > 0.5) {
        own.forEach(taken::set);
        found.add(
            new Suspect(own, share(all), Optional.of(problem.sites.name(site)), Optional.empty()));
      }
    }
    return found;
  }

  /** The suspects among the links that no switch has taken. */
  List<Suspect> links(Separators separators) {
    List<Integer> candidates =
        Arrays.stream(problem.links)
            .filter(this::candidate)
            .boxed()
            .sorted(likeliestFirst())
            .toList();
    List<Suspect> found = new ArrayList<>();
    for (int leader : candidates) {
      if (taken.get(leader)) {
        continue;
      }
      List<Integer> group = withRivals(leader, separators);
      double probability =
          group.size() == 1
              ? posterior.probability(leader)
              : Math.max(posterior.probability(leader), share(anyOf(group)));
      if (probability > 0.5) {
        group.forEach(taken::set);
        found.add(
            new Suspect(
                group,
                probability,
                Optional.empty(),
                group.size() == 1
                    ? Optional.empty()
                    : separators.find(group, part -> share(anyOf(part)) / probability)));
      }
    }
    return found;
  }

  private boolean candidate(int link) {
    return problem.crossed(link) && share(faultyIn[link]) > 0.002;
  }

  /** Interchangeable links are never parted. */
  private List<Integer> withRivals(int leader, Separators separators) {
    Set<Integer> group = new LinkedHashSet<>(twinsOf(leader));
    if (Math.max(posterior.probability(leader), share(anyOf(twinsOf(leader)))) < SURE) {
      separators.neighbours(leader).stream()
          .filter(link -> link != leader && candidate(link) && rivals(leader, link))
          .filter(link -> spared.contains(leader) || !spared.contains(link))
          .forEach(link -> group.addAll(twinsOf(link)));
    }
    return group.stream()
        .filter(link -> !taken.get(link))
        .sorted(likeliestFirst().thenComparing(link -> link))
        .toList();
  }

  private List<Integer> twinsOf(int link) {
    return twins.getOrDefault(link, List.of(link));
  }

  /** Whether a link is at least twice as often faulty when the leader is not as when it is. */
  private boolean rivals(int leader, int link) {
    BitSet both = (BitSet) faultyIn[link].clone();
    both.and(faultyIn[leader]);
    double leading = share(faultyIn[leader]);
    double instead = (share(faultyIn[link]) - share(both)) / (1 - leading);
    double least = Math.min(LEAST_RIVAL, leading / 4) + leading / 10;
    return instead >= least && instead > 2 * share(both) / leading;
  }

  private BitSet anyOf(List<Integer> links) {
    var any = new BitSet();
    links.forEach(link -> any.or(faultyIn[link]));
    return any;
  }

  private double share(BitSet samples) {
    return (double) samples.cardinality() / posterior.samples();
  }

  private Comparator<Integer> likeliestFirst() {
    return Comparator.comparingDouble(link -> -posterior.probability(link));
  }
}
