package opal.net.route;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import opal.net.internal.Require;
import opal.net.span.RowSpace;
import opal.net.span.SparseVector;
import opal.net.topology.Topology;

/**
 * Probes, with the index of the link that each hop crosses: the routing matrix of network
 * tomography. It is immutable, and holds no link's attributes.
 *
 * <pre>{@code
 * var probe = new Probe("p", List.of(Route.parse("n1>n0>n2")));
 * var set = new ProbeSet(Generators.star(3), List.of(probe));
 * int[] links = set.crossed(0); // 0 and 1
 * }</pre>
 */
public final class ProbeSet {
  private final List<Probe> probes;
  private final int[][] crossed;
  private final int links;

  /**
   * Finds the links that probes cross, in O(hops).
   *
   * @param topology the network
   * @param probes the probes, whose order gives their indices
   * @throws opal.net.input.InputException if a route uses a link that the network lacks
   */
  public ProbeSet(Topology topology, List<Probe> probes) {
    this.probes = List.copyOf(probes);
    links = topology.links().size();
    crossed = new int[probes.size()][];
    for (int m = 0; m < crossed.length; m++) {
      Probe probe = probes.get(m);
      crossed[m] = new int[probe.hops()];
      Arrays.setAll(crossed[m], hop -> topology.requireLink(probe.from(hop), probe.to(hop)));
    }
  }

  /** {@return the number of probes} */
  public int size() {
    return crossed.length;
  }

  /** {@return the number of links in the network, crossed or not} */
  public int links() {
    return links;
  }

  /** {@return the probes in order of index, as an unmodifiable list} */
  public List<Probe> all() {
    return probes;
  }

  /**
   * {@return the probe with an index}
   *
   * @param probe the probe's index
   * @throws IllegalArgumentException if there is no such probe
   */
  public Probe get(int probe) {
    Require.index("probe", probe, crossed.length);
    return probes.get(probe);
  }

  /**
   * {@return the link of each hop of a probe, in a new array}
   *
   * @param probe the probe's index
   * @throws IllegalArgumentException if there is no such probe
   */
  public int[] crossed(int probe) {
    Require.index("probe", probe, crossed.length);
    return crossed[probe].clone();
  }

  /** {@return the indices of the links that no probe crosses, in a new set} */
  public BitSet uncrossed() {
    var uncrossed = new BitSet();
    uncrossed.set(0, links);
    Arrays.stream(crossed).flatMapToInt(Arrays::stream).forEach(uncrossed::clear);
    return uncrossed;
  }

  /**
   * {@return for each receiver, how often its route crosses each link} These are the probe's rows
   * of the routing matrix.
   *
   * @param probe the probe's index
   * @throws IllegalArgumentException if there is no such probe
   */
  public List<SparseVector> paths(int probe) {
    return IntStream.range(0, get(probe).receivers())
        .mapToObj(receiver -> path(probe, get(probe).lastHop(receiver)))
        .toList();
  }

  private SparseVector path(int probe, int lastHop) {
    return SparseVector.counting(
        IntStream.iterate(lastHop, hop -> hop >= 0, get(probe)::parent)
            .map(hop -> crossed[probe][hop])
            .toArray());
  }

  /**
   * {@return the chains of links between a probe's sender, branch points and receivers} These are
   * the logical links of its tree: the probe identifies the sum over each.
   *
   * @param probe the probe's index
   * @throws IllegalArgumentException if there is no such probe
   */
  public List<SparseVector> segments(int probe) {
    return segments(probe, link -> false);
  }

  /**
   * {@return the segments of what is left of a probe when some links deliver nothing}
   *
   * @param probe the probe's index
   * @param dead whether the link with an index delivers nothing
   * @throws IllegalArgumentException if there is no such probe
   */
  public List<SparseVector> segments(int probe, IntPredicate dead) {
    Probe tree = get(probe);
    int[] link = crossed[probe];
    if (tree.receivers() == 1) {
      for (int each : link) {
        if (dead.test(each)) {
          return List.of();
        }
      }
      return List.of(SparseVector.counting(link));
    }
    boolean[] reached = new boolean[link.length];
    for (int hop = 0; hop < link.length; hop++) {
      reached[hop] = !dead.test(link[hop]) && (tree.parent(hop) < 0 || reached[tree.parent(hop)]);
    }
    int[] branches = new int[link.length];
    for (int hop = link.length - 1; hop >= 0; hop--) {
      branches[hop] += reached[hop] && tree.receiverAt(hop) >= 0 ? 2 : 0;
      if (branches[hop] > 0 && tree.parent(hop) >= 0) {
        branches[tree.parent(hop)]++;
      }
    }
    return IntStream.range(0, link.length)
        .filter(hop -> branches[hop] > 1)
        .mapToObj(end ->
            SparseVector.counting(
                IntStream.iterate(
                        end, hop -> hop == end || (hop >= 0 && branches[hop] == 1), tree::parent)
                    .map(hop -> link[hop])
                    .toArray()))
        .toList();
  }

  /** {@return the probes' indices, fewest hops first} */
  public int[] shortestFirst() {
    long[] keys = new long[size()];
    Arrays.setAll(keys, probe -> (long) crossed[probe].length << Integer.SIZE | probe);
    Arrays.sort(keys);
    return Arrays.stream(keys).mapToInt(key -> (int) key).toArray();
  }

  /**
   * Orders the probes greedily: the next is the one that crosses fewest links not yet crossed, and
   * of those the shortest. In this order few links are undetermined at any time, which keeps a
   * {@link RowSpace} sparse.
   *
   * @return the probes' indices
   */
  public int[] nearestFirst() {
    return NearestFirst.order(crossed, shortestFirst(), links);
  }

  /**
   * Adds every probe's segments to a space.
   *
   * @param space a space with a column for each link
   * @throws IllegalArgumentException if it has no column for a link that a probe crosses
   */
  public void span(RowSpace space) {
    Arrays.stream(nearestFirst()).forEach(probe -> segments(probe).forEach(space::add));
  }

  /** {@return a subset of the probes that spans the same space, chosen fewest hops first} */
  public List<Probe> basis() {
    var space = new RowSpace(links);
    List<Probe> basis = new ArrayList<>();
    for (int probe : shortestFirst()) {
      int rank = space.rank();
      segments(probe).forEach(space::add);
      if (space.rank() > rank) {
        basis.add(get(probe));
      }
    }
    return basis;
  }
}
