package opal.net.input;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Supplier;

/** Input that cannot be used. The message is for the user: it names the place and the cause. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean located;

  /** A fault whose place the caller may add with {@link #at}. */
  public InputException(String cause) {
    this(cause, false);
  }

  /** A fault at a place such as {@code links.csv:3}. */
  public InputException(String place, String cause) {
    this(place + ": " + cause, true);
  }

  private InputException(String message, boolean located) {
    super(message);
    this.located = located;
  }

  /** Words a failure of the file system, where {@code action} is such as "cannot read". */
  public static InputException of(Path file, String action, IOException failure) {
    String reason = failure.getMessage();
    if (failure instanceof NoSuchFileException) {
      reason = "no such file or folder";
    } else if (failure instanceof AccessDeniedException) {
      reason = "permission denied";
    } else if (failure instanceof FileAlreadyExistsException) {
      reason = "a file is in the way";
    } else if (failure instanceof FileSystemException system) {
      reason = system.getReason();
    }
    return new InputException(file.toString(), action + ": " + reason);
  }

  /** This fault with a place, unless it has one. */
  public InputException at(String place) {
    return located ? this : new InputException(place, String.valueOf(getMessage()));
  }

  /** Runs a step whose faults belong to the given place. */
  public static <T> T within(String place, Supplier<T> step) {
    try {
      return step.get();
    } catch (InputException e) {
      throw e.at(place);
    }
  }
}
