package opal.scenario.script;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import opal.agent.schedule.Options;
import opal.agent.schedule.Scheduler;
import opal.agent.schedule.SchedulerType;
import opal.net.packet.Network;
import opal.scenario.campaign.Campaign;
import opal.scenario.campaign.Shard;
import opal.scenario.campaign.Threads;
import opal.scenario.config.Setting;
import opal.scenario.job.Job;
import opal.scenario.job.Terminal;
import opal.scenario.plugin.Plugin;
import opal.scenario.results.ResultFolder;
import opal.scenario.spec.Extensions;
import opal.scenario.spec.ScenarioSource;
import opal.scenario.spec.Sweep;

/**
 * Builds a scenario in Java and runs it. It takes the same checks and writes the same files as
 * {@code opal run}.
 */
public final class Script {
  private final ScenarioSource base;
  private final Keys keys = new Keys();
  private final List<Plugin> plugins = new ArrayList<>();
  private final List<Consumer<Network>> hooks = new ArrayList<>();
  private final NetworkHelper network = new NetworkHelper(keys, hooks);
  private final ProbeHelper probes = new ProbeHelper(keys);
  private final AgentHelper agent = new AgentHelper(keys);
  private int threads = Runtime.getRuntime().availableProcessors();

  /** Starts an empty scenario. */
  public Script(String name) {
    this(new ScenarioSource(Setting.Keys.none(Keys.caller()), name));
  }

  private Script(ScenarioSource base) {
    this.base = base;
  }

  /**
   * Starts from a scenario file or a bundled scenario. Adding to a list replaces the file's list.
   */
  public static Script load(String fileOrName) {
    return new Script(ScenarioSource.load(fileOrName, Terminal.standard()));
  }

  public NetworkHelper network() {
    return network;
  }

  public ProbeHelper probes() {
    return probes;
  }

  public AgentHelper agent() {
    return agent;
  }

  /** Sets any key of a scenario file by its dotted path, to a value, a list or a map. */
  public Script set(String key, Object value) {
    keys.put(key, value);
    return this;
  }

  public Script seed(long seed) {
    return set("seed", seed);
  }

  public Script instances(int instances) {
    return set("instances", instances);
  }

  public Script replications(int replications) {
    return set("replications", replications);
  }

  /** Runs the scenario at each of these values of a key, named by its dotted path. */
  public Script sweep(String key, List<?> values) {
    return set("sweep." + key, values);
  }

  /** Sets how many runs go at a time. */
  public Script threads(int count) {
    threads = count;
    return this;
  }

  /** Adds a scheduler by name. */
  public Script scheduler(String name) {
    return scheduler(name, Map.of());
  }

  /** Adds a scheduler with options. */
  public Script scheduler(String name, Map<String, ?> options) {
    keys.add("schedulers", Map.of(name, options));
    return this;
  }

  /** Adds a scheduler of your own, made anew for each run. */
  public Script scheduler(String name, Supplier<Scheduler> maker) {
    plugins.add(new Plugin(new Given(name, maker), Keys.caller().place()));
    return scheduler(name);
  }

  /** Makes the schedulers in a plug-in file known. */
  public Script plugin(Path file) {
    plugins.addAll(Plugin.load(file, Plugin.PATIENCE));
    return this;
  }

  /**
   * Simulates into a new folder under {@code results}, prints the table, and returns the folder.
   */
  public Path run() {
    return execute(Optional.empty(), false);
  }

  /** Simulates into the given folder, which must hold no earlier results. */
  public Path run(Path folder) {
    return execute(Optional.of(folder), false);
  }

  /** Plans into the given folder, as {@code opal plan} does. */
  public Path plan(Path folder) {
    return execute(Optional.of(folder), true);
  }

  private Path execute(Optional<Path> folder, boolean plan) {
    Terminal terminal = Terminal.standard();
    var source = new ScenarioSource(keys.over(base.settings()), base.name());
    var extensions = new Extensions(plugins, hooks);
    var job =
        new Job(terminal, "script " + Keys.caller().place(), folder, ResultFolder.Earlier.REFUSE);
    try {
      return plan
          ? job.plan(new Sweep(source, extensions, terminal))
          : job.run(
              new Campaign(source, extensions, terminal).check(terminal),
              Shard.WHOLE,
              new Threads(threads));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private record Given(String name, Supplier<Scheduler> maker) implements SchedulerType {
    @Override
    public Supplier<Scheduler> configure(Options options) {
      return maker;
    }
  }
}
