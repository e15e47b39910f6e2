package opal.scenario.run;

import opal.agent.model.Designer;
import opal.agent.model.Estimator;
import opal.agent.model.Inference;
import opal.net.input.InputException;
import opal.net.route.ProbeSet;
import opal.net.topology.Topology;
import opal.scenario.config.Overrides;
import opal.scenario.config.Setting;
import opal.scenario.spec.AgentSpec;
import opal.scenario.spec.Scenario;
import opal.sim.RandomStreams;
import opal.sim.Time;
import org.jspecify.annotations.Nullable;

/** One drawn network with its probes and its true optimum. It is shared by the runs on it. */
public final class Instance {
  private final Scenario scenario;
  private final int index;
  private final Topology topology;
  private final Designer designer;
  private final long timeout;
  private @Nullable Truth truth;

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
            scenario.probes().place(), () -> new Designer(inference, agent.goal(topology, probes)));
    timeout = agent.timeout().orElseGet(() -> Latency.timeout(this));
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

  /** The true link values and their optimum, solved on first use. */
  public synchronized Truth truth() {
    if (truth == null) {
      truth =
          new Truth(
              designer,
              topology.links().stream().mapToDouble(scenario.agent().model()::truth).toArray());
    }
    return truth;
  }

  /** The scenario's settings, with this instance's timeout. */
  public Setting resolved() {
    Setting resolved = scenario.resolved();
    return Overrides.set(
        resolved, "agent.timeout", new Setting.Text(Time.format(timeout), resolved.origin()));
  }
}
