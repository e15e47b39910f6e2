package opal.scenario.config;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import opal.agent.design.Criterion;
import opal.agent.design.Objective;
import opal.agent.model.Goal;
import opal.agent.model.ObservationModel;
import opal.agent.model.RouteTargets;
import opal.net.route.ProbeSet;
import opal.net.topology.Topology;
import opal.scenario.config.yaml.Section;
import opal.scenario.config.yaml.Values;
import opal.scenario.plugin.Plugin;
import opal.scenario.plugin.Service;
import opal.text.Names;

/**
 * The keys of {@code agent} that say what the probes are spent for.
 *
 * @param name the objective's, as {@code agent.criterion} gives it
 */
public record GoalConfig(
    String name, Objective objective, Target target, Weights weights, MaxShare maxShare) {
  /** Whose error counts. */
  public enum Target {
    LINKS,
    ROUTES
  }

  /** Reads {@code agent.criterion}, and returns the objective with its name. */
  static Map.Entry<String, Objective> objective(Section agent, List<Plugin> plugins) {
    Map<String, Objective> own = new LinkedHashMap<>();
    Stream.of(Criterion.values()).forEach(criterion -> own.put(Values.word(criterion), criterion));
    Map<String, Objective> known = Plugin.named(plugins, Objective.class, own);
    return agent.value(
        "criterion",
        text -> {
          String name =
              known.keySet().stream().filter(text::equalsIgnoreCase).findFirst().orElse(text);
          return Map.entry(name, Providers.find(Service.OBJECTIVE, name, known));
        },
        "A",
        "A (sum of variances), D (volume of the confidence region), E (its longest axis) or worst"
            + " (largest variance)");
  }

  /** Reads the other keys. */
  static GoalConfig read(
      Section agent, Map.Entry<String, Objective> objective, ObservationModel model) {
    Target target =
        agent.value(
            "target", Values.oneOf(Target.class), "links", "whose error counts: links or routes");
    if (objective.getValue() == Criterion.D) {
      agent.refuse("weights", "weights make no difference to the D criterion; use A, E or worst");
    }
    if (target == Target.ROUTES && model.measure().isEmpty()) {
      throw agent.error("target", "the " + model.name() + " model has no measure of a route");
    }
    return new GoalConfig(
        objective.getKey(),
        objective.getValue(),
        target,
        Weights.read(agent, target == Target.ROUTES),
        MaxShare.read(agent));
  }

  /** Whether it judges a run by its mse. */
  public boolean errorIsMse() {
    return (objective == Criterion.A || objective == Criterion.D)
        && target == Target.LINKS
        && weights.named().isEmpty()
        && weights.others() == 1;
  }

  /**
   * Says what the column {@code error} holds, so that two errors can be compared if it is the same.
   */
  public String describeError() {
    String targets = Values.word(target);
    String weighted = weights.named().isEmpty() && weights.others() == 1 ? "" : "weighted ";
    if (!(objective instanceof Criterion)) {
      return "the objective "
          + Names.quote(name)
          + " at the "
          + targets
          + "' "
          + weighted
          + "squared errors";
    }
    return objective == Criterion.WORST
        ? "the largest " + weighted + "squared error among the " + targets
        : "the " + weighted + "squared error summed over " + targets;
  }

  /** Whether another goal's {@code error} is the same quantity. */
  public boolean sameError(GoalConfig other) {
    return describeError().equals(other.describeError())
        && weights.others() == other.weights.others()
        && named().equals(other.named());
  }

  /** Whether its criterion is too. */
  public boolean sameCriterion(GoalConfig other) {
    return name.equals(other.name) && sameError(other);
  }

  private Set<Map.Entry<?, Double>> named() {
    return weights.named().entrySet().stream()
        .<Map.Entry<?, Double>>map(each -> Map.entry(each.getKey().value(), each.getValue()))
        .collect(Collectors.toSet());
  }

  /** The goal on one network. If its links were split, a link's weight is for both directions. */
  Goal on(
      ObservationModel model, Goal.Cost cost, Topology topology, ProbeSet probes, boolean split) {
    Goal goal =
        target == Target.LINKS
            ? new Goal(probes, Criterion.A, cost, weights.on(topology, split))
            : new Goal(probes, Criterion.A, cost)
                .about(
                    new RouteTargets(
                        model.measure().orElseThrow(),
                        probes,
                        weights.onRoutes(probes, topology.directed())));
    return goal.minimising(objective).within(maxShare.on(probes));
  }
}
