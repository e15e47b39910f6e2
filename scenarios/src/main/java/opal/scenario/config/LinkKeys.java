package opal.scenario.config;

import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import opal.agent.model.Capability;
import opal.agent.model.ObservationModel;
import opal.net.packet.ErrorModelType;
import opal.net.topology.Attribute;
import opal.scenario.config.yaml.Section;
import opal.scenario.config.yaml.YamlWriter;
import opal.scenario.plugin.Plugin;

/**
 * Reads link attributes and error models wherever a scenario gives them, and refuses those on which
 * the observation model would not act.
 *
 * @param flips whether links flip qubits, and so lose none
 * @param entangles whether links make entangled pairs
 * @param errorModels the error models that can be named
 * @param disciplines gathers the queue disciplines that are named
 */
record LinkKeys(
    boolean flips,
    boolean entangles,
    Map<String, ErrorModelType> errorModels,
    Disciplines disciplines) {
  /** The attributes that have a key. A duration of bursts is given under {@code burst}. */
  static final List<Attribute> ALL =
      Stream.of(Attribute.values()).filter(attribute -> attribute != Attribute.BURST_TIME).toList();

  /** The attributes that can change while a network runs. */
  static final List<Attribute> CHANGEABLE =
      List.of(
          Attribute.LOSS,
          Attribute.FLIP,
          Attribute.INFIDELITY,
          Attribute.DELAY,
          Attribute.JITTER,
          Attribute.BURST);

  private static final Pattern HOLDS_A_UNIT =
      Pattern.compile(".*\\d\\h*\\p{L}+(?![-+\\d\\p{L}]).*");

  static LinkKeys of(ObservationModel model, List<Plugin> plugins) {

    boolean entangles = model.defaults().containsKey(Attribute.INFIDELITY);
    return new LinkKeys(
        !model.can(Capability.USE_ANY_ROUTE) && !entangles,
        entangles,
        Providers.errorModels(plugins),
        new Disciplines(plugins));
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

  /**
   * The values that a section gives for some attributes, and its error model. Where the queue is
   * among them, also its discipline.
   */
  LinkValues values(Section section, List<Attribute> attributes) {
    Map<Attribute, Double> values = new EnumMap<>(Attribute.class);
    for (Attribute attribute : attributes) {
      Attribute meant = meant(section, attribute);
      section
          .optional(attribute.key(), meant::parse, meant.help())
          .ifPresent(value -> values.put(meant, value));
    }
    return new LinkValues(
        withOneKindOfBurst(values, 0.0),
        errorModel(section),
        attributes.contains(Attribute.QUEUE) ? disciplines.read(section, "") : Optional.empty());
  }

  Optional<ErrorModelChoice> errorModel(Section section) {
    if (flips) {
      section.refuse("error_model", "the links of the bit-flip model lose nothing");
    }
    return ErrorModelChoice.read(section, errorModels);
  }

  /** What a key sets: its own attribute, except that a {@code burst} with a unit is a duration. */
  static Attribute meant(Section section, Attribute key) {
    boolean timed =
        key == Attribute.BURST
            && section
                .setting(key.key(), "", key.help())
                .map(YamlWriter::line)
                .filter(HOLDS_A_UNIT.asMatchPredicate())
                .isPresent();
    return timed ? Attribute.BURST_TIME : key;
  }

  /** Values in which bursts of either kind end those of the other. */
  static <T> Map<Attribute, T> withOneKindOfBurst(Map<Attribute, T> values, T none) {
    if (values.containsKey(Attribute.BURST) || values.containsKey(Attribute.BURST_TIME)) {
      values.putIfAbsent(Attribute.BURST, none);
      values.putIfAbsent(Attribute.BURST_TIME, none);
    }
    return Collections.unmodifiableMap(values);
  }

  /** The key of the attribute that the model's users most often set, for messages. */
  String usual() {
    return flips ? "flip" : entangles ? "infidelity" : "loss";
  }
}
