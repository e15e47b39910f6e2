package opal.agent.schedule;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import opal.agent.fault.Faults;
import opal.agent.fault.LinkFault;
import opal.agent.fault.Suspect;

/**
 * What one more packet of each probe would tell of which links are faulty. Arrays are by link
 * unless they say otherwise.
 */
final class ProbeWorth {
  /** Stands for a link that no probe has crossed yet. */
  private static final LinkFault UNTRIED = new LinkFault(0.5, 0.5, 0, false);

  /** A settled link keeps this share of its worth, so that the others cannot be starved. */
  private static final double SETTLED_SHARE = 0.25;

  /** Every link keeps this much variance, so that probes go round when all seem sure. */
  private static final double LEAST_VARIANCE = 1e-6;

  /**
   * By probe: its links, its cost, and whether it is a tree, whose links do not hide each other's
   * loss.
   */
  private final int[][] crossed;

  private final double[] costs;
  private final boolean[] trees;

  private final double[] probability;
  private final double[] loss;
  private final double[] lossIfFaulty;

  /** That of whether the link is faulty, p(1 − p), lowered once it is settled. */
  private final double[] variance;

  /** How well one crossing tells a faulty link from a healthy one. */
  private final double[] contrast;

  /** The number of the group of competing links that a link is in, or −1. */
  private final int[] group;

  /** The crossings picked since the refresh, less for those on routes that show the link badly. */
  private final double[] picked;

  /** The probe that shows a link best for its cost, and how well. */
  private final int[] clearest;

  private final double[] clarity;

  ProbeWorth(AgentView agent) {
    int probes = agent.probes().size();
    crossed = IntStream.range(0, probes).mapToObj(agent::crossed).toArray(int[][]::new);
    costs = new double[probes];
    trees = new boolean[probes];
    for (int probe = 0; probe < probes; probe++) {
      trees[probe] = agent.probes().get(probe).receivers() > 1;
    }
    int links = agent.links();
    probability = new double[links];
    loss = new double[links];
    lossIfFaulty = new double[links];
    variance = new double[links];
    contrast = new double[links];
    group = new int[links];
    picked = new double[links];
    clearest = new int[links];
    clarity = new double[links];
  }

  void refresh(AgentView agent, Faults faults) {
    for (int probe = 0; probe < costs.length; probe++) {
      // A packet that the network reroutes says nothing of the route that was asked for, so such a
      // probe costs more for each outcome.
      double sentPerOutcome =
          Math.max(
              1,
              (1 + agent.remembered(probe) / agent.cost(probe))
                  / (1 + agent.resolved(probe) + (double) agent.inFlight(probe)));
      costs[probe] = agent.cost(probe) * sentPerOutcome * sentPerOutcome;
    }
    for (int link = 0; link < loss.length; link++) {
      boolean tried = !Double.isNaN(faults.links().get(link).probability());
      LinkFault fault = tried ? faults.links().get(link) : UNTRIED;
      double gap = Math.max(fault.lossIfFaulty() - fault.lossIfHealthy(), faults.threshold() / 10);
      probability[link] = fault.probability();
      loss[link] = tried ? fault.loss() : 0;
      lossIfFaulty[link] = fault.lossIfFaulty();
      variance[link] =
          (LEAST_VARIANCE + fault.probability() * (1 - fault.probability()))
              * (fault.settled() ? SETTLED_SHARE : 1);
      contrast[link] = gap * gap / fault.lossIfFaulty();
    }
    Arrays.fill(group, -1);
    for (Suspect suspect : faults.suspects()) {
      for (int link : suspect.competing() ? suspect.links() : List.<Integer>of()) {
        group[link] = suspect.links().get(0);
      }
    }
    Arrays.fill(picked, 0);
    Arrays.fill(clarity, -1);
    for (int probe = 0; probe < crossed.length; probe++) {
      double routeLoss = routeLoss(probe);
      for (int link : crossed[probe]) {
        double here = shown(link, probe, routeLoss) / costs[probe];
        if (here > clarity[link]) {
          clarity[link] = here;
          clearest[link] = probe;
        }
      }
    }
  }

  int clearestProbe(int link) {
    return clearest[link];
  }

  /** What a link alone gains from its clearest probe, per unit of cost. */
  double ofLink(int link) {
    return clarity[link] * ofCrossing(link);
  }

  /** What a probe's links gain together, per unit of cost. */
  double of(int probe) {
    double routeLoss = routeLoss(probe);
    double sum = 0;
    for (int link : crossed[probe]) {
      sum += shown(link, probe, routeLoss) * ofCrossing(link);
    }
    return sum / costs[probe];
  }

  /** Counts packets that are chosen but not yet in the probabilities. */
  void pick(int probe, long packets) {
    if (packets > 0) {
      double routeLoss = routeLoss(probe);
      for (int link : crossed[probe]) {
        picked[link] += packets * Math.max(0.1, shown(link, probe, routeLoss));
      }
    }
  }

  private double ofCrossing(int link) {
    double resolved = 1 + picked[link] * contrast[link];
    return variance[link] * contrast[link] / (resolved * resolved);
  }

  private double routeLoss(int probe) {
    double sum = 0;
    for (int link : crossed[probe]) {
      sum += loss[link];
    }
    return sum;
  }

  /**
   * How well a probe shows a link, from 0 to 1. Other links' loss is noise. Rivals of the link on
   * the same route leave the outcome the same whichever of them is faulty.
   */
  private double shown(int link, int probe, double routeLoss) {
    if (trees[probe]) {
      return 1;
    }
    double noise = routeLoss;
    double rivals = 0;
    for (int other : crossed[probe]) {
      noise -= other == link ? loss[link] : 0;
      rivals +=
          other != link && group[link] >= 0 && group[other] == group[link] ? probability[other] : 0;
    }
    double apart = rivals == 0 ? 1 : Math.max(0.01, 1 - rivals / (1 - probability[link]));
    return apart * lossIfFaulty[link] / (lossIfFaulty[link] + Math.max(0, noise));
  }
}
