package opal.scenario.plugin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import opal.agent.schedule.Options;
import opal.agent.schedule.Scheduler;
import opal.agent.schedule.SchedulerType;
import opal.net.input.InputException;
import opal.net.input.Parameters;

/** Finds the providers of each {@link Service} in a user's Java code. */
final class JavaTypes {
  /** One object, as one service. */
  record Provider(Service service, Object instance) {}

  private JavaTypes() {}

  /**
   * Those that the jar names under {@code META-INF/services} or, if it names none, those among its
   * classes. Its loader stays open for as long as they are used.
   */
  static List<Provider> inJar(Path jar) throws IOException, ReflectiveOperationException {
    List<String> entries;
    try (var file = new JarFile(jar.toFile())) {
      entries = file.stream().map(JarEntry::getName).sorted().toList();
    } catch (IOException e) {
      throw InputException.of(jar, "not a jar", e);
    }
    var loader =
        new URLClassLoader(
            ExitGuard.PREFIX + jar,
            new URL[] {jar.toUri().toURL()},
            JavaTypes.class.getClassLoader());
    List<Provider> providers = new ArrayList<>();
    for (Service service : Service.values()) {
      if (service.isPart()) {
        // A service loader cannot call a constructor that takes options.
        for (String name : listed(loader, service)) {
          providers.add(new Provider(service, part(loader.loadClass(name))));
        }
        continue;
      }
      ServiceLoader.load(service.type(), loader).stream()
          .filter(provider -> loader.equals(provider.type().getClassLoader()))
          .forEach(provider -> providers.add(new Provider(service, provider.get())));
    }
    return providers.isEmpty() ? among(classes(entries, loader)) : providers;
  }

  /** The classes that a jar names as providers of a service. */
  private static List<String> listed(URLClassLoader jar, Service service) throws IOException {
    URL list = jar.findResource("META-INF/services/" + service.type().getName());
    if (list == null) {
      return List.of();
    }
    try (InputStream in = list.openStream()) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .map(line -> line.replaceFirst("#.*", "").strip())
          .filter(line -> !line.isEmpty())
          .toList();
    }
  }

  /**
   * A jar's own classes, not yet initialised. A library in it may hold some that cannot be loaded,
   * so their faults count only if none of the rest is a provider.
   */
  private static List<Class<?>> classes(List<String> entries, ClassLoader loader)
      throws ClassNotFoundException {
    List<Class<?>> classes = new ArrayList<>();
    LinkageError fault = null;
    for (String entry : entries) {
      if (entry.endsWith(".class") && !entry.contains("-")) {
        try {
          classes.add(loader.loadClass(entry.replaceFirst("\\.class$", "").replace('/', '.')));
        } catch (LinkageError e) {
          fault = fault == null ? e : fault;
        }
      }
    }
    classes.removeIf(type -> !loader.equals(type.getClassLoader()) || !provides(type));
    if (classes.isEmpty() && fault != null) {
      throw fault;
    }
    return classes;
  }

  private static boolean provides(Class<?> type) {
    return Scheduler.class.isAssignableFrom(type)
        || Stream.of(Service.values()).anyMatch(service -> service.type().isAssignableFrom(type));
  }

  /**
   * The named classes that implement a service and have a constructor without parameters or, for a
   * part of the network, one that takes {@link Parameters}. If none is a {@link SchedulerType},
   * also the top-level ones that are a {@link Scheduler}.
   */
  static List<Provider> among(List<Class<?>> classes) throws ReflectiveOperationException {
    List<Class<?>> concrete =
        classes.stream()
            .filter(type ->
                !Modifier.isAbstract(type.getModifiers()) && type.getCanonicalName() != null)
            .toList();
    List<Provider> providers = new ArrayList<>();
    for (Class<?> type : concrete) {
      for (Service service : Service.values()) {
        if (!service.type().isAssignableFrom(type)) {
          continue;
        }
        if (service.isPart() && constructor(type, Parameters.class).isPresent()) {
          providers.add(new Provider(service, part(type)));
        } else if (Stream.of(type.getDeclaredConstructors())
            .anyMatch(each -> each.getParameterCount() == 0)) {
          providers.add(new Provider(service, open(type.getDeclaredConstructor()).newInstance()));
        }
      }
    }
    if (providers.stream().noneMatch(provider -> provider.service == Service.SCHEDULER)) {
      concrete.stream()
          .filter(
              type -> Scheduler.class.isAssignableFrom(type) && type.getEnclosingClass() == null)
          .forEach(type -> providers.add(new Provider(Service.SCHEDULER, new Bare(type))));
    }
    if (providers.isEmpty()) {
      throw new InputException(
          "no class in it implements "
              + Scheduler.class.getName()
              + ", or has a constructor without parameters and implements one of "
              + Stream.of(Service.values())
                  .map(service -> service.type().getSimpleName())
                  .collect(Collectors.joining(", "))
              + " (the last three may take Parameters)");
    }
    return providers;
  }

  private static Constructor<?> open(Constructor<?> constructor) {
    constructor.setAccessible(true);
    return constructor;
  }

  /** The constructor that takes just some options, or else the one that takes nothing. */
  private static Optional<Constructor<?>> constructor(Class<?> type, Class<?> options) {
    return Stream.of(type.getDeclaredConstructors())
        .filter(each ->
            each.getParameterCount() == 0
                || List.of(each.getParameterTypes()).equals(List.of(options)))
        .max(Comparator.comparingInt(Constructor::getParameterCount))
        .map(JavaTypes::open);
  }

  /** Makes an object of a class by that constructor. */
  private static <O> Function<O, Object> maker(Class<?> type, Class<O> options) {
    Constructor<?> constructor =
        constructor(type, options)
            .orElseThrow(() ->
                new InputException(
                    "its constructor must take nothing, or " + options.getSimpleName()));
    return given -> {
      try {
        return constructor.getParameterCount() == 0
            ? constructor.newInstance()
            : constructor.newInstance(given);
      } catch (ReflectiveOperationException e) {
        throw e.getCause() instanceof InputException refusal
            ? refusal
            : new PluginException(PluginException.describe(e));
      }
    };
  }

  private static PartType part(Class<?> type) {
    return new PartType(Service.nameOfClass(type), "", maker(type, Parameters.class));
  }

  /**
   * A scheduler class on its own: {@code WidestFirst} is named {@code widest-first}, and may take
   * {@link Options}.
   */
  private record Bare(Class<?> type) implements SchedulerType {
    @Override
    public String name() {
      return Service.nameOfClass(type);
    }

    @Override
    public Supplier<Scheduler> configure(Options options) {
      Function<Options, Object> constructor = maker(type, Options.class);
      Supplier<Scheduler> maker = () -> (Scheduler) constructor.apply(options);
      // A first instance declares the options, so that they are checked before any run.
      requireNonNull(maker.get());
      return maker;
    }
  }
}
