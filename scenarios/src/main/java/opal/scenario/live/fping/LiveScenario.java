package opal.scenario.live.fping;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import opal.agent.model.Forgetting;
import opal.agent.model.Learnable;
import opal.agent.schedule.StopRule;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.net.route.Probe;
import opal.net.route.ProbeSet;
import opal.net.route.Route;
import opal.net.topology.Topology;
import opal.scenario.config.AgentConfig;
import opal.scenario.config.Extensions;
import opal.scenario.config.Located;
import opal.scenario.config.ProbeConfig;
import opal.scenario.config.Scenario;
import opal.scenario.config.ScenarioSource;
import opal.scenario.config.SchedulerConfig;
import opal.scenario.config.yaml.Setting;
import opal.scenario.experiment.Campaign;
import opal.scenario.experiment.Instance;
import opal.scenario.live.LiveSetup;
import opal.scenario.live.SimulatedKeys;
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
  private final LiveSetup setup;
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
    Setting given =
        RoundTrips.undirected(
            SimulatedKeys.setAside(
                source.settings(), via.isHere() ? List.of() : List.of("agent.node"), notices),
            notices);
    var oneWay = new AtomicReference<ProbeConfig>();
    setup =
        LiveSetup.read(
            new ScenarioSource(given, source.name()),
            extensions,
            notices,
            (settings, stated) -> {
              RoundTrips.checkKeys(settings);
              limits.check(stated.agent());
              var sending = new ScenarioSource(withSenders(settings, stated), source.name());
              Instance drawn = new Campaign(sending, extensions, notices).firsts().get(0);
              oneWay.set(drawn.scenario().probes());
              List<Probe> trips =
                  InputException.within(stated.probes().place(), () -> RoundTrips.of(drawn));
              return SimulatedKeys.with(sending.settings(), "probes", RoundTrips.section(trips));
            });
    routes =
        setup.probes().all().stream()
            .map(trip -> RoundTrips.outward(trip.routes().get(0)))
            .toList();
    Set<String> sending = Set.copyOf(senders());
    spare =
        targets().stream()
            .filter(node ->
                !sending.contains(node)
                    && maySend(requireNonNull(oneWay.get()), node)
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
    setup.checkLearnable();
    Learnable learnable = setup.instance().designer().inference().learnable();
    int links = setup.probes().links();
    long hidden = IntStream.range(0, links).filter(link -> !learnable.identifies(link)).count();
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
    return setup.name();
  }

  /** The agent's settings. */
  public AgentConfig agent() {
    return setup.agent();
  }

  /** When the run ends. It may set no limit. */
  public StopRule stop() {
    return setup.stop();
  }

  /** The limits from the command line. */
  public SendLimits limits() {
    return limits;
  }

  /** The scheduler that chooses the probes. */
  public SchedulerConfig scheduler() {
    return setup.scheduler();
  }

  /**
   * The settings in force, with the round trips listed, so that {@code opal run} simulates the same
   * probes.
   */
  public Setting resolved() {
    return setup.resolved();
  }

  /** The links, without the values that a simulation would give them. */
  public Topology topology() {
    return setup.topology();
  }

  /** The round trips. */
  public ProbeSet probes() {
    return setup.probes();
  }

  /** The nodes that run fping. */
  public List<String> senders() {
    return routes.stream().map(Route::source).distinct().toList();
  }

  /** The nodes that are pinged. */
  public List<String> targets() {
    return routes.stream().map(Route::target).distinct().toList();
  }

  /** What any live run has. */
  public LiveSetup setup() {
    return setup;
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
    return setup.instance();
  }

  AddressBook nodes() {
    return nodes;
  }

  RandomGenerator random(String stream) {
    return new RandomStreams(setup.instance().scenario().seed(), 0, 0).stream(stream);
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
        || (stop().budget() == StopRule.NONE
            && stop().duration() == StopRule.NONE
            && stop().precision() == 0);
  }
}
