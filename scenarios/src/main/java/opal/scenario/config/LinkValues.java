package opal.scenario.config;

import java.util.Map;
import java.util.Optional;
import opal.net.topology.Attribute;

/**
 * What a scenario gives a link in one place: values of some attributes, and perhaps an error model.
 */
public record LinkValues(Map<Attribute, Double> attributes, Optional<ErrorModelChoice> errorModel) {
  boolean isEmpty() {
    return attributes.isEmpty() && errorModel.isEmpty();
  }

  /** Whether both set the same thing, and not alike. */
  boolean contradict(LinkValues other) {
    return attributes.entrySet().stream()
            .anyMatch(
                entry ->
                    !entry
                        .getValue()
                        .equals(other.attributes.getOrDefault(entry.getKey(), entry.getValue())))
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
