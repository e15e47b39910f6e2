package opal.scenario.live;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.model.Capability;
import opal.agent.model.Forgetting;
import opal.agent.model.Learnable;
import opal.agent.schedule.Scheduler;
import opal.agent.schedule.StopRule;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.net.route.ProbeSet;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.scenario.config.AgentConfig;
import opal.scenario.config.Extensions;
import opal.scenario.config.Scenario;
import opal.scenario.config.ScenarioSource;
import opal.scenario.config.SchedulerConfig;
import opal.scenario.config.Sweep;
import opal.scenario.config.yaml.Overrides;
import opal.scenario.config.yaml.Setting;
import opal.scenario.experiment.Campaign;
import opal.scenario.experiment.Instance;
import opal.scenario.plugin.Plugin;
import opal.text.Advice;

/**
 * A scenario as it runs on outcomes from outside opal: one network, without link values, and one
 * scheduler.
 *
 * @param topology the links, without the values that a simulation would give them
 * @param resolved the settings in force
 * @param stop when the run ends, which may set no limit
 */
public record LiveSetup(
    Instance instance,
    Topology topology,
    Setting resolved,
    StopRule stop,
    SchedulerConfig scheduler,
    List<Plugin> plugins) {

  /**
   * Reads and checks a scenario, or throws {@link InputException}.
   *
   * @param source the scenario, after {@link SimulatedKeys#setAside}
   * @param adapt checks the scenario as stated, and changes its settings to what can be sent
   */
  public static LiveSetup read(
      ScenarioSource source,
      Extensions extensions,
      Notices notices,
      BiFunction<Setting, Scenario, Setting> adapt) {
    // A simulation must end by itself, but a live run may wait to be stopped.
    boolean endless = isEndless(source.settings());
    Setting settings =
        endless ? SimulatedKeys.with(source.settings(), "agent.budget", "1") : source.settings();
    Scenario stated =
        new Sweep(new ScenarioSource(settings, source.name()), extensions, _ -> {})
            .points()
            .getFirst()
            .scenario();
    if (!stated.agent().model().can(Capability.USE_ANY_ROUTE)
        || stated.agent().model().payload().isPresent()) {
      throw new InputException(
          stated.agent().place("model"),
          "real hosts cannot send qubits, or any other state that links act on; use the loss or the"
              + " delay model");
    }
    // Stating a loss avoids the notice about the default loss, which only a simulation uses.
    String loss =
        stated
            .agent()
            .model()
            .defaults()
            .getOrDefault(Attribute.LOSS, Attribute.LOSS.defaultText());
    settings = adapt.apply(SimulatedKeys.with(settings, "network.loss", loss), stated);
    var campaign = new Campaign(new ScenarioSource(settings, source.name()), extensions, notices);
    Instance instance = campaign.firsts().getFirst();
    return new LiveSetup(
        instance,
        instance.topology().map(link -> new Link(link.source(), link.target())),
        endless
            ? SimulatedKeys.with(campaign.resolved(), "agent.budget", "none")
            : campaign.resolved(),
        endless
            ? new StopRule(StopRule.NONE, StopRule.NONE, 0)
            : instance.scenario().agent().stop(),
        chooseScheduler(instance.scenario().schedulers(), settings, notices),
        extensions.plugins());
  }

  private static boolean isEndless(Setting settings) {
    return SimulatedKeys.text(settings, "agent.budget").equals("none")
        && Stream.of("agent.duration", "agent.precision")
            .allMatch(key -> List.of("", "none").contains(SimulatedKeys.text(settings, key)));
  }

  private static SchedulerConfig chooseScheduler(
      List<SchedulerConfig> listed, Setting settings, Notices notices) {
    SchedulerConfig first =
        listed.stream()
            .filter(each -> !each.oracle())
            .findFirst()
            .orElseThrow(() ->
                Overrides.get(settings, "schedulers")
                    .orElse(settings)
                    .origin()
                    .error(
                        "schedulers: the oracle needs the true values, which only a simulation"
                            + " has; use greedy"));
    if (listed.size() > 1) {
      Advice.give(
          notices,
          "one scheduler probes at a time: "
              + first.label()
              + " is taken, and the others are set aside; list only the one to use",
          "set schedulers=NAME");
    }
    return first;
  }

  /** Refuses a precision or a memory with which the probes can identify no link. */
  public void checkLearnable() {
    Learnable learnable = instance.designer().inference().learnable();
    if (stop.precision() > 0
        && IntStream.range(0, probes().links()).noneMatch(learnable::identifies)) {
      throw new InputException(
          agent().place("precision"),
          "it cannot be reached, as the probes identify no link; add senders or targets, or"
              + " give a budget instead");
    }
    if (agent().memory() != Forgetting.NEVER
        && agent().memory() / agent().interval() < learnable.spanning().length) {
      throw new InputException(
          agent().place("memory"),
          "it holds fewer probes than the "
              + learnable.spanning().length
              + " that identify the links; raise it");
    }
  }

  /** The title of the results. */
  public String name() {
    return instance.scenario().name();
  }

  /** The agent's settings. */
  public AgentConfig agent() {
    return instance.scenario().agent();
  }

  /** The probes to choose from. */
  public ProbeSet probes() {
    return instance.probes();
  }

  /** Lets some work use a new scheduler, with every call into a plug-in under its time limit. */
  public void withScheduler(Consumer<Scheduler> work) {
    LongFunction<double[]> optimum =
        now -> {
          throw new IllegalStateException("only a simulation knows the true optimum");
        };
    Plugin.watch(
        plugins,
        () -> {
          scheduler.factory().with(optimum, work);
          return true;
        });
  }
}
