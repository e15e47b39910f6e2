package opal.agent.metric;

/**
 * A number that judges a simulated run. It is taken at each checkpoint, and becomes a column of the
 * tables, a paired comparison of the schedulers, and a plot. A class {@code WorstError} is named
 * {@code worst-error} in a scenario's {@code metrics}, and its column is {@code worst_error}.
 *
 * <pre>{@code
 * RunMetric widest = run -> run.assessment().widths().getMax();
 * }</pre>
 */
@FunctionalInterface
public interface RunMetric {
  /**
   * Judges a run as it stands. One instance serves all runs, from several threads at once, so it
   * must keep no state.
   *
   * @param run the run so far, which is valid only during this call
   * @return the value, or NaN if there is none yet
   */
  double measure(RunState run);
}
