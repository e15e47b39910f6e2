package opal.agent.fault;

/**
 * The packets that were sent along one chain of links, and how many were lost. Counts are real
 * numbers, as they may be faded or discounted.
 *
 * @param links the links in order, once for each crossing
 * @param background a known attenuation that the packets also met
 */
@SuppressWarnings("ArrayRecordComponent") // The sampler's inner loops read the array.
record RouteCount(int[] links, double sent, double lost, double background) {
  /** The route's attenuation, given each link's. */
  double attenuation(double[] values) {
    return background + sum(links, values);
  }

  /**
   * The counts that carry as much information as these do if their variance is larger by a factor.
   */
  RouteCount discounted(double factor) {
    return new RouteCount(links, sent / factor, lost / factor, background);
  }

  static double sum(int[] links, double[] values) {
    double sum = 0;
    for (int link : links) {
      sum += values[link];
    }
    return sum;
  }

  /** The loss that an attenuation stands for. */
  static double loss(double attenuation) {
    return attenuation < 1e-4
        ? attenuation * (1 - attenuation / 2 * (1 - attenuation / 3))
        : 1 - TableMath.exp(-attenuation);
  }

  /**
   * The logarithm of {@link #loss}. The series saves an exponential, and is good to 1e-13 where it
   * is used.
   */
  static double logLoss(double attenuation) {
    if (attenuation > 0.05) {
      return TableMath.log(loss(attenuation));
    }
    double square = attenuation * attenuation;
    return TableMath.log(Math.max(1e-300, attenuation))
        - attenuation / 2
        + square * (1.0 / 24 - square * (1.0 / 2880));
  }
}
