package opal.agent.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import opal.agent.model.Evidence;
import opal.agent.model.ObservationModel;
import opal.net.route.Probe;
import opal.trace.Delivery;

/**
 * Each probe's sums through time, in bounded memory. A cell is one packet or one row of totals
 * until there are a million; then time is cut into slots, which double as needed, and a cell is one
 * probe's packets in one slot.
 */
final class TimeCells {
  private static final int MOST_CELLS = 1 << 20;
  private static final int MOST_NUMBERS = 1 << 22;
  private static final int GROWTH = 4;

  /**
   * Packets without a tally wait to be entered this many at a time. The first coarsening makes the
   * JIT compile anew whatever called it, which is then this small loop and not the whole reader.
   */
  private static final int QUEUE = 1 << 14;

  private final int[] queuedProbes = new int[QUEUE];
  private final long[] queuedTimes = new long[QUEUE];
  private final byte[] queuedArrivals = new byte[QUEUE];
  private int queued;

  private final ObservationModel model;
  private final List<Probe> probes = new ArrayList<>();

  /**
   * Each probe's tally since the start, since a model may record a packet by what came before it.
   */
  private final List<double[]> tallies = new ArrayList<>();

  private int[] latestCell = new int[0];

  /** By probe, how many sums a cell has. */
  private int[] widths = new int[0];

  private long[] times = new long[64];
  private int[] owners = new int[64];
  private int[] offsets = new int[65];
  private double[] sums = new double[128];
  private int size;

  /** A slot is 2 to this power nanoseconds long. */
  private int shift;

  private boolean disordered;

  TimeCells(ObservationModel model) {
    this.model = model;
  }

  void declare(Probe probe) {
    if (probes.size() == latestCell.length) {
      latestCell = Arrays.copyOf(latestCell, 2 * probes.size() + 1);
      widths = Arrays.copyOf(widths, latestCell.length);
    }
    latestCell[probes.size()] = -1;
    double[] tally = new double[model.tallySize(probe)];
    widths[probes.size()] = 2 + tally.length;
    probes.add(probe);
    tallies.add(tally);
  }

  void add(Delivery delivery) {
    int probe = delivery.probe();
    if (widths[probe] == 2) {
      queuedProbes[queued] = probe;
      queuedTimes[queued] = delivery.sentAt();
      queuedArrivals[queued] = (byte) (delivery.complete() ? 1 : 0);
      if (++queued == QUEUE) {
        enterQueued();
      }
      return;
    }
    enterQueued();
    int at = enter(probe, delivery.sentAt(), 1, delivery.complete() ? 1 : 0) + 2;
    double[] tally = tallies.get(probe);
    double[] before = tally.clone();
    model.record(probes.get(probe), delivery, tally);
    for (int i = 0; i < tally.length; i++) {
      sums[at + i] += tally[i] - before[i];
    }
  }

  /** Adds totals. */
  void add(int probe, long time, long sent, long received) {
    enterQueued();
    enter(probe, time, sent, received);
  }

  private void enterQueued() {
    for (int i = 0; i < queued; i++) {
      enter(queuedProbes[i], queuedTimes[i], 1, queuedArrivals[i]);
    }
    queued = 0;
  }

  /** Adds packets to their cell, and returns where its sums start. */
  private int enter(int probe, long time, long sent, long received) {
    int cell = latestCell[probe];
    disordered |= cell >= 0 && time < times[cell];
    if (cell < 0 || times[cell] >> shift != time >> shift) {
      cell = open(probe, time);
    }
    sums[offsets[cell]] += (double) sent;
    sums[offsets[cell] + 1] += (double) received;
    return offsets[cell];
  }

  private int open(int probe, long time) {
    int width = widths[probe];
    while ((size == MOST_CELLS || offsets[size] + width > MOST_NUMBERS) && shift < Long.SIZE - 1) {
      coarsen();
    }
    if (size == times.length) {
      times = Arrays.copyOf(times, GROWTH * size);
      owners = Arrays.copyOf(owners, GROWTH * size);
      offsets = Arrays.copyOf(offsets, GROWTH * size + 1);
    }
    int end = offsets[size] + width;
    if (end > sums.length) {
      sums = Arrays.copyOf(sums, Math.max(end, Math.min(MOST_NUMBERS, GROWTH * sums.length)));
    }
    Arrays.fill(sums, offsets[size], end, 0);
    times[size] = time;
    owners[size] = probe;
    offsets[size + 1] = end;
    latestCell[probe] = size;
    return size++;
  }

  /** Doubles the slots until a quarter of the cells have merged into others. */
  private void coarsen() {
    if (disordered) {
      // Cells of one slot may lie far apart, so they are brought together before slots grow.
      sort();
      shift--;
    }
    shift = Math.max(shift, Math.min(firstMergingShift(), Long.SIZE - 1) - 1);
    for (int target = size - size / 4; size > target && shift < Long.SIZE - 1; ) {
      shift++;
      Arrays.fill(latestCell, -1);
      int kept = 0;
      int from = 0;
      for (int cell = 0; cell < size; cell++) {
        int probe = owners[cell];
        int width = widths[probe];
        int into = latestCell[probe];
        if (into >= 0 && times[into] >> shift == times[cell] >> shift) {
          for (int i = 0; i < width; i++) {
            sums[offsets[into] + i] += sums[from + i];
          }
        } else {
          for (int i = 0; i < width; i++) {
            sums[offsets[kept] + i] = sums[from + i];
          }
          times[kept] = times[cell];
          owners[kept] = probe;
          offsets[kept + 1] = offsets[kept] + width;
          latestCell[probe] = kept++;
        }
        from += width;
      }
      size = kept;
    }
  }

  /** The least shift at which two successive cells of some probe share a slot. */
  private int firstMergingShift() {
    int[] previous = new int[probes.size()];
    Arrays.fill(previous, -1);
    int sharedBits = 0;
    for (int cell = 0; cell < size; cell++) {
      int earlier = previous[owners[cell]];
      if (earlier >= 0) {
        sharedBits = Math.max(sharedBits, Long.numberOfLeadingZeros(times[earlier] ^ times[cell]));
      }
      previous[owners[cell]] = cell;
    }
    return Long.SIZE - sharedBits;
  }

  private void sort() {
    int[] order = byTime();
    int[] starts = offsets.clone();
    double[] unsorted = sums.clone();
    for (int rank = 0; rank < size; rank++) {
      int width = starts[order[rank] + 1] - starts[order[rank]];
      System.arraycopy(unsorted, starts[order[rank]], sums, offsets[rank], width);
      offsets[rank + 1] = offsets[rank] + width;
    }
    System.arraycopy(Arrays.stream(order).mapToLong(this::time).toArray(), 0, times, 0, size);
    System.arraycopy(Arrays.stream(order).map(this::probe).toArray(), 0, owners, 0, size);
  }

  /** Whether some probe's records did not come in order of time. */
  boolean disordered() {
    enterQueued();
    return disordered;
  }

  /** The cells' indices in order of time. */
  int[] inOrder() {
    enterQueued();
    return byTime();
  }

  private int[] byTime() {
    int[] order = new int[size];
    boolean sorted = true;
    for (int cell = 0; cell < size; cell++) {
      order[cell] = cell;
      sorted &= cell == 0 || times[cell - 1] <= times[cell];
    }
    return sorted
        ? order
        : IntStream.range(0, size)
            .boxed()
            .sorted(Comparator.comparingLong(cell -> times[cell]))
            .mapToInt(cell -> cell)
            .toArray();
  }

  /** The sending time of a cell's first packet. */
  long time(int cell) {
    return times[cell];
  }

  int probe(int cell) {
    return owners[cell];
  }

  /** Like {@link #sums(int)}, but in the given array if that has their length. */
  double[] sums(int cell, double[] reused) {
    int from = offsets[cell];
    if (reused.length != offsets[cell + 1] - from) {
      return sums(cell);
    }
    for (int i = 0; i < reused.length; i++) {
      reused[i] = sums[from + i];
    }
    return reused;
  }

  /** A cell's sums, as {@link Evidence#sums} lays them out. */
  double[] sums(int cell) {
    return Arrays.copyOfRange(sums, offsets[cell], offsets[cell + 1]);
  }
}
