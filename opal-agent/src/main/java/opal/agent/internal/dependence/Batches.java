package opal.agent.internal.dependence;

import java.util.BitSet;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import opal.agent.internal.time.Batching;

/**
 * Evidence in batches. A probe that was sent among the others is read in the batches of the whole
 * stream. One that was listed apart, as in a log of its own or in rows of totals, is read in its
 * own periods, which are laid over those batches as if it had been sent all along.
 */
public final class Batches {
  /** A probe that is in this many batches of the stream was sent among the others. */
  private static final int SPREAD_OUT = 8;

  private final int probes;
  private final IntFunction<double[]> totals;
  private final Consumer<Batching.Visitor> stream;
  private final IntFunction<double[][]> periods;
  private final BitSet apart = new BitSet();

  /**
   * Reads the first so many probes.
   *
   * @param totals gives a probe's sums over all time
   * @param stream does as {@link Batching#ofStream}
   * @param periods does as {@link Batching#ofProbe}
   */
  public Batches(
      int probes,
      IntFunction<double[]> totals,
      Consumer<Batching.Visitor> stream,
      IntFunction<double[][]> periods) {
    this.probes = probes;
    this.totals = totals;
    this.stream = stream;
    this.periods = periods;
    int[] appearances = new int[probes + 1];
    stream.accept((batch, probe, sums) -> appearances[Math.min(probe, probes)]++);
    for (int probe = 0; probe < probes; probe++) {
      // Among the others, a few of its packets may well share a batch, but not most.
      int twice = 2 * appearances[probe];
      if (appearances[probe] < SPREAD_OUT
          && twice < totals.apply(probe)[0]
          && twice < periods.apply(probe).length) {
        apart.set(probe);
      }
    }
  }

  int probes() {
    return probes;
  }

  double[] totals(int probe) {
    return totals.apply(probe);
  }

  boolean isApart(int probe) {
    return apart.get(probe);
  }

  /** Shows each probe's sums in each of its batches, oldest first. */
  void forEach(Batching.Visitor visitor) {
    stream.accept((batch, probe, sums) -> {
      if (probe < probes && sums[0] > 0 && !apart.get(probe)) {
        visitor.visit(batch, probe, sums);
      }
    });
    for (int probe = apart.nextSetBit(0); probe >= 0; probe = apart.nextSetBit(probe + 1)) {
      double[][] own = periods.apply(probe);
      for (int k = 0; k < own.length; k++) {
        int period = (2 * k + 1) * Batching.PERIODS / (2 * own.length);
        visitor.visit(period * (Batching.BATCHES / Batching.PERIODS), probe, own[k]);
      }
    }
  }
}
