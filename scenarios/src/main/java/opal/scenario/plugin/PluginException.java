package opal.scenario.plugin;

import java.lang.reflect.InvocationTargetException;
import java.util.Objects;
import java.util.stream.Stream;

/** A fault in a user's code. The message names the plug-in. */
public final class PluginException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean hung;

  private final boolean named;

  /** A fault that a {@link Watchdog} has yet to put a plug-in's name to. */
  PluginException(String cause) {
    super(cause);
    hung = false;
    named = false;
  }

  PluginException(String subject, String cause, boolean hung) {
    super(subject + " " + cause);
    this.hung = hung;
    named = true;
  }

  boolean named() {
    return named;
  }

  /** Words what a user's code threw, with the line of that code where it happened. */
  public static String describe(Throwable failure) {
    if (failure instanceof PluginException) {
      return String.valueOf(failure.getMessage());
    }
    if (failure instanceof InvocationTargetException
        || failure instanceof ExceptionInInitializerError) {
      return describe(Objects.requireNonNullElse(failure.getCause(), new Error("an error")));
    }
    return "threw "
        + failure
        + Stream.of(failure.getStackTrace())
            .filter(frame -> !frame.getClassName().matches("(java|jdk|opal)\\..*"))
            .findFirst()
            .map(frame -> " at " + frame.getFileName() + ":" + frame.getLineNumber())
            .orElse("");
  }

  /** Whether the code gave no answer in time. */
  public boolean hung() {
    return hung;
  }
}
