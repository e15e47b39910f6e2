package opal.agent.internal.dependence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import opal.agent.family.OutcomeFamily;
import opal.agent.internal.fit.WaldIntervals;

/**
 * Holds each route's measurements against what the fitted links give it. Even as few routes as
 * unknowns can contradict the model, since no link's value may be negative.
 */
public final class GoodnessOfFit {
  /** The chance that a model that holds gets wider intervals. */
  private static final double WIDEN = 0.02;

  /** The chance that it is reported not to fit. */
  private static final double REPORT = 0.005;

  private static final int MOST_NAMED = 20;

  /** A link within this many standard errors of 0 is on the boundary. */
  private static final double AT_ZERO = 0.05;

  /** One receiver of a probe, with its own mean and the one that the fit gives it. */
  public record Residual(int probe, int receiver, double observed, double expected) {}

  /** A route, with its deviance in units of what its links' bursts allow. */
  @SuppressWarnings("ArrayRecordComponent") // never compared or hashed
  private record Scored(Residual route, int[] links, double deviance) {}

  private final OutcomeFamily family;
  private final double[] allowance;
  private final List<Scored> suspects = new ArrayList<>();

  /** For each link, the information in its routes, and the same weighted as they are in the sum. */
  private final double[] information;

  private final double[] weightedInformation;
  private int routes;
  private int unicast;
  private double statistic;
  private double weights;
  private double spread;
  private double dispersion = 1;
  private double chance = 1;

  /**
   * Starts with no route.
   *
   * @param allowance for each link, the factor by which its bursts may multiply a route's variance
   */
  public GoodnessOfFit(OutcomeFamily family, double[] allowance) {
    this.family = family;
    this.allowance = allowance;
    information = new double[allowance.length];
    weightedInformation = new double[allowance.length];
  }

  /**
   * Adds a route.
   *
   * @param trials its trials, over its dispersion
   * @param summed false for the receivers of a tree, which share its losses and so are judged only
   *     one by one
   */
  public void add(Residual route, int[] links, double trials, boolean summed) {
    if (family.countsEvents() && route.expected() >= 1) {
      return;
    }
    routes++;
    unicast += summed ? 1 : 0;
    double variance = family.variance(route.expected());
    if (!(variance > 0)) {
      return;
    }
    double independent =
        trials / Arrays.stream(links).mapToDouble(link -> allowance[link]).max().orElse(1);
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

  /**
   * Tests the fit, after the last route.
   *
   * @param rank how many quantities were fitted
   * @return whether there were more routes than that
   */
  public boolean judge(int rank, double[] values) {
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
      together = BatchMeans.tail(dispersion, 2 * left * weights * weights / spread);
    }
    chance = 2 * Math.min(together, suspects.isEmpty() ? 1 : chance(suspects.get(0)));
    return routes > rank;
  }

  /** The chance that any of the routes would be as far off as this one. */
  private double chance(Scored route) {
    return routes * BatchMeans.tail(route.deviance, 1);
  }

  /**
   * The routes that do not fit, worst first: those that are off beyond chance, and those nearly as
   * far off as the worst.
   */
  public List<Residual> misfits() {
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
  public void widen(double[] factors) {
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
