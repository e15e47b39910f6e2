package opal.agent.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;

/**
 * A test of independence that rests on no fit: for each link, the plain total over its routes, such
 * as their losses, with each route taken about its own mean.
 *
 * <p>In a fit, one loss on a route that was expected to have none can move a link by several
 * standard errors, just as a burst does. Here every loss counts as one, so the test keeps its level
 * however rare they are.
 */
final class PlainTotals implements Linearisation {
  private final ProbeSet probes;
  private final RouteMeasure measure;
  private final boolean counts;

  /** By probe and receiver, the mean of one trial, and the links whose totals take it. */
  private final double[][] means;

  private final int[][][] links;
  private final double[] variances;

  private PlainTotals(Evidence evidence, ProbeSet probes, RouteMeasure measure) {
    this.probes = probes;
    this.measure = measure;
    counts = measure.outcomes().countsEvents();
    means = new double[probes.size()][];
    links = new int[probes.size()][][];
    variances = new double[probes.links()];
    for (int m = 0; m < probes.size(); m++) {
      Probe probe = probes.get(m);
      double[] sums = evidence.sums(m);
      int[] crossed = probes.crossed(m);
      means[m] = new double[probe.receivers()];
      links[m] = new int[probe.receivers()][0];
      for (int receiver = 0; receiver < probe.receivers() && sums[0] > 0; receiver++) {
        double trials = measure.trials(probe, receiver, sums);
        double mean = measure.total(probe, receiver, sums) / trials;
        if (trials > 0 && measure.outcomes().variance(mean) > 0) {
          means[m][receiver] = mean;
          // A tree's receivers are not independent, so each counts for its last link only.
          links[m][receiver] =
              probe.receivers() == 1
                  ? Arrays.stream(crossed).distinct().toArray()
                  : new int[] {crossed[probe.lastHop(receiver)]};
          for (int link : links[m][receiver]) {
            variances[link] += trials * measure.outcomes().variance(counts ? mean : 1);
          }
        }
      }
    }
  }

  /**
   * The chance that independent outcomes would vary this much between batches, on the most
   * dependent link or on the mean of all.
   */
  static double chance(Evidence evidence, ProbeSet probes, RouteMeasure measure) {
    var sandwich = new Sandwich(evidence, probes, new PlainTotals(evidence, probes, measure));
    List<BatchSeries> all =
        IntStream.range(0, probes.links())
            .boxed()
            .flatMap(link -> sandwich.series(link).stream())
            .toList();
    double least = all.stream().mapToDouble(BatchSeries::chance).min().orElse(1);
    double together =
        2
            * Math.min(
                BatchSeries.jointChance(all, 1), BatchSeries.jointChance(all, BatchSeries.COARSE));
    return all.size() <= 1 ? least : 2 * Math.min(all.size() * least, together);
  }

  @Override
  public void addScore(int m, double[] sums, double[] score) {
    Probe probe = probes.get(m);
    for (int receiver = 0; receiver < means[m].length; receiver++) {
      double mean = means[m][receiver];
      double surplus =
          measure.total(probe, receiver, sums) - mean * measure.trials(probe, receiver, sums);
      for (int link : links[m][receiver]) {
        // Squares are scaled to a mean of 1, so that no one route outweighs the rest.
        score[link] += counts ? surplus : surplus / mean;
      }
    }
  }

  @Override
  public double[] influence(double[] score) {
    return score;
  }

  @Override
  public double variance(int link) {
    return variances[link];
  }

  @Override
  public double step(int link) {
    return counts ? 1 : 0;
  }
}
