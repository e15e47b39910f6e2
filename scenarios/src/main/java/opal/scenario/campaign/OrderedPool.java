package opal.scenario.campaign;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;

/** Runs tasks on several threads, with a bounded backlog, and hands on their results in order. */
final class OrderedPool<T> implements AutoCloseable {
  private static final int BACKLOG_PER_THREAD = 8;

  private final ExecutorService threads;
  private final int backlog;
  private final Consumer<T> sink;
  private final Deque<Future<T>> pending = new ArrayDeque<>();

  OrderedPool(int count, Consumer<T> sink) {
    this.sink = sink;
    backlog = count * BACKLOG_PER_THREAD;
    threads =
        Executors.newFixedThreadPool(
            count,
            task -> {
              var thread = new Thread(task, "run");
              thread.setDaemon(true);
              return thread;
            });
  }

  void submit(Callable<T> task) throws IOException {
    pending.add(threads.submit(task));
    if (pending.size() > backlog) {
      handOn();
    }
  }

  void drain() throws IOException {
    while (!pending.isEmpty()) {
      handOn();
    }
  }

  private void handOn() throws IOException {
    try {
      sink.accept(pending.remove().get());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException failure) {
        throw failure;
      }
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException(e);
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
