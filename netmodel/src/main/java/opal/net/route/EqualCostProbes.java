package opal.net.route;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.net.internal.Require;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.text.Limits;

/**
 * The routes of unicast probes under ECMP: every equal-cost path if they are few, or else a subset.
 */
final class EqualCostProbes {

  private final Topology topology;
  private final EqualCostPaths paths;
  private final boolean roundTrips;
  private final int mostPaths;
  private final long seed;

  EqualCostProbes(Topology topology, PathCost cost, boolean roundTrips, int mostPaths, long seed) {
    this.topology = topology;
    this.roundTrips = roundTrips;
    this.mostPaths = mostPaths;
    this.seed = seed;
    paths = new EqualCostPaths(topology, cost);
  }

  /** The routes out from the senders to the targets that pass through no monitor. */
  List<Route> routes(Set<String> senders, Set<String> targets, Set<String> monitors) {
    EqualCostPaths open = open(senders, monitors);
    int[] from = numbers(senders);
    int[] to = numbers(targets);
    return all(open, from, to)
        .orElseGet(() ->
            new PathSubset(open, from, to, columns(), new SplittableRandom(seed))
                .choose(mostPaths, roundTrips ? Limits.HOPS / 2 : Limits.HOPS));
  }

  /** Whether a path from a sender to a monitor crosses any of some links. */
  boolean cross(Set<String> senders, Set<String> monitors, IntPredicate links) {
    var fromSenders = new PathsFromSenders(open(senders, monitors), numbers(senders));
    return Arrays.stream(numbers(monitors))
        .mapToObj(fromSenders::to)
        .flatMap(Optional::stream)
        .flatMap(to -> to.least(arc -> links.test(Arcs.link(arc)) ? -1 : 0).stream())
        .anyMatch(path -> Arrays.stream(path).map(Arcs::link).anyMatch(links));
  }

  private EqualCostPaths open(Set<String> senders, Set<String> monitors) {
    senders.forEach(sender -> Require.node("source", sender, topology.nodes()));
    Set<String> ends = new HashSet<>(monitors);
    ends.addAll(senders);
    return paths.notThrough(ends);
  }

  /** In the network's order, so that a set's own order decides nothing. */
  private int[] numbers(Set<String> nodes) {
    return topology.nodes().stream()
        .filter(nodes::contains)
        .mapToInt(paths.arcs()::number)
        .toArray();
  }

  /**
   * Every path, by sender and then target, unless there are too many. Targets are taken in turn, as
   * each needs a search.
   */
  private Optional<List<Route>> all(EqualCostPaths open, int[] senders, int[] targets) {
    List<List<Route>> bySender =
        Stream.<List<Route>>generate(ArrayList::new).limit(senders.length).toList();
    var receiving = new BitSet();
    Arrays.stream(targets).forEach(receiving::set);
    var sending = new BitSet();
    Arrays.stream(senders).forEach(sending::set);
    var done = new BitSet();

    long room = mostPaths;
    for (int target : targets) {
      for (int i = 0; i < senders.length; i++) {
        int sender = senders[i];
        // The earlier of two monitors sends, where a probe the other way would cross the same
        // links.
        boolean sentToIt =
            !topology.directed()
                && sending.get(target)
                && receiving.get(sender)
                && !done.get(sender);
        long count = sentToIt ? 0 : open.count(sender, target);
        if (count > room) {
          return Optional.empty();
        }
        room -= count;
        for (long index = 0; index < count; index++) {
          bySender.get(i).add(open.arcs().route(open.numbered(sender, target, index)));
        }
      }
      done.set(target);
    }
    return Optional.of(bySender.stream().flatMap(List::stream).toList());
  }

  /** A round trip crosses a link's two directions together, so they share a column. */
  private int[] columns() {
    return IntStream.range(0, topology.links().size())
        .map(index -> {
          Link link = topology.links().get(index);
          int reverse = roundTrips ? topology.link(link.target(), link.source()) : -1;
          return reverse < 0 ? index : Math.min(index, reverse);
        })
        .toArray();
  }
}
