package opal.agent.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.internal.fit.WaldIntervals;
import opal.agent.internal.time.TimeCells;
import opal.agent.model.Evidence;
import opal.agent.model.Fit;
import opal.agent.model.Inference;
import opal.agent.model.LinkEstimate;
import opal.agent.model.ObservationModel;
import opal.agent.model.RouteMeasure;
import opal.agent.model.SharedValue;
import opal.net.topology.Topology;
import opal.sim.Time;

/**
 * Turns the steps that a {@link StepSearch} finds into changes of links, with their values on
 * either side.
 */
final class ChangeFinder {
  /** Each step costs a fit or two, so large networks get fewer. */
  private static final int MOST_STEPS = 400;

  private static final int STEPS_TIMES_LINKS = 100_000;
  private static final int LEAST_STEPS = 20;

  /** Steps of two links are one event if no more trials than this lie between them. */
  private static final double SIMULTANEOUS = 300;

  /**
   * The standard errors by which a link must move with another's step to be given that step too.
   */
  private static final double CLEAR = 5;

  /** Each period that is tested for fit adds to the chance of a false alarm. */
  private static final int PERIODS_CHECKED = 4;

  private final ObservationModel model;
  private final Inference inference;
  private final TimeCells cells;
  private final int[] order;
  private final StepSearch search;
  private final List<NavigableSet<Integer>> steps;
  private final Map<List<Integer>, Fit> fits = new HashMap<>();

  /** Searches the cells that are given, in order of time. */
  ChangeFinder(
      ObservationModel model,
      RouteMeasure measure,
      Inference inference,
      TimeCells cells,
      int[] order) {
    this.model = model;
    this.inference = inference;
    this.cells = cells;
    this.order = order;
    int most =
        Math.max(LEAST_STEPS, Math.min(MOST_STEPS, STEPS_TIMES_LINKS / inference.probes().links()));
    search = new StepSearch(inference.probes(), measure, cells, order, most);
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
        value(List.of(link), cuts, Objects.requireNonNullElse(own.lower(rank), 0), rank),
        value(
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
                value(
                    twins,
                    neighbouringSteps(link),
                    Objects.requireNonNullElse(own.lower(rank), 0),
                    rank),
                value(
                    twins,
                    neighbouringSteps(link),
                    rank,
                    Objects.requireNonNullElse(own.higher(rank), order.length))));
      }
    }
    changes.sort(Comparator.comparingDouble(Change::seconds));
    return List.copyOf(changes);
  }

  /**
   * A link's estimate between two ranks: the weighted mean over the periods between the cuts, in
   * which its neighbours are steady too.
   */
  private LinkEstimate value(List<Integer> twins, NavigableSet<Integer> cuts, int from, int to) {
    int link = twins.get(0);
    NavigableSet<Integer> ends = new TreeSet<>(cuts.subSet(from, false, to, false));
    ends.add(to);
    List<LinkEstimate> periods = new ArrayList<>();
    int start = from;
    for (int end : ends) {
      Fit fit = fit(start, end);
      periods.add(
          fit.shared().stream()
              .filter(shared -> shared.links().equals(twins))
              .map(SharedValue::together)
              .findFirst()
              .orElse(fit.assessment().links().get(link)));
      start = end;
    }
    List<LinkEstimate> known =
        periods.stream().filter(period -> period.isIdentified() && period.precision() > 0).toList();
    if (known.size() < 2) {
      return known.isEmpty()
          ? Collections.min(periods, Comparator.comparingDouble(LinkEstimate::precision))
          : known.get(0);
    }
    double weights =
        known.stream().mapToDouble(period -> 1 / (period.precision() * period.precision())).sum();
    double value =
        known.stream()
                .mapToDouble(period -> period.value() / (period.precision() * period.precision()))
                .sum()
            / weights;
    double radius = 1 / Math.sqrt(weights);
    return LinkEstimate.identified(
        value,
        Math.max(0, value - radius),
        Math.min(
            value + radius, known.stream().mapToDouble(LinkEstimate::high).max().orElseThrow()));
  }

  private Fit fit(int from, int to) {
    return fits.computeIfAbsent(List.of(from, to), key -> inference.fit(evidence(from, to)));
  }

  private Evidence evidence(int from, int to) {
    return EvidenceAccumulator.evidenceOf(
        model, inference.probes().all(), cells, Arrays.copyOfRange(order, from, to));
  }

  /**
   * The misfit in the longest period between steps that has one. Over the whole recording the steps
   * count as noise, which may hide a misfit or make one.
   */
  Optional<Misfit> misfit(Topology topology) {
    List<Integer> ends =
        Stream.concat(Stream.of(0, order.length), steps.stream().flatMap(Set::stream))
            .distinct()
            .sorted()
            .toList();
    return IntStream.range(1, ends.size())
        .mapToObj(i -> List.of(ends.get(i - 1), ends.get(i)))
        .sorted(Comparator.comparingInt(period -> period.get(0) - period.get(1)))
        .limit(PERIODS_CHECKED)
        .filter(period -> !fit(period.get(0), period.get(1)).diagnostics().misfits().isEmpty())
        .findFirst()
        .flatMap(period ->
            ModelCheck.of(
                    model,
                    topology,
                    evidence(period.get(0), period.get(1)),
                    fit(period.get(0), period.get(1)).diagnostics())
                .misfit());
  }
}
