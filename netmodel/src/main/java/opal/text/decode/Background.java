package opal.text.decode;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Threads that work in the background, as on a stream's blocks while its owner does other work. */
public final class Background {
  private Background() {}

  /**
   * A pool that takes its tasks in order. Its threads start when there is work, and neither keep
   * the program alive nor linger if the pool is never shut down.
   */
  public static ExecutorService threads(String name, int count) {
    var pool =
        new ThreadPoolExecutor(
            count,
            count,
            10,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            task -> {
              var thread = new Thread(task, name);
              thread.setDaemon(true);
              return thread;
            });
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  /**
   * Waits for a task, and throws what it threw. An interrupt does not end the wait, as it does not
   * end a plain read or write of a file, and the thread stays interrupted.
   */
  public static <T> T await(CompletableFuture<T> task) {
    try {
      return task.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException unchecked ? unchecked : e;
    }
  }
}
