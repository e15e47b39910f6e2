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

  /** Whether the message already starts with a place. */
  private final boolean located;

  /** The options that bear on the fault, without their dashes. */
  private final String[] options;

  /**
   * Reports a fault whose place the caller may add with {@link #at}.
   *
   * @param cause what is wrong, in words for the user
   */
  public InputException(String cause) {
    this(cause, false);
  }

  /**
   * Reports a fault at a known place.
   *
   * @param place where the fault is, such as {@code links.csv:3}
   * @param cause what is wrong, in words for the user
   */
  public InputException(String place, String cause) {
    this(place + ": " + cause, true);
  }

  private InputException(String message, boolean located, String... options) {
    super(message);
    this.located = located;
    this.options = options;
  }

  /**
   * {@return an exception that explains a failure of the file system to the user}
   *
   * @param file the file concerned
   * @param action what failed, such as "cannot read"
   * @param failure what the file system threw
   */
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

  /**
   * {@return this exception if it names a place already, or else one that names the given place}
   *
   * @param place where the fault is, such as {@code links.csv:3}
   */
  public InputException at(String place) {
    return located ? this : new InputException(place + ": " + getMessage(), true, options);
  }

  /**
   * {@return the same fault, with the options that bear on it} The message never names them, as a
   * program has none. Each command adds to it those that it has.
   *
   * @param names options of opal's commands without their dashes, such as {@code routing ecmp}
   */
  public InputException see(String... names) {
    return new InputException(String.valueOf(getMessage()), located, names.clone());
  }

  /** {@return the options that {@link #see} was given, or none} */
  public String[] options() {
    return options.clone();
  }

  /**
   * Runs a step, and adds a place to any fault of its input that names none.
   *
   * @param <T> the type of the step's result
   * @param place where the fault is, such as {@code links.csv:3}
   * @param step the work to do
   * @return the step's result
   * @throws InputException if the step throws one
   */
  public static <T> T within(String place, Supplier<T> step) {
    try {
      return step.get();
    } catch (InputException e) {
      throw e.at(place);
    }
  }
}
