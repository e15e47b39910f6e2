package opal.agent.analysis;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import opal.agent.analysis.PacketKinds.Totals;
import opal.trace.Delivery;

/** The packets of one kind on one route, over time. Memory is bounded by adding neighbours up. */
final class KindHistory {
  private static final int MOST_BINS = 256;

  /** A kind covers the times that are within this share of both kinds' span from its packets. */
  private static final double REACH = 1.0 / 16;

  /** Fewer lost packets are no outage. */
  private static final int OUTAGE = 5;

  /** A run of losses is an outage if independent loss would give it less often than this. */
  private static final double CHANCE = 1e-6;

  final Totals all = new Totals();
  private NavigableMap<Long, Totals> bins = new TreeMap<>();
  private long width = 1;
  private double run;
  private double longestRun;

  void add(long time, double sent, double lost) {
    all.add(sent, lost);
    run = lost == sent ? run + lost : 0;
    longestRun = Math.max(longestRun, run);
    if (time != Delivery.UNKNOWN) {
      bin(time).add(sent, lost);
    }
    while (bins.size() > MOST_BINS) {
      Map<Long, Totals> finer = bins;
      bins = new TreeMap<>();
      width *= 2;
      finer.forEach((start, totals) -> bin(start).add(totals.sent, totals.lost));
    }
  }

  private Totals bin(long time) {
    return bins.computeIfAbsent(time - Math.floorMod(time, width), _ -> new Totals());
  }

  /** Its packets at the times that the other kind covers. Without times, an outage leaves none. */
  Totals during(KindHistory other) {
    if (bins.isEmpty() || other.bins.isEmpty()) {
      return hasOutage() ? new Totals() : all;
    }
    var totals = new Totals();
    bins.forEach((time, bin) -> {
      if (time + width > other.bins.firstKey()
          && time < other.bins.lastKey() + other.width
          && isNear(time, other)) {
        totals.add(bin.sent, bin.lost);
      }
    });
    return totals;
  }

  /** Whether it shows loss at times of which the other kind tells nothing. */
  boolean losesWithout(KindHistory other) {
    if (bins.isEmpty() || other.bins.isEmpty()) {
      return hasOutage();
    }
    return bins.entrySet().stream()
            .filter(bin -> !isNear(bin.getKey(), other))
            .mapToDouble(bin -> bin.getValue().lost)
            .sum()
        >= OUTAGE;
  }

  private boolean hasOutage() {
    return longestRun >= OUTAGE && all.sent * StrictMath.pow(all.loss(), longestRun) < CHANCE;
  }

  private boolean isNear(long time, KindHistory other) {
    long span =
        Math.max(bins.lastKey(), other.bins.lastKey())
            - Math.min(bins.firstKey(), other.bins.firstKey());
    long reach = (long) (REACH * (double) span);
    Long next = other.bins.ceilingKey(time - reach);
    return next != null && next - reach <= time;
  }
}
