package opal.agent.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import opal.agent.internal.linear.SparseSystem;
import opal.net.span.RowSpace;
import opal.net.span.SparseVector;
import org.apache.commons.math3.special.Erf;
import org.jspecify.annotations.Nullable;

/**
 * 95% bounds on link values that add up along routes. A determined link gets its Wald interval. Any
 * other gets a range, by propagating the intervals of the sums that are known until nothing moves.
 * The range holds every value that those intervals allow; where many links are confounded it may
 * hold more.
 */
public final class WaldIntervals {
  /** The 97.5% point of the normal distribution. */
  public static final double Z = 1.959963984540054;

  /** A bias of this part of the radius, or half a standard error, leaves a coverage of 92%. */
  private static final double SLIGHT = 0.25;

  private static final int MOST_PASSES = 30;

  private final double[] low;
  private final double[] high;

  private final List<Sum> sums = new ArrayList<>();

  /** A combination of links that is known, with its estimate and the ends of its interval. */
  public record Sum(SparseVector row, double value, double low, double high) {}

  /** A row, or its multiples alike, as the key of a map. */
  private static final class Key {
    private final int[] links;
    private final double[] coefficients;

    Key(SparseVector row, double scale) {
      links = row.indices();
      coefficients = row.values();
      Arrays.setAll(coefficients, k -> coefficients[k] / scale);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key
          && Arrays.equals(links, key.links)
          && Arrays.equals(coefficients, key.coefficients);
    }

    /** The usual factor of 31 would give many rows of nearby links the same hash. */
    @Override
    public int hashCode() {
      int hash = Arrays.hashCode(coefficients);
      for (int link : links) {
        hash = hash * 0x9E3779B1 + link;
      }
      return hash;
    }
  }

  private final boolean sampled;
  private final double[] unclipped;
  private final IntToDoubleFunction factor;
  private final IntToDoubleFunction shift;

  /**
   * Works out the bounds.
   *
   * @param rows the sums that were measured, which span {@code space}
   * @param x the estimate
   * @param unclipped the {@linkplain UnclippedFit estimate without the bound at 0}
   * @param inverse that of the Fisher information about the space's pivots, if it has one
   * @param factor by link, what dependence multiplies its variance by
   * @param shift by link, how far its interval's centre moves up for bursts
   */
  public WaldIntervals(
      RowSpace space,
      List<SparseVector> rows,
      double[] x,
      double[] unclipped,
      Optional<SparseSystem.SelectedInverse> inverse,
      IntToDoubleFunction factor,
      IntToDoubleFunction shift) {
    this.unclipped = unclipped;
    this.factor = factor;
    this.shift = shift;
    low = new double[x.length];
    high = new double[x.length];
    Arrays.fill(high, Double.POSITIVE_INFINITY);
    SparseSystem.SelectedInverse covariance = inverse.orElse(null);
    sampled = covariance != null && covariance.sampled();
    if (covariance == null) {
      return;
    }
    for (int link = 0; link < x.length; link++) {
      if (space.determines(link)) {
        double radius = Z * Math.sqrt(factor.applyAsDouble(link) * covariance.get(link, link));
        double bias = x[link] - unclipped[link];
        low[link] = Math.max(0, x[link] - reach(radius, 0, bias));
        high[link] = x[link] + reach(radius, shift.applyAsDouble(link), -bias);
      } else if (space.isPivot(link)) {
        sums.add(sum(space.row(link), x, space, covariance));
      }
    }
    Set<Key> seen = new HashSet<>();
    for (SparseVector row : sums.isEmpty() ? List.<SparseVector>of() : rows) {
      SparseVector rest = row.filter(link -> !space.determines(link));
      if (rest.size() > 0 && seen.add(new Key(rest, 1))) {
        sums.add(sum(rest, x, space, covariance));
      }
    }
    List<Sum> limits = simultaneous();
    boolean moved = true;
    for (int pass = 0; pass < MOST_PASSES && moved; pass++) {
      moved = false;
      for (Sum sum : limits) {
        moved |= tighten(sum, 1);
        moved |= tighten(sum, -1);
      }
    }
  }

  /** A row of the space is the combination of reduced rows that its entries at the pivots give. */
  private Sum sum(
      SparseVector row, double[] x, RowSpace space, SparseSystem.SelectedInverse covariance) {
    SparseVector pivots = row.filter(space::isPivot);
    double variance = covariance.variance(pivots);
    double most = 1;
    double up = 0;
    double down = 0;
    for (int i = 0; i < pivots.size(); i++) {
      most = Math.max(most, factor.applyAsDouble(pivots.index(i)));
      up = Math.max(up, pivots.value(i) * shift.applyAsDouble(pivots.index(i)));
      down = Math.max(down, -pivots.value(i) * shift.applyAsDouble(pivots.index(i)));
    }
    double radius = Z * Math.sqrt(most * Math.max(0, variance));
    double value = row.dot(x);
    double bias = value - row.dot(unclipped);
    return new Sum(row, value, value - reach(radius, down, bias), value + reach(radius, up, -bias));
  }

  /**
   * The distance from an estimate to one end of its interval, if the unclipped estimate lies this
   * far towards that end. A slight bias costs little coverage, and is let pass. A large one counts
   * whole.
   */
  private static double reach(double radius, double shift, double towards) {
    double beyond = Math.min(towards, 2 * (towards - SLIGHT * radius));
    return above(radius, shift) + (beyond > 0 ? beyond : 0);
  }

  /**
   * A range is the tightest that any sum gives, so each sum is widened by Bonferroni's rule for the
   * others on its links.
   */
  private List<Sum> simultaneous() {
    Map<Key, Sum> distinct = new LinkedHashMap<>();
    sums.forEach(sum -> distinct.putIfAbsent(new Key(sum.row, sum.row.value(0)), sum));
    int[] counts = new int[low.length];
    distinct
        .values()
        .forEach(sum -> Arrays.stream(sum.row.indices()).forEach(link -> counts[link]++));
    List<Sum> widened = new ArrayList<>();
    Map<Integer, Double> byRivals = new HashMap<>();
    for (Sum sum : distinct.values()) {
      int rivals = Arrays.stream(sum.row.indices()).map(link -> counts[link]).max().orElse(1);
      double wider =
          byRivals.computeIfAbsent(rivals, count -> Math.sqrt(2) * Erf.erfcInv(0.05 / count) / Z);
      widened.add(
          rivals == 1
              ? sum
              : new Sum(
                  sum.row,
                  sum.value,
                  sum.value - wider * (sum.value - sum.low),
                  sum.value + wider * (sum.high - sum.value)));
    }
    return widened;
  }

  /**
   * The distance from an estimate to the upper end of Wilson's interval, whose centre is this far
   * above it.
   */
  public static double above(double radius, double shift) {
    return shift == 0 ? radius : shift + StrictMath.hypot(radius, shift);
  }

  /** Applies sign · row · x ≤ limit to each link, given the least that the others contribute. */
  private boolean tighten(Sum sum, int sign) {
    SparseVector row = sum.row;
    double slack = sign > 0 ? sum.high : -sum.low;
    int unbounded = 0;
    for (int k = 0; k < row.size(); k++) {
      double least = least(row.index(k), sign * row.value(k));
      slack -= Double.isFinite(least) ? least : 0;
      unbounded += Double.isFinite(least) ? 0 : 1;
    }
    boolean moved = false;
    for (int k = 0; k < row.size(); k++) {
      int link = row.index(k);
      double coefficient = sign * row.value(k);
      double least = least(link, coefficient);
      if (unbounded == (Double.isFinite(least) ? 0 : 1)) {
        double limit = (slack + (unbounded == 0 ? least : 0)) / coefficient;
        if (coefficient > 0 && limit < high[link] * (1 - 1e-9)) {
          high[link] = limit;
          moved = true;
        } else if (coefficient < 0 && limit > low[link] * (1 + 1e-9)) {
          low[link] = limit;
          moved = true;
        }
      }
    }
    return moved;
  }

  private double least(int link, double coefficient) {
    return coefficient * (coefficient > 0 ? low[link] : high[link]);
  }

  /** Whether the variances were estimated from random draws. */
  public boolean sampled() {
    return sampled;
  }

  public double low(int link) {
    return low[link];
  }

  public double high(int link) {
    return high[link];
  }

  /**
   * Of the known sums of each group's links that count all their links alike, the one that proves
   * most of its worst link.
   */
  public List<Sum> largestSums(List<List<Integer>> groups) {
    Map<Integer, Integer> groupOf = new HashMap<>();
    for (int group = 0; group < groups.size(); group++) {
      for (int link : groups.get(group)) {
        groupOf.put(link, group);
      }
    }
    Map<Integer, Sum> largest = new TreeMap<>();
    for (Sum sum : sums) {
      double[] coefficients = sum.row.values();
      Integer group = groupOf.get(sum.row.index(0));
      if (group != null
          && coefficients[0] > 0
          && Arrays.stream(coefficients).allMatch(value -> value == coefficients[0])) {
        var once =
            new Sum(
                SparseVector.counting(sum.row.indices()),
                sum.value / coefficients[0],
                sum.low / coefficients[0],
                sum.high / coefficients[0]);
        largest.merge(
            group, once, (one, other) -> leastOfWorst(other) > leastOfWorst(one) ? other : one);
      }
    }
    return List.copyOf(largest.values());
  }

  /** The least that the worst link of a plain sum can have. */
  private static double leastOfWorst(Sum sum) {
    return Math.max(0, sum.low) / sum.row.size();
  }
}
