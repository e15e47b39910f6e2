package opal.scenario.script;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import opal.agent.fault.Faults;
import opal.scenario.experiment.Instance;
import opal.scenario.experiment.Metric;
import opal.scenario.experiment.MetricSamples;
import opal.scenario.experiment.RunResult;
import opal.scenario.experiment.SchedulerSummary;

/** One scheduler's runs, at one point of a sweep. */
public final class SchedulerResult {
  private final Map<String, String> point;
  private final Instance first;
  private final SchedulerSummary summary;
  private final List<RunOutcome> runs;

  SchedulerResult(
      Map<String, String> point, Instance first, SchedulerSummary summary, List<RunOutcome> runs) {
    this.point = Collections.unmodifiableMap(point);
    this.first = first;
    this.summary = summary;
    this.runs = List.copyOf(runs);
  }

  /** {@return the scheduler's label} */
  public String label() {
    return summary.scheduler();
  }

  /** {@return the value of each swept key; empty without a sweep} */
  public Map<String, String> point() {
    return point;
  }

  /** {@return its runs, by instance and then by replication} */
  public List<RunOutcome> runs() {
    return runs;
  }

  /** {@return the metrics at the runs' ends} */
  public Measures end() {
    return Measures.of(summary.end());
  }

  /** {@return the metrics at each checkpoint that every run passed, and last at their ends} */
  public List<Measures> convergence() {
    return summary.course().stream().map(Measures::of).toList();
  }

  /**
   * {@return this scheduler's metrics less another's, paired by seed}
   *
   * @param other another scheduler at this point, or this one at a sweep's first point
   * @throws IllegalArgumentException if it is neither
   */
  public Measures minus(SchedulerResult other) {
    MetricSamples differences = summary.differenceFrom(other.summary);
    if (differences.runs() == 0) {
      throw new IllegalArgumentException(
          "the runs of "
              + other.label()
              + " are not paired with these; take another scheduler at this point, or this one at"
              + " the first point");
    }
    return Measures.of(differences);
  }

  /** {@return the mean at the runs' ends of the error that the objective asks for} */
  public Mean error() {
    return Mean.of(summary.end().get(Metric.ERROR));
  }

  /** {@return the links at the end of the first run} */
  public List<LinkOutcome> links() {
    RunResult.Detail detail = summary.detail().orElseThrow();
    List<LinkOutcome> links = new ArrayList<>();
    for (int link = 0; link < detail.links().size(); link++) {
      RunResult.LinkTruth truth = detail.links().get(link);
      links.add(
          new LinkOutcome(
              first.topology().links().get(link),
              detail.assessment().links().get(link),
              truth.value(),
              truth.probes(),
              truth.traffic()));
    }
    return links;
  }

  /** {@return the groups of links, by their indices, that the first run could not tell apart} */
  public List<List<Integer>> confounded() {
    return summary.detail().orElseThrow().assessment().confounded();
  }

  /** {@return what each direction of each link carried and dropped in the first run} */
  public List<DirectionOutcome> directions() {
    return summary.detail().orElseThrow().directions().stream()
        .map(direction ->
            new DirectionOutcome(
                direction.in(first.topology()), direction.probes(), direction.traffic()))
        .toList();
  }

  /** {@return what each flow of traffic carried in the first run} */
  public List<FlowOutcome> traffic() {
    return summary.detail().orElseThrow().flows().stream()
        .map(flow ->
            new FlowOutcome(
                flow.source(),
                flow.target(),
                flow.kind(),
                flow.sent(),
                flow.delivered(),
                flow.goodput()))
        .toList();
  }

  /**
   * {@return the standard error of the true value of each of {@link #links}} It is 0 where a
   * formula gives that value, and NaN where too few probes of the reference runs crossed the link.
   */
  public List<Double> truthErrors() {
    return summary.detail().orElseThrow().links().stream()
        .map(RunResult.LinkTruth::valueError)
        .toList();
  }

  /** {@return which links the first run found faulty, if the scenario seeks faults} */
  public Optional<Faults> faults() {
    return summary.firstFaults();
  }
}
