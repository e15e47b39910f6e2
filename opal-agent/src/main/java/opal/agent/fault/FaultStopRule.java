package opal.agent.fault;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import opal.net.route.ProbeSet;
import opal.net.route.Route;

/**
 * Judges which links are settled: called rightly with 95% probability, or beyond what these probes
 * can tell.
 */
final class FaultStopRule {
  private static final double RISK = 0.05;

  /**
   * The crossings, times the threshold, before which no link counts as healthy. A link at twice the
   * threshold has then lost a packet with 95% probability. Without this, the prior alone would
   * settle every link.
   */
  private static final double LEAST_EXPOSURE = 1.5;

  /** A link is hidden when the rest of each of its routes loses this many times the threshold. */
  private static final double HIDING = 50;

  private final FaultProblem problem;
  private final Posterior posterior;

  /** The links that some probe crosses, sent or not. */
  private final BitSet reachable = new BitSet();

  private final BitSet visible = new BitSet();
  private final BitSet suspected = new BitSet();

  /** The links of groups that surely hold a fault, and that no probe splits. */
  private final BitSet inseparable = new BitSet();

  FaultStopRule(
      FaultProblem problem,
      Posterior posterior,
      ProbeSet probes,
      List<Suspect> suspects,
      double threshold) {
    this.problem = problem;
    this.posterior = posterior;
    double[] losses = posterior.lossFromFaults(threshold);
    for (int m = 0; m < probes.size(); m++) {
      int[] crossed = probes.crossed(m);
      double all = RouteCount.sum(crossed, losses);
      for (int link : crossed) {
        reachable.set(link);
        if (all - losses[link] < Math.min(0.5, HIDING * threshold)) {
          visible.set(link);
        }
      }
    }
    problem.flows.allPaths().flatMapToInt(Arrays::stream).forEach(visible::set);
    Set<Route> available = new HashSet<>();
    if (suspects.stream().anyMatch(Suspect::competing)) {
      probes.all().forEach(probe -> available.addAll(probe.routes()));
    }
    for (Suspect suspect : suspects) {
      suspect.links().forEach(suspected::set);
      if (suspect.competing()
          && suspect.probability() >= 1 - RISK
          && suspect.separator().filter(available::contains).isEmpty()) {
        suspect.links().forEach(inseparable::set);
      }
    }
  }

  boolean settled(int link) {
    if (!problem.crossed(link)) {
      return !reachable.get(link);
    }
    boolean exposed = problem.crossings[link] * problem.threshold >= LEAST_EXPOSURE;
    boolean sure = posterior.chanceOfError(link) <= RISK && !posterior.disputed(link);
    if (suspected.get(link)) {
      return inseparable.get(link) || sure;
    }
    return exposed && (sure || !visible.get(link));
  }
}
