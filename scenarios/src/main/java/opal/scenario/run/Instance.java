package opal.scenario.run;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import opal.agent.model.Designer;
import opal.agent.model.Estimator;
import opal.agent.model.Inference;
import opal.net.input.InputException;
import opal.net.packet.Network;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.topology.Topology;
import opal.scenario.config.Overrides;
import opal.scenario.config.Setting;
import opal.scenario.spec.AgentSpec;
import opal.scenario.spec.ProbeSpec;
import opal.scenario.spec.Scenario;
import opal.sim.RandomStreams;
import opal.sim.Simulator;
import opal.sim.Time;

/** One drawn network with its probes and its true optimum. It is shared by the runs on it. */
public final class Instance {
  private final Scenario scenario;
  private final int index;
  private final Topology topology;
  private final Designer designer;
  private final long timeout;
  private final long reportDelay;
  private final Timeline timeline;
  private final List<Route> trafficRoutes;

  /** Draws the instance, or throws {@link InputException}. */
  public Instance(Scenario scenario, int index) {
    this.scenario = scenario;
    this.index = index;
    AgentSpec agent = scenario.agent();
    topology = scenario.network().draw(RandomStreams.ofInstance(scenario.seed(), index));
    try {
      agent.model().check(topology);
    } catch (InputException e) {
      throw e.at(scenario.network().place());
    }
    ProbeSet probes = scenario.probes().probes(topology);
    String place =
        agent.estimator() == Estimator.MLE ? scenario.probes().place() : agent.place("estimator");
    Inference inference =
        InputException.within(place, () -> agent.model().bind(probes, agent.estimator()));
    designer =
        InputException.within(
            scenario.probes().place(),
            () -> {
              ProbeSpec.checkDesignable(inference.learnable().rank());
              return new Designer(inference, agent.goal(topology, probes));
            });
    topology.links().forEach(link -> Timeline.checkBursts(link, scenario.network().place()));
    timeline = new Timeline(designer, agent.model(), topology, scenario.changes());
    trafficRoutes = scenario.traffic().stream().map(traffic -> traffic.route(topology)).toList();
    var latency = new Latency(scenario, topology, probes);
    timeout = agent.timeout().orElseGet(() -> latency.timeout(timeline));
    reportDelay =
        agent.reportDelay()
            + InputException.within(
                agent.place("node"), () -> agent.node().map(latency::reports).orElse(0L));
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

  /** The nanoseconds from a probe's timeout until the agent learns its outcome. */
  public long reportDelay() {
    return reportDelay;
  }

  /** The true link values before any change, and their optimum. */
  public Truth truth() {
    return timeline.truth(0);
  }

  Timeline timeline() {
    return timeline;
  }

  /** Builds one run's network, with its changes, its cross traffic and a script's additions. */
  Network network(Simulator simulator) {
    var network = new Network(simulator, topology);
    scenario.changes().forEach(change -> change.install(network));
    Map<Route, Integer> sources = new HashMap<>();
    for (int i = 0; i < trafficRoutes.size(); i++) {
      Route route = trafficRoutes.get(i);
      scenario
          .traffic()
          .get(i)
          .install(
              network,
              route,
              simulator.random("traffic " + route + " " + sources.merge(route, 1, Integer::sum)));
    }
    scenario.hooks().forEach(hook -> hook.accept(network));
    return network;
  }

  /** The scenario's settings, with this instance's timeout. */
  public Setting resolved() {
    Setting resolved = scenario.resolved();
    return Overrides.set(
        resolved, "agent.timeout", new Setting.Text(Time.format(timeout), resolved.origin()));
  }
}
