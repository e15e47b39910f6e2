package opal.agent.internal.shift;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/**
 * Cuts a series of delays into levels, by dynamic programming over a grid of them. A point costs
 * its distance from the level, but no more than a cap, so that a spike cannot pay for a step (as in
 * Fearnhead and Rigaill, 2019). Costs are in units of the noise. The time is linear in the points.
 */
final class Levels {
  /** The cap. A step costs two, so a level between two others has at least five points. */
  private static final double CAP = 20;

  /** Queues only add to a delay, so a point above its level costs this part of its distance. */
  private static final double ABOVE = 0.7;

  private Levels() {}

  /** The indices at which a new level begins. */
  static int[] steps(double[] delays, double noise) {
    double least = Arrays.stream(delays).min().orElse(0);
    // Delays far above the least scatter more, so the scale turns logarithmic there.
    double[] scaled =
        Arrays.stream(delays).map(x -> CAP * FastMath.asinh((x - least) / (CAP * noise))).toArray();
    double[] costs = new double[(int) Arrays.stream(scaled).max().orElse(0) + 2];
    int[] since = new int[costs.length];
    // For each point, where the last level begins in the best fit up to it.
    int[] begins = new int[scaled.length];
    double best = 0;
    for (int i = 0; i < scaled.length; i++) {
      double stepping = best + 2 * CAP;
      best = Double.POSITIVE_INFINITY;
      for (int level = 0; level < costs.length; level++) {
        if (costs[level] > stepping) {
          costs[level] = stepping;
          since[level] = i;
        }
        double above = scaled[i] - level;
        costs[level] += Math.min(CAP, above > 0 ? ABOVE * above : -above);
        if (costs[level] < best) {
          best = costs[level];
          begins[i] = since[level];
        }
      }
    }
    return IntStream.iterate(scaled.length, end -> end > 0, end -> begins[end - 1])
        .skip(1)
        .sorted()
        .toArray();
  }
}
