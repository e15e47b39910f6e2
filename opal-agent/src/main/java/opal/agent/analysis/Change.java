package opal.agent.analysis;

import java.util.List;
import opal.agent.model.LinkEstimate;

/**
 * A step in a link's value.
 *
 * @param links the link's index; several if every route crosses them together, so that any of them
 *     may have changed
 * @param seconds when, since the first probe
 * @param before the estimate from the link's previous step, or the start, up to this one; for
 *     several links, of all together
 * @param after the same up to its next step, or the end
 * @param shift for a latency, the step in the median delay of one crossing, which is known even
 *     where the values are not; otherwise the difference of the values, or NaN
 */
public record Change(
    List<Integer> links, double seconds, LinkEstimate before, LinkEstimate after, double shift) {
  /**
   * Creates a step whose shift is the difference of its values.
   *
   * @param links the link's index, or several
   * @param seconds when, since the first probe
   * @param before the estimate up to the step
   * @param after the estimate from it on
   */
  public Change(List<Integer> links, double seconds, LinkEstimate before, LinkEstimate after) {
    this(links, seconds, before, after, after.value() - before.value());
  }
}
