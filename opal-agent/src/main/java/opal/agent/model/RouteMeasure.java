package opal.agent.model;

import java.util.stream.IntStream;
import opal.agent.family.Bernoulli;
import opal.agent.family.OutcomeFamily;
import opal.agent.family.SquaredNormal;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;

/**
 * What a model measures on one route, as a total over trials whose mean the link values fix: the
 * packets lost among those sent, for example. It lets the product test the model's fit, find
 * changes, and plan for rare events. A route is a probe and one of its receivers, and sums are as
 * {@link Evidence#sums} lays them out.
 */
public interface RouteMeasure {
  /** Names for two of the families. {@link #outcomes} can give any. */
  enum Family {
    /** 1 for an event such as a loss, and otherwise 0. */
    BERNOULLI,
    /** The square of a normal variate with mean 0. */
    SQUARED_NORMAL;

    private OutcomeFamily outcomes() {
      return this == BERNOULLI ? new Bernoulli() : new SquaredNormal();
    }

    /**
     * {@return the variance of one trial}
     *
     * @param mean its mean
     */
    public double variance(double mean) {
      return outcomes().variance(mean);
    }

    /**
     * {@return twice the log-likelihood ratio of some independent trials' own mean against another}
     *
     * @param trials how many there are
     * @param total their total
     * @param mean the other mean, whose variance is above 0
     */
    public double deviance(double trials, double total, double mean) {
      return outcomes().deviance(trials, total, mean);
    }
  }

  /** {@return the distribution of one trial or, if it has no name here, the nearer of the two} */
  Family family();

  /** {@return the distribution of one trial; by default, the one that {@link #family} names} */
  default OutcomeFamily outcomes() {
    return family().outcomes();
  }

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
   * {@return the sum of the trials' squares} It is read only if the family {@linkplain
   * OutcomeFamily#estimatesScale estimates a scale}.
   *
   * @param probe the probe
   * @param receiver the index of the route
   * @param sums the sums of those packets
   */
  default double squares(Probe probe, int receiver, double[] sums) {
    return Double.NaN;
  }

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
