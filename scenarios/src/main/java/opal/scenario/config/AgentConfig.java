package opal.scenario.config;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import opal.agent.model.Clocks;
import opal.agent.model.Forgetting;
import opal.agent.model.Goal;
import opal.agent.model.ObservationModel;
import opal.agent.model.PointEstimator;
import opal.agent.schedule.Learner;
import opal.agent.schedule.StopRule;
import opal.net.route.ProbeSet;
import opal.net.topology.Topology;
import opal.net.traffic.Arrivals;

/**
 * The {@code agent} section: what the agent learns, what it spends, and when it stops. Times are in
 * nanoseconds.
 *
 * @param timeout absent if it is to be derived from the network
 * @param bytes a probe's size on the wire
 * @param node where the agent sits; absent if it is everywhere at once
 * @param reportDelay beside the time that reports take to reach that node
 * @param memory the age at which evidence weighs 1/e, or {@link Forgetting#NEVER}
 * @param places where each key was written, for messages
 */
public record AgentConfig(
    ObservationModel model,
    GoalConfig goal,
    PointEstimator estimator,
    String estimatorName,
    Goal.Cost cost,
    StopRule stop,
    long interval,
    Optional<Long> timeout,
    int bytes,
    Spacing spacing,
    Optional<String> node,
    Reporting reports,
    long reportDelay,
    long memory,
    Clocks clocks,
    FaultGoal faults,
    Map<String, String> places) {
  /** How the gaps between probes are drawn. */
  public enum Spacing {
    FIXED,
    POISSON
  }

  /** How outcomes reach the agent: for sure, or as packets over the network. */
  public enum Reporting {
    OUT_OF_BAND,
    IN_BAND
  }

  /** Tells a new learner what to forget, and which faults to seek. */
  public void prepare(Learner learner) {
    learner.setMemory(memory);
    if (faults.asked()) {
      learner.seekFaults(faults.threshold(), faults.settle());
    }
  }

  /** The gaps between one run's probes. */
  public Arrivals arrivals(RandomGenerator random) {
    return spacing == Spacing.POISSON
        ? Arrivals.poisson((double) interval, random)
        : () -> interval;
  }

  /** The goal on one network. If its links were split, a weight is for both directions. */
  public Goal goal(Topology topology, ProbeSet probes, boolean split) {
    return goal.on(model, cost, topology, probes, split);
  }

  /** The time by which the budget or the duration ends the sending; +∞ if there is neither. */
  public double latestEnd() {
    return Math.min(
        stop.budget() == StopRule.NONE
            ? Double.POSITIVE_INFINITY
            : (double) stop.budget() * interval,
        stop.duration() == StopRule.NONE ? Double.POSITIVE_INFINITY : (double) stop.duration());
  }

  /** The target precision as the model writes values, but a percentage with all its digits. */
  public String precisionText() {
    String text = model.format(stop.precision());
    BigDecimal percent =
        BigDecimal.valueOf(stop.precision()).movePointRight(2).stripTrailingZeros();
    return text.endsWith("%") && percent.scale() > 2 ? percent.toPlainString() + "%" : text;
  }

  /** A key's place, for messages. */
  public String place(String key) {
    return requireNonNull(places.get(key), key);
  }
}
