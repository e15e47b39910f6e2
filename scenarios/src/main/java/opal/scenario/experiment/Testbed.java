package opal.scenario.experiment;

import java.util.Optional;
import java.util.function.Consumer;
import opal.agent.node.AgentLoop;
import opal.agent.node.SimulatedSource;
import opal.agent.schedule.Learner;
import opal.agent.schedule.Scheduler;
import opal.agent.schedule.StopRule;
import opal.net.host.InBandReports;
import opal.net.packet.Channel;
import opal.net.packet.Network;
import opal.scenario.config.AgentConfig;
import opal.sim.RandomStreams;
import opal.sim.Simulator;

/** The wiring of one run, scored or for reference: simulator, network, traffic and agent. */
final class Testbed {
  final Simulator simulator;
  final Network network;
  final CrossTraffic traffic;
  final Learner learner;
  final AgentLoop agent;
  final SimulatedSource source;
  private final InstanceNetwork links;
  private final LinkDriver driver;

  /** Builds it at time 0. A reference run has a negative replication. */
  Testbed(Instance instance, int replication, Scheduler scheduler, StopRule stop) {
    AgentConfig config = instance.scenario().agent();
    boolean reference = replication < 0;
    links = instance.network();
    simulator =
        new Simulator(new RandomStreams(instance.scenario().seed(), instance.index(), replication));
    learner =
        new Learner(
            config.model(),
            instance.designer(),
            stop,
            config.interval(),
            scheduler,
            simulator.random("scheduler"));
    agent = new AgentLoop(learner);
    network = links.build(simulator);
    if (reference) {
      network.ignoreSubscribers();
    }
    driver = links.drive(network);
    traffic = links.load(network, reference, detours -> agent.routes().follow(detours::of));
    Optional<InBandReports> reports = instance.reports().map(plan -> traffic.add(plan::start));
    source =
        new SimulatedSource(
            agent,
            network,
            new SimulatedSource.Probing(
                config.bytes(),
                config.model().payload(),
                config.arrivals(simulator.random("spacing")),
                instance.timeout(),
                reports.isPresent() ? config.reportDelay() : instance.reportDelay()),
            links.clocks(),
            reports);
  }

  /**
   * Calls a script's hooks. A watcher is told of each change to a channel that they bring about.
   */
  void runScript(Consumer<Channel> watcher) {
    network.watchChanges(channel -> {
      if (!driver.isActing()) {
        watcher.accept(channel);
      }
    });
    links.hooks().forEach(hook -> hook.accept(network));
  }

  /** Whether a script has connected a flow of its own. */
  boolean scriptSends() {
    return network.flows() > source.flows() + traffic.flows();
  }
}
