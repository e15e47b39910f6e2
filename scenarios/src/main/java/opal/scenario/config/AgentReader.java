package opal.scenario.config;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import opal.agent.design.Objective;
import opal.agent.model.Clocks;
import opal.agent.model.Forgetting;
import opal.agent.model.Goal;
import opal.agent.model.ObservationModel;
import opal.agent.model.PointEstimator;
import opal.agent.schedule.StopRule;
import opal.net.input.InputException;
import opal.scenario.config.yaml.Section;
import opal.scenario.config.yaml.Values;
import opal.scenario.plugin.Plugin;
import opal.text.Units;

/** Reads the {@code agent} section. */
public final class AgentReader {
  private static final String ESTIMATORS = "mle, log-linear or your own";

  private AgentReader() {}

  static AgentConfig read(Section section, List<Plugin> plugins) {
    ObservationModel model = model(section, plugins);
    Map.Entry<String, Objective> objective = GoalConfig.objective(section, plugins);
    PointEstimator estimator =
        section.value("estimator", name -> Providers.estimator(name, plugins), "mle", ESTIMATORS);
    Goal.Cost cost =
        section.value(
            "cost",
            Values.oneOf(Goal.Cost.class),
            "probes",
            "what the budget counts: probes or hops");
    FaultGoal faults = FaultGoal.read(section, model);
    StopRule stop = stopRule(section, model, faults.settle());
    long interval =
        section.value("interval", Values::duration, "1ms", "simulated time between probes");
    Optional<Long> timeout =
        section.unless(
            "timeout",
            "auto",
            Values::duration,
            "auto",
            "a probe that takes this long is lost; auto is twice the slowest route's worst case");
    int bytes = section.value("size", Values.upTo(65_535), "64", "bytes of a probe on the wire");
    AgentConfig.Spacing spacing =
        section.value(
            "spacing",
            Values.oneOf(AgentConfig.Spacing.class),
            "fixed",
            "fixed, or poisson with the interval as its mean");
    Optional<String> node =
        section.optional(
            "node",
            text -> text,
            "where the agent sits; reports then take the delay of the shortest route there");
    AgentConfig.Reporting reports =
        section.value(
            "reports",
            Values.oneOf(AgentConfig.Reporting.class),
            "out-of-band",
            "out-of-band, or in-band: as packets, which can be late or lost");
    long reportDelay =
        section.value(
            "report_delay", Units::time, "0s", "further time before the agent learns an outcome");
    long memory =
        section
            .unless(
                "memory", "forever", Values::duration, "forever", "evidence of this age weighs 1/e")
            .orElse(Forgetting.NEVER);
    GoalConfig goal = GoalConfig.read(section, objective, model);
    Clocks clocks =
        section.value(
            "clocks",
            Values.oneOf(Clocks.class),
            "synchronised",
            "synchronised, or unknown: latency then allows for each monitor's offset and drift");
    return new AgentConfig(
        model.sending(bytes).withClocks(clocks),
        goal,
        estimator,
        section.text("estimator", "mle", ESTIMATORS),
        cost,
        stop,
        interval,
        timeout,
        bytes,
        spacing,
        node,
        reports,
        reportDelay,
        memory,
        clocks,
        faults,
        section.places());
  }

  private static ObservationModel model(Section section, List<Plugin> plugins) {
    ObservationModel model =
        section.value(
            "model",
            name -> Providers.model(name, plugins),
            "loss",
            "what is unknown about each link; see opal list");
    String measurements = "how a probe is measured; see opal list";
    if (model.measurements().isEmpty()) {
      section.setting("measurement", "", measurements);
      section.refuse(
          "measurement",
          "the " + model.name() + " model has no choice of measurement; the werner model has");
      return model;
    }
    return section.value("measurement", model::measuredBy, model.measurement(), measurements);
  }

  private static StopRule stopRule(Section section, ObservationModel model, boolean settle) {
    Optional<Double> precision =
        section.unless(
            "precision",
            "none",
            text -> precision(model, text),
            "none",
            "stop when every identifiable link's 95% interval is within plus or minus this");
    Optional<Long> duration =
        section.unless(
            "duration", "none", Values::duration, "none", "stop sending at this simulated time");
    Optional<Long> budget =
        section.unless(
            "budget",
            "none",
            Values::positive,
            precision.isPresent() || duration.isPresent()
                ? "none"
                : settle ? FaultGoal.BUDGET : "50000",
            "stop when this much is spent; none if a precision or duration is given");
    if (precision.isEmpty() && duration.isEmpty() && budget.isEmpty()) {
      throw section.error(
          "budget", "the agent would never stop; give a budget, a duration or a precision");
    }
    return new StopRule(
        budget.orElse(StopRule.NONE), duration.orElse(StopRule.NONE), precision.orElse(0.0));
  }

  /** Reads a target precision for a model. */
  public static double precision(ObservationModel model, String text) {
    double precision = model.parse(text);
    if (precision <= 0) {
      throw new InputException("a precision of 0 cannot be reached; give a value above 0");
    }
    return precision;
  }
}
