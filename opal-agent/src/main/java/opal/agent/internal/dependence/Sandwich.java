package opal.agent.internal.dependence;

import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import opal.agent.internal.fit.AdditiveLikelihood.Scores;
import opal.net.route.ProbeSet;

/**
 * The sandwich estimate of variance by batch means. A batch moves the estimates by its score times
 * the inverse of the Fisher information, and the spread of those moves gives their variance
 * whatever the cause.
 */
public final class Sandwich {
  private Sandwich() {}

  /**
   * The dependence in each link's estimate.
   *
   * @param nuisances the entries that a score has after the links'
   * @param score adds that of some sums of a probe
   * @param influence multiplies by the inverse of the information
   * @param variance by link, that of its estimate under independence; asked after every influence
   * @param kurtosis by link, the excess kurtosis of its estimate
   */
  public static Dependence of(
      Batches batches,
      ProbeSet probes,
      int nuisances,
      Scores score,
      UnaryOperator<double[]> influence,
      IntToDoubleFunction variance,
      IntToDoubleFunction kurtosis) {
    var table = new BatchTable(probes.links(), nuisances);
    int[][] crossed = new int[probes.size()][];
    batches.forEach((batch, probe, sums) -> {
      crossed[probe] = crossed[probe] == null ? probes.crossed(probe) : crossed[probe];
      table.add(batch, crossed[probe], 0, sums[0]);
      // Periods are not truly side by side, so a route's misfit must not count in all of them.
      if (batches.isApart(probe)) {
        double[] totals = batches.totals(probe);
        double part = sums[0] / totals[0];
        for (int i = 0; i < sums.length; i++) {
          sums[i] -= part * totals[i];
        }
      }
      score.add(probe, sums, table.residuals(batch));
    });
    table.replaceResiduals(influence);
    return table.dependence(variance, link -> 0, kurtosis, link -> 0);
  }
}
