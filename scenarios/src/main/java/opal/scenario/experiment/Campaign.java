package opal.scenario.experiment;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.LongStream;
import opal.net.input.Notices;
import opal.scenario.config.Extensions;
import opal.scenario.config.Scenario;
import opal.scenario.config.ScenarioSource;
import opal.scenario.config.Sweep;
import opal.scenario.config.yaml.Setting;
import opal.scenario.plugin.Plugin;

/**
 * Every run of a scenario and its sweep, numbered in the order of instance, replication, point and
 * scheduler. Runs that share their random streams are thus neighbours, and can be paired in
 * constant memory.
 */
public final class Campaign {
  private final Sweep sweep;
  private final Extensions extensions;
  private final Notices notices;
  private final List<Instance> firsts;

  /** For each point, the instance last asked for. */
  private final List<Instance> latest;

  private final int replications;
  private final int schedulers;
  private final long size;
  private boolean oneTimeout;

  /**
   * Reads the scenario and checks every instance, so that bad input is refused before any
   * simulation.
   */
  public static Campaign checked(ScenarioSource source, Extensions extensions, Notices notices) {
    var campaign = new Campaign(source, extensions, notices);
    return Plugin.watch(
        extensions.plugins(),
        () -> {
          campaign.check();
          return campaign;
        });
  }

  /** Reads a scenario that has been checked before, and draws each point's first instance. */
  public Campaign(ScenarioSource source, Extensions extensions, Notices notices) {
    this.extensions = extensions;
    this.notices = notices;
    sweep = new Sweep(source, extensions, notices);
    firsts = sweep.points().stream().map(point -> draw(point.scenario(), 0)).toList();
    latest = new ArrayList<>(firsts);
    replications = most(Scenario::replications);
    schedulers = most(scenario -> scenario.schedulers().size());
    if ((double) most(Scenario::instances) * replications * firsts.size() * schedulers > 1e10) {
      throw source.settings().origin().error("more than the limit of 10 billion runs");
    }
    size = (long) most(Scenario::instances) * replications * firsts.size() * schedulers;
  }

  private int most(ToIntFunction<Scenario> size) {
    return firsts.stream().map(Instance::scenario).mapToInt(size).max().orElseThrow();
  }

  private Instance draw(Scenario scenario, int index) {
    return Plugin.watch(
        plugins(), () -> new Instance(scenario, index, extensions.hooks(), notices));
  }

  private void check() {
    oneTimeout = firsts.size() == 1;
    for (Instance first : firsts) {
      for (int index = 0; index < first.scenario().instances(); index++) {
        Instance instance = index == 0 ? first : draw(first.scenario(), index);
        Feasibility.check(instance, notices);
        oneTimeout &= instance.timeout() == first.timeout();
      }
    }
  }

  public Sweep sweep() {
    return sweep;
  }

  /** The users' code that it may name. */
  public List<Plugin> plugins() {
    return extensions.plugins();
  }

  /** The columns of the users' metrics, at any point. */
  public List<String> metrics() {
    return firsts.stream()
        .flatMap(first -> first.scenario().study().columns().stream())
        .distinct()
        .toList();
  }

  /** Whether some point's goal asks for another error than the mse. */
  public boolean hasOwnError() {
    return firsts.stream().anyMatch(first -> !first.scenario().agent().goal().errorIsMse());
  }

  /** Whether the column {@code error} is the product's. A user's metric may have taken the name. */
  public boolean namesError() {
    return !metrics().contains(Metric.ERROR.column());
  }

  /** The first instance of each point. */
  public List<Instance> firsts() {
    return firsts;
  }

  public String name() {
    return firsts.get(0).scenario().name();
  }

  /**
   * The numbers of the runs, in order. There are gaps where a sweep changes how many runs a point
   * has.
   */
  public LongStream numbers() {
    return LongStream.range(0, size)
        .filter(number -> {
          RunIndex index = index(number);
          Scenario scenario = firsts.get(index.point()).scenario();
          return index.instance() < scenario.instances()
              && index.replication() < scenario.replications()
              && index.scheduler() < scenario.schedulers().size();
        });
  }

  /** The place of a run. */
  public RunIndex index(long number) {
    long group = number / schedulers / firsts.size();
    return new RunIndex(
        (int) (group / replications),
        (int) (group % replications),
        (int) (number / schedulers % firsts.size()),
        (int) (number % schedulers));
  }

  /** The label of a run's scheduler. */
  public String scheduler(RunIndex index) {
    return firsts.get(index.point()).scenario().schedulers().get(index.scheduler()).label();
  }

  /** A run, ready to simulate. Asking in order draws each instance once. */
  public synchronized Run run(long number) {
    RunIndex index = index(number);
    Scenario scenario = firsts.get(index.point()).scenario();
    if (latest.get(index.point()).index() != index.instance()) {
      latest.set(index.point(), draw(scenario, index.instance()));
    }
    return new Run(
        latest.get(index.point()),
        scenario.schedulers().get(index.scheduler()),
        index.replication());
  }

  /** Where a run's traces go, relative to the results. Each point of a sweep has a folder. */
  Path traces(long number) {
    return sweep.keys().isEmpty()
        ? Path.of("traces")
        : Path.of("traces", pointName(index(number).point()));
  }

  /** The name of a point of a sweep, which its folder of traces has. */
  public static String pointName(int point) {
    return "point-" + point;
  }

  /** The trace and captures that a run writes, relative to the results. */
  public List<Path> files(long number) {
    RunIndex index = index(number);
    String name = Run.name(scheduler(index), index.instance(), index.replication());
    return Recorders.endings(
            firsts.get(index.point()).scenario(), index.instance(), index.replication())
        .stream()
        .map(ending -> traces(number).resolve(name + ending))
        .toList();
  }

  /**
   * The scenario as it runs, with the derived timeout if it was checked and all instances share it.
   */
  public Setting resolved() {
    return oneTimeout && sweep.keys().isEmpty()
        ? sweep.resolved(firsts.get(0).timeout())
        : sweep.resolved();
  }
}
