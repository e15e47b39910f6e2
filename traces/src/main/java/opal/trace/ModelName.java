package opal.trace;

/**
 * The observation model under which qubits were measured, as a trace records it. A measured bit
 * means nothing without it.
 *
 * @param model the value of {@code agent.model}
 * @param measurement the value of {@code agent.measurement}, or empty if the model has no choice
 */
public record ModelName(String model, String measurement) {
  @Override
  public String toString() {
    return "the "
        + model
        + " model"
        + (measurement.isEmpty() ? "" : " with the " + measurement + " measurement");
  }
}
