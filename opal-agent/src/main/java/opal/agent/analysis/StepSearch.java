package opal.agent.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.family.OutcomeFamily;
import opal.agent.internal.dependence.Dependence;
import opal.agent.internal.time.TimeCells;
import opal.agent.model.RouteMeasure;
import opal.net.route.ProbeSet;
import opal.sim.Time;

/**
 * Finds when links' values step. It takes the clearest stretch on any link, gives it to the link
 * that explains it best, lets that link's routes have new means from there on, and repeats. Every
 * route has its own mean, so neither a change of scheduler nor a model that does not fit makes a
 * step.
 */
final class StepSearch {
  /** About the chance that a steady network is given a step. */
  private static final double FALSE_ALARM = 0.01;

  /** About how many independent stretches one scan tries. */
  private static final double STRETCHES = 1000;

  /**
   * Were all the events in geometric bursts of this mean length, the longest of them must not be a
   * step.
   */
  private static final double MEAN_BURST = Dependence.LONGEST_BURST;

  /** Losses that last longer than this are no burst, however few the probes. */
  private static final long ROUNDS_APART = 60 * Time.SECOND;

  private record Candidate(int link, StepScan.Stretch stretch, int round) {}

  private final OutcomeFamily family;
  private final List<List<RouteSeries>> byLink = new ArrayList<>();
  private final List<NavigableSet<Integer>> steps = new ArrayList<>();
  private final StepScan.Thresholds threshold;
  private double events;
  private final int end;
  private boolean complete = true;

  /** Searches the cells, given in order of time, for at most this many steps. */
  StepSearch(ProbeSet probes, RouteMeasure measure, TimeCells cells, int[] order, int most) {
    family = measure.outcomes();
    end = order.length;
    for (int link = 0; link < probes.links(); link++) {
      byLink.add(new ArrayList<>());
      steps.add(new TreeSet<>());
    }
    gather(probes, measure, cells, order);
    long links = byLink.stream().filter(routes -> !routes.isEmpty()).count();
    double burst = family.countsEvents() ? meanBurst(probes, measure, cells, order) : MEAN_BURST;
    threshold =
        new StepScan.Thresholds(
            2 * StrictMath.log(Math.max(1, links) * STRETCHES / FALSE_ALARM),
            burst * StrictMath.log(Math.max(1, events / burst) / FALSE_ALARM));
    search(most);
    for (int link = 0; link < steps.size(); link++) {
      for (int rank : List.copyOf(steps.get(link))) {
        review(link, rank);
      }
    }
  }

  /** Where each route is probed only now and then, a burst takes one round of probes at most. */
  private static double meanBurst(
      ProbeSet probes, RouteMeasure measure, TimeCells cells, int[] order) {
    long[] latest = new long[probes.size()];
    double[] round = new double[probes.size()];
    double largest = 1;
    double[] sums = new double[0];
    for (int cell : order) {
      int m = cells.probe(cell);
      long gap = cells.key(cell) - latest[m];
      if (round[m] > 0 && gap > 0 && gap < ROUNDS_APART) {
        return MEAN_BURST;
      }
      sums = cells.sums(cell, sums);
      round[m] = (gap == 0 ? round[m] : 0) + measure.trials(probes.get(m), 0, sums);
      latest[m] = cells.key(cell);
      largest = Math.max(largest, round[m]);
    }
    return Math.min(MEAN_BURST, largest);
  }

  private void gather(ProbeSet probes, RouteMeasure measure, TimeCells cells, int[] order) {
    int[] counts = new int[probes.size()];
    for (int cell : order) {
      counts[cells.probe(cell)]++;
    }
    RouteSeries[][] routes = new RouteSeries[probes.size()][];
    for (int m = 0; m < routes.length; m++) {
      routes[m] = new RouteSeries[counts[m] == 0 ? 0 : probes.get(m).receivers()];
      for (int receiver = 0; receiver < routes[m].length; receiver++) {
        routes[m][receiver] =
            new RouteSeries(family, measure.links(probes, m, receiver), counts[m]);
      }
    }
    double[] sums = new double[0];
    for (int rank = 0; rank < order.length; rank++) {
      int m = cells.probe(order[rank]);
      sums = cells.sums(order[rank], sums);
      for (int receiver = 0; receiver < routes[m].length; receiver++) {
        routes[m][receiver].add(
            rank,
            measure.trials(probes.get(m), receiver, sums),
            measure.localTotal(probes.get(m), receiver, sums));
      }
    }
    Stream.of(routes)
        .flatMap(Stream::of)
        .forEach(route -> {
          route.close();
          route.fit(steps);
          events += route.sums(0, end)[1];
          Arrays.stream(route.links).forEach(link -> byLink.get(link).add(route));
        });
  }

  /**
   * A candidate from an earlier round may have been explained since, so it is sought again before
   * it is taken.
   */
  private void search(int most) {
    var queue =
        new PriorityQueue<Candidate>(
            Comparator.comparingDouble((Candidate each) -> -each.stretch.deviance())
                .thenComparingInt(Candidate::link));
    IntStream.range(0, steps.size()).forEach(link -> scan(link, 0).ifPresent(queue::add));
    int found = 0;
    for (int round = 0; !queue.isEmpty(); ) {
      Candidate best = queue.remove();
      if (best.round == round) {
        if (found >= most) {
          complete = false;
          return;
        }
        int link = culprit(best);
        boolean taken = take(link, best.stretch);
        if (!taken && !take(best.link, best.stretch)) {
          continue;
        }
        found = steps.stream().mapToInt(Set::size).sum();
        round++;
        if (link != best.link && queue.stream().noneMatch(each -> each.link == link)) {
          scan(link, round).ifPresent(queue::add);
        }
      }
      scan(best.link, round).ifPresent(queue::add);
    }
  }

  /** Gives a link the ends of a stretch as steps. Returns whether either is new to its routes. */
  private boolean take(int link, StepScan.Stretch stretch) {
    boolean added = false;
    for (int rank : new int[] {stretch.from(), stretch.to()}) {
      added |= rank > 0 && rank < end && steps.get(link).add(rank);
    }
    refit(link);
    return added;
  }

  private Optional<Candidate> scan(int link, int round) {
    Optional<StepScan.Stretch> best = Optional.empty();
    for (int from = 0; from < end; from = after(link, from)) {
      Optional<StepScan.Stretch> found =
          new StepScan(family, byLink.get(link), from, after(link, from), threshold).best();
      best =
          found.isPresent() && (best.isEmpty() || found.get().deviance() > best.get().deviance())
              ? found
              : best;
    }
    return best.map(stretch -> new Candidate(link, stretch, round));
  }

  /**
   * Of the links that share routes with a candidate's, the one whose routes moved together in its
   * stretch.
   */
  private int culprit(Candidate candidate) {
    // An end that is one of the candidate's own steps is no evidence of a step on another link.
    if (steps.get(candidate.link).contains(candidate.stretch.from())
        || steps.get(candidate.link).contains(candidate.stretch.to())) {
      return candidate.link;
    }
    Map<RouteSeries, double[]> moves = new HashMap<>();
    int best = candidate.link;
    double most = gain(best, candidate.stretch, moves);
    for (int link : neighbours(candidate.link)) {
      double gain = gain(link, candidate.stretch, moves);
      if (gain > most * (1 + 1e-9)) {
        most = gain;
        best = link;
      }
    }
    return best;
  }

  /** The sum of squares that one shift of all a link's routes in a stretch explains. */
  private double gain(int link, StepScan.Stretch stretch, Map<RouteSeries, double[]> moves) {
    double surplus = 0;
    double weight = 0;
    for (RouteSeries route : byLink.get(link)) {
      double[] move = moves.computeIfAbsent(route, key -> move(key, stretch));
      surplus += move[0];
      weight += move[1];
    }
    return weight > 0 ? surplus * surplus / weight : 0;
  }

  /** A route's surplus in a stretch, and the effective number of trials behind it. */
  private double[] move(RouteSeries route, StepScan.Stretch stretch) {
    double surplus = 0;
    double inside = 0;
    double all = 0;
    for (int i = 0; i < route.ranks.length; i++) {
      double weight = weight(route, route.means[i]);
      all += weight * route.trials[i];
      if (route.ranks[i] >= stretch.from() && route.ranks[i] < stretch.to()) {
        inside += weight * route.trials[i];
        surplus += weight * (route.totals[i] - route.trials[i] * route.means[i]);
      }
    }
    return new double[] {surplus, all > 0 ? inside * (all - inside) / all : 0};
  }

  /**
   * Amounts count by their precision, or a noisy route's scatter would outweigh a quiet one's step.
   */
  private double weight(RouteSeries route, double mean) {
    if (family.countsEvents()) {
      return mean >= 1 ? 0 : 1;
    }
    return route.variance(mean) > 0 ? 1 / route.variance(mean) : 0;
  }

  /** Places a step anew between its link's other steps, and drops it if those have explained it. */
  private void review(int link, int rank) {
    NavigableSet<Integer> own = steps.get(link);
    own.remove(rank);
    refit(link);
    new StepScan(
            family,
            byLink.get(link),
            Objects.requireNonNullElse(own.lower(rank), 0),
            after(link, rank),
            new StepScan.Thresholds(threshold.score() / 2, threshold.longestBurst() / 2))
        .step(rank)
        .ifPresent(own::add);
    refit(link);
  }

  private void refit(int link) {
    byLink.get(link).forEach(route -> route.fit(steps));
  }

  private int after(int link, int rank) {
    return Objects.requireNonNullElse(steps.get(link).higher(rank), end);
  }

  /** The links that share a route with this one, itself included. */
  int[] neighbours(int link) {
    return byLink.get(link).stream()
        .flatMapToInt(route -> Arrays.stream(route.links))
        .distinct()
        .sorted()
        .toArray();
  }

  /** The links that exactly the same routes cross, this one included. */
  List<Integer> twins(int link) {
    return Arrays.stream(neighbours(link))
        .filter(other -> byLink.get(other).equals(byLink.get(link)))
        .boxed()
        .toList();
  }

  /** The trials over a link between two ranks. */
  double trials(int link, int from, int to) {
    return byLink.get(link).stream().mapToDouble(route -> route.sums(from, to)[0]).sum();
  }

  /** The ranks of each link's steps, which the caller may change. */
  List<NavigableSet<Integer>> steps() {
    return steps;
  }

  /** Whether it stopped because no step was left, and not at the limit. */
  boolean complete() {
    return complete;
  }
}
