package opal.scenario.spec;

import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import opal.net.input.Notices;
import opal.net.packet.Network;
import opal.scenario.config.Section;
import opal.scenario.config.Setting;
import opal.scenario.config.Values;

/** A scenario whose keys have all been read and checked. */
public final class Scenario {
  /** Which runs write a trace. */
  public enum Tracing {
    NONE,
    FIRST,
    ALL
  }

  /** A format of packet capture. */
  public enum Capture {
    NONE,
    ASCII,
    PCAP
  }

  private final Section root;
  private final List<Traffic> traffic;
  private final List<Change> changes;
  private final List<Capture> captures;
  private final List<Consumer<Network>> hooks;
  private final String name;
  private final long seed;
  private final NetworkSpec network;
  private final ProbeSpec probes;
  private final AgentSpec agent;
  private final List<SchedulerSpec> schedulers;
  private final int instances;
  private final int replications;
  private final Tracing tracing;

  /** Reads settings, and any topology file that they name. Throws {@code InputException}. */
  public Scenario(Setting settings, String defaultName, Extensions extensions, Notices notices) {
    hooks = extensions.hooks();
    root = new Section("", settings);
    name = root.text("name", defaultName, "the title of the results");
    root.text("description", "", "a line about the scenario");
    seed = root.value("seed", Values::integer, "1", "fixes every random draw");
    Section networkSection = root.section("network", "the links");
    Section probesSection = root.section("probes", "the probes to choose from");
    agent = new AgentSpec(root.section("agent", "what the agent learns and spends"));
    traffic = root.sections("traffic", Traffic::new, "sources of cross traffic");
    changes =
        root
            .sections(
                "changes",
                item -> new Change(item, agent.model().quantum()),
                "timed changes to links")
            .stream()
            .sorted(Comparator.comparingLong(Change::time))
            .toList();
    schedulers = SchedulerSpec.readAll(root, extensions.plugins());
    instances =
        root.value(
            "instances",
            Values.upTo(1_000_000),
            "1",
            "networks drawn, when the network or its loss is random");
    replications =
        root.value("replications", Values.upTo(100_000_000), "1", "runs per network and scheduler");
    tracing =
        root.value(
            "trace",
            Values.oneOf(Tracing.class),
            "first",
            "which replications write a trace: none, first or all");
    captures =
        root
            .list(
                "capture",
                "none",
                "packet captures of each scheduler's first run: none, ascii, pcap or both")
            .stream()
            .map(item -> root.parse("capture", item, Values.oneOf(Capture.class)))
            .toList();
    root.setting("sweep", "", "keys with lists of values; every combination is run");
    if (!root.has("network")) {
      root.finish();
      throw root.missing(
          "network", "give network.file (as with --set network.file=FILE) or network.generate");
    }
    network = new NetworkSpec(networkSection, agent.model(), notices);
    probes = new ProbeSpec(probesSection, agent.model(), notices);
    root.finish();
  }

  public String name() {
    return name;
  }

  public long seed() {
    return seed;
  }

  public NetworkSpec network() {
    return network;
  }

  public ProbeSpec probes() {
    return probes;
  }

  public AgentSpec agent() {
    return agent;
  }

  public List<SchedulerSpec> schedulers() {
    return schedulers;
  }

  public int instances() {
    return instances;
  }

  public int replications() {
    return replications;
  }

  public List<Traffic> traffic() {
    return traffic;
  }

  /** In order of time. */
  public List<Change> changes() {
    return changes;
  }

  /** A script's code, to be called with each run's network. */
  public List<Consumer<Network>> hooks() {
    return hooks;
  }

  /** Whether each scheduler's first run writes a capture in this format. */
  public boolean captures(Capture format) {
    return captures.contains(format);
  }

  /** Whether runs of this replication write a trace. */
  public boolean traces(int replication) {
    return tracing == Tracing.ALL || (tracing == Tracing.FIRST && replication == 0);
  }

  /** The settings with every default filled in and every path in full. */
  public Setting resolved() {
    return root.resolved();
  }
}
