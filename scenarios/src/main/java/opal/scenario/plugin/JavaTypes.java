package opal.scenario.plugin;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.ServiceLoader;
import java.util.function.Supplier;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import opal.agent.schedule.Options;
import opal.agent.schedule.Scheduler;
import opal.agent.schedule.SchedulerType;
import opal.net.input.InputException;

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
      ServiceLoader.load(service.type(), loader).stream()
          .filter(provider -> loader.equals(provider.type().getClassLoader()))
          .forEach(provider -> providers.add(new Provider(service, provider.get())));
    }
    return providers.isEmpty() ? among(classes(entries, loader)) : providers;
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
   * The named classes that implement a service and have a constructor without parameters. If none
   * is a {@link SchedulerType}, also the top-level ones that are a {@link Scheduler}.
   */
  static List<Provider> among(List<Class<?>> classes) throws ReflectiveOperationException {
    List<Class<?>> concrete =
        classes.stream()
            .filter(
                type ->
                    !Modifier.isAbstract(type.getModifiers()) && type.getCanonicalName() != null)
            .toList();
    List<Provider> providers = new ArrayList<>();
    for (Class<?> type : concrete) {
      for (Service service : Service.values()) {
        if (service.type().isAssignableFrom(type)
            && Stream.of(type.getDeclaredConstructors())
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
                  .collect(Collectors.joining(", ")));
    }
    return providers;
  }

  private static Constructor<?> open(Constructor<?> constructor) {
    constructor.setAccessible(true);
    return constructor;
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
      Constructor<?> constructor =
          Stream.of(type.getDeclaredConstructors())
              .filter(
                  each ->
                      each.getParameterCount() == 0
                          || List.of(each.getParameterTypes()).equals(List.of(Options.class)))
              .max(Comparator.comparingInt(Constructor::getParameterCount))
              .map(JavaTypes::open)
              .orElseThrow(
                  () -> new InputException("its constructor must take nothing, or Options"));
      Object[] arguments =
          constructor.getParameterCount() == 0 ? new Object[0] : new Object[] {options};
      Supplier<Scheduler> maker =
          () -> {
            try {
              return (Scheduler) constructor.newInstance(arguments);
            } catch (ReflectiveOperationException e) {
              throw e.getCause() instanceof InputException refusal
                  ? refusal
                  : new PluginException(PluginException.describe(e));
            }
          };
      // A first instance declares the options, so that they are checked before any run.
      requireNonNull(maker.get());
      return maker;
    }
  }
}
