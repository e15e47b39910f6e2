package opal.scenario.campaign;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import opal.scenario.run.RunResult;

/**
 * A campaign's runs summed up, in the order of their numbers, so that no figure depends on who ran
 * what.
 */
public final class Standings {
  private static final int FAILURES_KEPT = 5;

  /** Takes each run in order. */
  public interface Visitor {
    /** Takes a finished run. */
    void finished(Slot slot, RunResult result);

    /** Takes a run that failed or is missing. */
    void failed(Slot slot, String cause);
  }

  private final Campaign campaign;
  private final List<List<Standing>> byPoint;
  private final Set<String> causes = new LinkedHashSet<>();
  private long failures;

  /** Reads every run from the store, and shows each to the visitor. */
  public Standings(Campaign campaign, RunStore store, Visitor visitor) {
    this.campaign = campaign;
    byPoint =
        campaign.firsts().stream()
            .map(
                first ->
                    first.scenario().schedulers().stream()
                        .map(scheduler -> new Standing(scheduler.label()))
                        .toList())
            .toList();
    Map<Slot, RunResult> peers = new HashMap<>();
    campaign
        .numbers()
        .forEach(
            number -> {
              Slot slot = campaign.slot(number);
              peers
                  .keySet()
                  .removeIf(
                      peer ->
                          peer.instance() != slot.instance()
                              || peer.replication() != slot.replication()
                              || (peer.point() != 0 && peer.point() != slot.point()));
              store
                  .load(number)
                  .ifPresentOrElse(
                      result -> {
                        visitor.finished(slot, result);
                        add(slot, result, peers);
                      },
                      () -> {
                        String cause = store.failure(number).orElse("its result is missing");
                        visitor.failed(slot, cause);
                        failures++;
                        if (causes.size() < FAILURES_KEPT && !cause.startsWith("not started")) {
                          causes.add(cause);
                        }
                      });
            });
  }

  private void add(Slot slot, RunResult result, Map<Slot, RunResult> peers) {
    Standing standing = standing(slot);
    standing.add(slot.instance(), result);
    peers.forEach(
        (peer, others) -> {
          if (peer.point() == slot.point()
              || standing(peer).scheduler().equals(standing.scheduler())) {
            standing.pair(slot.instance(), result, standing(peer), others);
          }
          if (peer.point() == slot.point()) {
            standing(peer).pair(slot.instance(), others, standing, result);
          }
        });
    peers.put(slot, result);
  }

  private Standing standing(Slot slot) {
    return byPoint.get(slot.point()).get(slot.scheduler());
  }

  public Campaign campaign() {
    return campaign;
  }

  /** The number of points. */
  public int points() {
    return byPoint.size();
  }

  /** Each scheduler's standing at a point. */
  public List<Standing> at(int point) {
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

  /** What the user should know before trusting the runs. */
  public List<String> warnings() {
    return IntStream.range(0, points())
        .boxed()
        .flatMap(
            point ->
                at(point).stream()
                    .flatMap(
                        standing ->
                            standing.warnings(campaign.firsts().get(point).topology()).stream())
                    .map(
                        warning ->
                            campaign.sweep().keys().isEmpty()
                                ? warning
                                : campaign.sweep().describe(point) + ": " + warning))
        .toList();
  }
}
