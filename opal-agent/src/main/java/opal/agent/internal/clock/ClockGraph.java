package opal.agent.internal.clock;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.span.SparseVector;

/**
 * The monitors' clocks, joined by the one-way probes between them. Offsets cancel around each cycle
 * of this graph, and nowhere else. So a spanning forest's probes only measure offsets, against the
 * clock at each tree's root, and every other probe closes a cycle that measures links.
 */
public final class ClockGraph {
  private static final int NONE = -1;

  private final ProbeSet probes;
  private final IntPredicate used;
  private final Map<String, Integer> clocks = new HashMap<>();
  private final int[] senders;
  private final int[] receivers;

  /** By clock, the probe that joins it to the clock above it in the forest. */
  private final int[] joining;

  private final int[] depth;

  /** The clocks, each after the one above it. */
  private final List<Integer> downwards = new ArrayList<>();

  /** By sender and receiver, the shortest probe. */
  private final Map<List<Integer>, Integer> shortest = new HashMap<>();

  /** Numbers the clocks of all one-way probes, and joins them by those that are used. */
  public ClockGraph(ProbeSet probes, IntPredicate used) {
    this.probes = probes;
    this.used = used;
    senders = new int[probes.size()];
    receivers = new int[probes.size()];
    for (int m = 0; m < senders.length; m++) {
      Route route = probes.get(m).routes().getFirst();
      boolean oneWay = isOneWay(probes.get(m));
      senders[m] = oneWay ? clocks.computeIfAbsent(route.source(), _ -> clocks.size()) : NONE;
      receivers[m] = oneWay ? clocks.computeIfAbsent(route.target(), _ -> clocks.size()) : NONE;
    }
    joining = new int[clocks.size()];
    depth = new int[clocks.size()];
    List<List<Integer>> edges =
        Stream.<List<Integer>>generate(ArrayList::new).limit(clocks.size()).toList();
    for (int m : probes.shortestFirst()) {
      if (isOneWay(m) && used.test(m)) {
        shortest.putIfAbsent(List.of(senders[m], receivers[m]), m);
        edges.get(senders[m]).add(m);
        edges.get(receivers[m]).add(m);
      }
    }
    grow(edges);
  }

  /** Breadth first, which keeps the cycles short. */
  private void grow(List<List<Integer>> edges) {
    Arrays.fill(joining, NONE);
    var reached = new BitSet();
    Deque<Integer> queue = new ArrayDeque<>();
    for (int root = 0; root < size(); root = reached.nextClearBit(root)) {
      reached.set(root);
      queue.add(root);
      while (!queue.isEmpty()) {
        int clock = queue.remove();
        downwards.add(clock);
        for (int m : edges.get(clock)) {
          int other = otherEnd(m, clock);
          if (!reached.get(other)) {
            reached.set(other);
            joining[other] = m;
            depth[other] = depth[clock] + 1;
            queue.add(other);
          }
        }
      }
    }
  }

  /** Whether two clocks stamp a unicast probe. One that returns to its sender needs only one. */
  public static boolean isOneWay(Probe probe) {
    return !probe.source().equals(probe.routes().getFirst().target());
  }

  public boolean isOneWay(int probe) {
    return senders[probe] != NONE;
  }

  public ProbeSet probes() {
    return probes;
  }

  /** The links that the probes in use cross. */
  public BitSet crossed() {
    var crossed = new BitSet();
    IntStream.range(0, probes.size())
        .filter(used)
        .forEach(m -> Arrays.stream(probes.crossed(m)).forEach(crossed::set));
    return crossed;
  }

  /** The number of clocks. */
  public int size() {
    return joining.length;
  }

  /** A probe's sender's and receiver's clocks; none for a round trip. */
  public int[] ends(int probe) {
    return isOneWay(probe) ? new int[] {senders[probe], receivers[probe]} : new int[0];
  }

  /** The clock of any probe's sender, or −1 if that stamps no one-way probe. */
  int clockOfSender(int probe) {
    return isOneWay(probe) ? senders[probe] : clocks.getOrDefault(probes.get(probe).source(), NONE);
  }

  /** Whether other clocks are measured against this one, so that it has no unknowns. */
  public boolean isRoot(int clock) {
    return joining[clock] == NONE;
  }

  /** The probes of the forest, one for each unknown offset. */
  public IntStream forest() {
    return Arrays.stream(joining).filter(m -> m != NONE);
  }

  private int otherEnd(int probe, int clock) {
    return senders[probe] == clock ? receivers[probe] : senders[probe];
  }

  /** The offsets that would account for all of these delays on the forest's probes. */
  double[] offsets(double[] delays) {
    double[] offsets = new double[size()];
    for (int clock : downwards) {
      int m = joining[clock];
      if (m != NONE) {
        offsets[clock] = offsets[otherEnd(m, clock)] + (receivers[m] == clock ? 1 : -1) * delays[m];
      }
    }
    return offsets;
  }

  /**
   * A sum of links that some probes measure together, whatever the offsets are.
   *
   * @param probes those probes
   */
  public record Cycle(SparseVector links, List<Integer> probes) {}

  /**
   * Cycles that span all that the probes measure of the links. Those of one or two probes come
   * first, as they are sparse and bound their links from above.
   */
  public List<Cycle> cycles() {
    List<Cycle> cycles = new ArrayList<>();
    List<Cycle> longer = new ArrayList<>();
    for (int m : Arrays.stream(probes.nearestFirst()).filter(used).toArray()) {
      if (!isOneWay(m)) {
        cycles.add(cycle(List.of(m), List.of()));
        continue;
      }
      int first = shortest.getOrDefault(List.of(senders[m], receivers[m]), m);
      int back = shortest.getOrDefault(List.of(receivers[m], senders[m]), NONE);
      if (first != m) {
        cycles.add(
            back == NONE ? cycle(List.of(m), List.of(first)) : cycle(List.of(m, back), List.of()));
      } else if (back > m) {
        cycles.add(cycle(List.of(m, back), List.of()));
      } else {
        longer.add(throughForest(m));
      }
    }
    cycles.addAll(longer);
    cycles.removeIf(cycle -> cycle.links.size() == 0);
    return cycles;
  }

  /** A probe, and the way back from its receiver to its sender. */
  private Cycle throughForest(int probe) {
    List<Integer> along = new ArrayList<>(List.of(probe));
    List<Integer> against = new ArrayList<>();
    for (int from = receivers[probe], to = senders[probe]; from != to; ) {
      if (depth[from] >= depth[to]) {
        (senders[joining[from]] == from ? along : against).add(joining[from]);
        from = otherEnd(joining[from], from);
      } else {
        (receivers[joining[to]] == to ? along : against).add(joining[to]);
        to = otherEnd(joining[to], to);
      }
    }
    return cycle(along, against);
  }

  private Cycle cycle(List<Integer> along, List<Integer> against) {
    return new Cycle(
        crossings(along).minus(crossings(against)),
        Stream.concat(along.stream(), against.stream()).toList());
  }

  private SparseVector crossings(List<Integer> some) {
    return SparseVector.counting(
        some.stream().flatMapToInt(m -> Arrays.stream(probes.crossed(m))).toArray());
  }
}
