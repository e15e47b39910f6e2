package opal.scenario.experiment;

import java.util.LinkedHashMap;
import java.util.Map;

/** One scheduler's {@link FaultScore}s, summed up. */
public final class FaultSummary {
  private final Sample faults = new Sample();
  private final Sample named = new Sample();
  private final Sample found = new Sample();
  private final Map<FaultSummary, Sample> moreMistakes = new LinkedHashMap<>();
  private long unsettled;

  void add(int instance, FaultScore score) {
    faults.add(instance, score.faults());
    named.add(instance, score.named());
    found.add(instance, score.found());
    unsettled += score.inDoubt() > 0 ? 1 : 0;
  }

  /** The faulty links in a run, on average. */
  public double faults() {
    return faults.mean();
  }

  /** The links named in a run, on average. */
  public double named() {
    return named.mean();
  }

  /** The faulty links named in a run, on average. */
  public double found() {
    return found.mean();
  }

  /** The missed faults and wrongly named links in a run, on average. */
  public double mistakes() {
    return faults() + named() - 2 * found();
  }

  /**
   * The harmonic mean of precision and recall, over all runs together; NaN if no link was faulty or
   * named.
   */
  public double f1() {
    return 2 * found() / (faults() + named());
  }

  /** The runs that ended with a link in doubt. */
  public long unsettled() {
    return unsettled;
  }

  /** By how many mistakes its runs exceed another's with the same random streams. */
  public Sample mistakesOver(FaultSummary other) {
    return moreMistakes.computeIfAbsent(other, key -> new Sample());
  }
}
