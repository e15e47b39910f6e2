package opal.scenario.script;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import opal.scenario.config.StudyConfig;
import opal.scenario.experiment.Metric;
import opal.scenario.experiment.MetricSamples;

/**
 * The paper's metrics as means over runs: a row of {@code convergence.csv}, or paired differences.
 *
 * @param probes the probes resolved
 * @param seconds the simulated time
 * @param mse the squared error, summed over the identifiable links
 * @param regret the criterion's excess over its optimum
 * @param actualDistance of the shares spent from the optimal ones
 * @param estimatedDistance of the scheduler's target from the optimal shares
 * @param metrics the scenario's {@code metrics}, by column
 */
public record Measures(
    Mean probes,
    Mean seconds,
    Mean mse,
    Mean regret,
    Mean actualDistance,
    Mean estimatedDistance,
    Map<String, Mean> metrics) {
  /**
   * Creates measures without any metric of a user's.
   *
   * @param probes the probes resolved
   * @param seconds the simulated time
   * @param mse the squared error
   * @param regret the criterion less the optimum
   * @param actualDistance the distance of the shares spent from the optimal ones
   * @param estimatedDistance the same for the shares that the scheduler aims at
   */
  public Measures(
      Mean probes,
      Mean seconds,
      Mean mse,
      Mean regret,
      Mean actualDistance,
      Mean estimatedDistance) {
    this(probes, seconds, mse, regret, actualDistance, estimatedDistance, Map.of());
  }

  /**
   * {@return one of the scenario's {@code metrics}}
   *
   * @param name its name or its column
   * @throws IllegalArgumentException if the scenario does not list it
   */
  public Mean metric(String name) {
    return find(name, metrics);
  }

  static <T> T find(String name, Map<String, T> byColumn) {
    T value = byColumn.get(StudyConfig.columnOf(name));
    if (value == null) {
      throw new IllegalArgumentException(
          "the scenario's metrics do not include " + name + ", only " + byColumn.keySet());
    }
    return value;
  }

  static Measures of(MetricSamples samples) {
    Map<String, Mean> metrics = new LinkedHashMap<>();
    samples.columns().forEach(column -> metrics.put(column, Mean.of(samples.get(column))));
    return new Measures(
        Mean.of(samples.get(Metric.PROBES)),
        Mean.of(samples.get(Metric.TIME_S)),
        Mean.of(samples.get(Metric.MSE)),
        Mean.of(samples.get(Metric.REGRET)),
        Mean.of(samples.get(Metric.ACTUAL_DISTANCE)),
        Mean.of(samples.get(Metric.ESTIMATED_DISTANCE)),
        Collections.unmodifiableMap(metrics));
  }
}
