package opal.agent.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import opal.agent.internal.check.Arguments;
import opal.agent.internal.clock.ClockGraph;
import opal.agent.internal.linear.ConnectedComponents;
import opal.net.internal.Require;
import opal.net.route.ProbeSet;
import opal.net.span.RowSpace;
import opal.net.span.SparseVector;
import opal.text.Limits;
import org.jspecify.annotations.Nullable;

/**
 * The identifiability of links: which of them a set of probes determines on their own, and which
 * only in sums. A link is identifiable if its unit vector lies in the row space of the routing
 * matrix.
 */
public final class Learnable {
  /**
   * Elimination starts again from short rows if it holds this many entries more than twice the
   * rows' own.
   */
  private static final int FILL = 100_000;

  /** On a large network, it does so at the latest when it holds this many more for each link. */
  private static final int FILL_PER_LINK = 10;

  private final RowSpace space;
  private final List<SparseVector> rows = new ArrayList<>();
  private final BitSet crossed = new BitSet();

  /** The crossed links, but for those that no probe tells from a clock's offset. */
  private final BitSet summed = new BitSet();

  private final int links;
  private final @Nullable ClockGraph clocks;
  private final int[] coordinates;
  private final int[] spanning;

  /**
   * Reduces the routing matrix by sparse Gaussian elimination.
   *
   * @param probes the probes
   * @param sums gives, for a probe's index, the sums of link values that it measures
   * @throws IllegalArgumentException if a sum includes a link that the network lacks
   */
  public Learnable(ProbeSet probes, IntFunction<List<SparseVector>> sums) {
    this(
        probes,
        Arrays.stream(probes.nearestFirst())
            .mapToObj(m -> new Measured(sums.apply(m), List.of(m)))
            .toList(),
        null);
  }

  /** What the probes of a graph identify, whatever its clocks' offsets are. */
  Learnable(ClockGraph clocks) {
    this(
        clocks.probes(),
        clocks.cycles().stream()
            .map(cycle -> new Measured(List.of(cycle.links()), cycle.probes()))
            .toList(),
        clocks);
  }

  /** Sums of links, and the probes that it takes to measure them. */
  private record Measured(List<SparseVector> sums, List<Integer> probes) {}

  private Learnable(ProbeSet probes, List<Measured> measured, @Nullable ClockGraph clocks) {
    this.clocks = clocks;
    links = probes.links();
    measured.forEach(each -> rows.addAll(each.sums));
    for (SparseVector row : rows) {
      for (int k = 0; k < row.size(); k++) {
        Require.index("a link in sums", row.index(k), probes.links());
        summed.set(row.index(k));
      }
    }
    crossed.or(clocks == null ? summed : clocks.crossed());
    long mostEntries = FILL + 2 * rows.stream().mapToLong(SparseVector::size).sum();
    if (probes.links() > Limits.DESIGNED_LINKS) {
      mostEntries = Math.min(mostEntries, FILL + (long) FILL_PER_LINK * probes.links());
    }
    var reduced = new RowSpace(probes.links());
    List<Measured> widening = new ArrayList<>();
    boolean restarted = false;
    for (int i = 0; i < measured.size() && !restarted; i++) {
      int rank = reduced.rank();
      measured.get(i).sums.forEach(reduced::add);
      if (reduced.rank() > rank) {
        widening.add(measured.get(i));
      }
      if (reduced.entries() > mostEntries) {
        mostEntries = Long.MAX_VALUE;
        var fresh = new RowSpace(probes.links());
        restarted = fresh.addShortRowsOf(rows);
        reduced = restarted ? fresh : reduced;
      }
    }
    space = reduced;
    if (restarted) {
      rows.forEach(space::add);
    }
    spanning =
        IntStream.concat(
                (restarted ? measured : widening)
                    .stream()
                        .filter(each -> !each.sums.isEmpty())
                        .flatMapToInt(each -> each.probes.stream().mapToInt(m -> m)),
                clocks == null ? IntStream.empty() : clocks.forest())
            .distinct()
            .toArray();
    coordinates = new int[links + (clocks == null ? 0 : clocks.size())];
    for (int i = 0, next = 0; i < coordinates.length; i++) {
      boolean free = i < links ? space.isPivot(i) : clocks != null && !clocks.isRoot(i - links);
      coordinates[i] = free ? next++ : -1;
    }
  }

  /** How many offsets of clocks are coordinates, after the representatives. */
  int offsets() {
    return clocks == null ? 0 : (int) clocks.forest().count();
  }

  /** The unknowns that a probe depends on: its links, and then any clocks. */
  int[] unknowns(ProbeSet probes, int probe) {
    int[] ends = clocks == null ? new int[0] : clocks.ends(probe);
    return IntStream.concat(
            Arrays.stream(probes.crossed(probe)), Arrays.stream(ends).map(clock -> links + clock))
        .toArray();
  }

  /**
   * {@return the links that unknown clocks hide} Synchronised ones would let them be identified, or
   * at least bounded.
   */
  public List<Integer> hiddenByClocks() {
    if (clocks == null || space.determined() == crossed.cardinality()) {
      return List.of();
    }
    var synchronised = new Learnable(clocks.probes(), clocks.probes()::segments);
    return crossed.stream()
        .filter(link -> !identifies(link) && (synchronised.identifies(link) || !summed.get(link)))
        .boxed()
        .toList();
  }

  /**
   * {@return whether a link's own value can be learned}
   *
   * @param link the link's index
   * @throws IllegalArgumentException if there is no such link
   */
  public boolean identifies(int link) {
    Require.index("link", link, links);
    return space.determines(link);
  }

  /**
   * {@return whether any measured sum includes a link}
   *
   * @param link the link's index
   * @throws IllegalArgumentException if there is no such link
   */
  public boolean crosses(int link) {
    Require.index("link", link, links);
    return crossed.get(link);
  }

  /** {@return the rank of the routing matrix: how many independent quantities can be learned} */
  public int rank() {
    return space.rank();
  }

  /**
   * {@return the pivot links, in order, one for each independent quantity} They are every
   * identified link, and some of each confounded group.
   */
  public int[] representatives() {
    return IntStream.range(0, links).filter(space::isPivot).toArray();
  }

  /**
   * {@return each link's index among the representatives, or -1, in a new array} Under {@linkplain
   * Clocks#UNKNOWN unknown clocks} it goes on with the monitors' offsets, whose indices follow the
   * representatives'.
   */
  public int[] coordinates() {
    return coordinates.clone();
  }

  /**
   * {@return the indices of independent probes, mostly short, that identify as much as all do}
   * Where thousands of links are measured only by long routes that overlap at random, no such
   * subset is sought, and these are all the probes.
   */
  public int[] spanning() {
    return spanning.clone();
  }

  /** The sum of links that a representative stands for, in which it counts once. */
  SparseVector sum(int representative) {
    return space.row(representative);
  }

  /** {@return a copy of the span of the measured sums} */
  public RowSpace space() {
    return space.copy();
  }

  /** {@return the measured sums, read-only: the rows of the routing matrix} */
  public List<SparseVector> rows() {
    return Collections.unmodifiableList(rows);
  }

  /**
   * {@return the groups of links in which a change in one can be hidden by changes in the others}
   */
  public List<List<Integer>> confounded() {
    return ConnectedComponents.of(
        summed.stream().filter(link -> !identifies(link)),
        Arrays.stream(representatives()).mapToObj(pivot -> space.row(pivot).indices()));
  }

  /**
   * {@return whether some probes include all the spanning ones, and so identify as much as all do}
   *
   * @param probes tells by its index whether a probe is among them
   */
  public boolean coversAll(IntPredicate probes) {
    return Arrays.stream(spanning).allMatch(probes);
  }

  /**
   * Spreads values of the representatives over the links.
   *
   * @param values one value per representative, and then one for any unknown offset
   * @return one value per link, which is NaN if the link is not identified
   * @throws IllegalArgumentException if there are more or fewer
   */
  public double[] byLink(double[] values) {
    Arguments.length("values", values.length, rank() + offsets(), "representative link");
    return IntStream.range(0, links)
        .mapToDouble(link -> identifies(link) ? values[coordinates[link]] : Double.NaN)
        .toArray();
  }
}
