package opal.agent.fault;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import opal.agent.internal.check.Arguments;
import opal.agent.model.Assessment;
import opal.agent.model.Capability;
import opal.agent.model.Evidence;
import opal.agent.model.ObservationModel;
import opal.agent.model.loss.LossModel;
import opal.net.internal.Require;
import opal.net.route.EqualCostPaths;
import opal.net.route.PathCost;
import opal.net.route.ProbeSet;
import opal.net.topology.Topology;

/**
 * Finds which links lose more than a threshold, by Bayesian inference under a prior in which faults
 * are few. The prior's shares, and the loss of ordinary links, are learned from the data. So it
 * names faults even among links whose loss no estimator can identify, as in a fabric's two
 * directions.
 *
 * <pre>{@code
 * Faults faults = new FaultFinder(probes, 0.001).find(evidence);
 * List<Integer> faulty = faults.named();
 * }</pre>
 *
 * <p>It samples by Markov chain Monte Carlo with fixed seeds, so the same evidence gives the same
 * answer. A sweep takes O(links + hops of the routes that lost a packet). Instances are immutable,
 * and may be shared by threads.
 */
public final class FaultFinder {
  private static final double LOWEST_THRESHOLD = 1e-9;
  private static final int PILOT_SWEEPS = 30;
  private static final int PILOT_CLIMB = 100;

  private final ProbeSet probes;
  private final double threshold;
  private final FaultSites sites;
  private final FlowPaths flows;
  private final Set<Integer> spared;

  /**
   * Creates a finder for evidence of the loss model.
   *
   * @param probes the probes that the evidence counts
   * @param threshold the loss above which a link is faulty
   * @throws IllegalArgumentException if the threshold is not {@linkplain #requireThreshold valid}
   */
  public FaultFinder(ProbeSet probes, double threshold) {
    this(probes, threshold, FaultSites.of(probes), FlowPaths.NONE, Set.of());
  }

  private FaultFinder(
      ProbeSet probes, double threshold, FaultSites sites, FlowPaths flows, Set<Integer> spared) {
    this.probes = probes;
    this.threshold = requireThreshold(threshold);
    this.sites = sites;
    this.flows = flows;
    this.spared = spared;
  }

  /**
   * Checks a threshold.
   *
   * @param threshold a loss
   * @return that loss
   * @throws IllegalArgumentException unless it is from one in a billion to 99%
   */
  public static double requireThreshold(double threshold) {
    if (!(threshold >= LOWEST_THRESHOLD && threshold <= 0.99)) {
      throw new IllegalArgumentException(
          "the loss above which a link is faulty must be from 0.0000001% to 99%");
    }
    return threshold;
  }

  /**
   * {@return whether faults can be found from a model's evidence}
   *
   * @param model any model
   */
  public static boolean serves(ObservationModel model) {
    return model.can(Capability.COUNT_BY_HOP);
  }

  /**
   * {@return a finder that also weighs flows whose paths are not known}
   *
   * @param topology the network of the probes
   * @param cost what makes a path shortest
   * @param unrouted the flows
   * @throws opal.net.input.InputException if a flow has no path, or all have more than 100 million
   *     hops of them
   */
  public FaultFinder with(Topology topology, PathCost cost, List<UnroutedFlow> unrouted) {
    return unrouted.isEmpty()
        ? this
        : new FaultFinder(
            probes,
            threshold,
            FaultSites.of(topology, probes, unrouted),
            new FlowPaths(probes.links(), new EqualCostPaths(topology, cost), unrouted),
            spared);
  }

  /**
   * {@return a finder that does not expect some links to fail in bursts as long as the others' are}
   *
   * @param links the indices of links that were seen to work during an outage beyond them
   */
  public FaultFinder sparing(Set<Integer> links) {
    return new FaultFinder(probes, threshold, sites, flows, Set.copyOf(links));
  }

  /**
   * {@return the faults, with probabilities that are mostly good to 0.02}
   *
   * @param evidence the outcomes of the probes
   */
  public Faults find(Evidence evidence) {
    return find(evidence, noStart(), Posterior.Effort.THOROUGH);
  }

  /**
   * {@return the faults, sought from the links' estimates} That matters where counts are very large
   * and routes overlap in long chains. It uses up to four threads of the common pool, whose number
   * changes no result.
   *
   * @param evidence the outcomes of the probes
   * @param estimates the estimates from that evidence
   */
  public Faults find(Evidence evidence, Assessment estimates) {
    Arguments.length("estimates", estimates.links().size(), sites.links, "link");
    double[] start =
        estimates.links().stream()
            .mapToDouble(link -> Math.min(FaultPrior.HIGHEST / 2, -StrictMath.log1p(-link.value())))
            .toArray();
    return find(evidence, start, Posterior.Effort.PARALLEL);
  }

  /**
   * {@return the faults from fewer samples, which are enough to choose probes by}
   *
   * @param evidence the outcomes of the probes
   */
  public Faults findRoughly(Evidence evidence) {
    return findRoughly(evidence, 1);
  }

  /**
   * {@return the faults from fewer samples still, for a caller that asks often} However small the
   * effort, each link gets the few dozen samples that it gets on a large network.
   *
   * @param evidence the outcomes of the probes
   * @param effort the part of the usual work to spend
   * @throws IllegalArgumentException unless the effort is from 0 to 1
   */
  public Faults findRoughly(Evidence evidence, double effort) {
    Require.probability("effort", effort);
    return find(evidence, noStart(), Posterior.Effort.QUICK.times(effort));
  }

  private double[] noStart() {
    return DoubleStream.generate(() -> Double.NaN).limit(sites.links).toArray();
  }

  private Faults find(Evidence evidence, double[] start, Posterior.Effort effort) {
    evidence.requireFor(new LossModel(), probes);
    double attenuation = -StrictMath.log1p(-threshold);
    var observed = new ObservedRoutes(probes, evidence);
    var plain = new FaultProblem(sites, attenuation, observed.routes, flows);
    // A first fit that takes losses as independent shows whether they are.
    var pilot = new FaultChain(plain, start, PILOT_CLIMB, -1);
    for (int sweep = 0; sweep < PILOT_SWEEPS && flows.size() > 0; sweep++) {
      pilot.sweep(new FaultTally(plain));
    }
    var bursts = new BurstFactors(pilot.routes(), pilot.totals(), probes, evidence);
    FaultProblem problem =
        plain.discounted(
            bursts.discounted(spared).subList(0, observed.routes.size()), bursts.typical());
    return answer(problem, new Posterior(problem, start, effort), bursts.typical());
  }

  private Faults answer(FaultProblem problem, Posterior posterior, double burstFactor) {
    var grouping = new SuspectGrouping(problem, posterior, spared);
    long named =
        Arrays.stream(problem.links).filter(link -> posterior.probability(link) > 0.5).count();
    // Where most links are faulty, so are all those of many a switch.
    List<Suspect> suspects =
        new ArrayList<>(2 * named > problem.links.length ? List.of() : grouping.switches());
    suspects.addAll(
        grouping.links(new Separators(problem, probes, posterior.lossFromFaults(threshold))));
    suspects.sort(
        Comparator.comparingDouble((Suspect suspect) -> -Math.min(0.95, suspect.probability()))
            .thenComparingDouble(
                suspect -> -posterior.lossIfFaulty(suspect.links().get(0), threshold)));
    var rule = new FaultStopRule(problem, posterior, probes, suspects, threshold);
    List<LinkFault> links = new ArrayList<>();
    for (int link = 0; link < sites.links; link++) {
      links.add(
          new LinkFault(
              problem.crossed(link) ? posterior.probability(link) : Double.NaN,
              posterior.lossIfFaulty(link, threshold),
              posterior.lossIfHealthy(link, threshold),
              rule.settled(link)));
    }
    return new Faults(threshold, links, suspects, burstFactor, posterior.converged());
  }
}
