package opal.agent.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Cuts the stream of packets into consecutive batches, and keeps what each added to the evidence.
 * When there are 128, neighbours are joined, so memory does not grow with the packets.
 */
final class StreamBatches {

  static final int MOST = 128;

  /** Past this many numbers in all, batches are joined early, down to {@link #FEWEST}. */
  private static final int MOST_NUMBERS = 4_000_000;

  private static final int FEWEST = 24;

  /** A batch that has faded to this weight is dropped rather than joined. */
  private static final double FORGOTTEN = 0.05;

  /** A closed batch. Its arrays never change, so copies of the evidence share them. */
  private static final class Batch {
    final int[] probes;
    final double[] sums;
    final double weight;

    Batch(int[] probes, double[] sums, double weight) {
      this.probes = probes;
      this.sums = sums;
      this.weight = weight;
    }
  }

  private final Evidence evidence;
  private final List<Batch> closed = new ArrayList<>();

  /** The probes in the open batch. */
  private BitSet open = new BitSet();

  /** For each of them, its sums when it joined that batch. */
  private double[][] atOpening = new double[0][];

  private long size = 1;
  private long room = 1;

  StreamBatches(Evidence evidence) {
    this.evidence = evidence;
  }

  StreamBatches copyFor(Evidence other) {
    var copy = new StreamBatches(other);
    copy.closed.addAll(closed);
    copy.open = (BitSet) open.clone();
    copy.atOpening = new double[atOpening.length][];
    open.stream().forEach(probe -> copy.atOpening[probe] = atOpening[probe].clone());
    copy.size = size;
    copy.room = room;
    return copy;
  }

  /** To be called before a packet is added to the evidence. */
  void before(int probe) {
    if (room-- == 0) {
      close();
    }
    if (!open.get(probe)) {
      join(probe);
    }
  }

  private void join(int probe) {
    open.set(probe);
    if (probe >= atOpening.length) {
      atOpening = Arrays.copyOf(atOpening, Math.max(2 * probe + 1, evidence.size()));
    }
    if (atOpening[probe] == null) {
      atOpening[probe] = new double[evidence.width(probe)];
    }
    evidence.read(probe, atOpening[probe], 0);
  }

  /** Ends the open batch, as before totals, which belong to no batch, are added. */
  void interrupt(int probe) {
    if (open.get(probe)) {
      close();
      room++;
    }
  }

  private void close() {
    closed.add(present());
    open.clear();
    long numbers = 0;
    for (Batch batch : closed) {
      numbers += batch.sums.length;
    }
    if (closed.size() >= MOST || (numbers > MOST_NUMBERS && closed.size() >= FEWEST)) {
      if (closed.get(0).weight < FORGOTTEN) {
        closed.remove(0);
      } else if (closed.size() % 2 == 0) {
        halve();
      }
    }
    room = size - 1;
  }

  private Batch present() {
    int[] probes = new int[open.cardinality()];
    int numbers = 0;
    for (int k = 0, probe = -1; k < probes.length; k++) {
      probe = open.nextSetBit(probe + 1);
      probes[k] = probe;
      numbers += evidence.width(probe);
    }
    double[] sums = new double[numbers];
    int at = 0;
    for (int probe : probes) {
      evidence.read(probe, sums, at);
      for (double earlier : atOpening[probe]) {
        sums[at++] -= earlier;
      }
    }
    return new Batch(probes, sums, 1);
  }

  private void halve() {
    int half = closed.size() / 2;
    for (int b = 0; b < half; b++) {
      closed.set(b, joined(closed.get(2 * b), closed.get(2 * b + 1)));
    }
    closed.subList(half, closed.size()).clear();
    size *= 2;
  }

  private Batch joined(Batch older, Batch newer) {
    int[] probes = new int[older.probes.length + newer.probes.length];
    double[] sums = new double[older.sums.length + newer.sums.length];
    double scale = newer.weight > 0 ? older.weight / newer.weight : 0;
    int count = 0;
    int at = 0;
    for (int i = 0, j = 0, left = 0, right = 0;
        i < older.probes.length || j < newer.probes.length; ) {
      int fromOlder = i < older.probes.length ? older.probes[i] : Integer.MAX_VALUE;
      int fromNewer = j < newer.probes.length ? newer.probes[j] : Integer.MAX_VALUE;
      int probe = Math.min(fromOlder, fromNewer);
      probes[count++] = probe;
      for (int k = evidence.width(probe); k > 0; k--) {
        sums[at++] =
            (fromOlder == probe ? scale * older.sums[left++] : 0)
                + (fromNewer == probe ? newer.sums[right++] : 0);
      }
      i += fromOlder == probe ? 1 : 0;
      j += fromNewer == probe ? 1 : 0;
    }
    return new Batch(Arrays.copyOf(probes, count), Arrays.copyOf(sums, at), newer.weight);
  }

  void fade(double factor) {
    closed.replaceAll(batch -> new Batch(batch.probes, batch.sums, batch.weight * factor));
    for (int probe = open.nextSetBit(0); probe >= 0; probe = open.nextSetBit(probe + 1)) {
      for (int i = 0; i < atOpening[probe].length; i++) {
        atOpening[probe][i] *= factor;
      }
    }
  }

  /**
   * Gives the sums batch by batch, oldest first and the open one last. There are at most {@link
   * #MOST}.
   */
  void forEach(Evidence.BatchVisitor visitor) {
    double[] sums = new double[0];
    for (int b = 0; b <= closed.size(); b++) {
      Batch batch = b < closed.size() ? closed.get(b) : present();
      int at = 0;
      for (int probe : batch.probes) {
        sums = sums.length == evidence.width(probe) ? sums : new double[evidence.width(probe)];
        for (int i = 0; i < sums.length; i++) {
          sums[i] = batch.weight * batch.sums[at++];
        }
        visitor.visit(b, probe, sums);
      }
    }
  }

  boolean isEmpty() {
    return closed.isEmpty() && open.isEmpty();
  }
}
