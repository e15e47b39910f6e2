package opal.agent.model.delay;

import opal.agent.internal.fit.Scale;
import opal.agent.model.RouteMeasure;
import opal.net.route.Probe;

/** The squared deviations of a route's delays, whose mean is the route's variance. */
enum DelayMeasure implements RouteMeasure {
  /** From the line through the delays before each, so that any periods can be added up. */
  ABOUT_LINE,
  /**
   * From their mean, which costs one degree of freedom less, unless they clearly drift. Either way
   * an offset between two clocks does no harm.
   */
  ABOUT_MEAN_UNLESS_DRIFTING;

  private boolean aboutLine(double[] sums) {
    return this == ABOUT_LINE || DelayTally.drifts(sums);
  }

  @Override
  public Family family() {
    return Family.SQUARED_NORMAL;
  }

  @Override
  public double trials(Probe probe, int receiver, double[] sums) {
    return aboutLine(sums)
        ? sums[2 + DelayTally.LINE_FREEDOM]
        : Math.max(0, sums[2 + DelayTally.COUNT] - 1);
  }

  @Override
  public double total(Probe probe, int receiver, double[] sums) {
    return sums[2 + (aboutLine(sums) ? DelayTally.LINE_SQUARES : DelayTally.SQUARES)];
  }

  @Override
  public double localTotal(Probe probe, int receiver, double[] sums) {
    return sums[2 + DelayTally.DIFFERENCES];
  }

  @Override
  public double mean(int[] links, double[] variance) {
    return Scale.of(outcomes()).mean(links, variance);
  }
}
