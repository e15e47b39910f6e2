package opal.scenario.run;

import java.util.List;
import java.util.Optional;
import opal.agent.model.Assessment;

/**
 * What one run yields.
 *
 * @param scheduler the scheduler's label
 * @param instance from 0
 * @param replication from 0
 * @param checkpoints in order, ending with the end of the run
 * @param budgetRatio the budget spent, over what the optimum would need for the same criterion
 * @param late the packets that arrived after their timeout
 * @param imprecise whether a target precision was missed
 * @param detail for the first run of each scheduler
 */
public record RunResult(
    String scheduler,
    int instance,
    int replication,
    List<Checkpoint> checkpoints,
    double budgetRatio,
    long late,
    boolean imprecise,
    Optional<Detail> detail) {
  /**
   * The end of a run, link by link and probe by probe.
   *
   * @param assessment the estimates
   * @param truth each link's true value
   * @param shares each probe's share of the budget
   */
  public record Detail(Assessment assessment, List<Double> truth, List<Double> shares) {}

  /** The end of the run. */
  public Checkpoint end() {
    return checkpoints.get(checkpoints.size() - 1);
  }
}
