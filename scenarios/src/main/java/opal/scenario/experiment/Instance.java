package opal.scenario.experiment;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import opal.agent.model.Designer;
import opal.agent.model.Estimator;
import opal.agent.model.Goal;
import opal.agent.model.Inference;
import opal.agent.model.Learnable;
import opal.agent.plan.SampleSize;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.net.packet.Channel;
import opal.net.packet.Network;
import opal.net.route.ProbeSet;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.scenario.config.AgentConfig;
import opal.scenario.config.Scenario;
import opal.scenario.config.SchedulerConfig;
import opal.scenario.plugin.Plugin;
import opal.sim.RandomStreams;

/** One drawn network with its probes and its true optimum. It is shared by the runs on it. */
public final class Instance {
  /**
   * A run that only a precision ends gives up at this many times the budget that should be enough.
   */
  public static final int GIVE_UP_FACTOR = 50;

  /**
   * A run that looks for faults is scored on the faults that it finds, and needs no optimal design.
   * So none is solved if probes tie more links than this together, where that would take far longer
   * than the run.
   */
  private static final int SCORED_WITH_FAULTS = 200;

  private final Scenario scenario;
  private final int index;
  private final InstanceNetwork network;

  /** The links that are the agent's unknowns. */
  private final Topology topology;

  private final Designer designer;
  private final long timeout;
  private final long reportDelay;
  private final Timeline timeline;

  private final Optional<ReportPlan> reports;
  private final boolean queuesMatter;
  private final MeasuredTruth measured = new MeasuredTruth(() -> measure(false));
  private final MeasuredTruth measuredWithScript = new MeasuredTruth(() -> measure(true));
  private Map<List<String>, Integer> crossings = Map.of();
  private Optional<SampleSize> sampleSize = Optional.empty();

  /**
   * Draws the instance, or throws {@link InputException}. The hooks are called with each run's
   * network.
   */
  Instance(Scenario scenario, int index, List<Consumer<Network>> hooks, Notices notices) {
    this.scenario = scenario;
    this.index = index;

    AgentConfig agent = scenario.agent();
    network = new InstanceNetwork(scenario, index, hooks);
    boolean split = scenario.network().split();
    topology = network.topology();
    try {
      agent.model().check(topology);
    } catch (InputException e) {
      throw e.at(scenario.network().place());
    }
    long pathSeed = RandomStreams.ofInstance(scenario.seed(), index).stream("paths").nextLong();
    ProbeSet probes =
        ProbeBuilder.build(scenario.probes(), topology, agent.model().clocks(), pathSeed, notices);
    String place =
        agent.estimator() == Estimator.MLE ? scenario.probes().place() : agent.place("estimator");
    Inference inference =
        InputException.within(place, () -> agent.estimator().bind(agent.model(), probes));
    Goal goal = agent.goal(topology, probes, split);
    designer =
        InputException.within(scenario.probes().place(), () -> new Designer(inference, goal));
    boolean hasOptimum =
        designer.largestGroup() <= SCORED_WITH_FAULTS
            || !scenario.seeksFaults()
            || scenario.schedulers().stream().anyMatch(SchedulerConfig::oracle);
    timeline =
        new Timeline(designer, agent.model(), hasOptimum, network.history(), new Reference());
    var latency = new Latency(scenario, network, probes);
    timeout = agent.timeout().orElseGet(latency::timeout);
    reports = InputException.within(agent.place("node"), latency::inBand);
    reportDelay =
        agent.reportDelay()
            + reports
                .map(ReportPlan::patience)
                .orElseGet(() ->
                    InputException.within(
                        agent.place("node"), () -> agent.node().map(latency::reports).orElse(0L)));
    queuesMatter = Queueing.matters(scenario, topology);
  }

  public Scenario scenario() {
    return scenario;
  }

  public int index() {
    return index;
  }

  public Topology topology() {
    return topology;
  }

  public Designer designer() {
    return designer;
  }

  public ProbeSet probes() {
    return designer.inference().probes();
  }

  /** The agent's timeout in nanoseconds, given or derived. */
  public long timeout() {
    return timeout;
  }

  /** The nanoseconds from a probe's timeout until the agent learns its outcome, at the most. */
  public long reportDelay() {
    return reportDelay;
  }

  /** How reports travel, if they are packets. */
  Optional<ReportPlan> reports() {
    return reports;
  }

  /** The links' own values before any change, without what queues add, and their optimum. */
  public Truth truth() {
    return timeline.truth(Timeline.Epoch.FIRST);
  }

  /** The links that lose every packet at the start. */
  public List<Link> deadLinks() {
    return topology.links().stream().filter(link -> link.get(Attribute.LOSS) == 1).toList();
  }

  /**
   * The links that the probes would identify, but for a link that keeps nothing of the state that
   * they carry at the start. They are neither designed for nor scored.
   */
  public List<Link> linksWithoutSignal() {
    if (scenario.agent().model().payload().isEmpty()) {
      return List.of();
    }
    Learnable ever = designer.inference().learnable();
    Learnable now = designer.inference().learnable(truth().values());
    return IntStream.range(0, topology.links().size())
        .filter(link -> ever.identifies(link) && !now.identifies(link))
        .mapToObj(topology.links()::get)
        .toList();
  }

  /** The links as the scenario states them, with nothing measured. */
  Timeline timeline() {
    return timeline;
  }

  /** Whether what the scenario sends can queue enough to change the truth. */
  public boolean queuesMatter() {
    return queuesMatter;
  }

  /** The truth of a run in which no script acts. */
  Timeline measured() {
    return queuesMatter ? measured.get() : timeline;
  }

  /** The same, with a reference in whose runs the script acted. */
  Timeline measuredWithScript() {
    return measuredWithScript.get();
  }

  /**
   * The runs have a thread of their own, so that a plug-in that hangs in one holds up no other run.
   */
  private Timeline measure(boolean scripted) {
    return timeline.with(
        network.history(), Plugin.apart(new ReferenceRuns(this, scripted)::measure));
  }

  /** The index of the link that a channel is, or is a direction of. */
  int linkOf(Channel channel) {
    return topology.requireLink(channel.link().source(), channel.link().target());
  }

  /** The part of the probes' crossings of a link that go the way in which it is written. */
  synchronized double shareOfCrossings(Link link) {
    crossings = crossings.isEmpty() ? InstanceNetwork.crossings(probes()) : crossings;
    double there = crossings.getOrDefault(List.of(link.source(), link.target()), 0);
    double back =
        crossings.getOrDefault(List.of(link.reversed().source(), link.reversed().target()), 0);
    return there + back == 0 ? 0.5 : there / (there + back);
  }

  /** The links and what happens to them. */
  InstanceNetwork network() {
    return network;
  }

  /** The budget that a run should take: all that it may, or less if that gives its precision. */
  double expectedBudget() {
    AgentConfig agent = scenario.agent();
    double horizon = agent.stop().horizon(agent.interval(), designer.goal());
    return Math.min(horizon, sampleSize().map(SampleSize::optimal).orElse(horizon));
  }

  /** The budget that the scenario's precision takes, if it names one. It is worked out once. */
  synchronized Optional<SampleSize> sampleSize() {
    double precision = scenario.agent().stop().precision();
    if (sampleSize.isEmpty() && precision > 0) {
      sampleSize =
          Optional.of(
              new SampleSize(
                  designer, scenario.agent().model(), network.forPlanning(probes()), precision));
    }
    return sampleSize;
  }

  /** Whether its runs are measured against the optimal design. */
  public boolean hasOptimum() {
    return timeline.hasOptimum();
  }
}
