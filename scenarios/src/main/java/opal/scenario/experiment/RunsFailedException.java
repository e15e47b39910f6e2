package opal.scenario.experiment;

import java.util.List;
import opal.text.Names;

/** Some runs of a campaign failed. The results of the others have been written. */
public final class RunsFailedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Takes the message for the user. */
  public RunsFailedException(String message) {
    super(message);
  }

  /** Takes the number of runs, and the first few causes. */
  public RunsFailedException(long count, List<String> causes) {
    super(Names.count(count, "run") + " failed: " + String.join("; ", causes));
  }
}
