package opal.scenario.experiment;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import opal.net.input.InputException;
import opal.scenario.plugin.Plugin;
import opal.scenario.plugin.PluginException;
import opal.text.decode.Background;
import org.jspecify.annotations.Nullable;

/** Simulates runs on this machine's threads. */
public final class LocalExecutor implements CampaignExecutor {
  private final int count;

  /** Takes the number of runs at a time. */
  public LocalExecutor(int count) {
    if (count < 1 || count > 4096) {
      throw new InputException("the number of threads must be from 1 to 4096").see("threads");
    }
    this.count = count;
  }

  @Override
  public void execute(
      Campaign campaign, LongStream numbers, FolderStore store, CampaignListener listener)
      throws IOException {
    simulate(campaign, numbers, store, listener);
  }

  /** Does what {@link #execute} does, into a store of any kind. */
  public void simulate(
      Campaign campaign, LongStream numbers, RunStore store, CampaignListener listener)
      throws IOException {
    var queue = new WorkQueue(campaign, numbers.iterator(), store, listener);
    ExecutorService threads = Background.threads("run", count);
    try {
      var ended = new ExecutorCompletionService<Boolean>(threads);
      IntStream.range(0, count).forEach(thread -> ended.submit(queue::work));
      for (int thread = 0; thread < count; thread++) {
        ended.take().get();
      }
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
      throw (RuntimeException) requireNonNull(e.getCause());
    } finally {
      threads.shutdownNow();
    }
  }

  private static final class WorkQueue {
    private record Task(long number, Run run) {}

    private final Campaign campaign;
    private final PrimitiveIterator.OfLong numbers;
    private final RunStore store;
    private final CampaignListener listener;

    /**
     * Why plug-in code timed out, by {@link Run#code}. Later runs of the same code fail at once, as
     * waiting out the timeout for each could take hours.
     */
    private final Map<List<Object>, String> hung = new ConcurrentHashMap<>();

    WorkQueue(
        Campaign campaign,
        PrimitiveIterator.OfLong numbers,
        RunStore store,
        CampaignListener listener) {
      this.campaign = campaign;
      this.numbers = numbers;
      this.store = store;
      this.listener = listener;
    }

    private synchronized @Nullable Task take() {
      if (!numbers.hasNext() || Thread.currentThread().isInterrupted()) {
        return null;
      }
      long number = numbers.nextLong();
      return new Task(number, campaign.run(number));
    }

    boolean work() throws IOException {
      for (Task task = take(); task != null; task = take()) {
        var told = new AtomicLong();
        DoubleConsumer tell =
            part ->
                listener.advance(
                    (long) (part * CampaignListener.PER_RUN)
                        - told.getAndSet((long) (part * CampaignListener.PER_RUN)));
        String earlier = hung.get(task.run.code());
        if (earlier == null) {
          attempt(task, tell);
        } else {
          store.fail(task.number, new RunFailure(earlier, false));
        }
        tell.accept(1);
      }
      return true;
    }

    private void attempt(Task task, DoubleConsumer tell) throws IOException {
      try {
        Optional<Path> folder =
            store.traceRoot().map(root -> root.resolve(campaign.traces(task.number)));
        store.save(
            task.number,
            Plugin.watch(
                campaign.plugins(),
                () ->
                    task.run.simulate(folder, tell, state -> listener.converge(task.run, state))));
      } catch (UncheckedIOException | CancellationException e) {
        throw e;
      } catch (RuntimeException e) {
        String cause =
            e instanceof InputException
                ? String.valueOf(e.getMessage())
                : PluginException.describe(e);
        if (e instanceof PluginException fault && fault.hung()) {
          hung.put(task.run.code(), cause);
        }
        store.fail(task.number, new RunFailure(cause, true));
      }
    }
  }
}
