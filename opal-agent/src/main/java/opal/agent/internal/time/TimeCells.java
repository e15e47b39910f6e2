package opal.agent.internal.time;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Each probe's sums, and how they came about through time, in bounded memory. A probe's sums are
 * the packets sent, those received, and then a model's tally.
 *
 * <p>Each entry has a key, which is a time or a serial number. A cell is one entry until the store
 * is full. Then the keys are cut into slots, which double as needed, and a cell is one probe's
 * entries in one slot.
 */
public final class TimeCells {
  /**
   * Enough cells for each probe that the store's slots are never longer than one of 128 batches.
   */
  private static final int CELLS_FOR_BATCHES = 192;

  /** Memory allowing, no cell of a store for batches has more than this part of its probe. */
  private static final double LARGEST_PART = 1.0 / 16;

  private static final int MOST_CELLS = 1 << 20;
  private static final int MOST_NUMBERS = 1 << 22;

  /** A cell that has faded to this weight is dropped. */
  private static final double FORGOTTEN = 0.05;

  /** Less than this much of a packet fades to 0. */
  private static final double NEGLIGIBLE = 1e-6;

  /** Shared, so that reading a probe without a tally touches no array of its own. */
  private static final double[] NO_TALLY = {};

  /** The cells for each probe at which the store is full; and the same once memory is short. */
  private final int mostPerProbe;

  private final int fewestPerProbe;
  private final double largestPart;

  private int probes;
  private int probesWithCells;
  private double[] sent = new double[0];
  private double[] received = new double[0];
  private double[][] tallies = new double[0][];

  /**
   * Each probe's open cell, or -1. It holds the probe's sums from before it, so that adding an
   * entry need not touch it.
   */
  private int[] open = new int[0];

  private int size;
  private long[] keys = new long[0];
  private int[] owners = new int[0];
  private int[] previous = new int[0];
  private float[] weights = new float[0];
  private int[] offsets = new int[1];
  private double[] sums = new double[0];

  /** A slot is 2 to this power keys long. */
  private int shift;

  private boolean disordered;

  private TimeCells(int mostPerProbe, int fewestPerProbe, double largestPart) {
    this.mostPerProbe = mostPerProbe;
    this.fewestPerProbe = fewestPerProbe;
    this.largestPart = largestPart;
  }

  /** A store that is fine enough for {@link Batching}. Its keys must not decrease. */
  public static TimeCells forBatches() {
    return new TimeCells(CELLS_FOR_BATCHES, 24, LARGEST_PART);
  }

  /** A store that keeps the first million entries apart, and takes keys in any order. */
  public static TimeCells forSteps() {
    return new TimeCells(Integer.MAX_VALUE, 2, Double.POSITIVE_INFINITY);
  }

  /** Adds a probe, whose index is the number of those before it. */
  public void declare(int tallySize) {
    if (probes == open.length) {
      growProbes(2 * probes + 1);
    }
    open[probes] = -1;
    tallies[probes++] = tallySize == 0 ? NO_TALLY : new double[tallySize];
  }

  private void growProbes(int capacity) {
    sent = Arrays.copyOf(sent, capacity);
    received = Arrays.copyOf(received, capacity);
    tallies = Arrays.copyOf(tallies, capacity);
    open = Arrays.copyOf(open, capacity);
  }

  private void growCells(int capacity) {
    keys = Arrays.copyOf(keys, capacity);
    owners = Arrays.copyOf(owners, capacity);
    previous = Arrays.copyOf(previous, capacity);
    weights = Arrays.copyOf(weights, capacity);
    offsets = Arrays.copyOf(offsets, capacity + 1);
  }

  /** Adds an entry. What is then added to the probe's {@link #tally} belongs to it too. */
  public void add(int probe, long key, double moreSent, double moreReceived) {
    int cell = open[probe];
    if (cell < 0
        || (keys[cell] ^ key) >>> shift != 0
        || sent[probe] - sums[offsets[cell]] > largestPart * sent[probe]) {
      begin(probe, key);
    }
    sent[probe] += moreSent;
    received[probe] += moreReceived;
  }

  /** Adds an entry with all its sums. */
  public void add(int probe, long key, double[] more) {
    add(probe, key, more[0], more[1]);
    for (int i = 0; i < tallies[probe].length; i++) {
      tallies[probe][i] += more[2 + i];
    }
  }

  private void begin(int probe, long key) {
    boolean shortOfMemory = size >= MOST_CELLS || offsets[size] >= MOST_NUMBERS;
    if (size > 0
        && size >= (long) probesWithCells * (shortOfMemory ? fewestPerProbe : mostPerProbe)) {
      coarsen(shortOfMemory ? Double.POSITIVE_INFINITY : largestPart);
    }
    if (size == keys.length) {
      growCells(Math.max(16, 2 * size));
    }
    int end = offsets[size] + width(probe);
    if (end > sums.length) {
      sums = Arrays.copyOf(sums, Math.max(end, 2 * sums.length));
    }
    if (open[probe] < 0) {
      probesWithCells++;
    } else {
      disordered |= key < keys[open[probe]];
      subtractFromTotals(probe, sums, offsets[open[probe]]);
    }
    Arrays.fill(sums, offsets[size], end, 0);
    subtractFromTotals(probe, sums, offsets[size]);
    keys[size] = key;
    owners[size] = probe;
    previous[size] = open[probe];
    weights[size] = 1;
    offsets[size + 1] = end;
    open[probe] = size++;
  }

  /** Turns the sums from before a probe's last cell into that cell's own, or back. */
  private void subtractFromTotals(int probe, double[] numbers, int at) {
    numbers[at] = sent[probe] - numbers[at];
    numbers[at + 1] = received[probe] - numbers[at + 1];
    double[] tally = tallies[probe];
    for (int i = 0; i < tally.length; i++) {
      numbers[at + 2 + i] = tally[i] - numbers[at + 2 + i];
    }
  }

  /** Closes every open cell, or opens them again. */
  private void toggleOpenCells() {
    for (int probe = 0; probe < probes; probe++) {
      if (open[probe] >= 0) {
        subtractFromTotals(probe, sums, offsets[open[probe]]);
      }
    }
  }

  /** Doubles the slots until a quarter of the cells have been dropped or merged into others. */
  private void coarsen(double part) {
    toggleOpenCells();
    int target = size - size / 4;
    if (disordered) {
      sort();
    }
    if (disordered || weights[0] < FORGOTTEN) {
      merge(part);
    }
    while (size > target && shift < Long.SIZE - 1) {
      shift = Math.max(shift + 1, Math.min(firstMergingShift(), Long.SIZE - 1));
      merge(part);
    }
    toggleOpenCells();
  }

  /** The least shift at which two successive cells of some probe share a slot. */
  private int firstMergingShift() {
    int sharedBits = 0;
    for (int cell = 0; cell < size; cell++) {
      if (previous[cell] >= 0) {
        sharedBits =
            Math.max(sharedBits, Long.numberOfLeadingZeros(keys[previous[cell]] ^ keys[cell]));
      }
    }
    return Long.SIZE - sharedBits;
  }

  /** Merges the closed cells that share a slot, unless that makes one too large a part. */
  private void merge(double part) {
    Arrays.fill(open, -1);
    probesWithCells = 0;
    int kept = 0;
    for (int cell = 0, from = 0; cell < size; cell++) {
      int probe = owners[cell];
      int width = width(probe);
      int into = open[probe];
      if (into >= 0
          && (keys[into] ^ keys[cell]) >>> shift == 0
          && !(sums[offsets[into]] + sums[from] > part * sent[probe])) {
        for (int i = 0; i < width; i++) {
          sums[offsets[into] + i] += sums[from + i];
        }
      } else if (remembered(cell)) {
        for (int i = 0; i < width; i++) {
          sums[offsets[kept] + i] = sums[from + i];
        }
        keys[kept] = keys[cell];
        owners[kept] = probe;
        previous[kept] = into;
        weights[kept] = weights[cell];
        offsets[kept + 1] = offsets[kept] + width;
        probesWithCells += into < 0 ? 1 : 0;
        open[probe] = kept++;
      }
      from += width;
    }
    size = kept;
  }

  private void sort() {
    int[] order = inOrder();
    int[] starts = offsets.clone();
    double[] unsorted = sums.clone();
    for (int rank = 0; rank < size; rank++) {
      int width = starts[order[rank] + 1] - starts[order[rank]];
      System.arraycopy(unsorted, starts[order[rank]], sums, offsets[rank], width);
      offsets[rank + 1] = offsets[rank] + width;
    }
    System.arraycopy(Arrays.stream(order).mapToLong(this::key).toArray(), 0, keys, 0, size);
    System.arraycopy(Arrays.stream(order).map(this::probe).toArray(), 0, owners, 0, size);
  }

  /** Multiplies every sum by a factor, in time linear in the probes and the remembered cells. */
  public void fade(double factor) {
    if (size > 0 && !remembered(size / 2)) {
      toggleOpenCells();
      merge(largestPart);
      toggleOpenCells();
    }
    for (int i = 0; i < offsets[size]; i++) {
      sums[i] *= factor;
    }
    for (int cell = 0; cell < size; cell++) {
      weights[cell] *= (float) factor;
    }
    for (int probe = 0; probe < probes; probe++) {
      double scale = sent[probe] * factor < NEGLIGIBLE ? 0 : factor;
      sent[probe] *= scale;
      received[probe] = received[probe] * scale < NEGLIGIBLE ? 0 : received[probe] * scale;
      for (int i = 0; i < tallies[probe].length; i++) {
        tallies[probe][i] *= scale;
      }
    }
  }

  /** An independent copy. */
  public TimeCells copy() {
    var copy = new TimeCells(mostPerProbe, fewestPerProbe, largestPart);
    copy.probes = probes;
    copy.probesWithCells = probesWithCells;
    copy.sent = Arrays.copyOf(sent, probes);
    copy.received = Arrays.copyOf(received, probes);
    copy.tallies =
        Arrays.stream(tallies, 0, probes)
            .map(own -> own.length == 0 ? own : own.clone())
            .toArray(double[][]::new);
    copy.open = Arrays.copyOf(open, probes);
    copy.size = size;
    copy.keys = keys;
    copy.owners = owners;
    copy.previous = previous;
    copy.weights = weights;
    copy.offsets = offsets;
    copy.growCells(size);
    copy.sums = Arrays.copyOf(sums, offsets[size]);
    copy.shift = shift;
    copy.disordered = disordered;
    return copy;
  }

  /** Applies a linear map, which keeps the counts of packets, to all the sums of each probe. */
  public void map(IntFunction<Consumer<double[]>> mapOfProbe) {
    for (int probe = 0; probe < probes; probe++) {
      Consumer<double[]> map = mapOfProbe.apply(probe);
      double[] own = totals(probe);
      map.accept(own);
      System.arraycopy(own, 2, tallies[probe], 0, tallies[probe].length);
      for (int cell = open[probe]; cell >= 0; cell = previous[cell]) {
        System.arraycopy(sums, offsets[cell], own, 0, own.length);
        map.accept(own);
        System.arraycopy(own, 0, sums, offsets[cell], own.length);
      }
    }
  }

  public double sent(int probe) {
    return sent[probe];
  }

  public double received(int probe) {
    return received[probe];
  }

  /** A probe's tally itself, for a model to add the latest entry to. */
  public double[] tally(int probe) {
    return tallies[probe];
  }

  /** How many sums a probe has. */
  public int width(int probe) {
    return 2 + tallies[probe].length;
  }

  /** A probe's sums over all time, in a new array. */
  public double[] totals(int probe) {
    double[] totals = new double[width(probe)];
    subtractFromTotals(probe, totals, 0);
    return totals;
  }

  /** Whether some probe's entries did not come in order. */
  public boolean disordered() {
    return disordered;
  }

  /** The cells' indices in order of their keys. */
  public int[] inOrder() {
    IntStream cells = IntStream.range(0, size);
    return IntStream.range(1, size).allMatch(cell -> keys[cell - 1] <= keys[cell])
        ? cells.toArray()
        : cells.boxed().sorted(Comparator.comparingLong(this::key)).mapToInt(c -> c).toArray();
  }

  /** The key of a cell's first entry. */
  public long key(int cell) {
    return keys[cell];
  }

  public int probe(int cell) {
    return owners[cell];
  }

  /** A cell's sums, in the given array if that has their length. */
  public double[] sums(int cell, double[] reused) {
    int probe = owners[cell];
    double[] own = reused.length == width(probe) ? reused : new double[width(probe)];
    for (int i = 0; i < own.length; i++) {
      own[i] = sums[offsets[cell] + i];
    }
    if (open[probe] == cell) {
      subtractFromTotals(probe, own, 0);
    }
    return own;
  }

  int size() {
    return size;
  }

  int probes() {
    return probes;
  }

  int shift() {
    return shift;
  }

  /** A probe's last cell, or -1. */
  int last(int probe) {
    return open[probe];
  }

  /** The cell of the same probe before this one, or -1. */
  int previous(int cell) {
    return previous[cell];
  }

  boolean remembered(int cell) {
    return weights[cell] >= FORGOTTEN;
  }
}
