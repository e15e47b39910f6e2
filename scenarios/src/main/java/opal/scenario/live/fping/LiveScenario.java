package opal.scenario.live.fping;

import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.model.Forgetting;
import opal.agent.model.Learnable;
import opal.agent.schedule.Scheduler;
import opal.agent.schedule.StopRule;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.topology.Attribute;
import opal.net.topology.Link;
import opal.net.topology.Topology;
import opal.scenario.config.AgentConfig;
import opal.scenario.config.Extensions;
import opal.scenario.config.Located;
import opal.scenario.config.ProbeConfig;
import opal.scenario.config.Scenario;
import opal.scenario.config.ScenarioSource;
import opal.scenario.config.SchedulerConfig;
import opal.scenario.config.Sweep;
import opal.scenario.config.yaml.Overrides;
import opal.scenario.config.yaml.Setting;
import opal.scenario.experiment.Campaign;
import opal.scenario.experiment.Instance;
import opal.scenario.plugin.Plugin;
import opal.sim.RandomStreams;
import opal.text.Advice;
import opal.text.Names;

/**
 * A scenario as it runs on real hosts: its round trips, who sends each, and to which address.
 * Reading one sends nothing.
 */
public final class LiveScenario {
  private final AddressBook nodes;
  private final CommandPrefix via;
  private final SendLimits limits;
  private final List<Plugin> plugins;
  private final Instance instance;
  private final Topology topology;
  private final Setting resolved;
  private final StopRule stop;
  private final SchedulerConfig scheduler;
  private final List<Route> routes;
  private final List<String> spare;

  /** Reads and checks a scenario, or throws {@link InputException}. */
  public LiveScenario(
      ScenarioSource source,
      Extensions extensions,
      AddressBook nodes,
      CommandPrefix via,
      SendLimits limits,
      Notices notices) {
    this.nodes = nodes;
    this.via = via;
    this.limits = limits;
    plugins = extensions.plugins();
    Function<Setting, ScenarioSource> named =
        settings -> new ScenarioSource(settings, source.name());
    Setting settings = SimulatedKeys.setAside(source.settings(), via, notices);
    // A simulation must end by itself, but a live run may wait for Ctrl-C.
    boolean endless = isEndless(settings);
    settings = endless ? SimulatedKeys.with(settings, "agent.budget", "1") : settings;
    Scenario stated =
        new Sweep(named.apply(settings), extensions, notice -> {}).points().get(0).scenario();
    RoundTrips.checkKeys(settings, stated.agent());
    limits.check(stated.agent());
    // Stating a loss avoids the notice about the default loss, which only a simulation uses.
    settings =
        SimulatedKeys.with(
            settings,
            "network.loss",
            stated
                .agent()
                .model()
                .defaults()
                .getOrDefault(Attribute.LOSS, Attribute.LOSS.defaultText()));
    settings = withSenders(settings, stated);
    Instance oneWay = new Campaign(named.apply(settings), extensions, notices).firsts().get(0);
    List<Probe> trips = InputException.within(stated.probes().place(), () -> RoundTrips.of(oneWay));
    settings = SimulatedKeys.with(settings, "probes", RoundTrips.section(trips));
    var campaign = new Campaign(named.apply(settings), extensions, notices);
    instance = campaign.firsts().get(0);
    topology = instance.topology().map(link -> new Link(link.source(), link.target()));
    resolved =
        endless
            ? SimulatedKeys.with(campaign.resolved(), "agent.budget", "none")
            : campaign.resolved();
    stop = endless ? new StopRule(StopRule.NONE, StopRule.NONE, 0) : agent().stop();
    scheduler = chooseScheduler(settings, notices);
    routes =
        instance.probes().all().stream()
            .map(trip -> RoundTrips.outward(trip.routes().get(0)))
            .toList();
    Set<String> sending = Set.copyOf(senders());
    spare =
        targets().stream()
            .filter(node ->
                !sending.contains(node)
                    && maySend(oneWay.scenario().probes(), node)
                    && via.canName(node))
            .toList();
    checkHosts(notices);
    checkLearnable(notices);
  }

  private static boolean maySend(ProbeConfig probes, String monitor) {
    return probes instanceof ProbeConfig.Generated generated
        && (generated.senders().isEmpty()
            || generated.senders().stream().anyMatch(sender -> sender.value().equals(monitor)));
  }

  private static boolean isEndless(Setting settings) {
    return SimulatedKeys.text(settings, "agent.budget").equals("none")
        && Stream.of("agent.duration", "agent.precision")
            .allMatch(key -> List.of("", "none").contains(SimulatedKeys.text(settings, key)));
  }

  /**
   * Without a prefix this host is the only sender. Where only some nodes send, all that have an
   * address are the default targets.
   */
  private Setting withSenders(Setting given, Scenario stated) {
    if (!(stated.probes() instanceof ProbeConfig.Generated generated)) {
      return given;
    }
    Set<String> network = stated.network().draw(RandomStreams.ofInstance(stated.seed(), 0)).nodes();
    List<String> senders = generated.senders().stream().map(Located::value).toList();
    Setting settings = given;
    if (via.isHere() && senders.isEmpty()) {
      senders =
          stated
              .agent()
              .node()
              .map(List::of)
              .orElseGet(() -> nodes.local().stream().filter(network::contains).toList());
      if (senders.size() != 1) {
        throw new InputException(
                "without a command prefix this host is the only sender, but "
                    + (senders.isEmpty() ? "no node has" : "several nodes have")
                    + " one of its addresses; name it in probes.senders, or give a prefix")
            .see("via 'ssh {node}'");
      }
      settings = SimulatedKeys.with(settings, "probes.senders", senders);
    }
    if (generated.placement() == ProbeConfig.Placement.AUTO && !senders.isEmpty()) {
      List<String> monitors =
          Stream.concat(senders.stream(), network.stream().filter(nodes::has)).distinct().toList();
      settings = SimulatedKeys.with(settings, "probes.monitors", monitors);
    }
    return settings;
  }

  private SchedulerConfig chooseScheduler(Setting settings, Notices notices) {
    List<SchedulerConfig> listed = instance.scenario().schedulers();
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

  private void checkHosts(Notices notices) {
    List<String> senders = senders();
    if (senders.size() > 1 && !via.namesSender()) {
      throw new InputException(
              "the probes have "
                  + senders.size()
                  + " senders ("
                  + Names.some(senders, 4)
                  + "), but "
                  + (via.isHere()
                      ? "without a command prefix this host is the only one; give one, or"
                      : "the command prefix names none; put {node} or {address} in it, or")
                  + " let only one node send")
          .see("via 'ssh {node}'");
    }
    if (via.isHere() && nodes.has(senders.get(0)) && !nodes.local().contains(senders.get(0))) {
      Advice.give(
          notices,
          "this host sends as "
              + senders.get(0)
              + ", but does not have that node's address; to send from there, give a command"
              + " prefix",
          "via");
    }
    // Building a command refuses a name that cannot stand in one.
    versions(senders);
    for (int probe = 0; probe < routes.size(); probe++) {
      int headers = Fping.headers(address(probe));
      if (agent().bytes() < headers) {
        throw new InputException(
            agent().place("size"),
            "the headers of a ping to " + address(probe) + " alone take " + headers + " bytes");
      }
    }
  }

  private void checkLearnable(Notices notices) {
    Learnable learnable = instance.designer().inference().learnable();
    int links = instance.probes().links();
    long hidden = IntStream.range(0, links).filter(link -> !learnable.identifies(link)).count();
    if (hidden == links && stop.precision() > 0) {
      throw new InputException(
          agent().place("precision"),
          "it cannot be reached, as the round trips identify no link; add senders or targets, or"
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
    if (hidden > 0) {
      notices.add(
          "the round trips cannot identify "
              + hidden
              + " of "
              + Names.count(links, "link")
              + "; more senders or targets would, and a router's address can be a target");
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

  /** When the run ends. It may set no limit. */
  public StopRule stop() {
    return stop;
  }

  /** The limits from the command line. */
  public SendLimits limits() {
    return limits;
  }

  /** The scheduler that chooses the probes. */
  public SchedulerConfig scheduler() {
    return scheduler;
  }

  /**
   * The settings in force, with the round trips listed, so that {@code opal run} simulates the same
   * probes.
   */
  public Setting resolved() {
    return resolved;
  }

  /** The links, without the values that a simulation would give them. */
  public Topology topology() {
    return topology;
  }

  /** The round trips. */
  public ProbeSet probes() {
    return instance.probes();
  }

  /** The nodes that run fping. */
  public List<String> senders() {
    return routes.stream().map(Route::source).distinct().toList();
  }

  /** The nodes that are pinged. */
  public List<String> targets() {
    return routes.stream().map(Route::target).distinct().toList();
  }

  /** Lets some work use a new scheduler, with every call into a plug-in under its time limit. */
  void withScheduler(Consumer<Scheduler> work) {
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

  /**
   * The monitors that may send but need not, as each pair is probed from one end only. Their hosts
   * can be checked as a sender's can.
   */
  List<String> spare() {
    return spare;
  }

  /** The senders, and then the spare ones. */
  List<String> hosts() {
    return Stream.concat(senders().stream(), spare.stream()).toList();
  }

  /** The commands that ask some hosts for fping's version. */
  List<List<String>> versions(List<String> hosts) {
    return hosts.stream().map(host -> on(host, Fping.VERSION)).toList();
  }

  Instance instance() {
    return instance;
  }

  AddressBook nodes() {
    return nodes;
  }

  RandomGenerator random(String stream) {
    return new RandomStreams(instance.scenario().seed(), 0, 0).stream(stream);
  }

  /** A probe's way from its sender to its target. */
  Route route(int probe) {
    return routes.get(probe);
  }

  /** The address of a probe's target. */
  String address(int probe) {
    return nodes.address(route(probe).target());
  }

  /** The words that run a command on a sender. */
  List<String> on(String sender, List<String> command) {
    return via.on(sender, nodes, command);
  }

  /** Whether the run looks out for change, as one with a memory or without a limit does. */
  boolean watches() {
    return agent().memory() != Forgetting.NEVER
        || (stop.budget() == StopRule.NONE
            && stop.duration() == StopRule.NONE
            && stop.precision() == 0);
  }
}
