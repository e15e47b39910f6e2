package opal.scenario.experiment;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Every metric at one checkpoint, over runs. */
public final class MetricSamples {
  private final Map<Metric, Sample> samples = new EnumMap<>(Metric.class);
  private final Map<String, Sample> byColumn = new LinkedHashMap<>();

  void add(int instance, Checkpoint checkpoint) {
    for (Metric metric : Metric.values()) {
      get(metric).add(instance, metric.of(checkpoint));
    }
    checkpoint.metrics().forEach((column, value) -> sample(column).add(instance, value));
  }

  /** Adds one checkpoint's metrics less another's. */
  void addDifference(int instance, Checkpoint checkpoint, Checkpoint other) {
    for (Metric metric : Metric.values()) {
      get(metric).add(instance, metric.of(checkpoint) - metric.of(other));
    }
    checkpoint
        .metrics()
        .forEach((column, value) -> sample(column).add(instance, value - other.metric(column)));
  }

  private Sample sample(String column) {
    return byColumn.computeIfAbsent(column, key -> new Sample());
  }

  public Sample get(Metric metric) {
    return samples.computeIfAbsent(metric, key -> new Sample());
  }

  /** A user's metric, by its column. It is empty where a sweep leaves the metric out. */
  public Sample get(String column) {
    return byColumn.getOrDefault(column, new Sample());
  }

  /** The columns of the users' metrics that these runs have. */
  public List<String> columns() {
    return List.copyOf(byColumn.keySet());
  }

  public long runs() {
    return get(Metric.PROBES).size();
  }
}
