package opal.agent.internal.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The two ways to cut {@link TimeCells} into batches, whose spread shows bursts and drift. */
public final class Batching {
  /** The most batches of the whole stream. There are at least half as many, entries allowing. */
  public static final int BATCHES = 128;

  /** The most periods of one probe. */
  public static final int PERIODS = 32;

  /** Takes one probe's sums in one batch, in an array that is reused. */
  @FunctionalInterface
  public interface Visitor {
    void visit(int batch, int probe, double[] sums);
  }

  private Batching() {}

  /** Shows consecutive batches of all the probes' entries, oldest first. */
  public static void ofStream(TimeCells cells, Visitor visitor) {
    int start = 0;
    while (start < cells.size() && !cells.remembered(start)) {
      start++;
    }
    if (start == cells.size()) {
      return;
    }
    long first = cells.key(start);
    int shift = cells.shift();
    while ((cells.key(cells.size() - 1) >> shift) - (first >> shift) >= BATCHES) {
      shift++;
    }
    // For each probe, the end of the last batch in which it was shown.
    int[] shown = new int[cells.probes()];
    double[] sums = new double[0];
    double[] earlier = sums;
    for (int end = start; start < cells.size(); start = end) {
      long slot = cells.key(start) >> shift;
      while (end < cells.size() && cells.key(end) >> shift == slot) {
        end++;
      }
      for (int cell = end - 1; cell >= start; cell--) {
        int probe = cells.probe(cell);
        if (shown[probe] < end) {
          shown[probe] = end;
          sums = cells.sums(cell, sums);
          for (int other = cells.previous(cell); other >= start; other = cells.previous(other)) {
            earlier = cells.sums(other, earlier);
            add(earlier, sums);
          }
          visitor.visit((int) (slot - (first >> shift)), probe, sums);
        }
      }
    }
  }

  /** One probe's sums in consecutive periods of its own; none if it has only one cell. */
  public static double[][] ofProbe(TimeCells cells, int probe) {
    int last = cells.last(probe);
    if (last < 0 || cells.previous(last) < 0) {
      return new double[0][];
    }
    double[][] newestFirst =
        IntStream.iterate(last, cell -> cell >= 0 && cells.remembered(cell), cells::previous)
            .mapToObj(cell -> cells.sums(cell, new double[0]))
            .toArray(double[][]::new);
    double all = Arrays.stream(newestFirst).mapToDouble(sums -> sums[0]).sum();
    List<double[]> periods = new ArrayList<>();
    double before = 0;
    for (int k = newestFirst.length - 1, current = -1; k >= 0; k--) {
      double[] sums = newestFirst[k];
      int period = (int) Math.min(PERIODS - 1, PERIODS * (before + sums[0] / 2) / all);
      if (period > current && sums[0] > 0) {
        periods.add(sums);
        current = period;
      } else if (current >= 0) {
        add(sums, periods.get(periods.size() - 1));
      }
      before += sums[0];
    }
    return periods.size() < 2 ? new double[0][] : periods.toArray(new double[0][]);
  }

  private static void add(double[] more, double[] sums) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += more[i];
    }
  }
}
