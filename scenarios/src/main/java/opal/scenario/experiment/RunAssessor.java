package opal.scenario.experiment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import opal.agent.analysis.ModelCheck;
import opal.agent.design.Criterion;
import opal.agent.model.Assessment;
import opal.agent.model.Evidence;
import opal.agent.model.Fit;
import opal.agent.model.LinkEstimate;
import opal.agent.node.RoutedProbes;
import opal.agent.schedule.Learner;
import opal.net.host.FlowTotals;
import opal.net.packet.Channel;
import opal.net.packet.Fate;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.scenario.config.AgentConfig;
import opal.sim.Time;

/** Holds the end of a run against the truth, and gathers what is kept of it. */
final class RunAssessor {
  private final Run run;
  private final Instance instance;
  private final AgentConfig config;
  private final Testbed bed;
  private final Learner learner;
  private final Timeline timeline;
  private final long time;
  private final Timeline.Epoch epoch;
  private final double[] truth;

  /** Takes the time to whose truth the run is held. */
  RunAssessor(Run run, Testbed bed, Timeline timeline, long time) {
    this.run = run;
    this.bed = bed;
    this.timeline = timeline;
    this.time = time;
    learner = bed.learner;
    instance = run.instance();
    config = instance.scenario().agent();
    epoch = timeline.epoch(time);
    truth = timeline.values(epoch);
  }

  /** Takes the run's checkpoints, how the agent met each change, and what the traffic carried. */
  RunResult result(
      List<Checkpoint> checkpoints, List<RunResult.Reaction> reactions, List<FlowTotals> flows) {
    Checkpoint end = checkpoints.get(checkpoints.size() - 1);
    double ratio =
        config.goal().objective() != Criterion.D || !instance.hasOptimum()
            ? end.criterion() / end.optimum()
            : StrictMath.exp(end.regret() / timeline.truth(epoch).problem().dimension());
    Evidence evidence = learner.evidence();
    Fit fit = instance.designer().inference().fit(evidence);
    RoutedProbes routes = bed.agent.routes();
    return new RunResult(
        checkpoints,
        ratio,
        timeline.truth(timeline.epoch(0)).errorBound(),
        bed.source.late(),
        instance.sampleSize().isPresent() && !learner.reaches(fit),
        end.isUndelivered() ? Double.NaN : coverage(fit.assessment()),
        fit.diagnostics().dependence(),
        !fit.diagnostics().misfits().isEmpty() || fit.clockConflict().isPresent(),
        reactions,
        instance.scenario().seeksFaults()
            ? learner.faults().map(answer -> FaultScore.of(answer, truth, run.isFirst()))
            : Optional.empty(),
        run.isFirst() ? Optional.of(detail(evidence, fit, flows)) : Optional.empty(),
        instance.scenario().study().allEstimates() ? estimates(fit.assessment()) : List.of(),
        instance
            .scenario()
            .network()
            .reroute()
            .map(delay -> new RunResult.Rerouted(routes.rerouted(), routes.setAside())),
        instance.reports().map(plan -> bed.agent.unreported()),
        measured());
  }

  private Optional<RunResult.Measured> measured() {
    Reference reference = timeline.reference();
    return reference.runs() == 0
        ? Optional.empty()
        : Optional.of(
            new RunResult.Measured(
                reference.runs(),
                timeline.truth(epoch).sumOfSquares(timeline.errors(epoch)),
                reference.doubts()));
  }

  private List<RunResult.Estimate> estimates(Assessment assessment) {
    List<Link> links = instance.topology().links();
    return IntStream.range(0, truth.length)
        .mapToObj(i ->
            new RunResult.Estimate(
                links.get(i).source(), links.get(i).target(), assessment.links().get(i), truth[i]))
        .toList();
  }

  private double coverage(Assessment assessment) {
    List<LinkEstimate> links = assessment.links();
    return IntStream.range(0, truth.length)
        .filter(link -> links.get(link).isIdentified())
        .map(link ->
            links.get(link).low() <= truth[link] && truth[link] <= links.get(link).high() ? 1 : 0)
        .average()
        .orElse(Double.NaN);
  }

  private RunResult.Detail detail(Evidence evidence, Fit fit, List<FlowTotals> flows) {
    LinkHistory stated = instance.timeline().history();
    List<Link> configured = stated.after(stated.madeBy(time)).links();
    double[] errors = timeline.errors(epoch);
    List<RunResult.LinkTruth> links = new ArrayList<>();
    for (int link = 0; link < truth.length; link++) {
      List<Channel> channels = channels(link);
      links.add(
          new RunResult.LinkTruth(
              truth[link],
              configured.get(link).get(Attribute.LOSS),
              fates(channels, true),
              fates(channels, false),
              errors[link],
              waitMs(channels)));
    }
    ModelCheck check = ModelCheck.of(config.model(), instance.topology(), evidence, fit);
    return new RunResult.Detail(
        fit.assessment(),
        links,
        Arrays.stream(learner.allocation()).boxed().toList(),
        fit.shared(),
        check.misfit(),
        check.oneWay(),
        directions(),
        fit.sampledVariances(),
        flows,
        timeline.equals(instance.timeline()) || !instance.hasOptimum()
            ? List.of()
            : Arrays.stream(timeline.truth(timeline.epoch(0)).optimum().shares()).boxed().toList());
  }

  private List<RunResult.Direction> directions() {
    List<RunResult.Direction> directions = new ArrayList<>();
    for (int link = 0; link < instance.topology().links().size(); link++) {
      List<Channel> channels = channels(link);
      for (int side = 0; side < channels.size(); side++) {
        List<Channel> way = List.of(channels.get(side));
        directions.add(
            new RunResult.Direction(
                link, side == 1, fates(way, true), fates(way, false), waitMs(way)));
      }
    }
    return directions;
  }

  private List<Channel> channels(int link) {
    return instance.network().channels(bed.network, instance.topology().links().get(link));
  }

  private static double waitMs(List<Channel> channels) {
    return Crossings.of(channels).meanWait() / Time.MILLISECOND;
  }

  private static Map<Fate, Long> fates(List<Channel> channels, boolean probes) {
    return RunResult.LinkTruth.byFate(
        fate -> channels.stream().mapToLong(channel -> channel.count(probes, fate)).sum());
  }
}
