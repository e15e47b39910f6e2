package opal.scenario.config;

import java.util.Map;
import java.util.Optional;
import opal.net.topology.Attribute;
import opal.net.topology.Link;

/**
 * What a scenario gives a link in one place: values of some attributes, and perhaps an error model
 * and a queue discipline.
 */
public record LinkValues(
    Map<Attribute, Double> attributes,
    Optional<ErrorModelChoice> errorModel,
    Optional<String> discipline) {
  LinkValues(Map<Attribute, Double> attributes, Optional<ErrorModelChoice> errorModel) {
    this(attributes, errorModel, Optional.empty());
  }

  /** A link with these attributes and this discipline. */
  Link on(Link link) {
    return discipline.map(link::withDiscipline).orElse(link).with(attributes);
  }

  boolean isEmpty() {
    return attributes.isEmpty() && errorModel.isEmpty() && discipline.isEmpty();
  }

  /** Whether both set the same thing, and not alike. */
  boolean contradict(LinkValues other) {
    return attributes.entrySet().stream()
            .anyMatch(entry ->
                !entry
                    .getValue()
                    .equals(other.attributes.getOrDefault(entry.getKey(), entry.getValue())))
        || (discipline.isPresent()
            && other.discipline.isPresent()
            && !discipline.equals(other.discipline))
        || (errorModel.isPresent()
            && other.errorModel.isPresent()
            && !errorModel.get().written().equals(other.errorModel.get().written()));
  }

  /** Whether they bear on which packets a link drops. */
  public boolean affectLoss() {
    return errorModel.isPresent()
        || attributes.containsKey(Attribute.LOSS)
        || attributes.containsKey(Attribute.BURST);
  }
}
