package opal.scenario.cli;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import opal.scenario.live.StopSignal;

/**
 * Turns Ctrl-C and SIGTERM into a signal to a live run. The process then ends when the results are
 * written, with the command's own status: being stopped is how a watch is meant to end.
 */
final class Interruption implements AutoCloseable {
  /** A plug-in that hangs must not keep the process from ending. */
  private static final long PATIENCE_MINUTES = 5;

  private final StopSignal signal = new StopSignal();
  private final CompletableFuture<Integer> status = new CompletableFuture<>();
  private final Thread hook = new Thread(this::stop, "interruption");

  Interruption() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  StopSignal signal() {
    return signal;
  }

  private void stop() {
    signal.raise();
    Runtime.getRuntime()
        .halt(status.completeOnTimeout(1, PATIENCE_MINUTES, TimeUnit.MINUTES).join());
  }

  /** Notes the command's exit status, and returns it. */
  int finish(int exitStatus) {
    status.complete(exitStatus);
    return exitStatus;
  }

  @Override
  public void close() {
    status.complete(1);
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      signal.raise();
    }
  }
}
