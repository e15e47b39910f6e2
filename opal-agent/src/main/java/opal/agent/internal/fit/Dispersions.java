package opal.agent.internal.fit;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import opal.agent.family.OutcomeFamily;
import opal.agent.family.SquaredNormal;

/**
 * Each route's dispersion, in a family that leaves it open: the factor on the family's variance.
 *
 * <p>Dispersions add up along a route, so they are fitted link by link too. A route's own sample
 * variance would not do as its weight. Under long tails, the routes that had met no spike would
 * outweigh those that had, and make the mean both too low and too sure.
 *
 * @param fitted by route, the sum of its links' dispersions
 * @param largest by route, that or its own sample's if larger, for judging its residuals
 * @param fixed the routes with an error that no batches show, as it is the same in each
 */
@SuppressWarnings("ArrayRecordComponent") // never compared or hashed
public record Dispersions(double[] fitted, double[] largest, BitSet fixed) {
  /** Rounding in the sums of squares hides a relative variance below this. */
  private static final double ROUNDING = 1e-13;

  /** The spikes that each link is taken to have had beyond those seen. */
  private static final double SPIKES = 8;

  private Dispersions(double[] fitted, double[] largest) {
    this(fitted, largest, new BitSet());
  }

  /** These, with more for the routes whose mean has an error that does not average out. */
  public Dispersions adding(IntToDoubleFunction more) {
    var sum = new Dispersions(fitted.clone(), largest.clone());
    for (int m = 0; m < fitted.length; m++) {
      double added = more.applyAsDouble(m);
      sum.fitted[m] += added;
      sum.largest[m] += added;
      sum.fixed.set(m, added > 0);
    }
    return sum;
  }

  /** Those of a family whose variance is fixed by its mean. */
  public static Dispersions ones(int routes) {
    double[] ones = new double[routes];
    Arrays.fill(ones, 1);
    return new Dispersions(ones, ones);
  }

  /**
   * Estimates them. The fit's prior raises those of links with few trials, as Student's t would.
   *
   * @param sums for each route: its trials, their total, and the sum of their squares
   * @param spike the {@linkplain SpikeSize squared size} of the spikes among the outcomes
   */
  public static Dispersions estimate(
      OutcomeFamily family, AdditiveRoutes routes, double[][] sums, double spike) {
    double[][] pearson = new double[sums.length][2];
    for (int m = 0; m < sums.length; m++) {
      double[] own = sums[m];
      double variance = family.variance(own[1] / own[0]);
      if (own[0] > 1 && variance > 0) {
        pearson[m][0] = own[0] - 1;
        pearson[m][1] = Math.max(ROUNDING * own[2], own[2] - own[1] * own[1] / own[0]) / variance;
      }
    }
    if (Arrays.stream(pearson).allMatch(own -> own[0] == 0)) {
      // Until some route has had two trials, a trial is taken to be as uncertain as it is large.
      double square =
          Arrays.stream(sums).mapToDouble(own -> own[2]).filter(s -> s > 0).max().orElse(1);
      double[] alike = Arrays.stream(sums).mapToDouble(own -> square).toArray();
      return new Dispersions(alike, alike);
    }
    AdditiveRoutes ofVariances = routes.on(Scale.of(new SquaredNormal()));
    double[] links = new AdditiveLikelihood(ofVariances, padded(routes, pearson, spike)).smoothed();
    double[] fitted = new double[sums.length];
    double[] largest = new double[sums.length];
    for (int m = 0; m < sums.length; m++) {
      fitted[m] = ofVariances.scale.mean(routes.probes.crossed(m), links);
      largest[m] = Math.max(fitted[m], pearson[m][1] / Math.max(1, pearson[m][0]));
    }
    return new Dispersions(fitted, largest);
  }

  /**
   * A route that has had no spike yet looks both fast and steady, so it would get the most weight
   * and the most probes, and pull the estimates down. So the routes share some further spikes,
   * among as many trials as the network takes for them.
   */
  private static double[][] padded(AdditiveRoutes routes, double[][] pearson, double spike) {
    int[] tried = IntStream.range(0, pearson.length).filter(m -> pearson[m][0] > 0).toArray();
    double squares = 0;
    double crossings = 0;
    for (int m : tried) {
      squares += pearson[m][1];
      crossings += pearson[m][0] * routes.probes.get(m).hops();
    }
    double added = spike * SPIKES * Math.min(1, (double) routes.probes.links() / tried.length);
    double[][] padded = pearson.clone();
    for (int m : added > 0 ? tried : new int[0]) {
      double usual = squares / crossings * routes.probes.get(m).hops();
      double own = added * plausible(pearson[m][1] / spike, pearson[m][0] * usual / spike);
      padded[m] = new double[] {pearson[m][0] + own / usual, pearson[m][1] + own};
    }
    return padded;
  }

  /**
   * 1 if chance explains why a route has had fewer spikes than the network's rate gives it. It
   * falls with the Poisson likelihood where that does not, as the route is then truly steadier.
   */
  private static double plausible(double seen, double expected) {
    double surprise =
        seen < expected ? expected - seen + seen * StrictMath.log(seen / expected) : 0;
    return surprise > SPIKES ? StrictMath.exp(SPIKES - surprise) : 1;
  }
}
