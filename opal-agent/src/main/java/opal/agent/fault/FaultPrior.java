package opal.agent.fault;

import java.util.Arrays;
import org.apache.commons.math3.special.Gamma;

/**
 * The prior of the sites' values, and one chain's present draw of what it learns from the data.
 *
 * <p>A link is ordinary (exponential, with a learned mean), marginal (log-uniform over the decade
 * below the threshold) or faulty (log-uniform above it), in learned shares. Without the marginal
 * part, a link that is clearly worse than the others would be called faulty even if it lay below
 * the threshold. The ordinary mean may come up to twice the threshold, and one network in ten has
 * any share of faults, as a radio mesh does. A switch adds next to nothing or, rarely, a faulty
 * value. Half of a faulty switch's links have a fault of their own on top, as they seldom all lose
 * alike.
 */
final class FaultPrior {
  /** The largest value: a link that delivers two packets in a billion. */
  static final double HIGHEST = 20;

  private static final double MARGINAL_RANGE = 10;
  private static final double LOG_MARGINAL_RANGE = StrictMath.log(MARGINAL_RANGE);
  private static final double LOG_HALF = StrictMath.log(0.5);

  /** How much less likely than a link a switch is to be faulty. */
  private static final double SWITCH_RARITY = 50;

  /** The share of networks in which faults need not be few. */
  private static final double DENSE_NETWORKS = 0.1;

  /** The weight of an ordinary mean above a third of the threshold, against 1 for a lower one. */
  private static final double HIGH_MEAN_WEIGHT = 0.05;

  /** The threshold, as an attenuation. */
  final double threshold;

  private final FaultSites sites;
  private final double[] values;
  private final int links;
  private final int[] observed;
  private final double faultyRange;

  /**
   * The ordinary links that the prior counts beforehand where faults are few, beside one faulty and
   * one marginal.
   */
  private final double ordinaryBefore;

  private final double switchShare;
  private double mean;
  private double faultyShare;
  private double marginalShare;

  /** Takes the chain's values, which it reads as they change. */
  FaultPrior(FaultProblem problem, double[] values) {
    this.values = values;
    sites = problem.sites;
    threshold = problem.threshold;
    links = sites.links;
    observed = problem.links;
    faultyRange = TableMath.log(HIGHEST / threshold);
    ordinaryBefore = 3 + observed.length / 4.0;
    faultyShare = 1 / (ordinaryBefore + 2);
    marginalShare = faultyShare;
    switchShare = faultyShare / SWITCH_RARITY;
    mean = threshold / 20;
  }

  /** The mean value of a site with nothing wrong. */
  double ordinaryMean(int site) {
    return site < links ? mean : threshold * 1e-4;
  }

  /** The lowest value of a site with something wrong. */
  double lowestRaised(int site) {
    return site < links ? threshold / MARGINAL_RANGE : threshold;
  }

  /** A value too small to matter, which stands for 0. */
  double floor() {
    return threshold * 1e-9;
  }

  /** The density of a site's value, given the switches'. */
  double density(int site, double value) {
    double alone = ordinary(site, value) + raised(site, value);
    return besideFaultySwitch(site) ? (alone + faulty(value)) / 2 : alone;
  }

  /** The log of the prior odds of another value for one site, against its own. */
  double logOdds(int site, double other) {
    double value = values[site];
    double logOdds = TableMath.log(density(site, other) / density(site, value));
    if (site >= links && (value < threshold) != (other < threshold)) {
      logOdds += (other < threshold ? -1 : 1) * logOddsOfLinks(site);
    }
    return logOdds;
  }

  /** How much likelier a switch's links' values are if it is faulty than if it is not. */
  private double logOddsOfLinks(int switchSite) {
    double sum = 0;
    for (int link : sites.linksOf(switchSite)) {
      double value = values[link];
      if (sites.fromSwitches(link, values) - values[switchSite] < threshold) {
        sum +=
            value < threshold
                ? LOG_HALF
                : LOG_HALF
                    + TableMath.log(
                        1 + faulty(value) / (ordinary(link, value) + raised(link, value)));
      }
    }
    return sum;
  }

  /** The log of the joint density of some sites' values. */
  double logDensity(int[] some) {
    double sum = 0;
    for (int site : some) {
      sum += TableMath.log(density(site, values[site]));
    }
    return sum;
  }

  private boolean besideFaultySwitch(int site) {
    return site < links && sites.fromSwitches(site, values) >= threshold;
  }

  private double faulty(double value) {
    return value < threshold || value > HIGHEST ? 0 : 1 / (value * faultyRange);
  }

  private double ordinary(int site, double value) {
    double scale = ordinaryMean(site);
    double share = 1 - (site < links ? faultyShare + marginalShare : switchShare);
    return share / scale * TableMath.exp(-value / scale);
  }

  private double raised(int site, double value) {
    if (value < lowestRaised(site) || value > HIGHEST) {
      return 0;
    }
    return value < threshold
        ? marginalShare / (value * LOG_MARGINAL_RANGE)
        : (site < links ? faultyShare : switchShare) * faulty(value);
  }

  /**
   * Draws the shares and the ordinary mean anew, given the links' values, and returns the links
   * that it took as ordinary.
   */
  int[] learn(Variates random) {
    int[] ordinary = new int[observed.length];
    int count = 0;
    int faulty = 0;
    int marginal = 0;
    double sum = 0;
    for (int link : observed) {
      double value = values[link];
      double raised = raised(link, value);
      double withSwitch = besideFaultySwitch(link) ? faulty(value) : 0;
      double drawn =
          raised == 0 ? 0 : random.uniform() * (withSwitch + raised + ordinary(link, value));
      if (drawn >= withSwitch + raised) {
        ordinary[count++] = link;
        sum += value;
      } else if (drawn >= withSwitch) {
        faulty += value >= threshold ? 1 : 0;
        marginal += value < threshold ? 1 : 0;
      }
    }
    double faultyDraw = random.gamma(1 + faulty);
    double marginalDraw = random.gamma(1 + marginal);
    double all =
        faultyDraw
            + marginalDraw
            + random.gamma(drawOrdinaryBefore(count, faulty + marginal, random) + count);
    faultyShare = faultyDraw / all;
    marginalShare = marginalDraw / all;
    if (count > 0) {
      double factor = sum / random.gamma(count) / mean;
      if (random.accepts(logOddsOfScaling(factor))) {
        scale(factor);
      }
    }
    return Arrays.copyOf(ordinary, count);
  }

  /**
   * Draws whether faults are few in this network, and returns the ordinary links that the prior
   * then counts beforehand.
   */
  private double drawOrdinaryBefore(int ordinary, int raised, Variates random) {
    double oddsOfFew =
        (1 - DENSE_NETWORKS)
            / DENSE_NETWORKS
            * TableMath.exp(
                logMarginal(ordinaryBefore, ordinary, raised) - logMarginal(1, ordinary, raised));
    return random.uniform() < 1 / (1 + oddsOfFew) ? 1 : ordinaryBefore;
  }

  /**
   * The part of the Dirichlet-multinomial probability of some counts that depends on the ordinary
   * links counted beforehand.
   */
  private static double logMarginal(double before, int ordinary, int raised) {
    return TableMath.log(before * (before + 1))
        + Gamma.logGamma(before + ordinary)
        - Gamma.logGamma(before + 2 + ordinary + raised);
  }

  /**
   * The log of the prior odds of an ordinary mean that is larger by a factor, on a logarithmic
   * scale.
   */
  double logOddsOfScaling(double factor) {
    return TableMath.log(weight(mean * factor) / weight(mean));
  }

  private double weight(double someMean) {
    if (someMean < threshold / 1000 || someMean > 2 * threshold) {
      return 0;
    }
    return someMean < threshold / 3 ? 1 : HIGH_MEAN_WEIGHT;
  }

  void scale(double factor) {
    mean *= factor;
  }
}
