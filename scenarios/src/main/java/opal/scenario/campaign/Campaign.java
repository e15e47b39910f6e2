package opal.scenario.campaign;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import opal.net.input.InputException;
import opal.net.input.Notices;
import opal.scenario.config.Setting;
import opal.scenario.config.YamlWriter;
import opal.scenario.plugin.Plugin;
import opal.scenario.run.Feasibility;
import opal.scenario.run.Instance;
import opal.scenario.run.Run;
import opal.scenario.spec.Extensions;
import opal.scenario.spec.Scenario;
import opal.scenario.spec.ScenarioSource;
import opal.scenario.spec.Sweep;

/**
 * Every run of a scenario and its sweep, numbered in the order of instance, replication, point and
 * scheduler. Runs that share their random streams are thus neighbours, and can be paired in
 * constant memory.
 */
public final class Campaign {
  private final Sweep sweep;
  private final List<Plugin> plugins;
  private final List<Instance> firsts;

  /** For each point, the instance last asked for. */
  private final List<Instance> latest;

  private final int replications;
  private final int schedulers;
  private final long slots;
  private boolean oneTimeout;

  /** Reads the scenario and draws each point's first instance. */
  public Campaign(ScenarioSource source, Extensions extensions, Notices notices) {
    sweep = new Sweep(source, extensions, notices);
    plugins = extensions.plugins();
    firsts = sweep.points().stream().map(point -> new Instance(point.scenario(), 0)).toList();
    latest = new ArrayList<>(firsts);
    replications = most(Scenario::replications);
    schedulers = most(scenario -> scenario.schedulers().size());
    if ((double) most(Scenario::instances) * replications * firsts.size() * schedulers > 1e10) {
      throw source.settings().origin().error("more than the limit of 10 billion runs");
    }
    slots = (long) most(Scenario::instances) * replications * firsts.size() * schedulers;
  }

  private int most(ToIntFunction<Scenario> size) {
    return firsts.stream().map(Instance::scenario).mapToInt(size).max().orElseThrow();
  }

  /** Checks every instance, so that bad input is refused before any simulation. */
  public Campaign check(Notices notices) {
    oneTimeout = firsts.size() == 1;
    for (Instance first : firsts) {
      for (int index = 0; index < first.scenario().instances(); index++) {
        Instance instance = index == 0 ? first : new Instance(first.scenario(), index);
        Feasibility.check(instance, notices);
        oneTimeout &= instance.timeout() == first.timeout();
      }
    }
    return this;
  }

  public Sweep sweep() {
    return sweep;
  }

  /** The users' schedulers that it may name. */
  public List<Plugin> plugins() {
    return plugins;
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
    return LongStream.range(0, slots)
        .filter(
            number -> {
              Slot slot = slot(number);
              Scenario scenario = firsts.get(slot.point()).scenario();
              return slot.instance() < scenario.instances()
                  && slot.replication() < scenario.replications()
                  && slot.scheduler() < scenario.schedulers().size();
            });
  }

  /** The place of a run. */
  public Slot slot(long number) {
    long group = number / schedulers / firsts.size();
    return new Slot(
        (int) (group / replications),
        (int) (group % replications),
        (int) (number / schedulers % firsts.size()),
        (int) (number % schedulers));
  }

  /** The label of a run's scheduler. */
  public String scheduler(Slot slot) {
    return firsts.get(slot.point()).scenario().schedulers().get(slot.scheduler()).label();
  }

  /** A run, ready to simulate. Asking in order draws each instance once. */
  public synchronized Run run(long number) {
    Slot slot = slot(number);
    Scenario scenario = firsts.get(slot.point()).scenario();
    if (latest.get(slot.point()).index() != slot.instance()) {
      latest.set(slot.point(), new Instance(scenario, slot.instance()));
    }
    return new Run(
        latest.get(slot.point()), scenario.schedulers().get(slot.scheduler()), slot.replication());
  }

  /** Where a run's traces go, relative to the results. Each point of a sweep has a folder. */
  public Path traces(long number) {
    return sweep.keys().isEmpty()
        ? Path.of("traces")
        : Path.of("traces", "point-" + slot(number).point());
  }

  /**
   * The scenario as it runs, with the derived timeout if {@link #check} found that all instances
   * share it.
   */
  public Setting resolved() {
    return oneTimeout && sweep.keys().isEmpty() ? firsts.get(0).resolved() : sweep.resolved();
  }

  /**
   * A digest of all that decides the results: the settings, and the contents of input files and
   * plug-ins.
   */
  public String fingerprint() {
    Stream<String> code =
        plugins.stream()
            .map(plugin -> plugin.name() + " " + plugin.file().map(Campaign::digest).orElse(""))
            .sorted();
    String text =
        YamlWriter.write(resolved().mapFiles(file -> digest(Path.of(file))))
            + code.collect(Collectors.joining("\n"));
    return HexFormat.of().formatHex(sha256().digest(text.getBytes(UTF_8)));
  }

  private static String digest(Path file) {
    try (var in =
        new DigestInputStream(
            Files.isRegularFile(file) ? Files.newInputStream(file) : InputStream.nullInputStream(),
            sha256())) {
      in.transferTo(OutputStream.nullOutputStream());
      return HexFormat.of().formatHex(in.getMessageDigest().digest());
    } catch (IOException e) {
      throw InputException.of(file, "cannot read", e);
    }
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
