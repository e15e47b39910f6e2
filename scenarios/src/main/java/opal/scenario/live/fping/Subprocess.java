package opal.scenario.live.fping;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import opal.scenario.live.StopSignal;
import opal.sim.Time;
import opal.text.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * A command that runs under a time limit. Its output goes to a nameless file, not a pipe: a pipe
 * could be held open by what the command leaves running, such as ssh's shared connection.
 */
final class Subprocess {
  /**
   * How a command ended.
   *
   * @param status its exit status, or {@link #UNFINISHED}
   * @param output both its streams or, if it did not finish, the reason
   */
  record Exit(int status, String output) {
    static final int UNFINISHED = -1;

    /** Why it failed, for people: the status, and the last line that it printed. */
    String cause() {
      if (status == UNFINISHED) {
        return output;
      }
      return "exit status "
          + status
          + output
              .lines()
              .map(String::strip)
              .filter(line -> !line.isEmpty())
              .reduce((earlier, later) -> later)
              .map(line -> ": " + line.substring(0, Math.min(line.length(), 200)))
              .orElse("");
    }
  }

  private static final int MOST_BYTES = 1 << 20;
  private static final long POLL = 5 * Time.MILLISECOND;

  private final long started = System.nanoTime();
  private final long limit;
  private @Nullable Process process;
  private @Nullable FileChannel output;
  private @Nullable Exit exit;

  /** Starts a command that may take some nanoseconds. */
  Subprocess(List<String> command, long limit) {
    this.limit = limit;
    try {
      Path file = Files.createTempFile("opal-probe", ".txt");
      try {
        output = FileChannel.open(file);
        process =
            new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(file.toFile())
                .start();
        process.getOutputStream().close();
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      end(new Exit(Exit.UNFINISHED, String.valueOf(e.getMessage())));
    }
  }

  /** Runs commands side by side, and returns how each ended. The signal ends them all. */
  static List<Exit> runAll(List<List<String>> commands, long limit, StopSignal stop) {
    List<Subprocess> children =
        commands.stream().map(command -> new Subprocess(command, limit)).toList();
    List<Subprocess> running = new ArrayList<>(children);
    do {
      running.removeIf(child -> child.poll().isPresent());
    } while (!running.isEmpty() && !stop.await(POLL));
    running.forEach(Subprocess::abandon);
    return children.stream().map(child -> child.poll().orElseThrow()).toList();
  }

  /** How it ended, if it has. One that is past its limits is ended now. */
  Optional<Exit> poll() {
    if (exit == null && process != null && output != null) {
      try {
        if (output.size() > MOST_BYTES) {
          end(new Exit(Exit.UNFINISHED, "it printed more than 1 MB"));
        } else if (!process.isAlive()) {
          byte[] bytes = Channels.newInputStream(output).readNBytes(MOST_BYTES);
          end(new Exit(process.exitValue(), new String(bytes, StandardCharsets.UTF_8)));
        } else if (System.nanoTime() - started > limit) {
          end(
              new Exit(
                  Exit.UNFINISHED,
                  "it hung, and was ended after "
                      + Numbers.duration(Time.seconds((double) limit))));
        }
      } catch (IOException e) {
        end(new Exit(Exit.UNFINISHED, "cannot read its output: " + e.getMessage()));
      }
    }
    return Optional.ofNullable(exit);
  }

  /** Ends it, with all that it started. */
  void abandon() {
    if (exit == null) {
      end(new Exit(Exit.UNFINISHED, "it was stopped"));
    }
  }

  private void end(Exit how) {
    exit = how;
    if (process != null && process.isAlive()) {
      // Descendants cannot be listed once their parent has gone.
      List<ProcessHandle> descendants = process.descendants().toList();
      process.destroyForcibly();
      descendants.forEach(ProcessHandle::destroyForcibly);
    }
    try {
      if (output != null) {
        output.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
