package opal.scenario.output.table;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.analysis.Findings;
import opal.agent.fault.Faults;
import opal.agent.model.Assessment;
import opal.agent.model.LinkEstimate;
import opal.agent.model.ObservationModel;
import opal.agent.model.SharedValue;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.scenario.experiment.Instance;
import opal.scenario.experiment.ReplayResult;
import opal.scenario.experiment.RunResult;
import opal.scenario.experiment.SchedulerSummary;

/**
 * What a simulated run or a recording shows of the links. Tables, sentences and the report's map
 * are made from it, so they treat both alike.
 *
 * @param shared what is known of groups of links together
 * @param faults which links are faulty, if that was sought and adds to the estimates
 * @param truth each link's true value; empty if they are not known
 */
public record LinkResults(
    ObservationModel model,
    Topology topology,
    Assessment assessment,
    List<SharedValue> shared,
    Optional<Faults> faults,
    List<Double> truth) {
  /** Those of a scheduler's first run, unless that failed. */
  public static Optional<LinkResults> of(Instance first, SchedulerSummary summary) {
    return summary
        .detail()
        .map(run ->
            new LinkResults(
                first.scenario().agent().model(),
                first.topology(),
                run.assessment(),
                run.shared(),
                summary.firstFaults(),
                run.links().stream().map(RunResult.LinkTruth::value).toList()));
  }

  /** Those of a recording. */
  public static LinkResults of(ReplayResult result) {
    return of(result.findings(), result.truth());
  }

  /** Those of some findings, with the true values if there are any. */
  public static LinkResults of(Findings findings, List<Double> truth) {
    return new LinkResults(
        findings.model(),
        findings.topology(),
        findings.assessment(),
        findings.shared(),
        findings.faults().filter(faults -> faults.observed().size() > 1),
        truth);
  }

  /**
   * The indices of the observed links, worst first. An ambiguous one ranks by the middle of its
   * range, if that says anything.
   */
  public static List<Integer> worstFirst(List<LinkEstimate> links) {
    ToDoubleFunction<LinkEstimate> badness =
        link ->
            link.isIdentified()
                ? link.value()
                : link.high() == 1 || Double.isInfinite(link.high())
                    ? link.low()
                    : (link.low() + link.high()) / 2;
    return IntStream.range(0, links.size())
        .filter(link -> links.get(link).status() != LinkEstimate.Status.UNOBSERVED)
        .boxed()
        .sorted(Comparator.comparingDouble(link -> -badness.applyAsDouble(links.get(link))))
        .toList();
  }

  /** Every link's estimate. */
  Table<RunResult.Estimate> estimates(String file) {
    return EstimateColumns.of(model, topology, !truth.isEmpty())
        .over(file, () -> rows(assessment.links()));
  }

  /** The same table of the observed links, worst first. */
  public Table<RunResult.Estimate> worst() {
    return worst("estimates.csv");
  }

  /** The same, as a part of another file. */
  public Table<RunResult.Estimate> worst(String file) {
    return ranked(file, worstFirst(assessment.links()));
  }

  /** The same, but with the ranges that start at 0 last, since they show only what is unknown. */
  public Table<RunResult.Estimate> measuredFirst() {
    List<LinkEstimate> links = assessment.links();
    return ranked(
        "estimates.csv",
        worstFirst(links).stream()
            .sorted(
                Comparator.comparing(
                    link -> !links.get(link).isIdentified() && !(links.get(link).low() > 0)))
            .toList());
  }

  /** Silent hops come last, as no probe measures their links one by one. */
  private Table<RunResult.Estimate> ranked(String file, List<Integer> order) {
    List<Integer> ranked =
        order.stream()
            .sorted(Comparator.comparing(link -> LinkNames.silentEnd(topology, link).isPresent()))
            .toList();
    return estimates(file).view(all -> ranked.stream().map(link -> row(link, assessment.links())));
  }

  /** A row for each link, with these estimates. */
  Stream<RunResult.Estimate> rows(List<LinkEstimate> estimates) {
    return IntStream.range(0, estimates.size()).mapToObj(link -> row(link, estimates));
  }

  private RunResult.Estimate row(int index, List<LinkEstimate> estimates) {
    Link link = topology.links().get(index);
    double value = truth.isEmpty() ? Double.NaN : truth.get(index);
    return new RunResult.Estimate(link.source(), link.target(), estimates.get(index), value);
  }
}
