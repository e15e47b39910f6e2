package opal.scenario.plugin;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import opal.agent.schedule.AgentView;
import opal.agent.schedule.Options;
import opal.agent.schedule.Scheduler;
import opal.agent.schedule.SchedulerType;
import opal.net.input.InputException;
import opal.net.input.Parameters;

/**
 * One thing that a user's code provides, such as a kind of scheduler or a model. Whatever that code
 * does wrong becomes a {@link PluginException}.
 *
 * @param provider the user's object, which is to be called only under a {@link Watchdog}
 * @param origin the file or script that it came from
 * @param file the file that it came from, if any
 * @param patience how long one call may take
 */
public record Plugin(
    Service service,
    String name,
    Object provider,
    String origin,
    Optional<Path> file,
    Duration patience) {
  /** How long one call may take, unless the user says otherwise. */
  public static final Duration PATIENCE = Duration.ofSeconds(20);

  /** Guards a provider that a script gave at this place. */
  public Plugin(Service service, String name, Object provider, String origin) {
    this(service, name, provider, origin, Optional.empty(), PATIENCE);
  }

  /** Refuses a provider without a name. */
  public Plugin {
    if (name == null || name.isBlank()) {
      throw new InputException("its " + service.noun() + " has no name");
    }
  }

  /**
   * Loads what a jar, a Java source file or a program provides, or throws {@link InputException}.
   */
  public static List<Plugin> load(Path file, Duration patience) {
    String place = ExitGuard.PREFIX + file;
    if (!Files.isRegularFile(file)) {
      throw new InputException(place, "there is no such file");
    }
    var watchdog = new Watchdog(place, patience);
    try {
      List<JavaTypes.Provider> providers;
      if (file.toString().endsWith(".jar")) {
        providers = watchdog.once(() -> JavaTypes.inJar(file));
      } else if (file.toString().endsWith(".java")) {
        List<Class<?>> classes = SourceFile.compile(file, place);
        providers = watchdog.once(() -> JavaTypes.among(classes));
      } else {
        providers =
            List.of(new JavaTypes.Provider(Service.SCHEDULER, new ExternalType(file, watchdog)));
      }
      return watchdog.once(
          () -> providers.stream().map(provider -> of(provider, file, patience)).toList());
    } catch (PluginException e) {
      throw new InputException(String.valueOf(e.getMessage()));
    }
  }

  private static Plugin of(JavaTypes.Provider provider, Path file, Duration patience) {
    return new Plugin(
        provider.service(),
        provider.service().nameOf(provider.instance()),
        provider.instance(),
        file.toString(),
        Optional.of(file),
        patience);
  }

  /**
   * All that a scenario can name of one service: the product's own, and then the plug-ins',
   * guarded. Refuses a name that is taken.
   *
   * @param type the service's interface
   * @param own the product's own, by name
   */
  public static <T> Map<String, T> named(
      List<Plugin> plugins, Class<T> type, Map<String, ? extends T> own) {
    Service service = Service.of(type);
    Map<String, T> all = new LinkedHashMap<>(own);
    for (Plugin plugin : plugins) {
      if (plugin.service == service
          && all.put(plugin.name, PluginProxy.around(plugin.provider, type, plugin.watchdog()))
              != null) {
        throw plugin.nameIsTaken();
      }
    }
    return all;
  }

  /**
   * All that a scenario can name of one part of the network, as {@link #named} gives them. Each
   * reads its options, and returns what makes an object for each use.
   *
   * @param own the product's own
   */
  public static <T> Map<String, Function<Parameters, Supplier<T>>> parts(
      List<Plugin> plugins, Class<T> type, List<PartType> own) {
    Map<String, Function<Parameters, Supplier<T>>> all = new LinkedHashMap<>();
    own.forEach(part -> all.put(part.name(), options -> part.configure(options, type)));
    for (Plugin plugin : plugins) {
      if (plugin.service == Service.of(type)
          && all.put(plugin.name, options -> plugin.configurePart(options, type)) != null) {
        throw plugin.nameIsTaken();
      }
    }
    return all;
  }

  private <T> Supplier<T> configurePart(Parameters options, Class<T> type) {
    Watchdog watchdog = watchdog();
    try {
      Supplier<T> maker = watchdog.once(() -> ((PartType) provider).configure(options, type));
      return () -> PluginProxy.around(watchdog.call(maker::get), type, watchdog);
    } catch (PluginException e) {
      throw new InputException(String.valueOf(e.getMessage()));
    }
  }

  /** What runs the timers of a part under the same guard as its methods. */
  public static Executor guardOf(Object part) {
    return PluginProxy.guardOf(part);
  }

  /** The providers of a service on the class path, by name. */
  public static <T> Map<String, T> onClassPath(Class<T> type) {
    Map<String, T> found = new LinkedHashMap<>();
    ServiceLoader.load(type, type.getClassLoader())
        .forEach(provider -> found.putIfAbsent(Service.of(type).nameOf(provider), provider));
    return found;
  }

  /**
   * Does work that may call these plug-ins many times. Calls outside it are guarded too, but each
   * costs a thread.
   */
  public static <T> T watch(List<Plugin> plugins, Supplier<T> work) {
    return plugins.isEmpty() ? work.get() : Watchdog.watch(work);
  }

  /**
   * Does a part of some work that is being watched on a thread of its own, so that the caller goes
   * on with a {@link PluginException} if a plug-in hangs in it.
   */
  public static <T> T apart(Supplier<T> work) {
    return Watchdog.isWatching() ? Watchdog.watch(work) : work.get();
  }

  /** The error for a plug-in that has the name of another of its service. */
  public InputException nameIsTaken() {
    return new InputException(
        origin, "another " + service.noun() + " is already called " + name + "; rename this one");
  }

  private Watchdog watchdog() {
    return new Watchdog(ExitGuard.PREFIX + name + " (" + origin + ")", patience);
  }

  /**
   * Reads a scheduler's options, and returns what lends one run a guarded scheduler and cleans up
   * after it.
   */
  public Consumer<Consumer<Scheduler>> configure(Options options) {
    Supplier<Scheduler> maker;
    try {
      maker = watchdog().once(() -> ((SchedulerType) provider).configure(options));
    } catch (PluginException e) {
      throw new InputException(String.valueOf(e.getMessage()));
    }
    return run -> {
      Watchdog watchdog = watchdog();
      Scheduler scheduler = watchdog.once(maker::get);
      try {
        Watchdog.watch(() -> {
          run.accept(new Guarded(scheduler, watchdog));
          if (scheduler instanceof ExternalScheduler external) {
            watchdog.call(Executors.callable(external::end));
          }
          return true;
        });
      } finally {
        if (scheduler instanceof ExternalScheduler external) {
          external.close();
        }
      }
    };
  }

  private static final class Guarded implements Scheduler {
    private final Scheduler scheduler;
    private final Watchdog watchdog;
    private int probes;

    Guarded(Scheduler scheduler, Watchdog watchdog) {
      this.scheduler = scheduler;
      this.watchdog = watchdog;
    }

    @Override
    public int next(AgentView agent) {
      probes = agent.probes().size();
      int probe = watchdog.call(() -> scheduler.next(agent));
      if (probe < 0 || probe >= probes) {
        throw watchdog.fault(
            "chose the unknown probe " + probe + "; the probes are numbered 0 to " + (probes - 1));
      }
      return probe;
    }

    @Override
    public Optional<double[]> target() {
      Optional<double[]> target = watchdog.call(() -> requireNonNull(scheduler.target()));
      if (target.isPresent() && target.get().length != probes) {
        throw watchdog.fault(
            "gave a target of " + target.get().length + " shares for " + probes + " probes");
      }
      return target;
    }
  }
}
