package opal.scenario.experiment;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import opal.agent.design.Design;
import opal.agent.design.NewtonDesign;
import opal.agent.model.Designer;
import opal.agent.model.Learnable;
import opal.agent.model.ObservationModel;
import opal.agent.schedule.StopRule;
import opal.net.route.ProbeSet;
import opal.scenario.config.AgentConfig;

/** The shares of the budget that the oracle scheduler aims for. */
final class OracleDesign {
  /** No link is planned for at fewer events than this in the whole run. */
  private static final double FEWEST_EVENTS = 0.25;

  private static final int ROUNDS = 4;

  private OracleDesign() {}

  /**
   * The shares for a truth. While that is the one for which a precision was planned, they are that
   * plan's.
   *
   * @param atStart whether no link has yet made a step
   */
  static double[] shares(Instance instance, Truth truth, boolean atStart) {
    if (atStart
        && instance.sampleSize().isPresent()
        && Arrays.equals(truth.values(), instance.truth().values())) {
      return instance.sampleSize().get().designShares();
    }
    AgentConfig agent = instance.scenario().agent();
    var remembered = new StopRule(StopRule.NONE, agent.memory(), 0);
    double budget =
        Math.min(
            remembered.horizon(agent.interval(), instance.designer().goal()),
            instance.expectedBudget());
    return shares(agent.model(), truth, budget);
  }

  /**
   * The optimum for the true values, if the budget gives every link some events. A link without any
   * has unbounded information by Fisher's formula, so the optimum would hardly probe it; but the
   * estimator must still be shown that the link is good. Such a link is planned for at the rate
   * that its packets can rule out.
   */
  private static double[] shares(ObservationModel model, Truth truth, double budget) {
    Designer designer = truth.designer;
    double[] values = truth.values();
    double[] shares = truth.optimum().shares();
    boolean counts =
        model.measure().filter(measure -> measure.outcomes().countsEvents()).isPresent();
    if (!counts
        || !Double.isFinite(budget)
        || Arrays.equals(values, floored(designer, values, shares, budget))) {
      return shares;
    }
    shares = truth.problem().roundRobin();
    Optional<Design> design = Optional.empty();
    for (int round = 0; round < ROUNDS; round++) {
      design =
          Optional.of(
              designer
                  .problem(floored(designer, values, shares, budget))
                  .solve(NewtonDesign.EFFICIENCY, design, part -> {}));
      shares = design.get().shares();
    }
    return shares;
  }

  private static double[] floored(
      Designer designer, double[] values, double[] shares, double budget) {
    ProbeSet probes = designer.inference().probes();
    double[] packets = new double[values.length];
    for (int m = 0; m < shares.length; m++) {
      for (int link : probes.crossed(m)) {
        packets[link] += budget * shares[m] / designer.goal().cost(m);
      }
    }
    Learnable learnable = designer.inference().learnable();
    return IntStream.range(0, values.length)
        .mapToDouble(link ->
            learnable.crosses(link) && designer.goal().matters(link)
                ? Math.max(values[link], FEWEST_EVENTS / (packets[link] + 1))
                : values[link])
        .toArray();
  }
}
