package opal.agent.analysis;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import opal.agent.internal.shift.ShiftSearch;
import opal.agent.internal.shift.ShiftSearch.Shift;
import opal.agent.internal.time.SortedTimes;
import opal.agent.internal.time.TimeCells;
import opal.agent.model.Assessment;
import opal.agent.model.LinkEstimate;
import opal.agent.model.RouteMeasure;
import opal.net.route.ProbeSet;
import opal.sim.Time;

/** Turns the shifts that a {@link ShiftSearch} finds into changes of links. */
final class LatencyChanges {
  private final ProbeSet probes;
  private final Periods periods;
  private final ShiftSearch search = new ShiftSearch();
  private final List<Shift> shifts;

  /** The time of each cell, by its rank. */
  private final long[] times;

  /** Searches the cells that are given, in order of time. */
  LatencyChanges(
      RouteMeasure measure, ProbeSet probes, TimeCells cells, int[] order, Periods periods) {
    this.probes = probes;
    this.periods = periods;
    times = Arrays.stream(order).mapToLong(cells::key).toArray();
    int[] counts = new int[probes.size()];
    Arrays.stream(order).forEach(cell -> counts[cells.probe(cell)]++);
    long[][] at = Arrays.stream(counts).mapToObj(long[]::new).toArray(long[][]::new);
    double[][] delays = Arrays.stream(counts).mapToObj(double[]::new).toArray(double[][]::new);
    Arrays.fill(counts, 0);
    double[] sums = {};
    for (int cell : order) {
      int m = cells.probe(cell);
      sums = cells.sums(cell, sums);
      double trials = measure.trials(probes.get(m), 0, sums);
      if (trials > 0) {
        at[m][counts[m]] = cells.key(cell);
        delays[m][counts[m]++] = measure.localTotal(probes.get(m), 0, sums) / trials;
      }
    }
    for (int m = 0; m < counts.length; m++) {
      if (counts[m] > 0) {
        search.add(
            m,
            probes.segments(m).getFirst(),
            Arrays.copyOf(at[m], counts[m]),
            Arrays.copyOf(delays[m], counts[m]));
      }
    }
    shifts = search.search().shifts().stream().limit(periods.mostSteps()).toList();
  }

  /** The changes in order of time, with their seconds since the given time. */
  Findings.Changes changes(long origin) {
    return new Findings.Changes(
        shifts.stream()
            .sorted(Comparator.comparingLong(Shift::time))
            .map(shift -> change(shift, origin))
            .toList(),
        shifts.size() == search.shifts().size(),
        List.of(),
        origin,
        search.strays().stream()
            .map(stray ->
                new RouteShift(
                    probes.get(stray.route()).routes().getFirst(),
                    Time.seconds((double) (stray.time() - origin)),
                    stray.size()))
            .toList());
  }

  private Change change(Shift shift, long origin) {
    int rank = rank(shift.time());
    NavigableSet<Integer> own = ranks(Set.copyOf(shift.links()));
    NavigableSet<Integer> cuts = ranks(search.neighbours(shift.links()));
    return new Change(
        shift.links(),
        Time.seconds((double) (shift.time() - origin)),
        periods.value(shift.links(), cuts, requireNonNullElse(own.lower(rank), 0), rank),
        periods.value(
            shift.links(), cuts, rank, requireNonNullElse(own.higher(rank), times.length)),
        shift.size());
  }

  /** The ranks at which any of some links steps. */
  private NavigableSet<Integer> ranks(Set<Integer> links) {
    return shifts.stream()
        .filter(shift -> !Collections.disjoint(links, shift.links()))
        .map(shift -> rank(shift.time()))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** The ranks at which any link steps. */
  List<Integer> ranks() {
    return shifts.stream().map(shift -> rank(shift.time())).toList();
  }

  private int rank(long time) {
    return SortedTimes.firstFrom(times, time);
  }

  /**
   * Some estimates, without floors if several links have stepped. Their routes may then never have
   * had each at its fastest at once, and the least delays need not add up.
   */
  static Assessment withSoundFloors(Assessment found, List<Change> changes) {
    return changes.stream().map(Change::links).distinct().count() < 2
        ? found
        : new Assessment(
            found.links().stream()
                .map(link -> new LinkEstimate(link.value(), link.low(), link.high(), link.status()))
                .toList(),
            found.confounded());
  }
}
