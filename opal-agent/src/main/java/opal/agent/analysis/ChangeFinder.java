package opal.agent.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import opal.agent.internal.fit.WaldIntervals;
import opal.agent.internal.time.TimeCells;
import opal.agent.model.LinkEstimate;
import opal.agent.model.RouteMeasure;
import opal.net.route.ProbeSet;
import opal.sim.Time;

/**
 * Turns the steps that a {@link StepSearch} finds into changes of links, with their values on
 * either side.
 */
final class ChangeFinder {
  /** Steps of two links are one event if no more trials than this lie between them. */
  private static final double SIMULTANEOUS = 300;

  /**
   * The standard errors by which a link must move with another's step to be given that step too.
   */
  private static final double CLEAR = 5;

  private final Periods periods;
  private final TimeCells cells;
  private final int[] order;
  private final StepSearch search;
  private final List<NavigableSet<Integer>> steps;

  /** Searches the cells that are given, in order of time. */
  ChangeFinder(
      RouteMeasure measure, ProbeSet probes, TimeCells cells, int[] order, Periods periods) {
    this.periods = periods;
    this.cells = cells;
    this.order = order;
    search = new StepSearch(probes, measure, cells, order, periods.mostSteps());
    steps = search.steps();
    List<List<Integer>> found = steps.stream().<List<Integer>>map(List::copyOf).toList();
    for (int link = 0; link < found.size(); link++) {
      for (int rank : found.get(link)) {
        share(link, rank);
      }
    }
    for (int link = 0; link < found.size(); link++) {
      for (int rank : List.copyOf(steps.get(link))) {
        if (steps.stream().mapToInt(Set::size).sum() > 1
            && distance(link, link, rank) < WaldIntervals.Z) {
          steps.get(link).remove(rank);
        }
      }
    }
  }

  boolean complete() {
    return search.complete();
  }

  /**
   * Where several links change at once, routes alone may blame too few or the wrong ones, so the
   * links' estimates decide.
   */
  private void share(int link, int rank) {
    for (int other : search.neighbours(link)) {
      if (steps.get(other).stream().noneMatch(own -> near(other, rank, own))
          && distance(other, link, rank) > CLEAR) {
        steps.get(other).add(rank);
      }
    }
  }

  /** How far a link's estimate moves at a step of itself or of a neighbour. */
  private double distance(int link, int stepping, int rank) {
    NavigableSet<Integer> own = steps.get(link);
    NavigableSet<Integer> cuts = neighbouringSteps(stepping);
    return distance(
        periods.value(List.of(link), cuts, Objects.requireNonNullElse(own.lower(rank), 0), rank),
        periods.value(
            List.of(link), cuts, rank, Objects.requireNonNullElse(own.higher(rank), order.length)));
  }

  private boolean near(int link, int rank, int other) {
    return search.trials(link, Math.min(rank, other), Math.max(rank, other)) <= SIMULTANEOUS;
  }

  /** In standard errors, or NaN unless the link is identified on both sides. */
  private static double distance(LinkEstimate one, LinkEstimate other) {
    LinkEstimate lower = one.value() < other.value() ? one : other;
    LinkEstimate higher = one.value() < other.value() ? other : one;
    return WaldIntervals.Z
        * (higher.value() - lower.value())
        / StrictMath.hypot(
            lower.high() - lower.value(),
            Math.max(higher.value() - higher.low(), higher.precision()));
  }

  private NavigableSet<Integer> neighbouringSteps(int link) {
    NavigableSet<Integer> ranks = new TreeSet<>();
    Arrays.stream(search.neighbours(link)).forEach(other -> ranks.addAll(steps.get(other)));
    return ranks;
  }

  /** The changes in order of time, with their seconds since the given time. */
  List<Change> changes(long first) {
    List<Change> changes = new ArrayList<>();
    for (int link = 0; link < steps.size(); link++) {
      NavigableSet<Integer> own = steps.get(link);
      for (int rank : own) {
        List<Integer> twins = search.twins(link);
        changes.add(
            new Change(
                twins,
                Time.seconds((double) (cells.key(order[rank]) - first)),
                periods.value(
                    twins,
                    neighbouringSteps(link),
                    Objects.requireNonNullElse(own.lower(rank), 0),
                    rank),
                periods.value(
                    twins,
                    neighbouringSteps(link),
                    rank,
                    Objects.requireNonNullElse(own.higher(rank), order.length))));
      }
    }
    changes.sort(Comparator.comparingDouble(Change::seconds));
    return List.copyOf(changes);
  }

  /** The ranks at which any link steps. */
  List<Integer> ranks() {
    return steps.stream().flatMap(Set::stream).toList();
  }
}
