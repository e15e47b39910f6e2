package opal.scenario.plugin;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Keeps a plug-in's call of {@code System.exit} from passing for success. Java cannot refuse the
 * call, so a shutdown hook looks for the thread that made it, and changes the exit status to 1.
 */
public final class ExitGuard {
  /** How a plug-in's name in messages, and the name of its class loader, begins. */
  static final String PREFIX = "plug-in ";

  private ExitGuard() {}

  /** Guards this process, which must be opal's own: other shutdown hooks may be cut short. */
  public static void install(Consumer<String> error) {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> check(error), "exit guard"));
  }

  private static void check(Consumer<String> error) {
    for (Map.Entry<Thread, StackTraceElement[]> thread : Thread.getAllStackTraces().entrySet()) {
      Optional<String> fault = fault(thread.getKey(), List.of(thread.getValue()));
      if (fault.isPresent()) {
        error.accept(fault.get());
        // The hooks that end other plug-ins' programs may not have run yet.
        ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
        Runtime.getRuntime().halt(1);
      }
    }
  }

  private static Optional<String> fault(Thread thread, List<StackTraceElement> stack) {
    List<StackTraceElement> callers =
        stack.stream()
            .dropWhile(frame ->
                !(frame.getClassName().equals("java.lang.Runtime")
                    && frame.getMethodName().equals("exit")))
            .filter(frame -> !frame.getClassName().matches("(java|jdk)\\..*"))
            .toList();
    if (callers.isEmpty()) {
      return Optional.empty();
    }
    // A thread that the plug-in started is known by the loader of the code that it runs.
    return Stream.concat(
            Watchdog.subjectOn(thread).stream(),
            callers.stream().map(frame -> String.valueOf(frame.getClassLoaderName())))
        .filter(name -> name.startsWith(PREFIX))
        .findFirst()
        .map(plugin ->
            plugin
                + " called System.exit at "
                + callers.get(0).getFileName()
                + ":"
                + callers.get(0).getLineNumber()
                + ", which ended opal before it had results; it should throw an exception"
                + " instead");
  }
}
