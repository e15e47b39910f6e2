package opal.agent.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import opal.agent.family.OutcomeFamily;
import opal.agent.internal.fit.WaldIntervals;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;

/**
 * Holds each route's measurements against what the fitted links give it. Even as few routes as
 * unknowns can contradict the model, since no link's value may be negative.
 */
final class GoodnessOfFit {
  /** The chance that a model that holds gets wider intervals. */
  private static final double WIDEN = 0.02;

  /** The chance that it is reported not to fit. */
  private static final double REPORT = 0.005;

  private static final int MOST_NAMED = 20;

  /** A link within this many standard errors of 0 is on the boundary. */
  private static final double AT_ZERO = 0.05;

  /** A route, with its deviance in units of what its links' bursts allow. */
  @SuppressWarnings("ArrayRecordComponent") // never compared or hashed
  private record Scored(RouteResidual route, int[] links, double deviance) {}

  /** Whether there were more routes than unknowns. */
  final boolean tested;

  private final List<Scored> suspects = new ArrayList<>();

  /** For each link, the information in its routes, and the same weighted as they are in the sum. */
  private final double[] information;

  private final double[] weightedInformation;
  private int routes;
  private double statistic;
  private double weights;
  private double spread;
  private double dispersion = 1;
  private double chance = 1;

  /**
   * Tests the fit.
   *
   * @param rank how many quantities were fitted
   * @param allowance for each link, the factor by which its bursts may multiply a route's variance
   */
  GoodnessOfFit(
      Evidence evidence,
      ProbeSet probes,
      RouteMeasure measure,
      double[] values,
      int rank,
      double[] allowance) {
    information = new double[values.length];
    weightedInformation = new double[values.length];
    int unicast = 0;
    for (int probe = 0; probe < probes.size(); probe++) {
      double[] sums = evidence.sums(probe);
      Probe tree = probes.get(probe);
      for (int receiver = 0; receiver < tree.receivers() && sums[0] > 0; receiver++) {
        int[] links = measure.links(probes, probe, receiver);
        double trials = measure.trials(tree, receiver, sums);
        double mean = measure.mean(links, values);
        if (trials > 0 && !(measure.outcomes().countsEvents() && mean >= 1)) {
          routes++;
          unicast += tree.receivers() == 1 ? 1 : 0;
          var route =
              new RouteResidual(
                  probe, receiver, measure.total(tree, receiver, sums) / trials, mean);
          // The receivers of one tree share its losses, so they are judged one by one and not
          // summed.
          add(
              route,
              links,
              trials,
              measure.outcomes(),
              Arrays.stream(links).mapToDouble(link -> allowance[link]).max().orElse(1),
              tree.receivers() == 1);
        }
      }
    }
    tested = routes > rank;
    judge(unicast, rank, values);
  }

  private void add(
      RouteResidual route,
      int[] links,
      double trials,
      OutcomeFamily family,
      double allowance,
      boolean summed) {
    double variance = family.variance(route.expected());
    if (!(variance > 0)) {
      return;
    }
    double independent = trials / allowance;
    double square =
        independent
            * (route.observed() - route.expected())
            * (route.observed() - route.expected())
            / variance;
    // Pearson's terms have long tails where events are rare, so those routes weigh less.
    double kurtosis = family.kurtosis(route.expected()) / independent;
    double weight = 1 / (1 + kurtosis);
    if (summed) {
      statistic += weight * square;
      weights += weight;
      spread += weight * weight * (2 + kurtosis);
      double slope = family.countsEvents() ? 1 - route.expected() : 1;
      for (int link : links) {
        information[link] += trials * slope * slope / variance;
        weightedInformation[link] += weight * trials * slope * slope / variance;
      }
    }
    double deviance =
        square < 1
            ? square
            : family.deviance(independent, independent * route.observed(), route.expected());
    if (deviance > 1) {
      suspects.add(new Scored(route, links, deviance));
    }
  }

  /**
   * About how much of the weighted sum the fit removes. A link at 0 removes nothing. Any other
   * takes one degree of freedom from its routes, most from those that say most about it.
   */
  private double absorbed(int rank, double[] values) {
    int free = 0;
    double absorbed = 0;
    for (int link = 0; link < values.length; link++) {
      if (values[link] * Math.sqrt(information[link]) > AT_ZERO) {
        free++;
        absorbed += weightedInformation[link] / information[link];
      }
    }
    return free > rank ? absorbed * rank / free : absorbed;
  }

  private void judge(int unicast, int rank, double[] values) {
    suspects.sort(Comparator.comparingDouble(scored -> -scored.deviance));
    double together = 1;
    if (unicast > rank && weights > 0) {
      // Fitting takes its share of the residuals; with trees in the fit it takes less, so none is
      // assumed.
      double left =
          unicast < routes
              ? 1
              : 1 - Math.min((double) rank / unicast, absorbed(rank, values) / weights);
      dispersion = Math.max(1, statistic / (left * weights));
      together = BatchSeries.tail(dispersion, 2 * left * weights * weights / spread);
    }
    chance = 2 * Math.min(together, suspects.isEmpty() ? 1 : chance(suspects.get(0)));
  }

  /** The chance that any of the routes would be as far off as this one. */
  private double chance(Scored route) {
    return routes * BatchSeries.tail(route.deviance, 1);
  }

  /**
   * The routes that do not fit, worst first: those that are off beyond chance, and those nearly as
   * far off as the worst.
   */
  List<RouteResidual> misfits() {
    return chance >= REPORT
        ? List.of()
        : suspects.stream()
            .filter(
                route -> chance(route) < REPORT || route.deviance > suspects.get(0).deviance / 2)
            .limit(MOST_NAMED)
            .map(Scored::route)
            .toList();
  }

  /** Raises the factors on the links' variances to what the residuals show. */
  void widen(double[] factors) {
    if (chance >= WIDEN) {
      return;
    }
    double[] extra = new double[factors.length];
    Arrays.fill(extra, dispersion);
    // A route that is far off casts doubt on its own links, however well the others fit.
    for (Scored route : suspects) {
      for (int link : chance(route) < REPORT ? route.links : new int[0]) {
        extra[link] = Math.max(extra[link], route.deviance / (WaldIntervals.Z * WaldIntervals.Z));
      }
    }
    Arrays.setAll(factors, link -> factors[link] * extra[link]);
  }
}
