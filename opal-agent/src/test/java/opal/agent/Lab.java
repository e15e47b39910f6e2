package opal.agent;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.design.Criterion;
import opal.agent.model.Designer;
import opal.agent.model.Estimator;
import opal.agent.model.Evidence;
import opal.agent.model.Goal;
import opal.agent.model.Inference;
import opal.agent.model.ObservationModel;
import opal.agent.model.flip.BitFlipModel;
import opal.agent.model.loss.LossModel;
import opal.agent.node.AgentLoop;
import opal.agent.node.SimulatedSource;
import opal.agent.schedule.Learner;
import opal.agent.schedule.Scheduler;
import opal.agent.schedule.StopRule;
import opal.net.host.Clock;
import opal.net.packet.Network;
import opal.net.route.Probe;
import opal.net.route.ProbeGenerator;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.route.ShortestPaths;
import opal.net.topology.Attribute;
import opal.net.topology.Generators;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.net.traffic.Arrivals;
import opal.sim.RandomStreams;
import opal.sim.Simulator;
import opal.sim.Time;
import opal.trace.DeliverySink;

/** A small network with probes, for tests: it makes evidence by formula or by simulation. */
public final class Lab {
  public final ObservationModel model;
  public final Topology topology;
  public final ProbeSet probes;
  public final Inference inference;
  public final double[] truth;

  /**
   * Links are pairs of one-letter nodes, and a probe is routes of such letters joined by {@code +}.
   */
  public Lab(String links, double[] loss, String probes) {
    this(
        new LossModel(),
        topology(links, loss),
        Stream.of(probes.split(" ")).map(Lab::probe).toList());
  }

  public Lab(ObservationModel model, Topology topology, List<Probe> probes) {
    this.model = model;
    this.topology = topology;
    this.probes = new ProbeSet(topology, probes);
    inference = model.bind(this.probes, Estimator.MLE);
    truth = topology.links().stream().mapToDouble(model::truth).toArray();
  }

  private static Topology topology(String links, double[] loss) {
    String[] pairs = links.split(" ");
    return new Topology(
        IntStream.range(0, pairs.length)
            .mapToObj(i ->
                new Link(pairs[i].substring(0, 1), pairs[i].substring(1))
                    .with(Attribute.LOSS, loss[i]))
            .toList(),
        false);
  }

  private static Probe probe(String text) {
    return new Probe(
        text,
        Stream.of(text.split("\\+")).map(route -> new Route(List.of(route.split("")))).toList());
  }

  /** All probes of a kind between the leaves. */
  public static Lab betweenLeaves(
      ObservationModel model, Topology topology, ProbeGenerator.Kind kind) {
    Set<String> leaves = ProbeGenerator.leaves(topology);
    return new Lab(
        model,
        topology,
        new ProbeGenerator(topology, new ShortestPaths(topology), kind).probes(leaves, leaves));
  }

  /** A quantum star with its root-independent probes. */
  public static Lab quantum(double... flips) {
    var values = Arrays.stream(flips).iterator();
    return betweenLeaves(
        new BitFlipModel(),
        Generators.star(flips.length)
            .map(link -> link.with(Attribute.LOSS, 0).with(Attribute.FLIP, values.next())),
        ProbeGenerator.Kind.MULTICAST);
  }

  public Designer designer(Criterion criterion, Goal.Cost cost) {
    return new Designer(inference, new Goal(probes, criterion, cost));
  }

  public Designer designer() {
    return designer(Criterion.A, Goal.Cost.PROBES);
  }

  /** Evidence in which every probe was sent equally often, with these numbers received. */
  public Evidence counts(long sent, long... received) {
    var evidence = new Evidence(model, probes.all());
    for (int m = 0; m < received.length; m++) {
      evidence.add(m, sent, received[m]);
    }
    return evidence;
  }

  public Learner learner(Designer designer, Scheduler scheduler, StopRule stop, long seed) {
    return new Learner(
        model, designer, stop, Time.MILLISECOND, scheduler, new SplittableRandom(seed));
  }

  /** Simulates at one probe per millisecond, and returns the finished agent. */
  public SimulatedSource simulate(Learner learner, long timeout, long seed, DeliverySink sink) {
    var simulator = new Simulator(new RandomStreams(seed, 0, 0));
    var loop = new AgentLoop(learner);
    loop.subscribe(sink);
    SimulatedSource source = start(loop, new Network(simulator, topology), timeout);
    simulator.run();
    return source;
  }

  /** Starts sending a loop's probes, one each millisecond. */
  public SimulatedSource start(AgentLoop loop, Network network, long timeout) {
    var source =
        new SimulatedSource(
            loop,
            network,
            new SimulatedSource.Probing(
                64, model.payload(), Arrivals.constant(Time.MILLISECOND), timeout, 0),
            node -> Clock.EXACT,
            Optional.empty());
    source.start();
    return source;
  }

  public Learner run(Designer designer, Scheduler scheduler, long budget, long seed) {
    Learner learner = learner(designer, scheduler, StopRule.budget(budget), seed);
    simulate(learner, 50 * Time.MILLISECOND, seed, delivery -> {});
    return learner;
  }

  public Learner run(Scheduler scheduler, long budget, long seed) {
    return run(designer(), scheduler, budget, seed);
  }
}
