package opal.agent.fault;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What every chain of one inference shares: the sites, the counts, and the moves that the routes
 * suggest.
 */
final class FaultProblem {
  final FaultSites sites;

  /** The threshold, as an attenuation. */
  final double threshold;

  final List<RouteCount> known;
  final FlowPaths flows;

  /** The factor by which the flows' counts are discounted. */
  final double flowFactor;

  final Confounding confounding;

  /**
   * For each link, how many packets were sent across it, with flows that may have gone another way
   * at what they are worth.
   */
  final double[] crossings;

  /** The links that a packet may have crossed. */
  final int[] links;

  /** Those links, and then those of their switches that can fail. */
  final int[] observed;

  FaultProblem(FaultSites sites, double threshold, List<RouteCount> known, FlowPaths flows) {
    this(sites, threshold, known, flows, 1, new Confounding(sites, known, flows));
  }

  /** The same problem with the counts of the same routes, and those of the flows, discounted. */
  FaultProblem discounted(List<RouteCount> routes, double factor) {
    return new FaultProblem(sites, threshold, routes, flows, factor, confounding);
  }

  private FaultProblem(
      FaultSites sites,
      double threshold,
      List<RouteCount> known,
      FlowPaths flows,
      double flowFactor,
      Confounding confounding) {
    this.sites = sites;
    this.threshold = threshold;
    this.known = known;
    this.flows = flows;
    this.flowFactor = flowFactor;
    this.confounding = confounding;
    crossings = flows.equivalentCrossings(sites.links, flowFactor, 2 * threshold);
    for (RouteCount route : known) {
      for (int link : route.links()) {
        crossings[link] += route.sent();
      }
    }
    links = IntStream.range(0, sites.links).filter(this::crossed).toArray();
    observed =
        IntStream.concat(
                Arrays.stream(links),
                IntStream.range(sites.links, sites.size)
                    .filter(sites::canFail)
                    .filter(site -> Arrays.stream(sites.linksOf(site)).anyMatch(this::crossed)))
            .toArray();
  }

  boolean crossed(int link) {
    return crossings[link] > 0;
  }
}
