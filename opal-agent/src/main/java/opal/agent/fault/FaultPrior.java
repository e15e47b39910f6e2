package opal.agent.fault;

import java.util.Arrays;
import org.apache.commons.math3.util.FastMath;

/**
 * The prior of the sites' values, and one chain's present draw of what it learns from the data.
 *
 * <p>A link is ordinary (exponential, with a learned mean), marginal (log-uniform over the decade
 * below the threshold) or faulty (log-uniform above it), in learned shares. Without the marginal
 * part, a link that is clearly worse than the others would be called faulty even if it lay below
 * the threshold. The ordinary mean may pass the threshold too, as on a radio mesh. A switch adds
 * next to nothing or, rarely, a faulty value.
 */
final class FaultPrior {
  /** The largest value: a link that delivers two packets in a billion. */
  static final double HIGHEST = 20;

  private static final double MARGINAL_RANGE = 10;

  /** How much less likely than a link a switch is to be faulty. */
  private static final double SWITCH_RARITY = 10;

  /** The weight of an ordinary mean above a third of the threshold, against 1 for a lower one. */
  private static final double HIGH_MEAN_WEIGHT = 0.05;

  /** The threshold, as an attenuation. */
  final double threshold;

  private final int links;
  private final int[] observed;
  private final double faultyRange;

  /** The ordinary links that the prior counts beforehand, beside one faulty and one marginal. */
  private final double ordinaryBefore;

  private final double switchShare;
  private double mean;
  private double faultyShare;
  private double marginalShare;

  FaultPrior(double threshold, int links, int[] observed) {
    this.threshold = threshold;
    this.links = links;
    this.observed = observed;
    faultyRange = FastMath.log(HIGHEST / threshold);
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

  double density(int site, double value) {
    return ordinary(site, value) + raised(site, value);
  }

  private double ordinary(int site, double value) {
    double scale = ordinaryMean(site);
    double share = 1 - (site < links ? faultyShare + marginalShare : switchShare);
    return value > 700 * scale ? 0 : share / scale * FastMath.exp(-value / scale);
  }

  private double raised(int site, double value) {
    if (value < lowestRaised(site) || value > HIGHEST) {
      return 0;
    }
    return value < threshold
        ? marginalShare / (value * FastMath.log(MARGINAL_RANGE))
        : (site < links ? faultyShare : switchShare) / (value * faultyRange);
  }

  /**
   * Draws the shares and the ordinary mean anew, given the links' values, and returns the links
   * that it took as ordinary.
   */
  int[] learn(double[] values, Variates random) {
    int[] ordinary = new int[observed.length];
    int count = 0;
    int faulty = 0;
    double sum = 0;
    for (int link : observed) {
      double raised = raised(link, values[link]);
      if (raised == 0 || random.uniform() * density(link, values[link]) > raised) {
        ordinary[count++] = link;
        sum += values[link];
      } else if (values[link] >= threshold) {
        faulty++;
      }
    }
    double faultyDraw = random.gamma(1 + faulty);
    double marginalDraw = random.gamma(1.0 + observed.length - count - faulty);
    double all = faultyDraw + marginalDraw + random.gamma(ordinaryBefore + count);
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
   * The log of the prior odds of an ordinary mean that is larger by a factor, on a logarithmic
   * scale.
   */
  double logOddsOfScaling(double factor) {
    return FastMath.log(weight(mean * factor) / weight(mean));
  }

  private double weight(double someMean) {
    if (someMean < threshold / 1000 || someMean > 2) {
      return 0;
    }
    return someMean < threshold / 3 ? 1 : HIGH_MEAN_WEIGHT;
  }

  void scale(double factor) {
    mean *= factor;
  }
}
