package opal.agent.model;

import java.util.stream.IntStream;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;

/**
 * What a model measures on one route, as a total over trials whose mean the link values fix: the
 * packets lost among those sent, for example. It lets the product test the model's fit, find
 * changes, and plan for rare events. A route is a probe and one of its receivers, and sums are as
 * {@link Evidence#sums} lays them out.
 */
public interface RouteMeasure {
  /** The distribution of one trial. */
  enum Family {
    /** 1 for an event such as a loss, and otherwise 0. */
    BERNOULLI,
    /** The square of a normal variate with mean 0. */
    SQUARED_NORMAL;

    /**
     * {@return the variance of one trial}
     *
     * @param mean its mean
     */
    public double variance(double mean) {
      return this == BERNOULLI ? mean * (1 - mean) : 2 * mean * mean;
    }

    /**
     * {@return twice the log-likelihood ratio of some independent trials' own mean against another}
     *
     * @param trials how many there are
     * @param total their total
     * @param mean the other mean, whose variance is above 0
     */
    public double deviance(double trials, double total, double mean) {
      double expected = trials * mean;
      if (this == BERNOULLI) {
        return 2 * (excess(total, expected) + excess(trials - total, trials - expected));
      }
      double ratio = Math.max(1e-12, total / expected);
      return trials * (ratio - 1 - StrictMath.log(ratio));
    }

    private static double excess(double observed, double expected) {
      return observed > 0 ? observed * StrictMath.log(observed / expected) : 0;
    }
  }

  /** {@return the distribution of one trial} */
  Family family();

  /**
   * {@return the number of trials among some packets of a route}
   *
   * @param probe the probe
   * @param receiver the index of the route
   * @param sums the sums of those packets
   */
  double trials(Probe probe, int receiver, double[] sums);

  /**
   * {@return the total of those trials}
   *
   * @param probe the probe
   * @param receiver the index of the route
   * @param sums the sums of those packets
   */
  double total(Probe probe, int receiver, double[] sums);

  /**
   * {@return the links that a route's trials depend on, once for each crossing}
   *
   * @param probes the probes
   * @param probe the index of one
   * @param receiver the index of the route
   */
  default int[] links(ProbeSet probes, int probe, int receiver) {
    int[] crossed = probes.crossed(probe);
    Probe tree = probes.get(probe);
    return tree.receivers() == 1
        ? crossed
        : IntStream.iterate(tree.lastHop(receiver), hop -> hop >= 0, tree::parent)
            .map(hop -> crossed[hop])
            .toArray();
  }

  /**
   * {@return the mean of one trial}
   *
   * @param links the route's {@link #links}
   * @param values one value of the unknown per link of the network
   */
  double mean(int[] links, double[] values);

  /** {@return for Bernoulli trials, the largest value that a link can have} */
  default double worst() {
    return 1;
  }

  /**
   * {@return for Bernoulli trials, the mean over one good link as a multiple of that link's value}
   */
  default double sensitivity() {
    return 1;
  }

  /**
   * {@return the total as the search for steps takes it} It has the same mean as {@link #total},
   * but no packet may affect it for long.
   *
   * @param probe the probe
   * @param receiver the index of the route
   * @param sums the sums of those packets
   */
  default double localTotal(Probe probe, int receiver, double[] sums) {
    return total(probe, receiver, sums);
  }
}
