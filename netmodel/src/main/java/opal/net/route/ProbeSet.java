package opal.net.route;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.net.span.RowSpace;
import opal.net.span.SparseVector;
import opal.net.topology.Topology;

/** Probes, with the index of the link that each hop crosses. It holds no link's attributes. */
public final class ProbeSet {
  private final List<Probe> probes;
  private final int[][] crossed;
  private final int links;

  /** Lays probes on a network, refusing a route over a missing link. */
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

  /** The number of probes. */
  public int size() {
    return crossed.length;
  }

  /** The number of links in the network, crossed or not. */
  public int links() {
    return links;
  }

  public List<Probe> all() {
    return probes;
  }

  public Probe get(int probe) {
    return probes.get(probe);
  }

  /** The link of each hop of a probe, in a new array. */
  public int[] crossed(int probe) {
    return crossed[probe].clone();
  }

  /** The links from the sender to each receiver: the sums that end-to-end measurements fix. */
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
   * The runs of links between a probe's sender, branch points and receivers: the sums that it
   * fixes.
   */
  public List<SparseVector> segments(int probe) {
    return segments(probe, link -> false);
  }

  /** The segments of what is left of a probe when the given links deliver nothing. */
  public List<SparseVector> segments(int probe, IntPredicate dead) {
    Probe tree = get(probe);
    int[] link = crossed[probe];
    if (tree.receivers() == 1) {
      return Arrays.stream(link).anyMatch(dead) ? List.of() : List.of(SparseVector.counting(link));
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
        .mapToObj(
            end ->
                SparseVector.counting(
                    IntStream.iterate(
                            end,
                            hop -> hop == end || (hop >= 0 && branches[hop] == 1),
                            tree::parent)
                        .map(hop -> link[hop])
                        .toArray()))
        .toList();
  }

  /** The probes' indices, fewest hops first. */
  public int[] shortestFirst() {
    return IntStream.range(0, size())
        .boxed()
        .sorted(Comparator.comparingInt(probe -> crossed[probe].length))
        .mapToInt(probe -> probe)
        .toArray();
  }

  /**
   * The probes' indices, each time the one that crosses fewest links that no earlier one does, and
   * of those the shortest. In this order few links are undetermined at any time, which keeps a
   * {@link RowSpace} sparse.
   */
  public int[] nearestFirst() {
    int[] byHops = shortestFirst();
    int[] fresh = Arrays.stream(byHops).map(probe -> crossed[probe].length).toArray();
    List<IntStream.Builder> ranksByLink = Stream.generate(IntStream::builder).limit(links).toList();
    BitSet[] byFresh =
        Stream.generate(BitSet::new)
            .limit(Arrays.stream(fresh).max().orElse(0) + 1L)
            .toArray(BitSet[]::new);
    for (int rank = 0; rank < byHops.length; rank++) {
      byFresh[fresh[rank]].set(rank);
      for (int link : crossed[byHops[rank]]) {
        ranksByLink.get(link).add(rank);
      }
    }
    var met = new BitSet();
    int[] order = new int[byHops.length];
    for (int step = 0; step < order.length; step++) {
      int fewest = 0;
      while (byFresh[fewest].isEmpty()) {
        fewest++;
      }
      int next = byFresh[fewest].nextSetBit(0);
      byFresh[fewest].clear(next);
      fresh[next] = 0;
      order[step] = byHops[next];
      for (int link : crossed[order[step]]) {
        if (!met.get(link)) {
          met.set(link);
          ranksByLink
              .get(link)
              .build()
              .filter(rank -> fresh[rank] > 0)
              .forEach(
                  rank -> {
                    byFresh[fresh[rank]].clear(rank);
                    byFresh[--fresh[rank]].set(rank);
                  });
        }
      }
    }
    return order;
  }

  /** Adds every probe's segments to a space. */
  public void span(RowSpace space) {
    Arrays.stream(nearestFirst()).forEach(probe -> segments(probe).forEach(space::add));
  }

  /** Independent probes that tell as much as all do, fewest hops first. */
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
