package opal.agent.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import opal.net.span.RowSpace;
import opal.net.span.SparseVector;

/**
 * The 95% intervals of a fit, as values and no longer as x. The variance is taken as if each link
 * had z² more events. That keeps the intervals from collapsing where few were seen, and fades where
 * many were.
 */
public final class LinkIntervals {
  /** A signal that is lowered by less than this part is not worth a second inversion. */
  private static final double NEGLIGIBLE = 0.01;

  /**
   * A 95% interval or, if the value is NaN, the range that is possible.
   *
   * @param value the estimate
   */
  public record Interval(double value, double low, double high) {}

  /**
   * Links that cannot be told apart.
   *
   * @param together the value of crossing each once
   * @param least the least that the worst of them can have
   */
  public record Group(List<Integer> links, Interval together, double least) {}

  private final AdditiveLikelihood data;
  private final Scale scale;
  private final RowSpace space;
  private final double[] x;
  private final WaldIntervals firstOrder;
  private final WaldIntervals secondOrder;
  private final SilentLinks silent;

  /** Works out the intervals. The other parameters are those of {@link WaldIntervals}. */
  public LinkIntervals(
      UnclippedFit fit,
      List<SparseVector> rows,
      IntToDoubleFunction factor,
      IntToDoubleFunction shift) {
    data = fit.data;
    space = fit.space;
    x = fit.x;
    scale = data.scale;

    firstOrder =
        new WaldIntervals(space, rows, x, fit.estimates(), fit.covariance(), factor, shift);
    double[] more =
        data.perLink(link ->
            space.determines(link) ? scale.secondOrderPadding(firstOrder.high(link) - x[link]) : 0);
    // The further padding is for the other links' sake, so its effect on a link's own is undone.
    secondOrder =
        Arrays.stream(more).allMatch(padding -> scale.fading() * padding < NEGLIGIBLE)
            ? firstOrder
            : new WaldIntervals(
                space,
                rows,
                x,
                fit.estimates(),
                fit.covariance(more),
                link ->
                    factor.applyAsDouble(link) * StrictMath.exp(-2 * scale.fading() * more[link]),
                shift);
    silent = new SilentLinks(data, firstOrder, factor);
  }

  /** One link's interval or range. */
  public Interval of(int link) {
    if (data.silent(link)) {
      return silent.interval(link);
    }
    double low = Math.min(firstOrder.low(link), secondOrder.low(link));
    double high = Math.max(firstOrder.high(link), secondOrder.high(link));
    return space.determines(link)
        ? interval(x[link], low, high)
        : new Interval(Double.NaN, scale.value(low), scale.value(high));
  }

  private Interval interval(double estimate, double low, double high) {
    return new Interval(
        scale.value(estimate),
        scale.value(Math.max(0, scale.lowEnd(estimate, low, high))),
        scale.value(scale.highEnd(estimate, high)));
  }

  /** The groups that the routes confound, and then those of silent links. */
  public List<List<Integer>> confounded(List<List<Integer>> byRoutes) {
    return Stream.concat(byRoutes.stream(), silent.confounded().stream()).toList();
  }

  /** What is known of those groups together. */
  public List<Group> groups(List<List<Integer>> byRoutes) {
    List<Group> groups = new ArrayList<>(silent.surestGroup().stream().toList());
    for (WaldIntervals.Sum sum : firstOrder.largestSums(byRoutes)) {
      double least = Math.max(0, scale.lowEnd(sum.value(), sum.low(), sum.high()));
      groups.add(
          new Group(
              Arrays.stream(sum.row().indices()).boxed().toList(),
              interval(sum.value(), sum.low(), sum.high()),
              scale.value(least / sum.row().size())));
    }
    return groups;
  }

  /** Whether the variances were estimated from random draws. */
  public boolean sampled() {
    return firstOrder.sampled();
  }
}
