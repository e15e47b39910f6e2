package opal.benchmark;

import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import opal.agent.design.Criterion;
import opal.agent.model.Designer;
import opal.agent.model.Estimator;
import opal.agent.model.Goal;
import opal.agent.model.ObservationModel;
import opal.agent.model.loss.LossModel;
import opal.agent.node.AgentLoop;
import opal.agent.node.SimulatedSource;
import opal.agent.schedule.Learner;
import opal.agent.schedule.Scheduler;
import opal.agent.schedule.StopRule;
import opal.net.host.Clock;
import opal.net.packet.Network;
import opal.net.route.ProbeGenerator;
import opal.net.route.ProbeSet;
import opal.net.route.ShortestPaths;
import opal.net.topology.Attribute;
import opal.net.topology.Topology;
import opal.net.traffic.Arrivals;
import opal.sim.RandomStreams;
import opal.sim.Simulator;
import opal.sim.Time;
import opal.trace.DeliverySink;

/** A lossy network with its probes, for benchmarks that make thousands of short seeded runs. */
record ProbedNetwork(Topology topology, Designer designer) {
  static final ObservationModel MODEL = new LossModel();

  /** With all probes of a kind between the leaves. */
  static ProbedNetwork of(Topology topology, ProbeGenerator.Kind kind) {
    Set<String> leaves = ProbeGenerator.leaves(topology);
    var generator = new ProbeGenerator(topology, new ShortestPaths(topology), kind);
    return of(topology, new ProbeSet(topology, generator.probes(leaves, leaves)));
  }

  static ProbedNetwork of(Topology topology, ProbeSet probes) {
    return new ProbedNetwork(
        topology,
        new Designer(
            MODEL.bind(probes, Estimator.MLE), new Goal(probes, Criterion.A, Goal.Cost.PROBES)));
  }

  /** The same probes, with each link's loss and mean burst given by its index. */
  ProbedNetwork with(IntToDoubleFunction loss, IntToDoubleFunction burst) {
    return new ProbedNetwork(
        new Topology(
            IntStream.range(0, links())
                .mapToObj(link ->
                    topology
                        .links()
                        .get(link)
                        .with(Attribute.LOSS, loss.applyAsDouble(link))
                        .with(Attribute.BURST, burst.applyAsDouble(link)))
                .toList(),
            false),
        designer);
  }

  ProbeSet probes() {
    return designer.inference().probes();
  }

  int links() {
    return topology.links().size();
  }

  double loss(int link) {
    return topology.links().get(link).get(Attribute.LOSS);
  }

  boolean bursty(int link) {
    return topology.links().get(link).get(Attribute.BURST) > 0;
  }

  /** The part of round robin's probes that crosses a link. */
  double crossing(int link) {
    return IntStream.range(0, probes().size())
        .mapToDouble(m -> IntStream.of(probes().crossed(m)).filter(each -> each == link).count())
        .average()
        .orElseThrow();
  }

  Learner run(Scheduler scheduler, StopRule stop, long seed) {
    return run(scheduler, stop, seed, network -> {}, delivery -> {});
  }

  /** Simulates at one probe a millisecond, after a hook has seen the network. */
  Learner run(
      Scheduler scheduler, StopRule stop, long seed, Consumer<Network> hook, DeliverySink sink) {
    var simulator = new Simulator(new RandomStreams(seed, 0, 0));
    var network = new Network(simulator, topology);
    hook.accept(network);
    var learner =
        new Learner(MODEL, designer, stop, Time.MILLISECOND, scheduler, new SplittableRandom(seed));
    var loop = new AgentLoop(learner);
    loop.subscribe(sink);
    var probing =
        new SimulatedSource.Probing(
            64, MODEL.payload(), Arrivals.constant(Time.MILLISECOND), 20 * Time.MILLISECOND, 0);
    new SimulatedSource(loop, network, probing, node -> Clock.EXACT, Optional.empty()).start();
    simulator.run();
    return learner;
  }
}
