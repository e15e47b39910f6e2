package opal.scenario.config;

import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import opal.agent.model.ObservationModel;
import opal.net.topology.Attribute;
import opal.scenario.config.yaml.Section;

/**
 * Reads link attributes wherever a scenario gives them, and refuses those on which the observation
 * model would not act.
 *
 * @param flips whether links flip qubits, and so lose none
 * @param entangles whether links make entangled pairs
 */
record LinkKeys(boolean flips, boolean entangles) {
  /** The attributes that can change while a network runs. */
  static final List<Attribute> CHANGEABLE =
      List.of(
          Attribute.LOSS, Attribute.FLIP, Attribute.INFIDELITY, Attribute.JITTER, Attribute.BURST);

  static LinkKeys of(ObservationModel model) {
    boolean entangles =
        model.defaults().containsKey(Attribute.INFIDELITY)
            || model.quantity().equals(Attribute.INFIDELITY.key());
    return new LinkKeys(model.quantum() && !entangles, entangles);
  }

  /** Those of some attributes that have an effect. A section that gives another is refused. */
  List<Attribute> accepted(Section section, List<Attribute> attributes) {
    section.refuse(
        flips ? "loss" : "flip",
        flips ? "a quantum link changes its flip" : "only qubits are flipped");
    refuseUnusedInfidelity(section);
    return attributes.stream()
        .filter(attribute -> entangles || attribute != Attribute.INFIDELITY)
        .toList();
  }

  void refuseUnusedInfidelity(Section section) {
    if (!entangles) {
      section.refuse("infidelity", "only entangled pairs have one; set agent.model to werner");
    }
  }

  /** The values that a section gives for some attributes. */
  static Map<Attribute, Double> values(Section section, List<Attribute> attributes) {
    Map<Attribute, Double> values = new EnumMap<>(Attribute.class);
    for (Attribute attribute : attributes) {
      section
          .optional(attribute.key(), attribute::parse, attribute.help())
          .ifPresent(value -> values.put(attribute, value));
    }
    return Collections.unmodifiableMap(values);
  }

  /** The key of the attribute that the model's users most often set, for messages. */
  String usual() {
    return flips ? "flip" : entangles ? "infidelity" : "loss";
  }
}
