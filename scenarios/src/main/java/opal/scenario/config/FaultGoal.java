package opal.scenario.config;

import java.util.List;
import java.util.Optional;
import opal.agent.fault.FaultFinder;
import opal.agent.fault.Faults;
import opal.agent.model.ObservationModel;
import opal.net.input.InputException;
import opal.scenario.config.yaml.Section;
import opal.scenario.config.yaml.Values;
import opal.text.Units;

/**
 * The question of which links are faulty.
 *
 * @param threshold the loss above which one is
 * @param asked whether the scenario gives a threshold or the stop rule
 * @param settle whether the agent stops once every link is settled
 */
public record FaultGoal(double threshold, boolean asked, boolean settle) {
  /**
   * The budget of a run that stops once every link is settled, unless it has another limit. It
   * needs one, as some links may never be settled.
   */
  static final String BUDGET = "100000000";

  private enum Switch {
    TRUE,
    FALSE
  }

  static FaultGoal read(Section agent, ObservationModel model) {
    if (!FaultFinder.serves(model)) {
      for (String key : List.of("faulty_above", "settle")) {
        agent.refuse(key, "faults are found only under the loss model");
      }
      return new FaultGoal(Faults.DEFAULT_THRESHOLD, false, false);
    }
    Optional<Double> threshold =
        agent.optional(
            "faulty_above",
            FaultGoal::threshold,
            "asks which links lose more than this; 0.1% for locate and settle");
    boolean settle =
        agent.value(
            "settle",
            text -> Values.oneOf(Switch.class).apply(text) == Switch.TRUE,
            "false",
            "stop when it is settled of every link whether it is faulty");
    return new FaultGoal(
        threshold.orElse(Faults.DEFAULT_THRESHOLD), settle || threshold.isPresent(), settle);
  }

  /** Reads the loss above which a link is faulty. */
  public static double threshold(String text) {
    try {
      return FaultFinder.requireThreshold(Units.fraction(text));
    } catch (IllegalArgumentException e) {
      throw new InputException(String.valueOf(e.getMessage()));
    }
  }
}
