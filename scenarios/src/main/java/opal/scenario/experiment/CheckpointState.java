package opal.scenario.experiment;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import opal.agent.metric.RunState;
import opal.agent.model.Assessment;
import opal.agent.schedule.Learner;
import opal.net.route.ProbeSet;
import opal.net.topology.Topology;
import org.jspecify.annotations.Nullable;

/** What users' metrics see of a run at one checkpoint. */
final class CheckpointState implements RunState {
  private final Instance instance;
  private final Learner learner;
  private final double[] truth;
  private final double[] estimates;
  private final double seconds;
  private @Nullable Assessment assessment;

  CheckpointState(
      Instance instance, Learner learner, double[] truth, double[] estimates, double seconds) {
    this.instance = instance;
    this.learner = learner;
    this.truth = truth;
    this.estimates = estimates;
    this.seconds = seconds;
  }

  /** The scenario's metrics, by column. */
  Map<String, Double> measure() {
    Map<String, Double> values = new LinkedHashMap<>();
    instance
        .scenario()
        .study()
        .metrics()
        .forEach(named -> values.put(named.column(), named.metric().measure(this)));
    return values;
  }

  @Override
  public Topology topology() {
    return instance.topology();
  }

  @Override
  public ProbeSet probes() {
    return instance.probes();
  }

  @Override
  public long resolved() {
    return learner.resolved();
  }

  @Override
  public double seconds() {
    return seconds;
  }

  @Override
  public double[] truth() {
    return truth.clone();
  }

  @Override
  public int[] identifiable() {
    return IntStream.range(0, truth.length)
        .filter(instance.designer().inference().learnable()::identifies)
        .toArray();
  }

  @Override
  public double[] estimates() {
    return estimates.clone();
  }

  @Override
  public Assessment assessment() {
    if (assessment == null) {
      assessment = learner.view().assessment();
    }
    return assessment;
  }

  @Override
  public double[] allocation() {
    return learner.allocation();
  }
}
