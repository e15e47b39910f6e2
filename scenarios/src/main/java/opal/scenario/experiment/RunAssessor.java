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
import opal.net.packet.Channel;
import opal.net.packet.Fate;
import opal.net.packet.Network;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.scenario.config.AgentConfig;

/** Holds the end of a run against the truth, and gathers what is kept of it. */
final class RunAssessor {
  private final Run run;
  private final Instance instance;
  private final AgentConfig config;
  private final Network network;
  private final Learner learner;

  RunAssessor(Run run, Network network, Learner learner) {
    this.run = run;
    this.network = network;
    this.learner = learner;
    instance = run.instance();
    config = instance.scenario().agent();
  }

  /**
   * Takes the packets that came after their timeout, how the agent met each change, and any
   * detours.
   */
  RunResult result(
      CheckpointRecorder recorder,
      long late,
      List<RunResult.Reaction> reactions,
      Optional<RoutedProbes> routed) {
    List<Checkpoint> checkpoints = recorder.finish();
    int epoch = recorder.epoch();
    Checkpoint end = checkpoints.get(checkpoints.size() - 1);
    double ratio =
        config.criterion() == Criterion.A || !instance.hasOptimum()
            ? end.criterion() / end.optimum()
            : StrictMath.exp(end.regret() / instance.timeline().truth(epoch).problem().dimension());
    Evidence evidence = learner.evidence();
    Fit fit = instance.designer().inference().fit(evidence);
    return new RunResult(
        checkpoints,
        ratio,
        instance.truth().errorBound(),
        late,
        instance.sampleSize().isPresent() && !learner.reaches(fit),
        end.isUndelivered() ? Double.NaN : coverage(fit.assessment(), epoch),
        fit.diagnostics().dependence(),
        !fit.diagnostics().misfits().isEmpty(),
        reactions,
        instance.scenario().seeksFaults()
            ? learner
                .faults()
                .map(
                    answer ->
                        FaultScore.of(answer, instance.timeline().values(epoch), run.isFirst()))
            : Optional.empty(),
        run.isFirst() ? Optional.of(detail(epoch, evidence, fit)) : Optional.empty(),
        instance.scenario().study().allEstimates() ? estimates(fit.assessment(), epoch) : List.of(),
        routed.map(probes -> new RunResult.Rerouted(probes.rerouted(), probes.setAside())));
  }

  private List<RunResult.Estimate> estimates(Assessment assessment, int epoch) {
    double[] truth = instance.timeline().values(epoch);
    List<Link> links = instance.topology().links();
    return IntStream.range(0, truth.length)
        .mapToObj(
            i ->
                new RunResult.Estimate(
                    links.get(i).source(),
                    links.get(i).target(),
                    assessment.links().get(i),
                    truth[i]))
        .toList();
  }

  private double coverage(Assessment assessment, int epoch) {
    double[] truth = instance.timeline().values(epoch);
    List<LinkEstimate> links = assessment.links();
    return IntStream.range(0, truth.length)
        .filter(link -> links.get(link).isIdentified())
        .map(
            link ->
                links.get(link).low() <= truth[link] && truth[link] <= links.get(link).high()
                    ? 1
                    : 0)
        .average()
        .orElse(Double.NaN);
  }

  private RunResult.Detail detail(int epoch, Evidence evidence, Fit fit) {
    List<RunResult.LinkTruth> links =
        instance.timeline().links(epoch).stream()
            .map(
                link ->
                    new RunResult.LinkTruth(
                        config.model().truth(link),
                        link.get(Attribute.LOSS),
                        fates(link, true),
                        fates(link, false)))
            .toList();
    ModelCheck check =
        ModelCheck.of(config.model(), instance.topology(), evidence, fit.diagnostics());
    return new RunResult.Detail(
        fit.assessment(),
        links,
        Arrays.stream(learner.allocation()).boxed().toList(),
        fit.shared(),
        check.misfit(),
        check.oneWay(),
        directions(),
        fit.sampledVariances());
  }

  private List<RunResult.Direction> directions() {
    List<RunResult.Direction> directions = new ArrayList<>();
    for (int link = 0; link < instance.topology().links().size(); link++) {
      List<Channel> channels =
          instance.network().channels(network, instance.topology().links().get(link));
      for (int side = 0; side < channels.size(); side++) {
        Channel channel = channels.get(side);
        directions.add(
            new RunResult.Direction(
                link,
                side == 1,
                RunResult.LinkTruth.byFate(fate -> channel.count(true, fate)),
                RunResult.LinkTruth.byFate(fate -> channel.count(false, fate))));
      }
    }
    return directions;
  }

  private Map<Fate, Long> fates(Link link, boolean probes) {
    List<Channel> channels = instance.network().channels(network, link);
    return RunResult.LinkTruth.byFate(
        fate -> channels.stream().mapToLong(channel -> channel.count(probes, fate)).sum());
  }
}
