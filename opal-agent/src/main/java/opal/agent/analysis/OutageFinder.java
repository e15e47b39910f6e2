package opal.agent.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.internal.time.TimeCells;
import opal.agent.model.Capability;
import opal.agent.model.ObservationModel;
import opal.agent.model.RouteMeasure;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.sim.Time;

/**
 * Finds runs of lost probes that are too long to be bursts like the recording's others. A run whose
 * routes share no link is kept from the search for steps, which would blame some link for it.
 */
final class OutageFinder {
  private static final int SHORTEST = 30;

  /** About the chance that the longest of a recording's ordinary bursts is taken for an outage. */
  private static final double FALSE_ALARM = 0.01;

  private static final int MOST = 400;

  /** The cells from one rank up to another, and the packets that they lost. */
  private record Run(int from, int to, double lost) {}

  private final ProbeSet probes;
  private final TimeCells cells;
  private final int[] order;
  private final List<Run> outages = new ArrayList<>();

  /** The probes that ever arrived. The others say nothing of when the network was down. */
  private final BitSet alive = new BitSet();

  /** Searches the cells, given in order of time. Only a model of loss has outages. */
  OutageFinder(
      ObservationModel model, RouteMeasure measure, ProbeSet probes, TimeCells cells, int[] order) {
    this.probes = probes;
    this.cells = cells;
    this.order = order;
    if (model.can(Capability.COUNT_LOSSES)) {
      keepLongest(runs(measure));
    }
  }

  private List<Run> runs(RouteMeasure measure) {
    var silent = new BitSet(order.length);
    double[] sums = new double[0];
    for (int rank = 0; rank < order.length; rank++) {
      int m = cells.probe(order[rank]);
      sums = cells.sums(order[rank], sums);
      if (arrived(measure, probes.get(m), sums)) {
        alive.set(m);
      } else {
        silent.set(rank);
      }
    }
    List<Run> runs = new ArrayList<>();
    for (int rank = silent.nextSetBit(0); rank >= 0; rank = silent.nextSetBit(rank)) {
      int first = 0;
      int last = 0;
      double total = 0;
      for (; silent.get(rank); rank++) {
        if (alive.get(cells.probe(order[rank]))) {
          first = total == 0 ? rank : first;
          last = rank;
          sums = cells.sums(order[rank], sums);
          total += sums[0];
        }
      }
      if (total > 0) {
        runs.add(new Run(first, last + 1, total));
      }
    }
    return runs;
  }

  private static boolean arrived(RouteMeasure measure, Probe probe, double[] sums) {
    for (int receiver = 0; receiver < probe.receivers(); receiver++) {
      if (measure.total(probe, receiver, sums) < sums[0]) {
        return true;
      }
    }
    return false;
  }

  /** Holds each run against the size-biased mean of those under half its length. */
  private void keepLongest(List<Run> runs) {
    runs.sort(Comparator.comparingDouble(Run::lost));
    double factor = StrictMath.log(runs.size() / FALSE_ALARM);
    int shorter = 0;
    double sum = 0;
    double squares = 0;
    for (Run run : runs) {
      for (; 2 * runs.get(shorter).lost < run.lost; shorter++) {
        sum += runs.get(shorter).lost;
        squares += runs.get(shorter).lost * runs.get(shorter).lost;
      }
      // Once one run is an outage, so are the longer ones.
      if (!outages.isEmpty() || (run.lost >= SHORTEST && run.lost * sum >= factor * squares)) {
        outages.add(run);
      }
    }
    outages.subList(0, Math.max(0, outages.size() - MOST)).clear();
    outages.sort(Comparator.comparingInt(Run::from));
  }

  /** The outages in order, with their seconds since the given time. */
  List<Outage> outages(long origin) {
    return outages.stream()
        .map(run ->
            new Outage(
                Time.seconds((double) (cells.key(order[run.from]) - origin)),
                Time.seconds((double) (cells.key(order[run.to - 1]) - origin)),
                Math.round(run.lost),
                widespread(run)))
        .toList();
  }

  /** The cells in order of time, without those of widespread outages. */
  int[] remaining() {
    var out = new BitSet();
    outages.stream().filter(this::widespread).forEach(run -> out.set(run.from, run.to));
    return out.isEmpty()
        ? order
        : IntStream.range(0, order.length)
            .filter(rank -> !out.get(rank))
            .map(rank -> order[rank])
            .toArray();
  }

  private boolean widespread(Run run) {
    var common = new BitSet();
    common.set(0, probes.links());
    routes(run).forEach(common::and);
    return common.isEmpty();
  }

  /** The links of each distinct probe in a run. */
  private Stream<BitSet> routes(Run run) {
    return Arrays.stream(order, run.from, run.to)
        .map(cells::probe)
        .filter(alive::get)
        .distinct()
        .mapToObj(
            m -> Arrays.stream(probes.crossed(m)).collect(BitSet::new, BitSet::set, BitSet::or));
  }
}
