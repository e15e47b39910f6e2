package opal.scenario.experiment;

import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import opal.agent.model.Designer;
import opal.agent.model.ObservationModel;
import opal.net.topology.Link;

/**
 * What a probe meets on each link over time: the link's own state, and what a {@link Reference} has
 * measured besides.
 */
final class Timeline {
  /** Where links take many steps, the oracle plans about this many times in a run. */
  static final int MOST_PLANS = 200;

  /** More optima than this are not kept. Runs whose checkpoints fall alike need about 130. */
  private static final int KEPT_TRUTHS = 500;

  /**
   * A time in which the truth stays the same.
   *
   * @param steps how many steps the links have made
   * @param period when the reference's period began
   */
  record Epoch(int steps, long period) {
    static final Epoch FIRST = new Epoch(0, 0);
  }

  private final Designer designer;
  private final ObservationModel model;
  private final boolean hasOptimum;
  private final LinkHistory history;
  private final Reference reference;
  private final Map<Epoch, Truth> truths = new ConcurrentHashMap<>();
  private final Map<Epoch, double[]> oracleShares = new ConcurrentHashMap<>();

  Timeline(
      Designer designer,
      ObservationModel model,
      boolean hasOptimum,
      LinkHistory history,
      Reference reference) {
    this.designer = designer;
    this.model = model;
    this.hasOptimum = hasOptimum;
    this.history = history;
    this.reference = reference;
  }

  /** The timeline of the same instance with other steps or measurements. */
  Timeline with(LinkHistory steps, Reference measured) {
    return new Timeline(designer, model, hasOptimum, steps, measured);
  }

  LinkHistory history() {
    return history;
  }

  Reference reference() {
    return reference;
  }

  /** Whether runs are measured against the optimal design. */
  boolean hasOptimum() {
    return hasOptimum;
  }

  Epoch epoch(long time) {
    return new Epoch(history.madeBy(time), reference.period(time));
  }

  private List<Link> links(Epoch epoch) {
    LinkHistory.State own = history.after(epoch.steps);
    return IntStream.range(0, own.links().size())
        .mapToObj(link ->
            reference.add(
                epoch.period,
                link,
                Jitter.asSimulated(own.links().get(link)),
                own.coded().get(link)))
        .toList();
  }

  double[] values(Epoch epoch) {
    return links(epoch).stream().mapToDouble(model::truth).toArray();
  }

  /** The standard error of each value: 0 where a formula gives it, and NaN if it is not known. */
  double[] errors(Epoch epoch) {
    LinkHistory.State own = history.after(epoch.steps);
    return IntStream.range(0, own.links().size())
        .mapToDouble(link ->
            reference.error(
                epoch.period,
                link,
                Jitter.asSimulated(own.links().get(link)),
                own.coded().get(link),
                model::truth))
        .toArray();
  }

  /** The true values and their optimum, solved on first use. */
  Truth truth(Epoch epoch) {
    if (truths.size() > KEPT_TRUTHS) {
      truths.keySet().removeIf(kept -> !kept.equals(Epoch.FIRST));
    }
    return truths.computeIfAbsent(
        epoch, key -> new Truth(designer.given(links(key)), values(key), hasOptimum));
  }

  /** The shares for the oracle to chase in an epoch, planned on first use. */
  double[] oracleShares(Epoch epoch, Function<Truth, double[]> planner) {
    return oracleShares.computeIfAbsent(epoch, key -> planner.apply(truth(key)));
  }

  /**
   * When the oracle plans anew, in a run that is over by some time: at each change and period, and
   * at the last step before each of some evenly spaced times.
   */
  NavigableSet<Long> plans(double latestEnd) {
    NavigableSet<Long> times = new TreeSet<>(reference.periods());
    List<? extends LinkHistory.Step> steps = history.steps();
    if (!steps.isEmpty()) {
      steps.stream().filter(LinkHistory.Step::announced).forEach(step -> times.add(step.time()));
      long end = (long) Math.min(latestEnd, (double) steps.get(steps.size() - 1).time());
      IntStream.rangeClosed(0, MOST_PLANS)
          .map(plan -> history.madeBy(end - end / MOST_PLANS * plan))
          .filter(made -> made > 0)
          .forEach(made -> times.add(steps.get(made - 1).time()));
    }
    return times;
  }
}
