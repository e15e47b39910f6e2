package opal.scenario.experiment;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A campaign's runs summed up, in the order of their numbers, so that no figure depends on who ran
 * what.
 */
public final class CampaignSummary {
  private static final int FAILURES_KEPT = 5;

  /** Takes each run in order. */
  public interface Visitor {
    /** Takes a finished run. */
    void finished(RunIndex index, RunResult result);

    /** Takes a run that failed or is missing. */
    void failed(RunIndex index, RunFailure failure);
  }

  private final Campaign campaign;
  private final List<List<SchedulerSummary>> byPoint;
  private final Set<String> causes = new LinkedHashSet<>();

  /** Whether runs are paired across all points, and not only with the first. */
  private final boolean variants;

  private long failures;

  /** Reads every run from the store, and shows each to the visitor. */
  public CampaignSummary(Campaign campaign, RunStore store, Visitor visitor) {
    this.campaign = campaign;
    variants = campaign.sweep().comparesVariants();
    byPoint =
        campaign.firsts().stream()
            .map(first ->
                first.scenario().schedulers().stream()
                    .map(scheduler -> new SchedulerSummary(scheduler.label(), scheduler.oracle()))
                    .toList())
            .toList();
    Map<RunIndex, RunResult> peers = new HashMap<>();
    campaign.numbers().forEach(number -> take(number, store, visitor, peers));
  }

  /**
   * The peers are the earlier runs that had the same random streams, with which a run is paired.
   */
  private void take(long number, RunStore store, Visitor visitor, Map<RunIndex, RunResult> peers) {
    RunIndex index = campaign.index(number);
    peers
        .keySet()
        .removeIf(peer ->
            peer.instance() != index.instance()
                || peer.replication() != index.replication()
                || (!variants && peer.point() != 0 && peer.point() != index.point()));
    Optional<RunResult> result = store.load(number);
    if (result.isPresent()) {
      visitor.finished(index, result.get());
      add(index, result.get(), peers);
      return;
    }
    RunFailure failure =
        store.failure(number).orElse(new RunFailure("its result is missing", true));
    visitor.failed(index, failure);
    failures++;
    if (causes.size() < FAILURES_KEPT && failure.started()) {
      causes.add(failure.cause());
    }
  }

  private void add(RunIndex index, RunResult result, Map<RunIndex, RunResult> peers) {
    SchedulerSummary summary = summary(index);
    summary.add(index.instance(), result);
    peers.forEach((peer, others) -> {
      boolean rivals = variants || peer.point() == index.point();
      if (rivals || summary(peer).scheduler().equals(summary.scheduler())) {
        summary.pair(index.instance(), result, summary(peer), others);
      }
      if (rivals) {
        summary(peer).pair(index.instance(), others, summary, result);
      }
    });
    peers.put(index, result);
  }

  private SchedulerSummary summary(RunIndex index) {
    return byPoint.get(index.point()).get(index.scheduler());
  }

  public Campaign campaign() {
    return campaign;
  }

  /** The number of points. */
  public int points() {
    return byPoint.size();
  }

  /** Each scheduler's summary at a point. */
  public List<SchedulerSummary> at(int point) {
    return byPoint.get(point);
  }

  /** How many runs failed. */
  public long failures() {
    return failures;
  }

  /** The first few distinct causes of failure. */
  public List<String> causes() {
    return List.copyOf(causes);
  }
}
