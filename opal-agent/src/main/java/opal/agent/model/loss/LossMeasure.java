package opal.agent.model.loss;

import opal.agent.internal.fit.Survival;
import opal.agent.model.RouteMeasure;
import opal.net.route.Probe;

/**
 * The packets that a receiver did not get. Below a receiver inside a tree, the tally counts only
 * packets that it got too.
 */
final class LossMeasure implements RouteMeasure {
  @Override
  public Family family() {
    return Family.BERNOULLI;
  }

  @Override
  public double trials(Probe probe, int receiver, double[] sums) {
    return sums[0];
  }

  @Override
  public double total(Probe probe, int receiver, double[] sums) {
    return sums[0] - (probe.receivers() == 1 ? sums[1] : sums[2 + probe.lastHop(receiver)]);
  }

  @Override
  public double mean(int[] links, double[] loss) {
    return new Survival().mean(links, loss);
  }
}
